//! The four kinds of choice.

use std::cell::OnceCell;

use smallvec::SmallVec;

use crate::algebra::Value;
use crate::parser::engine::{
    Found, Keep, Part, Run, Shape,
    fast::{Choices, DispatchTable, Rows, flatten},
    search,
};
use crate::parser::primitives::terminals::Pure;
use crate::parser::typed::{Combinator, Kind, Typed, View, first_by_search};
use crate::support::stack::with_room_for;
use crate::{Input, Parser};

/// All the results of all the parsers, in order: `p + q + ..`. Of no parsers, `zero()`.
///
/// ```
/// # use ambiparse::prelude::*;
/// let operator = choice(["<", "<=", "="].map(string));
/// assert_eq!(operator.parse("<="), [("<".to_string(), "="), ("<=".to_string(), "")]);
/// ```
#[track_caller]
pub fn choice<T: Value, I: Input + ?Sized>(
    parsers: impl IntoIterator<Item = Parser<T, I>>,
) -> Parser<T, I> {
    of_all(&mut parsers.into_iter(), Keep::All)
}

/// The first result of [`choice`]: `p | q | ..`.
///
/// ```
/// # use ambiparse::prelude::*;
/// let operator = first_of(["<", "<=", "="].map(string));
/// assert_eq!(operator.parse("<="), [("<".to_string(), "=")]);
/// ```
#[doc(alias = "alt")]
#[track_caller]
pub fn first_of<T: Value, I: Input + ?Sized>(
    parsers: impl IntoIterator<Item = Parser<T, I>>,
) -> Parser<T, I> {
    of_all(&mut parsers.into_iter(), Keep::First)
}

/// The results of [`choice`] that consume the most. Ties all stay, in order.
///
/// It has to see every result, so it is not lazy.
///
/// ```
/// # use ambiparse::prelude::*;
/// let word = longest([string("if").to("keyword"), munch1(char::is_alphabetic).to("name")]);
/// assert_eq!(word.parse("iffy"), [("name", "")]);
/// assert_eq!(word.parse("if"), [("keyword", ""), ("name", "")]);
/// assert_eq!(word.first().parse("if"), [("keyword", "")]);
/// ```
#[track_caller]
pub fn longest<T: Value, I: Input + ?Sized>(
    parsers: impl IntoIterator<Item = Parser<T, I>>,
) -> Parser<T, I> {
    Parser::from_typed(choice(parsers).typed.wrap(Kind::Longest))
}

/// The paper's `+++`, spelled as in the paper: `first!(p +++ q +++ r)` is `p | q | r`.
///
/// It binds more loosely than any Rust operator. Beware that ReadP's `+++` is our `+`.
///
/// ```
/// # use ambiparse::prelude::*;
/// let sign = first!(char('-').to(-1) +++ char('+').to(1) +++ pure(1));
/// assert_eq!(sign.parse("-2"), [(-1, "2")]);
/// ```
#[macro_export]
#[doc(alias = "+++")]
macro_rules! first {
    ($($tokens:tt)+) => { $crate::__first!([] [] $($tokens)+) };
}

