//! Finds where a parser's first result ends, and builds no value.

use super::{choice, first_by_search, label, lookahead, repetition, rule};
use crate::parser::engine::fast::{Scanner, Stop, Warm};
use crate::parser::engine::{Keep, Mode, Part, Run, Shape, Terminal, Wrapper, is_real};
use crate::support::stack::with_room;

pub(crate) fn skip(part: &Part, run: &mut Run<'_>, at: usize) -> Option<usize> {
    warm_up(part, run, at, &part.header().scanner)
}

/// A part whose value is never needed. It has a scanner of its own, which is quicker to reach than
/// the one behind the part's pointer.
pub(crate) struct Skipper {
    part: Part,
    scanner: Warm<Box<Scanner>>,
}

impl Skipper {
    #[inline]
    pub(crate) fn new(part: Part) -> Skipper {
        Skipper { part, scanner: Warm::new() }
    }

    #[inline]
    pub(crate) fn part(&self) -> &Part {
        &self.part
    }

    /// The same as [`skip`]. Apart from `scan`, so that a short scan costs no saving of registers.
    #[inline(never)]
    pub(crate) fn skip(&self, run: &mut Run<'_>, at: usize) -> Option<usize> {
        let Some(scanner) = self.scanner.ready() else {
            return warm_up(&self.part, run, at, &self.scanner);
        };
        match scanner.scan_short(run.scannable(), at, &mut run.failures) {
            Some(end) => Some(end),
            None => scan(&self.part, run, at, scanner),
        }
    }
}

#[inline(never)]
fn scan(part: &Part, run: &mut Run<'_>, at: usize, scanner: &Scanner) -> Option<usize> {
    if !run.may_scan(at) {
        return by_shape(part, run, at);
    }
    match scanner.scan(run.scannable(), at, &mut run.failures) {
        Ok(end) => Some(end),
        Err(Stop::NoMatch) => None,
        Err(Stop::Undecided) => by_shape(part, run, at),
    }
}

#[inline(never)]
fn warm_up(
    part: &Part,
    run: &mut Run<'_>,
    at: usize,
    scanner: &Warm<Box<Scanner>>,
) -> Option<usize> {
    if run.may_scan(at)
        && let Some(scanner) = scanner.get(&|| Scanner::new(part).map(Box::new))
    {
        return scan(part, run, at, scanner);
    }
    by_shape(part, run, at)
}

#[inline(never)]
fn by_shape(this: &Part, run: &mut Run<'_>, at: usize) -> Option<usize> {
    match this.shape() {
        Shape::Empty => Some(at),
        Shape::Fail => {
            run.failures.reach(at);
            None
        }
        Shape::End(_) if run.offset(at) == run.input.length() => Some(at),
        Shape::End(end) => run.miss(at, end),
        Shape::Literal(terminal) | Shape::Class(terminal) => {
            terminal.read(&run.input, at).or_else(|| run.miss(at, terminal))
        }
        Shape::Munch { class, nullable } => munch(class, nullable, run, at),
        Shape::Sequence(left, right, _) if left.is_single() || run.is_predictive => {
            let middle = skip(left, run, at)?;
            skip(right, run, middle)
        }
        Shape::Choice(choices) if choices.keep() != Keep::Earliest => {
            choice::first(choices, run, at, Mode::Skip).map(|(_, end)| end)
        }
        Shape::Repetition { item, required, tail, .. }
            if repetition::is_loop(item, required, tail, run) =>
        {
            repetition::Repetition { this, item, required, tail }.skip(run, at)
        }
        // At a real position the steps can't fail, so the head's first result will do.
        Shape::Chain { head, step, .. } if is_real(at) => {
            let middle = skip(head, run, at)?;
            repetition::skip_greedily(step, run, middle)
        }
        Shape::Same(
            part,
            Wrapper::Nothing | Wrapper::Map | Wrapper::Replace | Wrapper::Recover(_),
        ) => skip(part, run, at),
        Shape::Same(part, Wrapper::Label(name)) if !label::applies(part, name, run, at) => {
            skip(part, run, at)
        }
        Shape::Same(part, Wrapper::Brackets) if !run.failures.has_focus() => skip(part, run, at),
        Shape::Same(part, Wrapper::Checkpoint) => with_room(|| skip(part, run, at)),
        Shape::Lookahead { part, negated: true } => {
            lookahead::is_absent(part, run, at).then_some(at)
        }
        Shape::Rule(called) => rule::skip(this, called, run, at),
        _ => first_by_search(this, run, at, Mode::Skip).map(|(_, end)| end),
    }
}

/// Where the longest run of `class` ends.
#[inline(always)]
pub(crate) fn munch(
    class: &dyn Terminal,
    nullable: bool,
    run: &mut Run<'_>,
    at: usize,
) -> Option<usize> {
    if !is_real(at) {
        // At a virtual position only the empty run can match, and only if it is the longest.
        return (nullable && class.read(&run.input, run.offset(at)).is_none()).then_some(at);
    }
    let end = class.read_run(&run.input, at);
    run.miss::<()>(end, class);
    (nullable || end > at).then_some(end)
}

/// Skips a step of direct left recursion, or the start of one, whose call of its rule is taken to
/// have ended at `seed_end`.
pub(crate) fn after_seed(step: &Part, run: &mut Run<'_>, seed_end: usize) -> Option<usize> {
    match step.shape() {
        Shape::Same(inner, _) => after_seed(inner, run, seed_end),
        Shape::Sequence(left, right, _) => {
            let middle = after_seed(left, run, seed_end)?;
            skip(right, run, middle)
        }
        _ => Some(seed_end),
    }
}
