//! Chapter 10: forests.

use ambiparse::Grammar;
use ambiparse::grammar::{Associativity, Filter};

/// A grammar of the palindromes of `a` and `b`, such as `a`, `bb` and `ababa`, each with one
/// parse. The empty text is not one of them.
pub fn palindromes() -> &'static str {
    todo!()
}

/// A grammar of balanced brackets, such as `()` and `(())()`, but not the empty text.
///
/// This one is ambiguous. Rewrite it to accept the same texts, each with one parse.
pub fn brackets() -> &'static str {
    r#"s = s s | "(" s ")" | "(" ")" ."#
}

/// Leaves the grammar as it is, and gives `^` the usual reading by a filter: it binds tightest,
/// and groups to the right. `-` groups to the left.
pub fn arithmetic() -> Grammar {
    let grammar: Grammar = r#"e = e "-" e | e "^" e | "1" ."#.parse().unwrap();
    grammar
}
