//! `Vec` and `Option` as monads.

use super::{Applicative, Functor, Instance, Monad, MonadPlus, MonadZero, Value};

/// The family of `Vec<T>`: an action has any number of values, and `plus` appends.
#[derive(Clone, Copy, Debug)]
pub struct VecFamily;

impl<T: Value> Instance for Vec<T> {
    type Value = T;
    type Family = VecFamily;
}

impl Functor for VecFamily {
    type Of<T: Value> = Vec<T>;

    fn map<A: Value, B: Value>(m: Vec<A>, f: impl Fn(A) -> B + 'static) -> Vec<B> {
        m.into_iter().map(f).collect()
    }
}

impl Applicative for VecFamily {
    fn pure<A: Value>(value: A) -> Vec<A> {
        vec![value]
    }

    fn map2<A: Value, B: Value, C: Value>(
        a: Vec<A>,
        b: Vec<B>,
        f: impl Fn(A, B) -> C + 'static,
    ) -> Vec<C> {
        // `repeat_n` moves its last copy, which keeps `sequence` over singletons linear.
        a.into_iter()
            .flat_map(|a| std::iter::repeat_n(a, b.len()).zip(&b))
            .map(|(a, b)| f(a, b.clone()))
            .collect()
    }
}

impl Monad for VecFamily {
    fn bind<A: Value, B: Value>(m: Vec<A>, f: impl Fn(A) -> Vec<B> + 'static) -> Vec<B> {
        m.into_iter().flat_map(f).collect()
    }
}

impl MonadZero for VecFamily {
    fn zero<A: Value>() -> Vec<A> {
        Vec::new()
    }
}

impl MonadPlus for VecFamily {
    fn plus<A: Value>(mut a: Vec<A>, b: Vec<A>) -> Vec<A> {
        a.extend(b);
        a
    }
}

/// The family of `Option<T>`: an action has at most one value, and `plus` keeps the first.
///
/// As with Haskell's `Maybe`, this `plus` obeys left catch and not left distribution.
#[derive(Clone, Copy, Debug)]
pub struct OptionFamily;

impl<T: Value> Instance for Option<T> {
    type Value = T;
    type Family = OptionFamily;
}

impl Functor for OptionFamily {
    type Of<T: Value> = Option<T>;

    fn map<A: Value, B: Value>(m: Option<A>, f: impl Fn(A) -> B + 'static) -> Option<B> {
        m.map(f)
    }
}

impl Applicative for OptionFamily {
    fn pure<A: Value>(value: A) -> Option<A> {
        Some(value)
    }

    fn map2<A: Value, B: Value, C: Value>(
        a: Option<A>,
        b: Option<B>,
        f: impl Fn(A, B) -> C + 'static,
    ) -> Option<C> {
        Some(f(a?, b?))
    }
}

impl Monad for OptionFamily {
    fn bind<A: Value, B: Value>(m: Option<A>, f: impl Fn(A) -> Option<B> + 'static) -> Option<B> {
        m.and_then(f)
    }
}

impl MonadZero for OptionFamily {
    fn zero<A: Value>() -> Option<A> {
        None
    }
}

impl MonadPlus for OptionFamily {
    fn plus<A: Value>(a: Option<A>, b: Option<A>) -> Option<A> {
        a.or(b)
    }
}
