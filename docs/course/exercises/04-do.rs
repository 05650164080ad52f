//! Chapter 4: do-notation. Write each of these with `mdo!`.

use ambiparse::prelude::*;

/// Reads a time of day such as `9:30`, as minutes since midnight. `24:00` and `9:60` are not times.
pub fn time() -> Parser<u64> {
    todo!()
}

/// Reads a length, a colon, and that many characters: `3:abcde` gives `abc`, and leaves `de`.
///
/// `p.times(n)` runs `p` exactly `n` times, and `String::from_iter` joins characters.
pub fn counted() -> Parser<String> {
    todo!()
}

/// Reads `<b>some text</b>`, as its tag and its text. The tags must match.
pub fn element() -> Parser<(String, String)> {
    let name: Parser<String> = munch1(char::is_alphabetic);
    let text: Parser<String> = munch(|c| c != '<');
    todo!()
}
