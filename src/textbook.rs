//! The definition: a parser is a function from a string to a list of results.
//!
//! This is the parser of Hutton and Meijer's *Monadic Parsing in Haskell* (1998), with nothing
//! added for speed or safety. Left recursion overflows the stack, and so does long input.
//! [`crate::Parser`] has neither fault, and the tests require it to return the same lists.
//!
//! ```
//! use ambiparse::textbook::{char, string};
//!
//! let greeting = (string("hi") + string("hit")) << (char('t') + char('!'));
//! assert_eq!(greeting.parse("hit!"), [("hi".to_string(), "!"), ("hit".to_string(), "")]);
//! ```

mod instances;

use std::rc::Rc;

pub use instances::Family;

use crate::algebra::Value;

type Function<T> = dyn Fn(&str) -> Vec<(T, &str)>;

/// Every way to read a prefix of the input: a value, and the input left over.
#[derive(Clone)]
pub struct Parser<T>(Rc<Function<T>>);

impl<T: Value> Parser<T> {
    /// Makes a parser of a function.
    pub fn new(function: impl Fn(&str) -> Vec<(T, &str)> + 'static) -> Self {
        Parser(Rc::new(function))
    }

    /// Calls the function. No result is failure, and several are ambiguity.
    pub fn parse<'a>(&self, input: &'a str) -> Vec<(T, &'a str)> {
        (self.0)(input)
    }

    /// For each result in turn, the results of `f(value)` on what that result left over.
    pub fn bind<U: Value>(self, f: impl Fn(T) -> Parser<U> + 'static) -> Parser<U> {
        Parser::new(move |input| {
            let results = self.parse(input).into_iter();
            results.flat_map(|(value, rest)| f(value).parse(rest)).collect()
        })
    }

    /// All the results of `self`, then all those of `other`. Also written `self + other`.
    pub fn plus(self, other: Self) -> Self {
        Parser::new(move |input| [self.parse(input), other.parse(input)].concat())
    }

    /// All the results of `self`; if there is none, all those of `other`.
    pub fn or_else(self, other: Self) -> Self {
        Parser::new(move |input| match self.parse(input) {
            results if results.is_empty() => other.parse(input),
            results => results,
        })
    }

    /// The first result only. The paper's `p +++ q`, here `p | q`, is `p.or_else(q).first()`.
    pub fn first(self) -> Self {
        Parser::new(move |input| self.parse(input).into_iter().take(1).collect())
    }

    /// The same results, with `f` applied to each value.
    pub fn map<U: Value>(self, f: impl Fn(T) -> U + 'static) -> Parser<U> {
        self.bind(move |value| pure(f(value)))
    }

    /// `self`, then `other`, with both values. `<<` keeps the left one and `>>` the right.
    pub fn zip<U: Value>(self, other: Parser<U>) -> Parser<(T, U)> {
        self.bind(move |a| other.clone().map(move |b| (a.clone(), b)))
    }

    /// One result: the first result of `self`, again and again while it consumes something.
    pub fn many(self) -> Parser<Vec<T>> {
        let one = self.clone().first().consuming();
        one.bind(move |head| cons(head, self.clone().many())) | pure(Vec::new())
    }

    /// Every way to repeat `self`, each time consuming something.
    pub fn many_all(self) -> Parser<Vec<T>> {
        let one = self.clone().consuming();
        one.bind(move |head| cons(head, self.clone().many_all())) + pure(Vec::new())
    }

    /// One result: as many of `self` as there are, with `separator` between them.
    pub fn sep_by<S: Value>(self, separator: Parser<S>) -> Parser<Vec<T>> {
        let tail = (separator >> self.clone()).many();
        self.bind(move |head| cons(head, tail.clone())) | pure(Vec::new())
    }

    fn consuming(self) -> Self {
        Parser::new(move |input| {
            let results = self.parse(input).into_iter();
            results.filter(|(_, rest)| rest.len() < input.len()).collect()
        })
    }
}

/// One result, which consumes nothing.
pub fn pure<T: Value>(value: T) -> Parser<T> {
    Parser::new(move |input| vec![(value.clone(), input)])
}

/// No result.
pub fn zero<T: Value>() -> Parser<T> {
    Parser::new(|_| Vec::new())
}

/// The first character, if there is one.
pub fn item() -> Parser<char> {
    Parser::new(|input| {
        let mut chars = input.chars();
        Vec::from_iter(chars.next().map(|c| (c, chars.as_str())))
    })
}

/// The first character, if it passes `test`.
pub fn sat(test: impl Fn(char) -> bool + 'static) -> Parser<char> {
    item().bind(move |c| if test(c) { pure(c) } else { zero() })
}

/// Exactly this character.
pub fn char(expected: char) -> Parser<char> {
    sat(move |c| c == expected)
}

/// Exactly this text.
pub fn string(text: &str) -> Parser<String> {
    text.chars().rfold(pure(text.to_string()), |rest, c| char(c) >> rest)
}

/// The parser `p` for which `p = f(p)`.
pub fn fix<T: Value>(f: impl Fn(Parser<T>) -> Parser<T> + Clone + 'static) -> Parser<T> {
    Parser::new(move |input| f(fix(f.clone())).parse(input))
}

fn cons<T: Value>(head: T, tail: Parser<Vec<T>>) -> Parser<Vec<T>> {
    tail.map(move |tail| [vec![head.clone()], tail].concat())
}
