//! The ways to run a parser.

mod diagnosis;
mod job;
mod shared;

pub(crate) use self::job::Job;
pub use self::shared::Shared;
use super::engine::{Boxed, Found};
use crate::algebra::Value;
use crate::{Error, Input, Limits, Parser};

impl<T: Value, I: Input + ?Sized> Parser<T, I> {
    /// Every way to read a prefix of `input`, in order: a value, and the input left over.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// assert_eq!((item() + pure('?')).parse("ab"), [('a', "b"), ('?', "ab")]);
    /// assert_eq!(digit().parse("ab"), []);
    /// ```
    ///
    /// # Panics
    ///
    /// Past a [limit](Limits), or on a cycle. [`Self::try_parse`] returns that as an error.
    #[track_caller]
    pub fn parse<'a>(&self, input: &'a I) -> Vec<(T, &'a I)> {
        self.with_limits(Limits::default()).parse(input)
    }

    /// [`Self::parse`], with an error in place of the panic.
    ///
    /// ```
    /// # use ambiparse::{ErrorKind, prelude::*};
    /// assert_eq!(digit().try_parse("x"), Ok(vec![]));
    /// let endless = fix(|p| p + char('a'));
    /// assert_eq!(endless.try_parse("a").unwrap_err().kind(), ErrorKind::Cycle);
    /// ```
    ///
    /// # Errors
    ///
    /// Past a [limit](Limits), or on a cycle. Having no result is not an error.
    pub fn try_parse<'a>(&self, input: &'a I) -> Result<Vec<(T, &'a I)>, Error> {
        self.with_limits(Limits::default()).try_parse(input)
    }

    /// The first result of [`Self::parse`], without computing the others.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// let two_to_the_200 = (char('a') + char('a')).times(200);
    /// assert_eq!(two_to_the_200.parse_first(&"a".repeat(200)), Some((vec!['a'; 200], "")));
    /// ```
    ///
    /// # Panics
    ///
    /// As [`Self::parse`] does. `p.first().try_parse(input)` does not.
    #[track_caller]
    pub fn parse_first<'a>(&self, input: &'a I) -> Option<(T, &'a I)> {
        self.with_limits(Limits::default()).parse_first(input)
    }

    /// The values of the results that consume all of `input`. There is at least one.
    ///
    /// This takes cubic time at worst, plus the time to build the values that it returns, and
    /// linear time if the grammar is deterministic. That holds for sequence, `+`, `or_else`,
    /// `many_all`, `map` and rules, over any parts that have at most one result. A `bind`, a `filter`
    /// or `longest` over an ambiguous part has to try that part's results one by one.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// let splits = (string("a") + string("aa")).many_all();
    /// assert_eq!(splits.parse_complete("aa").unwrap(), [vec!["a", "a"], vec!["aa"]]);
    /// assert_eq!(splits.parse_complete("ab").unwrap_err().column(), 2);
    /// ```
    ///
    /// # Errors
    ///
    /// If there is none, where and why; and as [`Self::try_parse`].
    pub fn parse_complete(&self, input: &I) -> Result<Vec<T>, Error> {
        self.with_limits(Limits::default()).parse_complete(input)
    }

    /// The first `count` values of [`Self::parse_complete`], without computing the others.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// let e = fix(|e| map3(e.clone(), char('-'), e, |a, _, b| a - b) + integer());
    /// assert_eq!(e.parse_at_most("9-5-3-1", 2), Ok(vec![6, 8]));
    /// assert_eq!(e.parse_at_most(&["1"; 60].join("-"), 3).unwrap().len(), 3);
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Self::parse_complete`].
    #[doc(alias = "take")]
    pub fn parse_at_most(&self, input: &I, count: usize) -> Result<Vec<T>, Error> {
        self.with_limits(Limits::default()).parse_at_most(input, count)
    }

    /// The value of the only result that consumes all of `input`.
    ///
    /// ```
    /// # use ambiparse::{ErrorKind, prelude::*};
    /// let splits = (string("a") + string("aa")).many_all();
    /// assert_eq!(splits.parse_unique("a").unwrap(), ["a"]);
    /// assert_eq!(splits.parse_unique("aa").unwrap_err().kind(), ErrorKind::Ambiguous);
    /// ```
    ///
    /// # Errors
    ///
    /// If there are several, even with equal values: the error's span is then the shortest stretch
    /// that has two readings. And as [`Self::parse_complete`].
    pub fn parse_unique(&self, input: &I) -> Result<T, Error> {
        self.with_limits(Limits::default()).parse_unique(input)
    }

    /// This parser, to be run with other [`Limits`] than the default ones.
    pub fn with_limits(&self, limits: Limits) -> Limited<T, I> {
        Limited { parser: self.clone(), limits }
    }
}

/// A parser and the limits to run it with. Limits belong to a whole run, so it does not compose.
#[derive(Debug)]
#[must_use = "a parser does nothing until it is run"]
pub struct Limited<T, I: ?Sized = str> {
    pub(super) parser: Parser<T, I>,
    pub(super) limits: Limits,
}

impl<T, I: ?Sized> Clone for Limited<T, I> {
    fn clone(&self) -> Self {
        Limited { parser: self.parser.clone(), limits: self.limits }
    }
}

impl<T: Value, I: Input + ?Sized> Limited<T, I> {
    /// As [`Parser::parse`].
    ///
    /// # Panics
    ///
    /// Past a limit, or on a cycle.
    #[track_caller]
    pub fn parse<'a>(&self, input: &'a I) -> Vec<(T, &'a I)> {
        or_panic(self.try_parse(input))
    }

    /// As [`Parser::try_parse`].
    ///
    /// # Errors
    ///
    /// Past a limit, or on a cycle.
    pub fn try_parse<'a>(&self, input: &'a I) -> Result<Vec<(T, &'a I)>, Error> {
        let mut results: Vec<(T, &I)> = Vec::new();
        self.job(&input).all(&mut |value, end| results.push((value.take(), input.rest(end))))?;
        Ok(results)
    }

    /// As [`Parser::parse_first`].
    ///
    /// # Panics
    ///
    /// Past a limit, or on a cycle.
    #[track_caller]
    pub fn parse_first<'a>(&self, input: &'a I) -> Option<(T, &'a I)> {
        let found: Found<Boxed> = or_panic(self.job(&input).first());
        found.map(|(value, end)| (value.take(), input.rest(end)))
    }

    /// As [`Parser::parse_complete`].
    ///
    /// # Errors
    ///
    /// If no result is complete, past a limit, or on a cycle.
    pub fn parse_complete(&self, input: &I) -> Result<Vec<T>, Error> {
        self.parse_at_most(input, usize::MAX)
    }

    /// As [`Parser::parse_unique`].
    ///
    /// # Errors
    ///
    /// Unless exactly one result is complete; past a limit; or on a cycle.
    pub fn parse_unique(&self, input: &I) -> Result<T, Error> {
        Ok(self.job(&input).unique()?.take())
    }

    /// As [`Parser::parse_at_most`].
    ///
    /// # Errors
    ///
    /// If no result is complete, past a limit, or on a cycle.
    pub fn parse_at_most(&self, input: &I, count: usize) -> Result<Vec<T>, Error> {
        let mut values: Vec<T> = Vec::new();
        self.job(&input).complete(count, &mut |value, _| values.push(value.take()))?;
        Ok(values)
    }

    pub(crate) fn job<'j>(&'j self, input: &'j &I) -> Job<'j> {
        Job { part: self.parser.part(), input: I::erase(input), limits: self.limits }
    }
}

#[track_caller]
fn or_panic<T>(result: Result<T, Error>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}
