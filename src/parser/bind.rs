//! A parser that depends on the value of the one before it.

use super::engine::{Build, Combinator, Context, Flow, Mode, Run, Shape, Sink, Want};
use super::trace::{List, Tracer};
use super::{Input, Parser};
use crate::algebra::Value;
use crate::stack::Deep;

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
        Parser::new(Bind { parser: self.clone(), next: Deep::new(f) })
    }
}

struct Bind<A, F, I: ?Sized> {
    parser: Parser<A, I>,
    next: Deep<F>,
}

impl<A, B, F, I> Combinator<I> for Bind<A, F, I>
where
    A: Value,
    B: Value,
    F: Fn(A) -> Parser<B, I> + 'static,
    I: Input + ?Sized,
{
    type Value = B;

    fn shape(&self) -> Shape<'_> {
        Shape::Bind(&self.parser)
    }

    fn each<'i, M: Mode>(
        &self,
        run: &mut Run<'i, I>,
        at: usize,
        want: &Want,
        sink: Sink<'_, 'i, M::Out<B>, I>,
    ) -> Flow {
        // A `bind` made by the one around it is the next step of a block, not a deeper level.
        let is_next_step: bool = run.context.continuation == std::ptr::from_ref(self).addr();
        self.parser.run_each::<Build>(run, at, &want.anywhere(), &mut |run, value, middle| {
            let mut inner: Context = run.context;
            inner.binds.move_to(run.offset(middle));
            inner.binds.depth += usize::from(!is_next_step);
            if !run.step_into(inner.binds, middle) {
                return Flow::Break(());
            }
            let next: Parser<B, I> = (self.next)(value);
            inner.continuation = std::ptr::from_ref(&*next.node.combinator).addr();
            run.within(inner, sink, |run, sink| next.run_each::<M>(run, middle, want, sink))
        })
    }

    fn list(&self, tracer: &mut Tracer<'_, I>, at: usize) -> List<Self::Value> {
        tracer.bind(&self.parser, at, &*self.next)
    }
}
