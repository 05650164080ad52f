//! The small pieces that most notations share.

use crate::diagnostic::quote;
use crate::prelude::*;

/// The spaces that word processors and web pages put in place of the plain one.
pub(super) fn is_no_break(c: char) -> bool {
    matches!(c, '\u{a0}' | '\u{2007}' | '\u{202f}')
}

/// A no-break space is left out so that reading fails, and is tried again on a tidied text.
pub(super) fn is_space(c: char) -> bool {
    c.is_whitespace() && !is_no_break(c)
}

pub(super) fn rest_of_line() -> Parser<String> {
    munch(|c| c != '\n').label("")
}

pub(super) fn line_comment(open: &str) -> Parser<String> {
    string(open) >> rest_of_line()
}

/// A comment that does not nest, and the text in it.
pub(super) fn block_comment(open: &str, close: &str) -> Parser<String> {
    let inside: Parser<String> =
        (not_followed_by(string(close)) >> item().label("")).skip_many().map_slice(str::to_string);
    let message: String = format!("this comment has no closing {}", quote(close));
    (string(open) >> inside.zip(string(close).optional()))
        .try_map(move |(text, end)| end.map(|_| text).ok_or_else(|| message.clone()))
}

/// What may stand between the tokens of one notation.
#[derive(Clone)]
pub(super) struct Blank(Parser<()>);

impl Blank {
    /// White space and these comments.
    pub(super) fn with(comment: Parser<String>) -> Blank {
        Blank((munch1(is_space) | comment).label("").skip_many())
    }

    pub(super) fn skip(&self) -> Parser<()> {
        self.0.clone()
    }

    pub(super) fn after<T: Clone + 'static>(&self, token: Parser<T>) -> Parser<T> {
        token << self.skip()
    }

    pub(super) fn sign(&self, text: &str) -> Parser<String> {
        self.after(string(text))
    }
}

/// The character whose code is `digits` in this base.
pub(super) fn character(digits: &str, radix: u32) -> Result<char, &'static str> {
    let code: Option<u32> = u32::from_str_radix(digits, radix).ok();
    code.and_then(char::from_u32).ok_or("no character has this code")
}
