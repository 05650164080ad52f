//! The operators and trait instances of [`Parser`].

use std::any::Any;
use std::marker::PhantomData;
use std::ops::{Add, BitOr, Shl, Shr};

use crate::algebra::steps::Context;
use crate::algebra::{Applicative, Functor, Instance, Monad, MonadPlus, MonadZero, Value};
use crate::parser::engine::Keep;
use crate::parser::primitives::terminals::{Pure, zero};
use crate::{Input, Parser};

/// Implements an operator for values, and for references on either side.
macro_rules! operator {
    ($(#[$doc:meta])* $Trait:ident::$method:ident<$($T:ident),+>($p:ident: $A:ty, $q:ident: $B:ty) -> $C:ty = $body:expr) => {
        $(#[$doc])*
        impl<$($T: Value,)+ I: Input + ?Sized> $Trait<Parser<$B, I>> for Parser<$A, I> {
            type Output = Parser<$C, I>;

            #[track_caller]
            fn $method(self, $q: Parser<$B, I>) -> Parser<$C, I> {
                let $p: Self = self;
                $body
            }
        }
        operator!(@borrowed $Trait::$method<$($T),+>(&Parser<$A, I>, Parser<$B, I>) -> $C);
        operator!(@borrowed $Trait::$method<$($T),+>(Parser<$A, I>, &Parser<$B, I>) -> $C);
        operator!(@borrowed $Trait::$method<$($T),+>(&Parser<$A, I>, &Parser<$B, I>) -> $C);
    };
    (@borrowed $Trait:ident::$method:ident<$($T:ident),+>($Left:ty, $Right:ty) -> $C:ty) => {
        impl<$($T: Value,)+ I: Input + ?Sized> $Trait<$Right> for $Left {
            type Output = Parser<$C, I>;

            #[track_caller]
            fn $method(self, other: $Right) -> Parser<$C, I> {
                $Trait::$method(self.clone(), other.clone())
            }
        }
    };
}

operator! {
    /// All the results of `self`, then all those of `other`. Duplicates stay.
    ///
    /// This is the paper's `++` and `MonadPlus`'s `mplus`. ReadP writes it `+++`.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// assert_eq!((item() + char('a')).parse("ab"), [('a', "b"), ('a', "b")]);
    /// ```
    Add::add<T>(p: T, q: T) -> T = p.or(q, Keep::All)
}

operator! {
    /// Keeps only the first result of `self + other`. Hutton and Meijer write it `+++`.
    ///
    /// At most one result. `other` runs only if `self` has none, and a later failure does not
    /// come back for it: use `+` to keep both.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// let short_first = string("a") | string("ab");
    /// assert_eq!(short_first.parse("abc"), [("a".to_string(), "bc")]);
    /// assert_eq!((short_first << char('c')).parse("abc"), []);
    /// ```
    BitOr::bitor<T>(p: T, q: T) -> T = p.or(q, Keep::First)
}

operator! {
    /// `self`, then `other`, with the value of `self`. That of `other` is not built.
    Shl::shl<T, U>(p: T, q: U) -> T = p.followed_by(q.part())
}

operator! {
    /// `self`, then `other`, with the value of `other`. That of `self` is not built.
    Shr::shr<T, U>(p: T, q: U) -> U = q.preceded_by(p.part())
}

/// The family of [`Parser<T, I>`], for code written against the [traits](crate::algebra).
#[derive(Debug)]
pub struct ParserFamily<I: ?Sized = str>(PhantomData<I>);

impl<T: Value, I: Input + ?Sized> Instance for Parser<T, I> {
    type Value = T;
    type Family = ParserFamily<I>;
}

impl<I: Input + ?Sized> Functor for ParserFamily<I> {
    type Of<T: Value> = Parser<T, I>;

    fn map<A: Value, B: Value>(m: Parser<A, I>, f: impl Fn(A) -> B + 'static) -> Parser<B, I> {
        m.map(f)
    }
}

impl<I: Input + ?Sized> Applicative for ParserFamily<I> {
    fn pure<A: Value>(value: A) -> Parser<A, I> {
        Parser::of(Pure(value))
    }

    fn map2<A: Value, B: Value, C: Value>(
        a: Parser<A, I>,
        b: Parser<B, I>,
        f: impl Fn(A, B) -> C + 'static,
    ) -> Parser<C, I> {
        a.map2(b, f)
    }
}

impl<I: Input + ?Sized> Monad for ParserFamily<I> {
    fn bind<A: Value, B: Value>(
        m: Parser<A, I>,
        f: impl Fn(A) -> Parser<B, I> + 'static,
    ) -> Parser<B, I> {
        m.bind(f)
    }

    fn __bind_steps<A: Value, B: Value>(
        m: Parser<A, I>,
        f: impl Fn(A, Context<'_, Parser<B, I>, B>) -> Parser<B, I> + 'static,
    ) -> Parser<B, I> {
        m.bind_steps(f)
    }

    #[inline]
    fn __erase<A: Value>(m: &Parser<A, I>) -> &dyn Any {
        m.part()
    }
}

impl<I: Input + ?Sized> MonadZero for ParserFamily<I> {
    fn zero<A: Value>() -> Parser<A, I> {
        zero()
    }
}

impl<I: Input + ?Sized> MonadPlus for ParserFamily<I> {
    fn plus<A: Value>(a: Parser<A, I>, b: Parser<A, I>) -> Parser<A, I> {
        a + b
    }
}
