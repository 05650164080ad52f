//! Puts a finding into words: its two readings, and its cure.

use std::cmp::Ordering;
use std::ops::Range;

use super::blame::{Blame, children, parting};
use super::{Finding, FindingKind};
use crate::ambiguity::parsers::sites::site_name;
use crate::parser::engine::{Join, Part, Shape, Spelled, Wrapper};
use crate::parser::probe::{Reader, ReadingId};
use crate::parser::trace::values::Printers;
use crate::support::escape::visible_singly;
use crate::support::wording::quote;

pub(super) fn finding(reader: &mut Reader<'_>, input: &str, blame: Blame) -> Finding {
    let part = reader.reading(blame.site).part.clone();
    let combinator = site_name(&part).unwrap_or(match part.shape() {
        Shape::Choice(_) => "`+`",
        Shape::Repetition { .. } => "repetition",
        _ => "part",
    });
    let [kept, other] = blame.pair;
    let mut readings = [[kept, other], [other, kept]].map(|pair| bracketed(reader, input, pair));
    if blame.kind != FindingKind::Lost {
        for (text, id) in readings.iter_mut().zip(blame.pair) {
            let value = reader.guarded(|reader| reader.value(id));
            let value = value.map(|value| Printers::new().print(value.as_any()));
            if let Some(value) = value.filter(|value| value != "_" && value != "()") {
                *text += &format!(", giving {value}");
            }
        }
    }
    let (cure, location) = (cure(reader, input, &blame, combinator), part.location());
    let Blame { kind, label, .. } = blame;
    Finding { kind, input: input.to_string(), combinator, label, location, readings, cure }
}

/// The names of the alternative that is kept and of the one that is dropped, where they have any.
pub(super) fn rivals(reader: &Reader<'_>, blame: &Blame) -> [Option<String>; 2] {
    let name = |id: ReadingId| name(&reader.reading(alternative(reader, id)).part);
    match reader.reading(blame.site).part.shape() {
        Shape::Choice(_) if let Some(rival) = blame.rival => [name(rival), name(blame.site)],
        _ => [None, None],
    }
}

/// The reading of the alternative that a choice took, through the choices directly inside it.
fn alternative(reader: &Reader<'_>, mut id: ReadingId) -> ReadingId {
    while let Shape::Choice(_) | Shape::Same(_, Wrapper::Checkpoint) =
        reader.reading(id).part.shape()
    {
        id = reader.reading(id).children[0];
    }
    id
}

/// A part's label, or the literal that it is but for its value and the spaces after it.
fn name(mut part: &Part) -> Option<String> {
    loop {
        if let Some(name) = part.name().filter(|name| !name.is_empty()) {
            return Some(if name.starts_with('`') { visible_singly(&name) } else { quote(&name) });
        }
        part = match part.shape() {
            Shape::Same(inner, _) => inner,
            Shape::Sequence(inner, after, Join::Left) if after.start().unconditional => inner,
            Shape::Literal(literal) if let Some(Spelled::Literal(text)) = literal.spelled() => {
                return Some(quote(&text));
            }
            _ => return None,
        };
    }
}

fn cure(reader: &Reader<'_>, input: &str, blame: &Blame, combinator: &str) -> String {
    const REWRITE: &str = "rewrite the part so that it reads this text in one way";
    let Some(rival) = blame.rival else {
        return match blame.kind {
            FindingKind::Lost => format!("use `+` in place of the {combinator}"),
            _ => format!("{REWRITE}; for operators, use `chainl1` or `Precedence`"),
        };
    };
    let [kept, dropped] = [rival, blame.site].map(|id| reader.reading(id));
    let order = dropped.span.end.cmp(&kept.span.end);
    let every = match combinator {
        "`optional`" => "`optional_all`",
        "`sep_by`" => "`sep_by_all` (or `sep_by1_all`)",
        "`many`" => "`many_all` (or `many1_all`)",
        "chain" => "a rule with `+`",
        _ => "`+`",
    };
    let alternatives = [rival, blame.site].map(|id| reader.reading(alternative(reader, id)));
    let are_alternatives = matches!(combinator, "`|`" | "`or_else`" | "`first`")
        && alternatives[0].part.id() != alternatives[1].part.id();
    let [kept, dropped] = alternatives.map(|reading| {
        let text = || format!("the alternative that reads {}", quote(&input[reading.span.clone()]));
        name(&reading.part).unwrap_or_else(text)
    });
    match (order, are_alternatives) {
        (Ordering::Greater, true) => format!("put {dropped} before {kept}, or use {every}"),
        (Ordering::Equal, true) => {
            let text = quote(&input[alternatives[0].span.clone()]);
            let both = match rivals(reader, blame) {
                [Some(kept), Some(dropped)] if kept != dropped => format!("{kept} and {dropped}"),
                _ => "two alternatives".into(),
            };
            format!("{both} both read {text}: make one of them refuse it, or use {every}")
        }
        (Ordering::Less, _) if blame.kind == FindingKind::Lost => format!(
            "use {every}, which gives back what the rest of the input needs; or stop the \
             {combinator} in time with `not_followed_by`"
        ),
        (Ordering::Less, _) => format!(
            "if the longer reading is meant, rule out the shorter with `not_followed_by`; or use \
             {every} to get both"
        ),
        _ => format!(
            "the {combinator} keeps only the first reading of its part: {REWRITE}, or use {every}"
        ),
    }
}

/// The input, with brackets around the stretches that are a unit in `own` and not in `other`.
fn bracketed(reader: &Reader<'_>, input: &str, [own, other]: [ReadingId; 2]) -> String {
    let [own, other] = parting(reader, [own, other]).unwrap_or([own, other]);
    let others = units(reader, other);
    let mut spans = units(reader, own);
    spans.retain(|span| !others.contains(span));
    let (mut remark, whole) = (String::new(), reader.reading(own));
    if whole.span != reader.reading(other).span || spans.is_empty() {
        spans = vec![whole.span.clone()];
    }
    if matches!(whole.part.shape(), Shape::Choice(_)) && whole.span == reader.reading(other).span {
        remark = match name(&reader.reading(alternative(reader, own)).part) {
            Some(name) => format!(" as {name}"),
            None => format!(" by alternative {}", whole.place + 1),
        };
    }
    let mut text = String::new();
    for (at, c) in input.char_indices().map(|(at, c)| (at, Some(c))).chain([(input.len(), None)]) {
        text.extend(spans.iter().filter(|span| span.end == at && !span.is_empty()).map(|_| "]"));
        let opening = spans.iter().filter(|span| span.start == at);
        text.extend(opening.map(|span| if span.is_empty() { "[]" } else { "[" }));
        text.extend(c);
    }
    visible_singly(&text) + &remark
}

/// The stretches of the rules, labelled parts and items of repetitions in a reading.
fn units(reader: &Reader<'_>, id: ReadingId) -> Vec<Range<usize>> {
    let mut spans: Vec<Range<usize>> = Vec::new();
    let mut pending = vec![(id, false)];
    while let Some((id, is_item)) = pending.pop() {
        let reading = reader.reading(id);
        let shape = reading.part.shape();
        let is_unit =
            is_item || matches!(shape, Shape::Rule(_) | Shape::Same(_, Wrapper::Label(_)));
        if is_unit && !reading.span.is_empty() && !spans.contains(&reading.span) {
            spans.push(reading.span.clone());
        }
        let has_items = matches!(shape, Shape::Repetition { .. } | Shape::Chain { .. });
        pending.extend(children(reader, id).into_iter().map(|child| (child, has_items)));
    }
    spans
}
