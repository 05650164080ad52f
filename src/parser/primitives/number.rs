//! Numbers: a syntax, and a conversion that may find the value out of range.

use crate::Parser;
use crate::algebra::Value;
use crate::parser::engine::search::skip::Skipper;
use crate::parser::engine::{Found, Note, Part, Run, Shape};
use crate::parser::typed::{Combinator, Typed};
use crate::support::wording::quote;

/// Reads what `syntax` matches with `convert`, which says `None` if the number is out of range.
/// `syntax` has at most one result, which consumes something. `read_short` does both jobs in one
/// pass where it can, for a number that ends because no digit follows.
pub(super) fn number<T: Value>(
    syntax: Parser<String>,
    label: &str,
    convert: impl Fn(&str) -> Option<T> + Copy + 'static,
    read_short: impl Fn(&[u8], usize) -> Found<T> + 'static,
) -> Parser<T> {
    const MOST_QUOTED: usize = 40;
    let syntax = syntax.label(label);
    let checked = syntax.map_slice(move |text: &str| {
        convert(text).ok_or_else(|| {
            let name = if text.len() <= MOST_QUOTED { quote(text) } else { "this number".into() };
            format!("overflow: {name} is out of range for {}", std::any::type_name::<T>())
        })
    });
    let definition = checked.try_map(|result: Result<T, String>| result);
    Parser::of(Number {
        syntax: Skipper::new(syntax.part().clone()),
        convert,
        read_short,
        definition: definition.typed,
    })
}

/// `definition`, in one step for as long as the number is in range.
struct Number<T, F, R> {
    syntax: Skipper,
    convert: F,
    read_short: R,
    definition: Typed<T>,
}

impl<T: Value, F: Fn(&str) -> Option<T>, R> Number<T, F, R> {
    #[inline(never)]
    fn scan_and_convert(&self, run: &mut Run<'_>, at: usize) -> Found<T> {
        let mark = run.failures.mark();
        let end = self.syntax.skip(run, at)?;
        if let Some(value) = (self.convert)(&run.input.text()[at..end]) {
            return Some((value, end));
        }
        run.failures.rewind(mark);
        self.definition.first(run, at)
    }
}

impl<T: Value, F, R> Combinator<T> for Number<T, F, R>
where
    F: Fn(&str) -> Option<T> + 'static,
    R: Fn(&[u8], usize) -> Found<T> + 'static,
{
    fn shape(&self) -> Shape<'_> {
        self.definition.part().shape()
    }

    fn note(&self) -> Note {
        Note::Number
    }

    fn first(&self, _: &Part, run: &mut Run<'_>, at: usize) -> Found<T> {
        let Some((value, end)) = (self.read_short)(run.scannable(), at) else {
            return self.scan_and_convert(run, at);
        };
        run.failures.reach(end);
        Some((value, end))
    }
}

/// The digits at `start`, if there are some, and too few to overflow an `i64`.
#[inline]
pub(super) fn short_natural(input: &[u8], start: usize) -> Found<u64> {
    const MOST_DIGITS: usize = 18;
    let (mut value, mut end): (u64, usize) = (0, start);
    while let Some(digit @ 0..10) = input.get(end).map(|byte| byte.wrapping_sub(b'0')) {
        value = value.wrapping_mul(10).wrapping_add(digit.into());
        end += 1;
    }
    (1..=MOST_DIGITS).contains(&(end - start)).then_some((value, end))
}

/// The same, after an optional `-`.
#[inline]
pub(super) fn short_integer(input: &[u8], start: usize) -> Found<i64> {
    let is_negative = *input.get(start)? == b'-';
    let (size, end) = short_natural(input, start + usize::from(is_negative))?;
    Some((if is_negative { -size.cast_signed() } else { size.cast_signed() }, end))
}
