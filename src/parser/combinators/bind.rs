//! A parser that depends on the value of the one before it.

use std::cell::LazyCell;
use std::ops::Range;

use crate::algebra::Value;
use crate::algebra::steps::{Context, Running};
use crate::parser::engine::search::bind::{Scope, refuse_if_guard};
use crate::parser::engine::search::block::{Block, Progress};
use crate::parser::engine::{Boxed, Continuation, Found, Mark, Part, Run, Shape};
use crate::parser::primitives::terminals::zero;
use crate::parser::typed::{Combinator, Typed, first_by_search, first_on_new_stack};
use crate::support::stack::{Deep, has_room};
use crate::{Input, Parser};

impl<T: Value, I: Input + ?Sized> Parser<T, I> {
    /// For each result of `self` in turn, the results of `f(value)` on what it left over.
    ///
    /// `f` builds a parser each time it is called, and nothing is known of that parser
    /// beforehand. Where it does not depend on the value, [`Self::zip`] is several times faster.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// let doubled = item().bind(char);
    /// assert_eq!(doubled.parse("aab"), [('a', "b")]);
    /// assert_eq!(doubled.parse("abb"), []);
    /// ```
    #[doc(alias = ">>=", alias = "flat_map", alias = "and_then")]
    pub fn bind<U: Value>(&self, f: impl Fn(T) -> Parser<U, I> + 'static) -> Parser<U, I> {
        self.clone().bind_steps(move |value, _| f(value))
    }

    pub(super) fn bind_steps<U: Value>(
        self,
        next: impl Fn(T, Context<'_, Parser<U, I>, U>) -> Parser<U, I> + 'static,
    ) -> Parser<U, I> {
        Parser::of(Bind { parser: self.typed, next: Deep::new(next), nothing: LazyCell::new(zero) })
    }
}

struct Bind<A, Y, F> {
    parser: Typed<A>,
    next: Deep<F>,
    /// See [`Running`].
    nothing: LazyCell<Y>,
}

impl<A: Value, B: Value, I: ?Sized, F> Continuation for Bind<A, Parser<B, I>, F>
where
    F: Fn(A, Context<'_, Parser<B, I>, B>) -> Parser<B, I>,
{
    fn after(&self, value: Boxed) -> Part {
        (self.next)(value.take(), None).typed.into_part()
    }
}

impl<A: Value, B: Value, I: ?Sized + 'static, F> Combinator<B> for Bind<A, Parser<B, I>, F>
where
    F: Fn(A, Context<'_, Parser<B, I>, B>) -> Parser<B, I> + 'static,
{
    fn shape(&self) -> Shape<'_> {
        Shape::Bind(self.parser.part(), self)
    }

    fn first(&self, this: &Part, run: &mut Run<'_>, at: usize) -> Found<B> {
        if !self.parser.is_single() && !run.is_predictive {
            return first_by_search(this, run, at);
        }
        let mark = run.failures.mark();
        let (value, middle) = self.parser.first(run, at)?;
        let (is_stepwise, mut result) = (run.is_predictive, None);
        let mut block = Block::new(run, middle);
        let running =
            Running { interpreter: &mut block, result: &mut result, nothing: &self.nothing };
        let next = (self.next)(value, is_stepwise.then_some(running)).typed;
        match block.progress() {
            Progress::Over(end) => Some((result?, end)),
            Progress::Open(end) => first_of_next(this, next, run, at..end, mark),
        }
    }
}

/// The first result of `next`, which the bind `this` has made from a value read from `span`.
#[inline(never)]
fn first_of_next<T: Value>(
    this: &Part,
    next: Typed<T>,
    run: &mut Run<'_>,
    span: Range<usize>,
    mark: Mark,
) -> Found<T> {
    let at = span.end;
    let outer = Scope::inside(this, next.part(), run, at)?.swap(run);
    let found =
        if has_room() { next.first(run, at) } else { first_on_new_stack(next.part(), run, at) };
    outer.swap(run);
    if found.is_none() {
        refuse_if_guard(next.part(), run, span, mark);
    }
    found
}
