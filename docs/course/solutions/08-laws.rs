//! Chapter 8: laws, and the ones that fail.

use ambiparse::prelude::*;

/// Gives `p`, `q` and an input on which `p | q` and `q | p` return different lists.
pub fn order_matters() -> (Parser<char>, Parser<char>, &'static str) {
    (char('a'), pure('b'), "a")
}

/// Gives `p` and an input on which `p | zero()` and `p` return different lists.
pub fn zero_matters() -> (Parser<char>, &'static str) {
    (item() + pure('b'), "a")
}

/// Equals `(p >> &r) | (q >> &r)` for all parsers, but mentions `r` only once.
///
/// Which choice can `r` be pulled out of? And `x | y` is `(x + y).first()`.
pub fn factored(p: Parser<char>, q: Parser<char>, r: Parser<char>) -> Parser<char> {
    ((p + q) >> r).first()
}
