//! The search, guided by a [`SpanChart`] so that it meets no dead end.
//!
//! Results come in the same order as from [`search::each`](super::each). But each part is given a
//! *goal*, the offsets where it must end for the rest of the parse to succeed, and is entered only
//! if the chart says that it can. So the time between one result and the next is polynomial.

mod goal;
mod growth;
mod lists;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::goal::Goal;
use self::lists::Lists;
use super::repetition::{fold, fold_greedily, skip_greedily};
use super::seeds;
use super::sequence::Sequence;
use crate::parser::engine::chart::{Forms, Leaves, SpanChart, Target};
use crate::parser::engine::{
    Context, Flow, Halt, Keep, Lazy, Mode, Part, Recursion, Rule, Run, Shape, Sink, Tail, Want,
    Wrapper, is_real,
};
use crate::support::stack::with_room;

/// What a run has worked out about its parser, for the sake of charts.
#[derive(Default)]
pub(crate) struct Guides {
    forms: FxHashMap<usize, Rc<Forms>>,
}

struct ByEngine;

impl Leaves for ByEngine {
    fn ends(&self, part: &Part, run: &mut Run<'_>, at: usize, found: &mut dyn FnMut(usize)) {
        let mut count = 0;
        let _ = super::each(part, run, at, &Want::all(Mode::Skip), &mut |run, _, end| {
            found(end);
            count += 1;
            if count > run.limits.results {
                run.give_up(Halt::Unlisted(run.limits.results), at);
            }
            run.flow()
        });
    }

    fn has_result(&self, part: &Part, run: &mut Run<'_>, at: usize) -> bool {
        super::skip(part, run, at).is_some()
    }

    fn end_of_run(&self, item: &Part, run: &mut Run<'_>, at: usize) -> Option<usize> {
        skip_greedily(item, run, at)
    }
}

/// The grammar of `part`. `None` if that is just one leaf, so that a chart would be of no use.
pub(crate) fn forms(part: &Part, run: &mut Run<'_>) -> Option<Rc<Forms>> {
    // Without this test, the table would keep every parser that a `bind` makes.
    if part.is_single() || matches!(part.shape(), Shape::Bind(..)) {
        return None;
    }
    let forms = run.guides.forms.entry(part.id()).or_insert_with(|| Rc::new(Forms::new(part)));
    (!forms.is_leaf(forms.root())).then(|| Rc::clone(forms))
}

/// `None` means that the run is over.
pub(crate) fn chart(
    forms: &Rc<Forms>,
    run: &mut Run<'_>,
    at: usize,
    target: Target,
) -> Option<SpanChart> {
    SpanChart::new(forms, &ByEngine, run, at, target)
}

/// Hands `sink` the results of `part` at `at` that are live in `chart`, in order.
pub(crate) fn results<'i>(
    part: &Part,
    chart: &SpanChart,
    run: &mut Run<'i>,
    at: usize,
    target: Target,
    want: &Want,
    sink: Sink<'_, 'i>,
) -> Flow {
    let lists = (want.batch == usize::MAX).then(Lists::default);
    each(
        part,
        run,
        at,
        &Goal::root(chart, lists.as_ref(), target, run.input.length()),
        want.mode,
        sink,
    )
}

fn each<'i>(
    this: &Part,
    run: &mut Run<'i>,
    at: usize,
    goal: &Goal<'_>,
    mode: Mode,
    sink: Sink<'_, 'i>,
) -> Flow {
    let forms = goal.chart.forms();
    let form = forms.of(this);
    if is_real(at) && !goal.is_met_by(form, at) {
        return run.flow();
    }
    if goal.is_probe() && is_past_recursion(this, run, at) {
        let has_stopped =
            goal.chart.any_end(form, at, &mut |end| sink(run, Lazy::Skipped, end).is_break());
        return if has_stopped { Flow::Break(()) } else { Flow::Continue(()) };
    }
    if forms.is_leaf(form) {
        return super::each(this, run, at, &Want::all(mode), &mut |run, value, end| {
            deliver(run, value, end, goal, sink)
        });
    }
    with_room(|| match this.shape() {
        Shape::Sequence(left, right, join) => {
            let sequence = Sequence { this, left, right, join };
            let ((left_mode, right_mode), middle) =
                (join.modes(mode), goal.before(forms.of(right)));
            each(left, run, at, &middle, left_mode, &mut |run, mut a, middle| {
                each(right, run, middle, goal, right_mode, &mut |run, b, end| {
                    let value = sequence.join(a.share(), b, mode, run);
                    with_room(|| sink(run, value, end))
                })
            })
        }
        Shape::Choice(choices)
            if let (Keep::Earliest, [preferred, fallback]) = (choices.keep(), choices.parts()) =>
        {
            let is_preferred = ByEngine.has_result(preferred, run, run.offset(at));
            each(if is_preferred { preferred } else { fallback }, run, at, goal, mode, sink)
        }
        Shape::Choice(choices) => choices
            .parts()
            .iter()
            .try_for_each(|alternative| each(alternative, run, at, goal, mode, sink)),
        Shape::Same(part, wrapper @ (Wrapper::Map | Wrapper::Replace)) if mode == Mode::Build => {
            let inner = if matches!(wrapper, Wrapper::Map) { Mode::Build } else { Mode::Skip };
            each(part, run, at, goal, inner, &mut |run, value, end| {
                let value = if inner == Mode::Build { value } else { Lazy::Skipped };
                let value =
                    Lazy::combine(this, value, Lazy::Skipped, run.span(at, end), &run.input);
                with_room(|| sink(run, value, end))
            })
        }
        Shape::Same(part, _) => each(part, run, at, goal, mode, sink),
        Shape::Chain { head, step, .. } => each(
            head,
            run,
            at,
            &goal.before(forms.tail_of(this)),
            mode,
            &mut |run, value, middle| {
                let state = fold(this, value, Lazy::Skipped, mode, run);
                finish_greedily(this, step, state, run, middle, (goal, mode), sink)
            },
        ),
        Shape::Repetition { item, required, tail, .. } => {
            let before_tail = (tail == Tail::Greedy).then(|| goal.before(forms.tail_of(this)));
            let enough = before_tail.as_ref().unwrap_or(goal);
            let items = &enough.list(forms.of(item), required, tail == Tail::All);
            let list = List { this, item, required, tail, items, goal, mode };
            list.extend(run, fold(this, Lazy::Skipped, Lazy::Skipped, mode, run), 0, at, sink)
        }
        Shape::Rule(called) if let Some((rule, body)) = called.get().zip(called.body()) => {
            let search = |run: &mut Run<'i>, sink: Sink<'_, 'i>| {
                call(&rule, &body, this, run, at, (goal, mode), sink)
            };
            // Where another rule is growing, the results may differ from round to round.
            match goal.lists.filter(|_| is_real(at) && run.activations_at(at).next().is_none()) {
                Some(lists) => lists.each((form, at), (goal, mode), run, &search, sink),
                None => search(run, sink),
            }
        }
        _ => unreachable!("any other part is a leaf"),
    })
}

