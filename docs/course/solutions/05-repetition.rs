//! Chapter 5: repetition.

use ambiparse::prelude::*;

/// Reads a list such as `[1, -2, 3]`, with white space allowed after every token.
pub fn list() -> Parser<Vec<i64>> {
    token(integer()).sep_by(symb(",")).between(symb("["), symb("]"))
}

/// Reads `/* a comment */`, and gives the text inside. It ends at the first `*/`.
pub fn comment() -> Parser<String> {
    let inside: Parser<Vec<char>> = (not_followed_by(string("*/")) >> item()).many();
    inside.map(String::from_iter).between(string("/*"), string("*/"))
}

/// Cuts the whole input into one or more words of the dictionary, in every way.
///
/// `choice(parsers)` joins any number of parsers with `+`, and `eof()` is the end of the input.
pub fn words(dictionary: &[&str]) -> Parser<Vec<String>> {
    choice(dictionary.iter().map(|word| string(word))).many1_all() << eof()
}
