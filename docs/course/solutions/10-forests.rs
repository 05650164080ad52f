//! Chapter 10: forests.

use ambiparse::Grammar;
use ambiparse::grammar::{Associativity, Filter};

/// A grammar of the palindromes of `a` and `b`, such as `a`, `bb` and `ababa`, each with one
/// parse. The empty text is not one of them.
pub fn palindromes() -> &'static str {
    r#"p = "a" p "a" | "b" p "b" | "a" "a" | "b" "b" | "a" | "b" ."#
}

/// A grammar of balanced brackets, such as `()` and `(())()`, but not the empty text.
pub fn brackets() -> &'static str {
    r#"s = "(" [s] ")" [s] ."#
}

/// Leaves the grammar as it is, and gives `^` the usual reading by a filter: it binds tightest,
/// and groups to the right. `-` groups to the left.
pub fn arithmetic() -> Grammar {
    let grammar: Grammar = r#"e = e "-" e | e "^" e | "1" ."#.parse().unwrap();
    let minus: Filter = Filter::level(Associativity::Left, "-");
    let power: Filter = Filter::level(Associativity::Right, "^");
    grammar.with_filters([minus, power]).unwrap()
}
