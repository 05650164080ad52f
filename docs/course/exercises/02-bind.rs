//! Chapter 2: one thing after another.
//!
//! `Parser::new(closure)` makes a parser, and `p.parse(input)` runs one. The library's has methods
//! that do these tasks, but the one that you get here does not.

use ambiparse::algebra::Value; // short for `Clone + 'static`
use ambiparse::textbook::{Parser, pure};

/// For each result of `p` in turn, the results of `f(value)` on its rest.
///
/// This one passes every test with `item`, and is wrong. Mend it without looking at the chapter.
pub fn bind<A: Value, B: Value>(p: Parser<A>, f: impl Fn(A) -> Parser<B> + 'static) -> Parser<B> {
    Parser::new(move |input| match p.parse(input).into_iter().next() {
        Some((value, rest)) => f(value).parse(rest),
        None => vec![],
    })
}

/// The results of `p`, with `f` applied to each value. Use only `bind` and `pure`.
pub fn map<A: Value, B: Value>(p: Parser<A>, f: impl Fn(A) -> B + 'static) -> Parser<B> {
    todo!()
}

/// `p`, then `q`, with both values. Use `bind` and `map`.
///
/// A closure here may be called many times, so it can give away only clones of what it holds.
pub fn zip<A: Value, B: Value>(p: Parser<A>, q: Parser<B>) -> Parser<(A, B)> {
    todo!()
}
