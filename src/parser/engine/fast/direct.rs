//! Recognises the usual left recursion, `r = r x + r y + z`, in which the rule calls itself only
//! at the very start of some alternatives, its *steps*.
//!
//! A round of growth then needs only those steps that can go on with the next byte. With `|` there
//! is just one seed at a time, so the search is a loop: see `recursion::greedy`.

use super::dispatch::choices_in;
use crate::parser::engine::{Keep, Part, Rule, Shape, Wrapper};
use crate::support::byte_set::ByteSet;

pub(crate) struct Direct {
    pub(crate) steps: Vec<Extension>,
    /// The other alternatives. With `|`, they all come after the steps.
    pub(crate) roots: Vec<Part>,
    /// The alternatives are joined by `|`.
    pub(crate) is_greedy: bool,
    pub(crate) is_nullable: bool,
    /// A label stands between the rule and a call of itself. Only the search shows it in errors.
    pub(crate) is_labelled: bool,
}

/// An alternative that starts with a call of its own rule.
pub(crate) struct Extension {
    pub(crate) part: Part,
    /// Its parts after that call.
    pub(crate) after_call: Vec<Part>,
    /// The bytes after a seed before which it is worth running.
    pub(crate) guard: ByteSet,
}

impl Direct {
    /// `None` if the rule is left-recursive in any other way.
    pub(in crate::parser::engine) fn of(rule: &Rule) -> Option<Direct> {
        let (mut body, mut is_labelled) = (rule.body()?, false);
        while let Shape::Same(inner, Wrapper::Label(_)) = body.shape() {
            (body, is_labelled) = (inner, true);
        }
        let choices = choices_in(body)?;
        let (is_greedy, is_nullable) = (choices.keep() == Keep::First, body.start().nullable);
        let mut steps: Vec<Extension> = Vec::new();
        let mut roots: Vec<Part> = Vec::new();
        for part in choices.flattened() {
            match parts_after_call(part, rule, &mut is_labelled) {
                Some(_) if is_greedy && (!roots.is_empty() || !part.is_single()) => return None,
                Some(after) => {
                    let guard = guard_after_seed(&after, rule, is_nullable)?;
                    steps.push(Extension {
                        part: part.clone(),
                        after_call: after.into_iter().cloned().collect(),
                        guard,
                    });
                }
                None if part.may_call(rule.id()) => return None,
                None => roots.push(part.clone()),
            }
        }
        Some(Direct { steps, roots, is_greedy, is_nullable, is_labelled })
    }
}

/// If `step` is a call of `rule` and then other parts, joined by sequence, `map` and labels: those
/// parts.
fn parts_after_call<'p>(
    mut step: &'p Part,
    rule: &Rule,
    is_labelled: &mut bool,
) -> Option<Vec<&'p Part>> {
    let (mut parts, mut has_label): (Vec<&Part>, bool) = (Vec::new(), false);
    loop {
        step = match step.shape() {
            Shape::Same(inner, Wrapper::Map) => inner,
            Shape::Same(inner, Wrapper::Label(_)) => {
                has_label = true;
                inner
            }
            Shape::Sequence(left, right, _) => {
                parts.insert(0, right);
                left
            }
            Shape::Rule(called) if called.id() == rule.id() => {
                *is_labelled |= has_label;
                return Some(parts);
            }
            _ => return None,
        };
    }
}

/// The FIRST set of the parts after a step's call. `None` if they may consume nothing, or may call
/// the rule again in the same place.
fn guard_after_seed(after: &[&Part], rule: &Rule, is_nullable: bool) -> Option<ByteSet> {
    let mut guard = ByteSet::NONE;
    for part in after {
        if is_nullable && part.may_call(rule.id()) {
            return None;
        }
        let first = if part.may_be_left_recursive() { &ByteSet::ALL } else { &part.start().first };
        guard = guard.union(first);
        if !part.start().nullable {
            return Some(guard);
        }
    }
    None
}
