//! Combinators as trait objects, which is what lets `Parser` be one type.

use super::{
    Alternatives, Build, Combinator, Flow, Found, Rest, Run, Seed, Shape, Sink, Skip, Want,
};
use crate::parser::Input;
use crate::parser::framing::Frame;
use crate::parser::trace::{List, Tracer};

/// [`Combinator`] without its generic methods, so that it can be a trait object.
pub(crate) trait Erased<T, I: ?Sized> {
    fn shape(&self) -> Shape<'_>;
    fn build_first(&self, run: &mut Run<'_, I>, at: usize) -> Found<T>;
    fn skip_first(&self, run: &mut Run<'_, I>, at: usize) -> Found<()>;
    fn build_each<'i>(
        &self,
        run: &mut Run<'i, I>,
        at: usize,
        want: &Want,
        sink: Sink<'_, 'i, T, I>,
    ) -> Flow;
    fn skip_each<'i>(
        &self,
        run: &mut Run<'i, I>,
        at: usize,
        want: &Want,
        sink: Sink<'_, 'i, (), I>,
    ) -> Flow;
    fn scan(&self, run: &mut Run<'_, I>, at: usize, items: Option<&mut Vec<T>>) -> Option<usize>;
    fn list(&self, tracer: &mut Tracer<'_, I>, at: usize) -> List<T>;
    fn name(&self) -> Option<String>;
    fn frame(&self) -> Option<Frame<T, I>>;
    fn leading_rule(&self) -> Option<usize>;
    fn extend<'i>(&self, run: &mut Run<'i, I>, seed: Seed<'_>, rest: Rest<'_, 'i, I>) -> Option<T>;
    fn alternatives(&self) -> Alternatives<'_, T, I>;
}

impl<I: Input + ?Sized, C: Combinator<I>> Erased<C::Value, I> for C {
    fn shape(&self) -> Shape<'_> {
        Combinator::shape(self)
    }

    fn build_first(&self, run: &mut Run<'_, I>, at: usize) -> Found<C::Value> {
        self.first::<Build>(run, at)
    }

    fn skip_first(&self, run: &mut Run<'_, I>, at: usize) -> Found<()> {
        self.first::<Skip>(run, at)
    }

    fn build_each<'i>(
        &self,
        run: &mut Run<'i, I>,
        at: usize,
        want: &Want,
        sink: Sink<'_, 'i, C::Value, I>,
    ) -> Flow {
        self.each::<Build>(run, at, want, sink)
    }

    fn skip_each<'i>(
        &self,
        run: &mut Run<'i, I>,
        at: usize,
        want: &Want,
        sink: Sink<'_, 'i, (), I>,
    ) -> Flow {
        self.each::<Skip>(run, at, want, sink)
    }

    fn scan(
        &self,
        run: &mut Run<'_, I>,
        at: usize,
        items: Option<&mut Vec<C::Value>>,
    ) -> Option<usize> {
        Combinator::scan(self, run, at, items)
    }

    fn name(&self) -> Option<String> {
        Combinator::name(self)
    }

    fn frame(&self) -> Option<Frame<C::Value, I>> {
        Combinator::frame(self)
    }

    fn leading_rule(&self) -> Option<usize> {
        Combinator::leading_rule(self)
    }

    fn extend<'i>(
        &self,
        run: &mut Run<'i, I>,
        seed: Seed<'_>,
        rest: Rest<'_, 'i, I>,
    ) -> Option<C::Value> {
        Combinator::extend(self, run, seed, rest)
    }

    fn alternatives(&self) -> Alternatives<'_, C::Value, I> {
        Combinator::alternatives(self)
    }

    fn list(&self, tracer: &mut Tracer<'_, I>, at: usize) -> List<C::Value> {
        Combinator::list(self, tracer, at)
    }
}
