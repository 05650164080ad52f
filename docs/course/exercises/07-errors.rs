//! Chapter 7: when it goes wrong.

use ambiparse::prelude::*;

/// Reads a colour such as `#ff8800`, as its six digits.
///
/// At a bad digit the error should say `expected hex digit`, and with no `#`, `expected colour`.
pub fn colour() -> Parser<String> {
    let hex: Parser<char> = sat(|c| c.is_ascii_hexdigit());
    (char('#') >> hex.times(6)).map(String::from_iter)
}

/// Reads a number from 0 to 255. For 300, the error should say `300 does not fit in a byte`.
pub fn byte() -> Parser<u8> {
    natural().map(|n| n as u8)
}

/// Reads `name=value`, where the name is a word, and the value a word or a number. None is empty.
///
/// It reads `size=big`, but not `size=12`. To see why, remove the `//` below.
pub fn setting() -> Parser<(String, String)> {
    let word: Parser<String> = munch(char::is_alphabetic).label("word");
    let number: Parser<String> = munch1(|c| c.is_ascii_digit()).label("number");
    let setting: Parser<(String, String)> = word.zip(char('=') >> (&word | number)) << eof();
    // println!("{}", setting.trace("size=12").unwrap());
    setting
}
