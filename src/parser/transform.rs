//! Combinators that change or test the results of one parser.

use std::fmt::Display;
use std::ops::Range;

use super::engine::{
    Build, Combinator, Context, Flow, Found, Mode, Run, Shape, Sink, Skip, Want, first_of_each,
};
use super::framing::Frame;
use super::trace::{List, Tracer};
use super::{Input, Parser};
use crate::algebra::Value;

impl<T: Value, I: Input + ?Sized> Parser<T, I> {
    /// The same results, with `f` applied to each value.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// assert_eq!(item().map(u32::from).parse("ab"), [(97, "b")]);
    /// ```
    #[doc(alias = "fmap", alias = "<$>")]
    pub fn map<U: Value>(&self, f: impl Fn(T) -> U + 'static) -> Parser<U, I> {
        Parser::new(Map { parser: self.clone(), f: move |value: T, _: Range<usize>| f(value) })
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
        Parser::new(Map { parser: self.clone(), f: |value: T, span: Range<usize>| (value, span) })
    }

    /// The same results, each value being `f` of the input it consumed. The values of `self` are
    /// not built.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// let name = (letter() >> alphanum().many()).map_slice(str::to_uppercase);
    /// assert_eq!(name.parse("r2d2!"), [("R2D2".to_string(), "!")]);
    /// ```
    #[doc(alias = "recognize", alias = "gather")]
    pub fn map_slice<U: Value>(&self, f: impl Fn(&I) -> U + 'static) -> Parser<U, I> {
        Parser::new(MapSlice { parser: self.clone(), f })
    }

    /// The same results, each with this value. The values of `self` are not built.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// assert_eq!(string("yes").to(true).parse("yes"), [(true, "")]);
    /// ```
    #[doc(alias = "value", alias = "<$")]
    pub fn to<U: Value>(&self, value: U) -> Parser<U, I> {
        self.map_slice(move |_| value.clone())
    }

    /// The results whose values pass `test`. An error points at the start of what was refused.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// let name = munch1(char::is_alphabetic).filter(|word| word != "let").label("name");
    /// assert_eq!(name.parse("lets"), [("lets".to_string(), "")]);
    /// assert_eq!(name.parse_unique("let").unwrap_err().message(), "expected name, found `let`");
    /// ```
    #[doc(alias = "verify", alias = "mfilter")]
    pub fn filter(&self, test: impl Fn(&T) -> bool + 'static) -> Self {
        let check = move |value: T| if test(&value) { Ok(value) } else { Err(None::<String>) };
        Parser::new(Check { parser: self.clone(), check })
    }

    /// The results for which `f` gives `Ok`. An `Err` drops that result, and is the error's
    /// message if no other reading gets further.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// let byte = natural().try_map(|n| u8::try_from(n).map_err(|_| "a byte is at most 255"));
    /// assert_eq!(byte.parse("255"), [(255, "")]);
    /// let error = byte.parse_unique("256").unwrap_err();
    /// assert_eq!(error.to_string(), "line 1, column 1: a byte is at most 255");
    /// ```
    #[doc(alias = "map_res")]
    pub fn try_map<U: Value, E: Display>(
        &self,
        f: impl Fn(T) -> Result<U, E> + 'static,
    ) -> Parser<U, I> {
        Parser::new(Check { parser: self.clone(), check: move |value: T| f(value).map_err(Some) })
    }

    /// The same results. Where this parser could have started, errors expect `name` in place of
    /// its parts; an empty name leaves it out.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// let colour = (char('#') >> digit().times(3)).label("colour");
    /// assert_eq!(colour.parse_unique("red").unwrap_err().message(), "expected colour, found `red`");
    /// assert_eq!(colour.parse_unique("#1x").unwrap_err().message(), "expected digit, found `x`");
    /// ```
    #[doc(alias = "<?>", alias = "labelled", alias = "context")]
    pub fn label(&self, name: &str) -> Self {
        Parser::new(Label { parser: self.clone(), name: name.to_string() })
    }
}

struct Map<A, F, I: ?Sized> {
    parser: Parser<A, I>,
    f: F,
}

impl<A: Value, B: Value, F: Fn(A, Range<usize>) -> B + 'static, I: Input + ?Sized> Combinator<I>
    for Map<A, F, I>
{
    type Value = B;

    fn shape(&self) -> Shape<'_> {
        Shape::Same(&self.parser)
    }

    fn first<M: Mode>(&self, run: &mut Run<'_, I>, at: usize) -> Found<M::Out<B>> {
        let (value, end) = self.parser.run_first::<M>(run, at)?;
        Some((M::map(value, |value: A| (self.f)(value, run.span(at, end))), end))
    }

    fn each<'i, M: Mode>(
        &self,
        run: &mut Run<'i, I>,
        at: usize,
        want: &Want,
        sink: Sink<'_, 'i, M::Out<B>, I>,
    ) -> Flow {
        self.parser.run_each::<M>(run, at, want, &mut |run, value, end| {
            let value: M::Out<B> = M::map(value, |value: A| (self.f)(value, run.span(at, end)));
            sink(run, value, end)
        })
    }

    fn list(&self, tracer: &mut Tracer<'_, I>, at: usize) -> List<Self::Value> {
        tracer.map(&self.parser, at, &|value, end| (self.f)(value, at..end))
    }
}

struct MapSlice<A, F, I: ?Sized> {
    parser: Parser<A, I>,
    f: F,
}

