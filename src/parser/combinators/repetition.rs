//! Repetition into a `Vec`.

use crate::algebra::Value;
use crate::parser::engine::{
    Compound, Found, Operands, Part, Run, Shape, Tail, is_real,
    search::repetition::{is_loop, settle, step},
};
use crate::parser::typed::{Combinator, Typed, View, first_by_search, skip_side};
use crate::{Input, Parser};

impl<T: Value, I: Input + ?Sized> Parser<T, I> {
    /// Takes the first result of `self` again and again, until there is none or it consumes
    /// nothing.
    ///
    /// Exactly one result. It gives nothing back to what follows: for that, use
    /// [`Self::many_all`].
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// assert_eq!(digit().many().parse("12a"), [(vec!['1', '2'], "a")]);
    /// assert_eq!((digit().many() << digit()).parse("12"), []);
    /// ```
    #[doc(alias = "many0", alias = "repeated")]
    #[track_caller]
    pub fn many(&self) -> Parser<Vec<T>, I> {
        self.at_least(0)
    }

    /// `self`, then [`Self::many`], as in the paper. One result for each of the first `self`.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// assert_eq!(digit().many1().parse("12a"), [(vec!['1', '2'], "a")]);
    /// assert_eq!(digit().many1().parse("a"), []);
    /// ```
    #[doc(alias = "some")]
    #[track_caller]
    pub fn many1(&self) -> Parser<Vec<T>, I> {
        self.at_least(1)
    }

    /// Every way to repeat `self`: `(self, then many_all) + pure(vec![])`, leaving out results of
    /// `self` that consume nothing. A list comes after all those that extend it.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// let prefixes = digit().many_all();
    /// assert_eq!(prefixes.parse("12"), [(vec!['1', '2'], ""), (vec!['1'], "2"), (vec![], "12")]);
    /// assert_eq!((prefixes << digit()).parse_unique("12"), Ok(vec!['1']));
    /// ```
    #[track_caller]
    pub fn many_all(&self) -> Parser<Vec<T>, I> {
        self.repeat(0, Tail::All)
    }

    /// `self`, then [`Self::many_all`].
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// assert_eq!(digit().many1_all().parse("12"), [(vec!['1', '2'], ""), (vec!['1'], "2")]);
    /// ```
    #[track_caller]
    pub fn many1_all(&self) -> Parser<Vec<T>, I> {
        self.repeat(1, Tail::All)
    }

    /// `self` exactly `count` times, with all the results of that sequence.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// assert_eq!(digit().times(2).parse("123"), [(vec!['1', '2'], "3")]);
    /// assert_eq!(digit().times(2).parse("1"), []);
    /// ```
    #[doc(alias = "count", alias = "replicateM", alias = "exactly")]
    #[track_caller]
    pub fn times(&self, count: usize) -> Parser<Vec<T>, I> {
        self.repeat(count, Tail::Stop)
    }

    /// [`Self::times`], then [`Self::many`].
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// assert_eq!(digit().at_least(2).parse("123"), [(vec!['1', '2', '3'], "")]);
    /// assert_eq!(digit().at_least(2).parse("1"), []);
    /// ```
    #[track_caller]
    pub fn at_least(&self, count: usize) -> Parser<Vec<T>, I> {
        self.repeat(count, Tail::Greedy)
    }

    /// [`Self::many`], building no values.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// assert_eq!(string("ab").skip_many().parse("ababc"), [((), "c")]);
    /// ```
    #[track_caller]
    pub fn skip_many(&self) -> Parser<(), I> {
        self.many().to(())
    }

    #[track_caller]
    pub(in crate::parser) fn repeat(&self, required: usize, tail: Tail) -> Parser<Vec<T>, I> {
        Parser::of(Repeated { item: self.typed.clone(), required, tail })
    }
}

/// Folds the first result of `item` into `state` for as long as it consumes something.
#[inline]
pub(super) fn greedily<T: Value, S>(
    item: &Typed<T>,
    run: &mut Run<'_>,
    start: usize,
    mut state: S,
    mut fold: impl FnMut(S, T) -> S,
) -> Found<S> {
    let (guard, mut at) = (item.warm_guard(run), start);
    while run.passes(guard, at) {
        let (before, core, after) = item.framed(run);
        let Some(middle) = skip_side(before, run, at) else { break };
        // The value is moved once, and last: see `run_before`.
        let found = core.first(run, middle);
        let Some(end) = found.as_ref().and_then(|it| skip_side(after, run, it.1)) else { break };
        if !run.has_consumed(at, end) || !run.step(at) {
            break;
        }
        let Some((value, _)) = found else { break };
        state = fold(state, value);
        at = end;
    }
    Some((state, settle(item.part(), run, start, at)?))
}

/// Adds to `items` the first result of `item` for as long as it consumes something.
#[inline]
pub(super) fn push_greedily<T: Value>(
    item: &Typed<T>,
    run: &mut Run<'_>,
    at: usize,
    items: &mut Vec<T>,
) -> Option<usize> {
    Some(greedily(item, run, at, (), |(), value| items.push(value))?.1)
}

/// The list on the left of `operands`, with the item on their right added.
pub(super) fn push_operand<T: Value>(operands: &mut Operands<'_>) -> Vec<T> {
    let mut list: Vec<T> =
        if operands.left.is_absent() { Vec::new() } else { operands.left.take() };
    if !operands.right.is_absent() {
        list.push(operands.right.take());
    }
    list
}

struct Repeated<T> {
    item: Typed<T>,
    required: usize,
    tail: Tail,
}

impl<T: Value> Combinator<Vec<T>> for Repeated<T> {
    fn shape(&self) -> Shape<'_> {
        let list = &const { Compound::list::<T>() };
        Shape::Repetition { item: self.item.part(), required: self.required, tail: self.tail, list }
    }

    fn combine(&self, operands: &mut Operands<'_>) -> Vec<T> {
        push_operand(operands)
    }

    fn first(&self, this: &Part, run: &mut Run<'_>, at: usize) -> Found<Vec<T>> {
        if self.required == 0 && self.tail == Tail::Greedy && self.item.is_absent(run, at) {
            return Some((Vec::new(), at));
        }
        self.collect(this, run, at)
    }
}

impl<T: Value> Repeated<T> {
    // Out of line, so that an empty list costs no saving of registers.
    #[inline(never)]
    fn collect(&self, this: &Part, run: &mut Run<'_>, mut at: usize) -> Found<Vec<T>> {
        if !is_loop(self.item.part(), self.required, self.tail, run) {
            return first_by_search(this, run, at);
        }
        let mut items: Vec<T> = Vec::new();
        while items.len() < self.required {
            let (item, end) = self.item.first(run, at)?;
            items.push(item);
            at = end;
            if !step(run, items.len(), at) {
                return None;
            }
        }
        let end = match self.item.combinator().view() {
            _ if self.tail == Tail::Stop => at,
            View::Class(class) if is_real(at) => class.collect(run, at, &mut items),
            _ => push_greedily(&self.item, run, at, &mut items)?,
        };
        Some((items, end))
    }
}
