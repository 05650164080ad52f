//! Calls of rules.

use super::{first_by_search, growth, seeds};
use crate::parser::engine::position::is_same;
use crate::parser::engine::{
    Context, Flow, Halt, Lazy, Mode, Part, Recursion, Rule, RuleRef, Run, Sink, Want, is_real,
};
use crate::support::stack::with_room;

/// Whether this call can run as the loop of `recursion::greedy`.
#[inline]
pub(crate) fn is_greedy_loop(rule: &Rule, run: &Run<'_>, at: usize) -> bool {
    // An empty match at a virtual position has to be settled, which only the search does. Once
    // that has begun, it answers the rule's calls of itself too.
    rule.direct().is_some_and(|direct| {
        (direct.is_greedy || run.is_predictive)
            && (is_real(at) || !direct.is_nullable)
            && !(direct.is_labelled && run.failures.has_focus())
    }) && (run.context.activation.is_none() || seeds::open_call(run, rule.id(), at).is_none())
}

pub(super) fn skip(this: &Part, called: &RuleRef, run: &mut Run<'_>, at: usize) -> Option<usize> {
    match called.get().as_deref().filter(|_| !run.is_careful) {
        Some(rule) if let (Recursion::Never, Some(body)) = (rule.recursion(), rule.body()) => {
            let outer = run.context.rules;
            if !run.enter_rule(at) {
                return None;
            }
            let end = with_room(|| super::skip(body, run, at));
            run.context.rules = outer;
            end
        }
        Some(rule) if is_greedy_loop(rule, run, at) => {
            this.first_boxed(run, at).map(|(_, end)| end)
        }
        _ => first_by_search(this, run, at, Mode::Skip).map(|(_, end)| end),
    }
}

pub(super) fn each<'i>(
    called: &RuleRef,
    run: &mut Run<'i>,
    at: usize,
    want: &Want,
    sink: Sink<'_, 'i>,
) -> Flow {
    let Some(rule) = called.get() else {
        run.give_up(Halt::Dropped, at);
        return Flow::Break(());
    };
    let Some(body) = rule.body() else {
        run.give_up(Halt::Undefined(rule.describe()), at);
        return Flow::Break(());
    };
    let may_recurse = rule.recursion() != Recursion::Never;
    if may_recurse && let Some(activation) = seeds::open_call(run, rule.id(), at) {
        return seeds::replay(&rule, run, activation, at, want, sink);
    }
    let Some(inner) = run.rule_context(at) else { return Flow::Break(()) };
    if !may_recurse {
        return run.within(inner, sink, &mut |run, sink| super::each(body, run, at, want, sink));
    }
    let inner = Context { activation: Some(run.activations.len()), ..inner };
    let parent = run.context.activation;
    let mut settled = |run: &mut Run<'i>, value: Lazy, end: usize| {
        // A rule that grows greedily may have an empty seed and still no empty result.
        if !is_same(at, end) || !run.recursed.contains(&rule.id()) {
            return sink(run, value, end);
        }
        match run.settle(at, end, &|run, offset| has_empty_result(called, run, offset)) {
            Some(end) => sink(run, value, end),
            None => run.flow(),
        }
    };
    run.within(inner, &mut settled, &mut |run, sink| {
        growth::activate(&rule, body, run, parent, at, want, sink)
    })
}

fn has_empty_result(called: &RuleRef, run: &mut Run<'_>, offset: usize) -> bool {
    let flow = each(called, run, offset, &Want::first(Mode::Skip), &mut |_, _, end| {
        if end == offset { Flow::Break(()) } else { Flow::Continue(()) }
    });
    flow.is_break()
}
