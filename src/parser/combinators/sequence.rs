//! One parser after another.

use crate::algebra::Value;
use crate::parser::engine::{
    Compound, Found, Join, Operands, Part, Run, Shape,
    fast::Warm,
    search::{skip, skip::after_seed},
};
use crate::parser::typed::{Combinator, Frame, Kind, Rest, Seed, Typed, View, first_by_search};
use crate::{Input, Parser};

impl<T: Value, I: Input + ?Sized> Parser<T, I> {
    /// `self`, then `other`, with both values. Results come in the order of [`Self::bind`].
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// assert_eq!(letter().zip(digit()).parse("a1!"), [(('a', '1'), "!")]);
    /// ```
    #[doc(alias = "then", alias = "pair")]
    pub fn zip<U: Value>(&self, other: Parser<U, I>) -> Parser<(T, U), I> {
        self.map2(other, |a, b| (a, b))
    }

    /// `self`, then `other`, with `f` of their values. For more parsers there are [`map3`] to
    /// [`map8`].
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// let area = natural().map2(char('x') >> natural(), |width, height| width * height);
    /// assert_eq!(area.parse("3x4"), [(12, "")]);
    /// ```
    #[doc(alias = "liftA2")]
    pub fn map2<U: Value, V: Value>(
        &self,
        other: Parser<U, I>,
        f: impl Fn(T, U) -> V + 'static,
    ) -> Parser<V, I> {
        Parser::of(Both { left: self.typed.clone(), right: other.typed, f })
    }

    /// `open >> self << close`. If `close` is missing, the error also [points](crate::Error::opened)
    /// at `open`.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// assert_eq!(natural().between(char('['), char(']')).parse("[7]"), [(7, "")]);
    /// let error = (space() >> natural().between(char('['), char(']'))).parse_unique(" [7").unwrap_err();
    /// assert_eq!((error.span(), error.opened()), (3..3, Some(1..2)));
    /// ```
    #[doc(alias = "delimited", alias = "bracket", alias = "delimited_by")]
    pub fn between<A: Value, B: Value>(&self, open: Parser<A, I>, close: Parser<B, I>) -> Self {
        Parser::from_typed((open >> self << close).typed.wrap(Kind::Brackets))
    }

    /// `self << other`.
    pub(super) fn followed_by(self, other: &Part) -> Self {
        Parser::of(OneOf {
            core: self.typed,
            other: other.clone(),
            is_left: true,
            frame: Warm::new(),
        })
    }

    /// `other >> self`.
    pub(super) fn preceded_by(self, other: &Part) -> Self {
        Parser::of(OneOf {
            core: self.typed,
            other: other.clone(),
            is_left: false,
            frame: Warm::new(),
        })
    }
}

macro_rules! nested {
    ($done:pat,) => { $done };
    ($done:pat, $next:ident $($more:ident)*) => { nested!(($done, $next), $($more)*) };
}

