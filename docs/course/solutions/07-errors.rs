//! Chapter 7: when it goes wrong.

use ambiparse::prelude::*;

/// Reads a colour such as `#ff8800`, as its six digits.
///
/// At a bad digit the error should say `expected hex digit`, and with no `#`, `expected colour`.
pub fn colour() -> Parser<String> {
    let hex: Parser<char> = sat(|c| c.is_ascii_hexdigit()).label("hex digit");
    (char('#') >> hex.times(6)).map(String::from_iter).label("colour")
}

/// Reads a number from 0 to 255. For 300, the error should say `300 does not fit in a byte`.
pub fn byte() -> Parser<u8> {
    natural().try_map(|n| u8::try_from(n).map_err(|_| format!("{n} does not fit in a byte")))
}

/// Reads `name=value`, where the name is a word, and the value a word or a number. None is empty.
pub fn setting() -> Parser<(String, String)> {
    let word: Parser<String> = munch1(char::is_alphabetic).label("word");
    let number: Parser<String> = munch1(|c| c.is_ascii_digit()).label("number");
    let setting: Parser<(String, String)> = word.zip(char('=') >> (&word | number)) << eof();
    setting
}
