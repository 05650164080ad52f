//! Lists with separators between their items.

use super::repetition::{push_greedily, push_operand};
use crate::algebra::Value;
use crate::parser::engine::{Compound, Found, Operands, Part, Run, Shape, is_real};
use crate::parser::primitives::terminals::Pure;
use crate::parser::typed::{Combinator, Typed, View, first_by_search, first_on_new_stack};
use crate::support::stack::has_room;
use crate::{Input, Parser};

impl<T: Value, I: Input + ?Sized> Parser<T, I> {
    /// `sep_by1(separator) | pure(vec![])`. Exactly one result; a trailing separator is left
    /// unread.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// assert_eq!(natural().sep_by(char(',')).parse("1,2,"), [(vec![1, 2], ",")]);
    /// assert_eq!(natural().sep_by(char(',')).parse("x"), [(vec![], "x")]);
    /// ```
    #[doc(alias = "sepby", alias = "separated", alias = "separated_list0", alias = "separated_by")]
    #[track_caller]
    pub fn sep_by<S: Value>(&self, separator: Parser<S, I>) -> Parser<Vec<T>, I> {
        let (head, step) = (self.typed.clone(), (separator >> self).typed);
        let some: Parser<Vec<T>, I> =
            Parser::of(Separated { head: head.clone(), step: step.clone(), or_empty: None });
        Parser::of(Separated { head, step, or_empty: Some(some.or_value(Vec::new()).typed) })
    }

    /// `self`, then `(separator >> self).many()`. One result for each of the first `self`.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// assert_eq!(natural().sep_by1(char(',')).parse("1,2"), [(vec![1, 2], "")]);
    /// assert_eq!(natural().sep_by1(char(',')).parse("x"), []);
    /// ```
    #[doc(alias = "sepby1", alias = "separated_list1")]
    #[track_caller]
    pub fn sep_by1<S: Value>(&self, separator: Parser<S, I>) -> Parser<Vec<T>, I> {
        Parser::of(Separated {
            head: self.typed.clone(),
            step: (separator >> self).typed,
            or_empty: None,
        })
    }

    /// `sep_by1_all(separator) + pure(vec![])`: to [`Self::sep_by`] what [`Self::many_all`] is to
    /// `many`. It has every reading of every item, and every shorter list.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// let lists = natural().sep_by_all(char(','));
    /// assert_eq!(lists.parse("1,2"), [(vec![1, 2], ""), (vec![1], ",2"), (vec![], "1,2")]);
    /// ```
    #[track_caller]
    pub fn sep_by_all<S: Value>(&self, separator: Parser<S, I>) -> Parser<Vec<T>, I> {
        self.sep_by1_all(separator) + Parser::of(Pure(Vec::new()))
    }

    /// `self`, then `(separator >> self).many_all()`.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// let words = (string("a") + string("a,a")).sep_by1_all(char(','));
    /// assert_eq!(words.parse_complete("a,a").unwrap(), [vec!["a", "a"], vec!["a,a"]]);
    /// ```
    #[track_caller]
    pub fn sep_by1_all<S: Value>(&self, separator: Parser<S, I>) -> Parser<Vec<T>, I> {
        self.map2((separator >> self).many_all(), |head, mut items| {
            items.insert(0, head);
            items
        })
    }
}

/// A chain that pushes in place. Folding would move the `Vec` for each item.
struct Separated<T> {
    head: Typed<T>,
    step: Typed<T>,
    /// For `sep_by`: its definition, which does all but the first result.
    or_empty: Option<Typed<Vec<T>>>,
}

impl<T: Value> Combinator<Vec<T>> for Separated<T> {
    fn shape(&self) -> Shape<'_> {
        if let Some(definition) = &self.or_empty {
            return definition.part().shape();
        }
        let list = Some(&const { Compound::list::<T>() });
        Shape::Chain { head: self.head.part(), step: self.step.part(), list }
    }

    fn combine(&self, operands: &mut Operands<'_>) -> Vec<T> {
        if operands.right.is_absent() {
            // The head is the first item of a new list.
            operands.right = std::mem::take(&mut operands.left);
        }
        push_operand(operands)
    }

    fn first(&self, this: &Part, run: &mut Run<'_>, at: usize) -> Found<Vec<T>> {
        // At a real position the steps can't fail, so the head's first result will do.
        if !is_real(at) {
            return first_by_search(this, run, at);
        }
        // This goes past any checkpoint in the definition.
        if !has_room() {
            return first_on_new_stack(this, run, at);
        }
        if self.or_empty.is_some() && !run.passes(self.head.warm_guard(run), at) {
            return Some((Vec::new(), at));
        }
        let Some((head, middle)) = self.head.first(run, at) else {
            return (self.or_empty.is_some() && run.step(at)).then(|| (Vec::new(), at));
        };
        // What the first `push` would reserve, without its detour.
        let mut items: Vec<T> = Vec::with_capacity(4);
        items.push(head);
        let end = push_greedily(&self.step, run, middle, &mut items)?;
        Some((items, end))
    }

    fn view(&self) -> View<'_, Vec<T>> {
        self.or_empty.as_ref().map_or(View::Closed, |definition| definition.combinator().view())
    }
}
