//! A filter that sees the text around a result, as the boundary of a token needs.

use std::ops::Range;

use crate::algebra::Value;
use crate::grammar::tokens::terminal::is_whole_word;
use crate::parser::engine::{Refusal, Run};
use crate::{Error, Layout, Parser};

/// The results of `parser` whose value and span pass `test`. An `Err` ends the run.
pub(super) fn guard<T: Value>(
    parser: Parser<T>,
    test: impl Fn(&Run<'_>, &T, Range<usize>) -> Result<bool, Error> + 'static,
) -> Parser<T> {
    parser.checked(move |value, span, run| match test(run, &value, span) {
        Ok(true) => Ok(value),
        Ok(false) => Err(Refusal::Misplaced),
        Err(error) => Err(Refusal::Fatal(error)),
    })
}

/// The results of `parser` that cut no word in two, at either end, under this layout.
///
/// ```
/// # use ambiparse::{Layout, generated::whole_word, prelude::*};
/// let word = whole_word(Layout::Skip, string("if"));
/// assert_eq!((word.parse("if(").len(), word.parse("iffy").len()), (1, 0));
/// assert_eq!((item() >> word).parse("xif"), []);
/// ```
pub fn whole_word<T: Value>(layout: Layout, parser: Parser<T>) -> Parser<T> {
    guard(parser, move |run, _, span| {
        Ok(span.is_empty() || is_whole_word(layout, run.input.text(), span))
    })
}