macro_rules! map_n {
    ($(#[$doc:meta])* $name:ident, $first:ident: $First:ident, $($next:ident: $Next:ident),+; $last:ident: $Last:ident) => {
        $(#[$doc])*
        #[allow(clippy::too_many_arguments)]
        pub fn $name<$First: Value, $($Next: Value,)+ $Last: Value, T: Value, I: Input + ?Sized>(
            $first: Parser<$First, I>,
            $($next: Parser<$Next, I>,)+
            $last: Parser<$Last, I>,
            combine: impl Fn($First, $($Next,)+ $Last) -> T + 'static,
        ) -> Parser<T, I> {
            $first $(.zip($next))+ .map2($last, move |nested!($first, $($next)+), $last| {
                combine($first, $($next,)+ $last)
            })
        }
    };
}

map_n! {
    /// Three parsers in turn, with a function of their values.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// let part = natural() << char('.').optional();
    /// let version = map3(part.clone(), part.clone(), part, |a, b, c| [a, b, c]);
    /// assert_eq!(version.parse("1.95.0"), [([1, 95, 0], "")]);
    /// ```
    #[doc(alias = "liftA3")]
    map3, a: A, b: B; c: C
}
map_n! {
    /// As [`map3`], for four parsers.
    map4, a: A, b: B, c: C; d: D
}
map_n! {
    /// As [`map3`], for five parsers.
    map5, a: A, b: B, c: C, d: D; e: E
}
map_n! {
    /// As [`map3`], for six parsers.
    map6, a: A, b: B, c: C, d: D, e: E; f: F
}
map_n! {
    /// As [`map3`], for seven parsers.
    map7, a: A, b: B, c: C, d: D, e: E, f: F; g: G
}
map_n! {
    /// As [`map3`], for eight parsers.
    map8, a: A, b: B, c: C, d: D, e: E, f: F, g: G; h: H
}

/// A sequence whose value is a function of those of both its parts.
struct Both<A, B, F> {
    left: Typed<A>,
    right: Typed<B>,
    f: F,
}

impl<A: Value, B: Value, C: Value, F: Fn(A, B) -> C + 'static> Combinator<C> for Both<A, B, F> {
    fn shape(&self) -> Shape<'_> {
        let join = Join::Both(&const { Compound::pair::<A, B>() });
        Shape::Sequence(self.left.part(), self.right.part(), join)
    }

    fn combine(&self, operands: &mut Operands<'_>) -> C {
        (self.f)(operands.left.take(), operands.right.take())
    }

    fn first(&self, this: &Part, run: &mut Run<'_>, at: usize) -> Found<C> {
        if !self.left.is_single() && !run.is_predictive {
            return first_by_search(this, run, at);
        }
        let left = self.left.first(run, at);
        let right = self.right.first(run, left.as_ref()?.1);
        let end = right.as_ref()?.1;
        Some(((self.f)(left?.0, right?.0), end))
    }

    fn extend<'i>(&self, run: &mut Run<'i>, seed: Seed<'_>, rest: Rest<'_, 'i>) -> Option<C> {
        let mut right: Found<B> = None;
        let a = self.left.combinator().extend(run, seed, &mut |run, middle| {
            right = self.right.first(run, middle);
            matches!(right, Some((_, end)) if rest(run, end))
        })?;
        Some((self.f)(a, right?.0))
    }
}

/// A sequence whose value is that of one of its parts, the core.
struct OneOf<T> {
    core: Typed<T>,
    other: Part,
    /// The core comes first.
    is_left: bool,
    frame: Warm<Box<Frame<T>>>,
}

impl<T: Value> OneOf<T> {
    // Out of line, so that the usual path stays short.
    #[inline(never)]
    fn first_unframed(&self, this: &Part, run: &mut Run<'_>, at: usize) -> Found<T> {
        if self.is_left && (self.core.is_single() || run.is_predictive) {
            let (value, middle) = self.core.first(run, at)?;
            Some((value, skip(&self.other, run, middle)?))
        } else if !self.is_left && (self.other.is_single() || run.is_predictive) {
            let middle = skip(&self.other, run, at)?;
            self.core.first(run, middle)
        } else {
            first_by_search(this, run, at)
        }
    }
}

impl<T: Value> Combinator<T> for OneOf<T> {
    fn shape(&self) -> Shape<'_> {
        match self.is_left {
            true => Shape::Sequence(self.core.part(), &self.other, Join::Left),
            false => Shape::Sequence(&self.other, self.core.part(), Join::Right),
        }
    }

    fn first(&self, this: &Part, run: &mut Run<'_>, at: usize) -> Found<T> {
        if !run.failures.has_focus()
            && let Some(frame) = self.frame.get(&|| Frame::of(this, self.view()))
        {
            return frame.first(run, at);
        }
        self.first_unframed(this, run, at)
    }

    fn view(&self) -> View<'_, T> {
        View::Core(&self.core)
    }

    fn extend<'i>(&self, run: &mut Run<'i>, seed: Seed<'_>, rest: Rest<'_, 'i>) -> Option<T> {
        if self.is_left {
            return self.core.combinator().extend(run, seed, &mut |run, middle| {
                matches!(skip(&self.other, run, middle), Some(end) if rest(run, end))
            });
        }
        let middle = after_seed(&self.other, run, seed.end)?;
        let (value, end) = self.core.first(run, middle)?;
        if rest(run, end) { Some(value) } else { None }
    }
}