impl<A: Value, B: Value, F: Fn(&I) -> B + 'static, I: Input + ?Sized> Combinator<I>
    for MapSlice<A, F, I>
{
    type Value = B;

    fn shape(&self) -> Shape<'_> {
        Shape::Same(&self.parser)
    }

    fn first<M: Mode>(&self, run: &mut Run<'_, I>, at: usize) -> Found<M::Out<B>> {
        let ((), end) = self.parser.run_first::<Skip>(run, at)?;
        Some((M::make(|| (self.f)(run.input.slice(run.span(at, end)))), end))
    }

    fn each<'i, M: Mode>(
        &self,
        run: &mut Run<'i, I>,
        at: usize,
        want: &Want,
        sink: Sink<'_, 'i, M::Out<B>, I>,
    ) -> Flow {
        self.parser.run_each::<Skip>(run, at, want, &mut |run, (), end| {
            let value: M::Out<B> = M::make(|| (self.f)(run.input.slice(run.span(at, end))));
            sink(run, value, end)
        })
    }

    fn list(&self, tracer: &mut Tracer<'_, I>, at: usize) -> List<Self::Value> {
        let input: &I = tracer.input();
        tracer.map(&self.parser, at, &|_, end| (self.f)(input.slice(at..end)))
    }
}

/// `try_map`, whose refusals have a message, and `filter`, whose refusals have none.
struct Check<A, F, I: ?Sized> {
    parser: Parser<A, I>,
    check: F,
}

impl<A: Value, B: Value, E: Display, F: Fn(A) -> Result<B, Option<E>>, I: Input + ?Sized>
    Check<A, F, I>
{
    /// `furthest` is how far failures had got without the result that is being checked.
    #[inline]
    fn apply(
        &self,
        run: &mut Run<'_, I>,
        value: A,
        at: usize,
        end: usize,
        furthest: usize,
    ) -> Option<B> {
        (self.check)(value)
            .map_err(|message| refuse(run, message, run.span(at, end), furthest))
            .ok()
    }
}

fn refuse<I: Input + ?Sized>(
    run: &mut Run<'_, I>,
    message: Option<impl Display>,
    span: Range<usize>,
    furthest: usize,
) {
    // The input was read well enough, so what the parser missed beyond it is beside the point.
    run.failures.rewind(furthest);
    let Some(message) = message else { return run.failures.reach(span.start) };
    run.failures.reach(span.end);
    if run.is_listening(span.end) {
        run.failures.message.get_or_insert_with(|| (message.to_string(), span));
    }
}

impl<A, B, E, F, I> Combinator<I> for Check<A, F, I>
where
    A: Value,
    B: Value,
    E: Display,
    F: Fn(A) -> Result<B, Option<E>> + 'static,
    I: Input + ?Sized,
{
    type Value = B;

    fn shape(&self) -> Shape<'_> {
        Shape::Subset(&self.parser)
    }

    fn first<M: Mode>(&self, run: &mut Run<'_, I>, at: usize) -> Found<M::Out<B>> {
        if !self.parser.is_single() {
            return first_of_each::<M, I, Self>(self, run, at);
        }
        let furthest: usize = run.failures.furthest();
        let (value, end) = self.parser.run_first::<Build>(run, at)?;
        let value: B = self.apply(run, value, at, end, furthest)?;
        Some((M::make(|| value), end))
    }

    fn each<'i, M: Mode>(
        &self,
        run: &mut Run<'i, I>,
        at: usize,
        want: &Want,
        sink: Sink<'_, 'i, M::Out<B>, I>,
    ) -> Flow {
        let mut furthest: usize = run.failures.furthest();
        self.parser.run_each::<Build>(run, at, want, &mut |run, value, end| {
            if let Some(value) = self.apply(run, value, at, end, furthest) {
                sink(run, M::make(|| value), end)?;
            }
            furthest = run.failures.furthest();
            Flow::Continue(())
        })
    }

    fn list(&self, tracer: &mut Tracer<'_, I>, at: usize) -> List<Self::Value> {
        tracer.filter_map(&self.parser, at, &|value| (self.check)(value).ok())
    }
}

struct Label<T, I: ?Sized> {
    parser: Parser<T, I>,
    name: String,
}

impl<T: Value, I: Input + ?Sized> Label<T, I> {
    /// A run fails where it ends, so to leave one out of errors is to leave it out there too.
    #[inline]
    fn applies(&self, run: &Run<'_, I>, at: usize) -> bool {
        let hides_run =
            || self.name.is_empty() && matches!(self.parser.as_part().shape(), Shape::Run { .. });
        run.failures.has_focus() && (run.is_listening(at) || hides_run())
    }
}

impl<T: Value, I: Input + ?Sized> Combinator<I> for Label<T, I> {
    type Value = T;

    fn shape(&self) -> Shape<'_> {
        Shape::Same(&self.parser)
    }

    fn first<M: Mode>(&self, run: &mut Run<'_, I>, at: usize) -> Found<M::Out<T>> {
        if self.applies(run, at) {
            first_of_each::<M, I, Self>(self, run, at)
        } else {
            self.parser.run_first::<M>(run, at)
        }
    }

    fn each<'i, M: Mode>(
        &self,
        run: &mut Run<'i, I>,
        at: usize,
        want: &Want,
        sink: Sink<'_, 'i, M::Out<T>, I>,
    ) -> Flow {
        if !self.applies(run, at) {
            return self.parser.run_each::<M>(run, at, want, sink);
        }
        run.failures.expect(vec![self.name.clone()]);
        let inner: Context = Context { muted: true, ..run.context };
        run.within(inner, sink, |run, sink| self.parser.run_each::<M>(run, at, want, sink))
    }

    fn name(&self) -> Option<String> {
        Some(self.name.clone())
    }

    fn frame(&self) -> Option<Frame<T, I>> {
        Some(Frame::around(&self.parser))
    }

    fn list(&self, tracer: &mut Tracer<'_, I>, at: usize) -> List<Self::Value> {
        tracer.call(&self.parser, at)
    }
}