// The state is the finished operands and the one being read. Taking up to six tokens at a time
// keeps long choices well inside the compiler's recursion limit.
#[macro_export]
#[doc(hidden)]
macro_rules! __first {
    ([$($done:expr,)*] [$($open:tt)+] + + + $($rest:tt)+) => {
        $crate::__first!([$($done,)* $($open)+,] [] $($rest)+)
    };
    ([$($done:expr,)*] [$($open:tt)*] $a:tt + + + $($rest:tt)+) => {
        $crate::__first!([$($done,)* $($open)* $a,] [] $($rest)+)
    };
    ([$($done:expr,)*] [$($open:tt)*] $a:tt $b:tt + + + $($rest:tt)+) => {
        $crate::__first!([$($done,)* $($open)* $a $b,] [] $($rest)+)
    };
    ([$($done:expr,)*] [$($open:tt)*] $a:tt $b:tt $c:tt + + + $($rest:tt)+) => {
        $crate::__first!([$($done,)* $($open)* $a $b $c,] [] $($rest)+)
    };
    ([$($done:expr,)*] [$($open:tt)*] $a:tt $b:tt $c:tt $d:tt + + + $($rest:tt)+) => {
        $crate::__first!([$($done,)* $($open)* $a $b $c $d,] [] $($rest)+)
    };
    ([$($done:expr,)*] [$($open:tt)*] $a:tt $b:tt $c:tt $d:tt $e:tt + + + $($rest:tt)+) => {
        $crate::__first!([$($done,)* $($open)* $a $b $c $d $e,] [] $($rest)+)
    };
    ($done:tt [$($open:tt)*] $a:tt $b:tt $c:tt $d:tt $e:tt $f:tt $($rest:tt)*) => {
        $crate::__first!($done [$($open)* $a $b $c $d $e $f] $($rest)*)
    };
    ([] [$($open:tt)*] $($last:tt)*) => { ($($open)* $($last)*).first() };
    ([$($done:expr,)+] [$($open:tt)*] $($last:tt)*) => { $($done |)+ ($($open)* $($last)*) };
}

impl<T: Value, I: Input + ?Sized> Parser<T, I> {
    /// All the results of `self`; if there is none, all those of `other`.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// let either = (item() + item()).or_else(pure('?'));
    /// assert_eq!(either.parse("a"), [('a', ""), ('a', "")]);
    /// assert_eq!(either.parse(""), [('?', "")]);
    /// ```
    #[doc(alias = "<++")]
    #[track_caller]
    pub fn or_else(&self, other: Self) -> Self {
        self.or(other, Keep::Earliest)
    }

    /// The first result only: `self | zero()`.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// assert_eq!(item().many_all().first().parse("ab"), [(vec!['a', 'b'], "")]);
    /// ```
    #[track_caller]
    pub fn first(&self) -> Self {
        Parser::from_typed(choose(std::slice::from_ref(&self.typed), Keep::First))
    }

    /// Exactly one result: the first of `self`, or else `None`.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// assert_eq!(char('-').optional().parse("-1"), [(Some('-'), "1")]);
    /// assert_eq!((char('-').optional() >> char('-')).parse("-"), []);
    /// ```
    #[doc(alias = "opt", alias = "or_not", alias = "optionMaybe")]
    #[track_caller]
    pub fn optional(&self) -> Parser<Option<T>, I> {
        self.map(Some).or_value(None)
    }

    /// All the results of `self`, and then `None` as well.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// assert_eq!(char('-').optional_all().parse("-1"), [(Some('-'), "1"), (None, "-1")]);
    /// ```
    #[track_caller]
    pub fn optional_all(&self) -> Parser<Option<T>, I> {
        self.map(Some) + Parser::of(Pure(None))
    }

    /// Exactly one result: `self | pure(default)`.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// assert_eq!(natural().or_value(1).parse("x"), [(1, "x")]);
    /// ```
    #[doc(alias = "option", alias = "default")]
    #[track_caller]
    pub fn or_value(&self, default: T) -> Self {
        self | Parser::of(Pure(default))
    }

    #[track_caller]
    pub(in crate::parser) fn or(&self, other: Self, keep: Keep) -> Self {
        Parser::from_typed(choose(&[self.typed.clone(), other.typed], keep))
    }
}

#[track_caller]
fn of_all<T: Value, I: ?Sized>(
    parsers: &mut dyn Iterator<Item = Parser<T, I>>,
    keep: Keep,
) -> Parser<T, I> {
    let mut alternatives: Vec<Typed<T>> = Vec::new();
    for parser in parsers {
        alternatives.push(parser.typed);
    }
    Parser::from_typed(choose(&alternatives, keep))
}

