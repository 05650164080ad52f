//! Finds a parser's results by depth-first search over its shape.
//!
//! [`each`] hands every result to a *sink*, which is the rest of the parse: for `p.zip(q)`, the
//! sink of `p` runs `q`. No list is made, and the sink can stop the search. [`skip()`] finds just
//! where the first result ends. The first result with its value is the one job that is left to
//! the typed code, because that is where a deterministic parser spends its time.

mod batch;
pub(crate) mod bind;
pub(crate) mod block;
pub(crate) mod choice;
pub(crate) mod filter;
mod growth;
pub(crate) mod guided;
mod label;
mod lookahead;
mod memo;
pub(crate) mod repetition;
pub(crate) mod rule;
mod seeds;
mod sequence;
pub(crate) mod skip;

pub(super) use self::memo::Memo;
pub(super) use self::seeds::Seeds;
pub(crate) use self::skip::skip;
use super::chart::Target;
use super::{
    Boxed, Flow, Found, Keep, Lazy, Mode, Part, Patience, Run, Shape, Sink, Want, Wrapper, is_real,
};
use crate::support::stack::with_room;

/// Hands every result of `part` at `at` to `sink`, in order.
pub(crate) fn each<'i>(
    part: &Part,
    run: &mut Run<'i>,
    at: usize,
    want: &Want,
    sink: Sink<'_, 'i>,
) -> Flow {
    if part.is_single() {
        let found = first(part, run, at, want.mode);
        run.deliver_found(found, want, sink)
    } else {
        by_shape(part, run, at, want, sink)
    }
}

/// The first result of [`each`].
#[inline]
pub(crate) fn first(part: &Part, run: &mut Run<'_>, at: usize, mode: Mode) -> Found<Lazy> {
    match mode {
        Mode::Skip => skip(part, run, at).map(|end| (Lazy::Skipped, end)),
        // The typed path would take a copy of the seed's value.
        Mode::Build if !is_real(at) && part.may_be_left_recursive() => {
            first_by_search(part, run, at, mode)
        }
        Mode::Build => part.first_boxed(run, at).map(|(value, end)| (Lazy::Owned(value), end)),
    }
}

/// Finds the first result by stopping the search, for a part that has no quicker way.
fn first_by_search(part: &Part, run: &mut Run<'_>, at: usize, mode: Mode) -> Found<Lazy> {
    if run.is_careful && run.is_independent(part, at) {
        let find = |run: &mut Run<'_>| with_room(|| first_or_by_chart(part, run, at, mode));
        return memo::first_carefully(part, run, at, mode, &find);
    }
    first_by_shape(part, run, at, mode)
}

fn first_by_shape(part: &Part, run: &mut Run<'_>, at: usize, mode: Mode) -> Found<Lazy> {
    let mut found: Found<Lazy> = None;
    let _ = by_shape(part, run, at, &Want::first(mode), &mut stop_at_first(&mut found));
    found
}

/// Most parts of a slow parser are quick, so each gets a little patience of its own.
fn first_or_by_chart(part: &Part, run: &mut Run<'_>, at: usize, mode: Mode) -> Found<Lazy> {
    let Some(forms) = guided::forms(part, run) else { return first_by_shape(part, run, at, mode) };
    let outer = std::mem::replace(&mut run.patience, Patience::short(at));
    let mut found = first_by_shape(part, run, at, mode);
    if run.resume() {
        run.patience = Patience::ENDLESS;
        let target = Target::UpTo(run.input.length());
        if let Some(chart) = guided::chart(&forms, run, at, target) {
            let _ = guided::results(
                part,
                &chart,
                run,
                at,
                target,
                &Want::first(mode),
                &mut stop_at_first(&mut found),
            );
        }
    }
    run.patience = outer;
    found
}

fn stop_at_first(found: &mut Found<Lazy>) -> impl FnMut(&mut Run<'_>, Lazy, usize) -> Flow {
    move |_, value, end| {
        *found = Some((value, end));
        Flow::Break(())
    }
}

/// The same, for the typed code.
pub(crate) fn first_value(part: &Part, run: &mut Run<'_>, at: usize) -> Found<Boxed> {
    let (value, end) = first_by_search(part, run, at, Mode::Build)?;
    Some((value.force(&run.input), end))
}

/// The first result by the typed path, on a new stack segment if this one is nearly full.
pub(crate) fn first_with_room(part: &Part, run: &mut Run<'_>, at: usize) -> Found<Boxed> {
    with_room(|| part.first_boxed(run, at))
}

/// [`each`], by the definition of the part's outermost construct.
pub(crate) fn by_shape<'i>(
    this: &Part,
    run: &mut Run<'i>,
    at: usize,
    want: &Want,
    sink: Sink<'_, 'i>,
) -> Flow {
    match this.shape() {
        Shape::Empty
        | Shape::Fail
        | Shape::End(_)
        | Shape::Literal(_)
        | Shape::Class(_)
        | Shape::Munch { .. }
        | Shape::Lookahead { negated: true, .. } => {
            let found = first(this, run, at, want.mode);
            run.deliver_found(found, want, sink)
        }
        Shape::Sequence(left, right, join) => {
            sequence::Sequence { this, left, right, join }.each(run, at, want, sink)
        }
        Shape::Choice(choices) => match choices.keep() {
            Keep::All => choice::all(choices, run, at, want, sink),
            Keep::Earliest => choice::earliest(choices, run, at, want, sink),
            Keep::First => {
                let found = choice::first(choices, run, at, want.mode);
                run.deliver_found(found, want, sink)
            }
        },
        Shape::Longest(part) => choice::longest(part, run, at, want, sink),
        Shape::Repetition { item, required, tail, .. } => {
            repetition::Repetition { this, item, required, tail }.each(run, at, want, sink)
        }
        Shape::Chain { head, step, .. } => repetition::chain(this, head, step, run, at, want, sink),
        Shape::Same(part, wrapper) => match wrapper {
            Wrapper::Map | Wrapper::Replace if want.mode == Mode::Build => {
                let mode = if matches!(wrapper, Wrapper::Map) { Mode::Build } else { Mode::Skip };
                each(part, run, at, &want.with_mode(mode), &mut |run, value, end| {
                    let value = if mode == Mode::Build { value } else { Lazy::Skipped };
                    let span = run.span(at, end);
                    let value = Lazy::combine(this, value, Lazy::Skipped, span, &run.input);
                    sink(run, value, end)
                })
            }
            Wrapper::Label(name) => label::each(part, name, run, at, want, sink),
            Wrapper::Memo => memo::each(part, run, at, want, sink),
            Wrapper::Checkpoint => {
                run.within(run.context, sink, &mut |run, sink| each(part, run, at, want, sink))
            }
            Wrapper::Brackets => label::brackets(this, part, run, at, want, sink),
            Wrapper::Nothing | Wrapper::Map | Wrapper::Replace | Wrapper::Recover(_) => {
                each(part, run, at, want, sink)
            }
        },
        Shape::Filter(part, check) => filter::each(part, check, run, at, want, sink),
        Shape::Lookahead { part, .. } => lookahead::each(part, run, at, want, sink),
        Shape::Bind(part, next) => bind::each(this, part, next, run, at, want, sink),
        Shape::Rule(rule) => rule::each(rule, run, at, want, sink),
        Shape::Deferred(deferred) => {
            let Some(inner) = run.rule_context(at) else { return Flow::Break(()) };
            run.within(inner, sink, &mut |run, sink| each(deferred.part(), run, at, want, sink))
        }
        Shape::Foreign(foreign) => foreign.each(run, at, want, sink),
    }
}
