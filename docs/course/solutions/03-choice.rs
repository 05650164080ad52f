//! Chapter 3: failure and choice.

use ambiparse::algebra::Value;
use ambiparse::textbook::{Parser, string};

/// A third kind of choice: all the results of `p`, and only if it has none, all those of `q`.
///
/// Write it by hand, with `Parser::new`.
pub fn or_else<T: Value>(p: Parser<T>, q: Parser<T>) -> Parser<T> {
    Parser::new(move |input| {
        let results: Vec<(T, &str)> = p.parse(input);
        if results.is_empty() { q.parse(input) } else { results }
    })
}

/// Succeeds once, consuming nothing, just where `p` fails.
pub fn not<T: Value>(p: Parser<T>) -> Parser<()> {
    Parser::new(move |input| if p.parse(input).is_empty() { vec![((), input)] } else { vec![] })
}

/// Reads one of `<`, `<=`, `<<` and `<<=`: the longest that is there, and only that.
pub fn operator() -> Parser<String> {
    string("<<=") | string("<<") | string("<=") | string("<")
}
