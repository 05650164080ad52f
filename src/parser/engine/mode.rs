//! Whether values are built. Each combinator is written once and compiled for both modes.

use super::{Erased, Flow, Found, Run, Sink, Want};
use crate::algebra::Value;

pub(crate) trait Mode: 'static {
    /// `T`, or nothing.
    type Out<T: Value>: Value;

    /// What stands for a `T`, if none needs building.
    fn nothing<T: Value>() -> Option<Self::Out<T>>;
    fn make<T: Value>(make: impl FnOnce() -> T) -> Self::Out<T>;
    fn map<A: Value, B: Value>(a: Self::Out<A>, f: impl FnOnce(A) -> B) -> Self::Out<B>;
    fn zip<A: Value, B: Value>(a: Self::Out<A>, b: Self::Out<B>) -> Self::Out<(A, B)>;
    fn collect<T: Value>(items: Vec<Self::Out<T>>) -> Self::Out<Vec<T>>;
    /// The list itself, if it holds values.
    fn built<T: Value>(items: &mut Vec<Self::Out<T>>) -> Option<&mut Vec<T>>;

    fn first<T: Value, I: ?Sized>(
        node: &dyn Erased<T, I>,
        run: &mut Run<'_, I>,
        at: usize,
    ) -> Found<Self::Out<T>>;

    fn each<'i, T: Value, I: ?Sized>(
        node: &dyn Erased<T, I>,
        run: &mut Run<'i, I>,
        at: usize,
        want: &Want,
        sink: Sink<'_, 'i, Self::Out<T>, I>,
    ) -> Flow;
}

/// Results carry their values.
pub(crate) struct Build;

impl Mode for Build {
    type Out<T: Value> = T;

    #[inline]
    fn nothing<T: Value>() -> Option<T> {
        None
    }

    #[inline]
    fn make<T: Value>(make: impl FnOnce() -> T) -> T {
        make()
    }

    #[inline]
    fn map<A: Value, B: Value>(a: A, f: impl FnOnce(A) -> B) -> B {
        f(a)
    }

    #[inline]
    fn zip<A: Value, B: Value>(a: A, b: B) -> (A, B) {
        (a, b)
    }

    #[inline]
    fn collect<T: Value>(items: Vec<T>) -> Vec<T> {
        items
    }

    #[inline]
    fn built<T: Value>(items: &mut Vec<T>) -> Option<&mut Vec<T>> {
        Some(items)
    }

    #[inline]
    fn first<T: Value, I: ?Sized>(
        node: &dyn Erased<T, I>,
        run: &mut Run<'_, I>,
        at: usize,
    ) -> Found<T> {
        node.build_first(run, at)
    }

    #[inline]
    fn each<'i, T: Value, I: ?Sized>(
        node: &dyn Erased<T, I>,
        run: &mut Run<'i, I>,
        at: usize,
        want: &Want,
        sink: Sink<'_, 'i, T, I>,
    ) -> Flow {
        node.build_each(run, at, want, sink)
    }
}

/// Results only say where they end.
pub(crate) struct Skip;

impl Mode for Skip {
    type Out<T: Value> = ();

    #[inline]
    fn nothing<T: Value>() -> Option<()> {
        Some(())
    }

    #[inline]
    fn make<T: Value>(_: impl FnOnce() -> T) {}

    #[inline]
    fn map<A: Value, B: Value>((): (), _: impl FnOnce(A) -> B) {}

    #[inline]
    fn zip<A: Value, B: Value>((): (), (): ()) {}

    #[inline]
    fn collect<T: Value>(_: Vec<()>) {}

    #[inline]
    fn built<T: Value>(_: &mut Vec<()>) -> Option<&mut Vec<T>> {
        None
    }

    #[inline]
    fn first<T: Value, I: ?Sized>(
        node: &dyn Erased<T, I>,
        run: &mut Run<'_, I>,
        at: usize,
    ) -> Found<()> {
        node.skip_first(run, at)
    }

    #[inline]
    fn each<'i, T: Value, I: ?Sized>(
        node: &dyn Erased<T, I>,
        run: &mut Run<'i, I>,
        at: usize,
        want: &Want,
        sink: Sink<'_, 'i, (), I>,
    ) -> Flow {
        node.skip_each(run, at, want, sink)
    }
}