/// Whether no open rule can be called again, at its own position, inside `part` or after it. A
/// probe then needs only the ends of the part's results, in any order.
fn is_past_recursion(part: &Part, run: &Run<'_>, at: usize) -> bool {
    run.is_independent(part, at)
        && !(part.start().nullable && run.activations_at(at).next().is_some())
}

fn deliver<'i>(
    run: &mut Run<'i>,
    value: Lazy,
    end: usize,
    goal: &Goal<'_>,
    sink: Sink<'_, 'i>,
) -> Flow {
    if run.is_halted() {
        return Flow::Break(());
    }
    if goal.allows(run.offset(end)) {
        with_room(|| sink(run, value, end))
    } else {
        Flow::Continue(())
    }
}

fn finish_greedily<'i>(
    this: &Part,
    item: &Part,
    state: Lazy,
    run: &mut Run<'i>,
    at: usize,
    (goal, mode): (&Goal<'_>, Mode),
    sink: Sink<'_, 'i>,
) -> Flow {
    match fold_greedily(this, item, state, run, at, mode) {
        Some((value, end)) => deliver(run, value, end, goal, sink),
        None => run.flow(),
    }
}

fn call<'i>(
    rule: &Rule,
    body: &Part,
    this: &Part,
    run: &mut Run<'i>,
    at: usize,
    (goal, mode): (&Goal<'_>, Mode),
    sink: Sink<'_, 'i>,
) -> Flow {
    let is_left_recursive = rule.recursion() != Recursion::Never;
    if is_left_recursive && let Some(activation) = seeds::open_call(run, rule.id(), at) {
        return seeds::replay(
            rule,
            run,
            activation,
            at,
            &Want::all(mode),
            &mut |run, value, end| deliver(run, value, end, goal, sink),
        );
    }
    let Some(inner) = run.rule_context(at) else { return Flow::Break(()) };
    if !is_left_recursive {
        return run.within(inner, sink, &mut |run, sink| each(body, run, at, goal, mode, sink));
    }
    let id = goal.chart.call(goal.chart.forms().of(this), run.offset(at));
    let inner = Context { activation: Some(run.activations.len()), ..inner };
    let (call, parent) =
        (growth::RecursiveCall { rule, body, id, at, goal, mode }, run.context.activation);
    run.within(inner, sink, &mut |run, sink| call.grow(run, parent, sink))
}

/// A repetition.
struct List<'l> {
    this: &'l Part,
    item: &'l Part,
    required: usize,
    tail: Tail,
    /// The goal of the items, and that of the whole.
    items: &'l Goal<'l>,
    goal: &'l Goal<'l>,
    mode: Mode,
}

impl List<'_> {
    /// Gives the lists that start with `list`, which has `count` items and ends at `at`.
    fn extend<'i>(
        &self,
        run: &mut Run<'i>,
        mut list: Lazy,
        count: usize,
        at: usize,
        sink: Sink<'_, 'i>,
    ) -> Flow {
        let List { this, item, required, tail, goal, mode, .. } = *self;
        if count < required || tail == Tail::All {
            each(item, run, at, &self.items.item(count + 1), mode, &mut |run, value, end| {
                if count >= required && !run.has_consumed(at, end) {
                    return Flow::Continue(());
                }
                let longer = fold(this, list.share(), value, mode, run);
                with_room(|| self.extend(run, longer, count + 1, end, sink))
            })?;
        }
        match tail {
            _ if count < required => run.flow(),
            Tail::Greedy => finish_greedily(this, item, list, run, at, (goal, mode), sink),
            Tail::Stop | Tail::All => deliver(run, list, at, goal, sink),
        }
    }
}
