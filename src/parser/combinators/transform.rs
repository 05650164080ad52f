//! Combinators that change the values of one parser.

use std::ops::Range;

use crate::algebra::Value;
use crate::input::Source;
use crate::parser::engine::{
    Found, Note, Operands, Part, Run, Shape, Wrapper, search::skip::Skipper,
};
use crate::parser::typed::{Combinator, Rest, Seed, Typed};
use crate::{Input, Parser};

impl<T: Value, I: Input + ?Sized> Parser<T, I> {
    /// The same results, with `f` applied to each value.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// assert_eq!(item().map(u32::from).parse("ab"), [(97, "b")]);
    /// ```
    #[doc(alias = "fmap", alias = "<$>")]
    pub fn map<U: Value>(&self, f: impl Fn(T) -> U + 'static) -> Parser<U, I> {
        let f = move |value: T, _: Range<usize>| f(value);
        Parser::of(Map { parser: self.typed.clone(), f, note: Note::Nothing })
    }

    /// The same results, each value paired with the range of input that it was read from.
    ///
    /// Ranges count bytes, or tokens, from the start of the whole input.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// assert_eq!((space() >> natural().spanned()).parse("  42"), [((42, 2..4), "")]);
    /// ```
    #[doc(alias = "span", alias = "with_span")]
    pub fn spanned(&self) -> Parser<(T, Range<usize>), I> {
        Parser::of(Map {
            parser: self.typed.clone(),
            f: |value: T, span: Range<usize>| (value, span),
            note: Note::SeesPosition,
        })
    }

    /// The same results, each value being `f` of the input it consumed. The values of `self` are
    /// not built.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// let name = (letter() >> alphanum().many()).map_slice(str::to_uppercase);
    /// assert_eq!(name.parse("r2d2!"), [("R2D2".to_string(), "!")]);
    /// ```
    #[doc(alias = "recognize", alias = "gather", alias = "to_slice")]
    pub fn map_slice<U: Value>(&self, f: impl Fn(&I) -> U + 'static) -> Parser<U, I> {
        let f = move |input: &Source<'_>, span: Range<usize>| I::with_slice(input, span, &f);
        Parser::of(Replace { part: Skipper::new(self.part().clone()), f })
    }

    /// The same results, each with this value. The values of `self` are not built.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// assert_eq!(string("yes").to(true).parse("yes"), [(true, "")]);
    /// ```
    #[doc(alias = "value", alias = "<$")]
    pub fn to<U: Value>(&self, value: U) -> Parser<U, I> {
        Parser::from_typed(constant(self.part(), value))
    }
}

/// Apart from `to`, so that it is not compiled again for each type of value that it replaces.
fn constant<T: Value>(part: &Part, value: T) -> Typed<T> {
    Typed::new(Replace {
        part: Skipper::new(part.clone()),
        f: move |_: &Source<'_>, _| value.clone(),
    })
}

struct Map<A, F> {
    parser: Typed<A>,
    f: F,
    note: Note,
}

impl<A: Value, B: Value, F: Fn(A, Range<usize>) -> B + 'static> Combinator<B> for Map<A, F> {
    fn shape(&self) -> Shape<'_> {
        Shape::Same(self.parser.part(), Wrapper::Map)
    }

    fn note(&self) -> Note {
        self.note
    }

    fn combine(&self, operands: &mut Operands<'_>) -> B {
        (self.f)(operands.left.take(), operands.span.clone())
    }

    fn first(&self, _: &Part, run: &mut Run<'_>, at: usize) -> Found<B> {
        let (value, end) = self.parser.first_framed(run, at)?;
        Some(((self.f)(value, run.span(at, end)), end))
    }

    fn extend<'i>(&self, run: &mut Run<'i>, seed: Seed<'_>, rest: Rest<'_, 'i>) -> Option<B> {
        let (value, span) = extend_spanned(&self.parser, run, seed, rest)?;
        Some((self.f)(value, span))
    }
}

/// [`Combinator::extend`], with the input that the seed and `parser` have read.
#[inline]
fn extend_spanned<'i, T: Value>(
    parser: &Typed<T>,
    run: &mut Run<'i>,
    seed: Seed<'_>,
    rest: Rest<'_, 'i>,
) -> Option<(T, Range<usize>)> {
    let mut span = seed.start..seed.end;
    let value = parser.combinator().extend(run, seed, &mut |run, end| {
        span.end = end;
        rest(run, end)
    })?;
    Some((value, span))
}

/// Makes a value from the input that a part has read, and none from the part.
struct Replace<F> {
    part: Skipper,
    f: F,
}

impl<T: Value, F: Fn(&Source<'_>, Range<usize>) -> T + 'static> Combinator<T> for Replace<F> {
    fn shape(&self) -> Shape<'_> {
        Shape::Same(self.part.part(), Wrapper::Replace)
    }

    fn combine(&self, operands: &mut Operands<'_>) -> T {
        (self.f)(operands.input, operands.span.clone())
    }

    fn first(&self, _: &Part, run: &mut Run<'_>, at: usize) -> Found<T> {
        let end = self.part.skip(run, at)?;
        Some(((self.f)(&run.input, run.span(at, end)), end))
    }
}
