//! A fast path for `chainl1`: one loop calls the operator and the operand, with no pair between.

use crate::algebra::Value;
use crate::parser::engine::{Found, Operands, Part, Run, Shape, is_real};
use crate::parser::typed::{Combinator, Typed, first_on_new_stack, run_before, skip_side};
use crate::support::stack::has_room;

pub(super) struct LeftChain<T, F> {
    pub(super) operand: Typed<T>,
    pub(super) operator: Typed<F>,
    /// The same as a `foldl`, which does all but the first result of an unambiguous operator.
    pub(super) definition: Typed<T>,
}

impl<T: Value, F: Value + Fn(T, T) -> T> Combinator<T> for LeftChain<T, F> {
    fn shape(&self) -> Shape<'_> {
        self.definition.part().shape()
    }

    fn combine(&self, operands: &mut Operands<'_>) -> T {
        self.definition.combinator().combine(operands)
    }

    fn first(&self, this: &Part, run: &mut Run<'_>, at: usize) -> Found<T> {
        if !is_real(at) || run.failures.has_focus() || !self.operator.is_single() {
            return self.definition.first(run, at);
        }
        // This goes past any checkpoint in the definition.
        if !has_room() {
            return first_on_new_stack(this, run, at);
        }
        let (mut left, mut at) = self.operand.first(run, at)?;
        let guard = self.operator.warm_guard(run);
        while run.passes(guard, at)
            && let (before, core, after) = self.operator.framed(run)
            && let Some(start) = skip_side(before, run, at)
            && let Some((f, middle)) = run_before(core, after, run, start)
            && let Some((right, end)) = self.operand.first(run, middle)
            && run.has_consumed(at, end)
            && run.step(at)
        {
            left = f(left, right);
            at = end;
        }
        if run.is_halted() { None } else { Some((left, at)) }
    }
}
