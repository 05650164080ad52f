//! Greedy repetition that folds as it goes: `foldl`, and chains of operators.

use super::left_chain::LeftChain;
use super::repetition::greedily;
use crate::algebra::Value;
use crate::parser::engine::{Found, Operands, Part, Run, Shape, is_real};
use crate::parser::primitives::terminals::Pure;
use crate::parser::typed::{Combinator, Typed, first_by_search};
use crate::{Input, Parser};

impl<T: Value, I: Input + ?Sized> Parser<T, I> {
    /// [`Self::many`], folded from the left without building the `Vec`. Exactly one result.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// let total = token(natural()).fold_many(0, |sum, n| sum + n);
    /// assert_eq!(total.parse("1 2 3"), [(6, "")]);
    /// ```
    #[doc(alias = "fold_many0")]
    #[track_caller]
    pub fn fold_many<A: Value>(&self, initial: A, f: impl Fn(A, T) -> A + 'static) -> Parser<A, I> {
        Parser::of(Pure(initial)).foldl(self.clone(), f)
    }

    /// `self`, then `step.many()`, folded into the value of `self`. One result for each of `self`.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// let difference = integer().foldl(char('-') >> integer(), |a, b| a - b);
    /// assert_eq!(difference.parse("9-5-3"), [(1, "")]);
    /// ```
    #[track_caller]
    pub fn foldl<S: Value>(&self, step: Parser<S, I>, f: impl Fn(T, S) -> T + 'static) -> Self {
        self.chain(step, |head| head, f)
    }

    /// Operands with operators between them, grouped to the left. The value of `operator` is the
    /// function to apply. Greedy: one result for each of the first operand.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// let operator = one_of("+-").map(|sign| move |a, b| if sign == '+' { a + b } else { a - b });
    /// assert_eq!(integer().chainl1(operator).parse("9-5+3-"), [(7, "-")]);
    /// ```
    #[track_caller]
    pub fn chainl1<F: Value + Fn(T, T) -> T>(&self, operator: Parser<F, I>) -> Self {
        let definition = self.foldl(operator.zip(self.clone()), |left, (f, right)| f(left, right));
        Parser::of(LeftChain {
            operand: self.typed.clone(),
            operator: operator.typed,
            definition: definition.typed,
        })
    }

    /// `chainl1(operator) | pure(default)`.
    #[track_caller]
    pub fn chainl<F: Value + Fn(T, T) -> T>(&self, operator: Parser<F, I>, default: T) -> Self {
        self.chainl1(operator).or_value(default)
    }

    /// As [`Self::chainl1`], grouped to the right.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// let power = char('^').to(|base: f64, exponent: f64| base.powf(exponent));
    /// assert_eq!(float().chainr1(power).parse("2^3^2"), [(512.0, "")]);
    /// ```
    #[track_caller]
    pub fn chainr1<F: Value + Fn(T, T) -> T>(&self, operator: Parser<F, I>) -> Self {
        let shift = |(mut waiting, left): (Vec<(T, F)>, T), (f, right): (F, T)| {
            waiting.push((left, f));
            (waiting, right)
        };
        self.chain(operator.zip(self.clone()), |head| (Vec::new(), head), shift).map(
            |(waiting, last)| waiting.into_iter().rfold(last, |right, (left, f)| f(left, right)),
        )
    }

    /// `chainr1(operator) | pure(default)`.
    #[track_caller]
    pub fn chainr<F: Value + Fn(T, T) -> T>(&self, operator: Parser<F, I>, default: T) -> Self {
        self.chainr1(operator).or_value(default)
    }

    #[track_caller]
    fn chain<S: Value, A: Value>(
        &self,
        step: Parser<S, I>,
        begin: impl Fn(T) -> A + 'static,
        fold: impl Fn(A, S) -> A + 'static,
    ) -> Parser<A, I> {
        Parser::of(Chain { head: self.typed.clone(), step: step.typed, begin, fold })
    }
}

struct Chain<T, S, B, F> {
    head: Typed<T>,
    step: Typed<S>,
    begin: B,
    fold: F,
}

impl<T, S, A, B, F> Combinator<A> for Chain<T, S, B, F>
where
    T: Value,
    S: Value,
    A: Value,
    B: Fn(T) -> A + 'static,
    F: Fn(A, S) -> A + 'static,
{
    fn shape(&self) -> Shape<'_> {
        Shape::Chain { head: self.head.part(), step: self.step.part(), list: None }
    }

    fn combine(&self, operands: &mut Operands<'_>) -> A {
        match operands.right.is_absent() {
            true => (self.begin)(operands.left.take()),
            false => (self.fold)(operands.left.take(), operands.right.take()),
        }
    }

    fn first(&self, this: &Part, run: &mut Run<'_>, at: usize) -> Found<A> {
        // At a real position the steps can't fail, so the head's first result will do.
        if !is_real(at) {
            return first_by_search(this, run, at);
        }
        let found = self.head.first(run, at);
        if self.step.is_absent(run, found.as_ref()?.1) {
            return found.map(|(head, end)| ((self.begin)(head), end));
        }
        let (head, end) = found?;
        fold_steps(&self.step, run, end, (self.begin)(head), &self.fold)
    }
}

// Out of line, so that a chain with no step costs little.
#[inline(never)]
fn fold_steps<S: Value, A>(
    step: &Typed<S>,
    run: &mut Run<'_>,
    at: usize,
    state: A,
    fold: &impl Fn(A, S) -> A,
) -> Found<A> {
    greedily(step, run, at, state, fold)
}
