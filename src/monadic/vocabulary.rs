//! The functions that a grammar's parser is written with. Those that it uses are also printed with
//! it, so each is one paragraph of this file.

use std::ops::RangeInclusive;

use crate::Layout;
use crate::generated::whole_word;
use crate::prelude::*;

/// The parts one after the other, with their values side by side.
pub(super) fn seq(parts: impl IntoIterator<Item = Parser<String>>) -> Parser<String> {
    let pair = |a: Parser<String>, b| a.map2(b, |a, b| side_by_side([a, b]));
    parts.into_iter().reduce(pair).unwrap_or_else(|| pure(String::new()))
}

/// A rule's value is its name and its parts, in brackets.
pub(super) fn node(name: &str, body: Parser<String>) -> Parser<String> {
    let name = name.to_string();
    body.map(move |inside| format!("[{}]", side_by_side([name.clone(), inside])))
}

/// The values of an option or a repetition, side by side.
pub(super) fn list(
    items: Parser<impl IntoIterator<Item = String> + Clone + 'static>,
) -> Parser<String> {
    items.map(side_by_side)
}

/// One character of these ranges.
pub(super) fn class(ranges: &[RangeInclusive<char>]) -> Parser<String> {
    let ranges = ranges.to_vec();
    sat(move |c| ranges.iter().any(|range| range.contains(&c))).map(String::from)
}

/// A token that cuts no word in two. Its value is its text.
pub(super) fn word(layout: Layout, inside: Parser<String>) -> Parser<String> {
    token(whole_word(layout, inside.map_slice(str::to_string)))
}

/// At most `count` items, as options inside each other.
pub(super) fn up_to(
    count: usize,
    item: Parser<String>,
    option: fn(&Parser<String>) -> Parser<Option<String>>,
) -> Parser<String> {
    (0..count).fold(seq([]), |rest, _| list(option(&seq([item.clone(), rest]))))
}

/// The texts that `kept` reads and `excluded` does not.
pub(super) fn except(kept: Parser<String>, excluded: Parser<String>) -> Parser<String> {
    let whole = excluded << eof();
    kept.map_slice(str::to_string).filter(move |text| whole.parse_first(text).is_none())
}

fn side_by_side(values: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(values.into_iter().filter(|value| !value.is_empty())).join(" ")
}
