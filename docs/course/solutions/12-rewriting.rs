//! Chapter 12: rewriting a grammar, and proving it the same.

/// Formulas of logic, with the sentences of `f = f "|" f | f "&" f | "!" f | "(" f ")" | "x" .`
pub fn layers() -> &'static str {
    r#"or  = or "|" and | and .
       and = and "&" not | not .
       not = "!" not | "(" or ")" | "x" ."#
}

/// Fields and calls, with the sentences of `e = e "." "x" | e "(" ")" | e "(" e ")" | "x" .`
pub fn predictive() -> &'static str {
    r#"e = "x" { "." "x" | "(" [e] ")" } ."#
}

/// The sentences of `s = "i" s | "i" s "e" s | "g" .`, with each `e` given to the nearest `i`.
pub fn dangling() -> &'static str {
    r#"s       = matched | open .
       matched = "i" matched "e" matched | "g" .
       open    = "i" s | "i" matched "e" open ."#
}