#[inline(never)]
#[track_caller]
pub(in crate::parser) fn choose<T: Value>(alternatives: &[Typed<T>], keep: Keep) -> Typed<T> {
    let mut parts: SmallVec<[Part; 2]> = SmallVec::new();
    for alternative in alternatives {
        parts.push(alternative.part().clone());
    }
    let (choices, alternatives) = (Choices::new(parts, keep), alternatives.to_vec());
    Typed::new(Choice { choices, alternatives, table: OnceCell::new() })
}

/// The [flattened](flatten) alternatives of a choice, with their types.
pub(in crate::parser) fn alternatives<T: Value>(choice: View<'_, T>, keep: Keep) -> Vec<Typed<T>> {
    fn inside<T>(view: View<'_, T>) -> &[Typed<T>] {
        if let View::Choice(alternatives) = view { alternatives } else { &[] }
    }
    let mut flat: Vec<Typed<T>> = Vec::new();
    flatten(inside(choice), keep, Typed::part, |it| inside(it.combinator().view()), &mut |it| {
        flat.push(it.clone())
    });
    flat
}

struct Choice<T> {
    choices: Choices,
    alternatives: Vec<Typed<T>>,
    table: OnceCell<Box<TypedTable<T>>>,
}

/// The [`DispatchTable`] of a choice, with the types of its alternatives.
struct TypedTable<T> {
    rows: Rows,
    /// See [`Rows::only`].
    only: [u32; 256],
    entries: Vec<Typed<T>>,
}

// It reaches past the checkpoints of nested choices.
impl<T> Drop for TypedTable<T> {
    fn drop(&mut self) {
        with_room_for(&mut || self.entries.clear());
    }
}

impl<T: Value> Choice<T> {
    #[inline(never)]
    fn search(candidates: &[Typed<T>], run: &mut Run<'_>, at: usize) -> Found<T> {
        let Some((last, others)) = candidates.split_last() else {
            run.failures.reach(at);
            return None;
        };
        for alternative in others {
            let found = alternative.first(run, at);
            if found.is_some() || !run.step(at) {
                return found;
            }
        }
        last.first(run, at)
    }

    #[inline(never)]
    fn first_of_several(&self, this: &Part, run: &mut Run<'_>, at: usize) -> Found<T> {
        if let Some(table) = self.table.get()
            && let Some(next) = run.peek(at)
        {
            return Self::search(&table.entries[table.rows.of(next)], run, at);
        }
        if self.choices.keep() == Keep::Earliest {
            return first_by_search(this, run, at);
        }
        if run.peek(at).is_some()
            && let Some(table) = self.choices.table(run)
        {
            self.tabulate(table);
            return self.first(this, run, at);
        }
        let (value, end) = Self::search(&self.alternatives, run, at)?;
        Some((value, search::choice::settle(&self.choices, run, at, end)?))
    }

    #[cold]
    fn tabulate(&self, table: &DispatchTable) {
        let flat = alternatives(self.view(), self.choices.keep());
        let mut entries: Vec<Typed<T>> = Vec::new();
        for &index in table.indices() {
            entries.push(flat[index].clone());
        }
        let (rows, only) = (table.rows().clone(), table.rows().only());
        let _ = self.table.set(Box::new(TypedTable { rows, only, entries }));
    }
}

impl<T: Value> Combinator<T> for Choice<T> {
    fn shape(&self) -> Shape<'_> {
        Shape::Choice(&self.choices)
    }

    fn first(&self, this: &Part, run: &mut Run<'_>, at: usize) -> Found<T> {
        if let Some(table) = self.table.get()
            && let Some(next) = run.peek_byte(at)
            && let Some(only) = table.entries.get(table.only[next] as usize)
        {
            return only.first(run, at);
        }
        self.first_of_several(this, run, at)
    }

    fn view(&self) -> View<'_, T> {
        View::Choice(&self.alternatives)
    }
}
