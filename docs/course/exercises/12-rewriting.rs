//! Chapter 12: rewriting a grammar, and proving it the same.

/// Formulas of logic. Rewrite the grammar to have the same sentences, each with one parse.
///
/// Let `!` bind tightest. Usually `|` is loosest, but `&` and `|` may swap.
pub fn layers() -> &'static str {
    r#"f = f "|" f | f "&" f | "!" f | "(" f ")" | "x" ."#
}

/// Fields and calls, such as `x.x(x)()`. Rewrite the grammar to have the same sentences and be
/// LL(1): no rule starts with itself, and the next character always picks the alternative.
pub fn predictive() -> &'static str {
    r#"e = e "." "x" | e "(" ")" | e "(" e ")" | "x" ."#
}

/// This should have the sentences of `s = "i" s | "i" s "e" s | "g" .`, each with one parse. The
/// letters stand for `if`, `else` and `go`.
///
/// It is unambiguous, and it passed its author's tests. Mend it.
pub fn dangling() -> &'static str {
    r#"s = "i" s | "i" "g" "e" s | "g" ."#
}
