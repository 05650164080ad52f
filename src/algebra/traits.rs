//! The class hierarchy, stated on families.

use std::any::Any;

use super::steps::Context;

/// What a monad can hold: any `Clone + 'static` type.
///
/// A value is cloned when several readings share it, so put large trees behind an `Rc`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` can't be a parser's or a monad's value",
    note = "several readings may share one value, so it must be `Clone + 'static`"
)]
pub trait Value: Clone + 'static {}

impl<T: Clone + 'static> Value for T {}

/// Leads from a type such as `Vec<T>` back to its family.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a monadic value",
    note = "each step of `mdo!` must be a `Parser`, a `Vec`, an `Option` or another `Instance`",
    note = "a plain value is bound with `let`, and returned with `pure(..)`"
)]
pub trait Instance: Value {
    /// The `T` of `Vec<T>`.
    type Value: Value;
    /// The family whose `Of<Self::Value>` is this type.
    type Family: Functor<Of<Self::Value> = Self>;
}

/// A family of types whose values can be transformed without changing anything else.
pub trait Functor: Sized + 'static {
    /// The member of the family that holds `T`.
    type Of<T: Value>: Instance<Family = Self, Value = T>;

    /// Applies `f` to every value.
    #[doc(alias = "fmap")]
    fn map<A: Value, B: Value>(m: Self::Of<A>, f: impl Fn(A) -> B + 'static) -> Self::Of<B>;
}

/// A functor in which independent actions can be run one after the other.
pub trait Applicative: Functor {
    /// The action that does nothing and gives `value`.
    #[doc(alias = "return")]
    fn pure<A: Value>(value: A) -> Self::Of<A>;

    /// Runs `a`, then `b`, and combines their values.
    #[doc(alias = "liftA2")]
    fn map2<A: Value, B: Value, C: Value>(
        a: Self::Of<A>,
        b: Self::Of<B>,
        f: impl Fn(A, B) -> C + 'static,
    ) -> Self::Of<C>;

    /// Runs `function`, then `argument`, and applies the one to the other.
    #[doc(alias = "<*>")]
    fn ap<A: Value, B: Value, F: Value + Fn(A) -> B>(
        function: Self::Of<F>,
        argument: Self::Of<A>,
    ) -> Self::Of<B> {
        Self::map2(function, argument, |f: F, a: A| f(a))
    }
}

/// An applicative in which an action can depend on the value of the one before.
pub trait Monad: Applicative {
    /// Runs `m`, then the action that `f` makes of its value.
    #[doc(alias = ">>=")]
    fn bind<A: Value, B: Value>(
        m: Self::Of<A>,
        f: impl Fn(A) -> Self::Of<B> + 'static,
    ) -> Self::Of<B>;

    /// `bind` for the closures of `mdo!`, which a monad of this crate may run step by step.
    #[doc(hidden)]
    fn __bind_steps<A: Value, B: Value>(
        m: Self::Of<A>,
        f: impl Fn(A, Context<'_, Self::Of<B>, B>) -> Self::Of<B> + 'static,
    ) -> Self::Of<B> {
        Self::bind::<A, B>(m, move |value| f(value, None))
    }

    /// A step, as such a monad wants to be given it.
    #[doc(hidden)]
    fn __erase<A: Value>(m: &Self::Of<A>) -> &dyn Any {
        m
    }
}

/// A monad with failure.
#[diagnostic::on_unimplemented(
    message = "the monad `{Self}` has no `zero`",
    note = "in `mdo!`, guards and patterns other than names and tuples need `MonadZero`",
    note = "if the pattern can't fail, bind a name and take it apart with `let`"
)]
pub trait MonadZero: Monad {
    /// The action with no value.
    #[doc(alias = "mzero")]
    fn zero<A: Value>() -> Self::Of<A>;
}

/// A monad with choice.
pub trait MonadPlus: MonadZero {
    /// Offers `a`, then `b`. For parsers this is `+`, which keeps the results of both.
    #[doc(alias = "mplus", alias = "++")]
    fn plus<A: Value>(a: Self::Of<A>, b: Self::Of<A>) -> Self::Of<A>;
}
