//! The combinators that have one part, and keep its values as they are.
//!
//! They share one type, so that it is compiled once for each type of value.

use std::any::Any;
use std::rc::Rc;

use super::{Combinator, Rest, Seed, Typed, View, first_by_search, first_on_new_stack};
use crate::algebra::Value;
use crate::parser::engine::{Found, Note, Part, Run, Shape, Wrapper};
use crate::support::stack::{Deep, has_room};

pub(crate) enum Kind {
    Label(String),
    Memo,
    Brackets,
    /// With the fallback.
    Recover(Part),
    Longest,
    /// See [`Note::Padding`].
    Padding,
    Lookahead,
    /// Makes sure of stack space on the way in, on the way out through a sink, and when dropped.
    Checkpoint,
    /// Keeps alive the rules that the part calls.
    Owner(#[expect(dead_code, reason = "it is only held")] Rc<dyn Any>),
}

impl Kind {
    fn shape<'k>(&'k self, part: &'k Part) -> Shape<'k> {
        match self {
            Kind::Label(name) => Shape::Same(part, Wrapper::Label(name)),
            Kind::Memo => Shape::Same(part, Wrapper::Memo),
            Kind::Brackets => Shape::Same(part, Wrapper::Brackets),
            Kind::Recover(fallback) => Shape::Same(part, Wrapper::Recover(fallback)),
            Kind::Longest => Shape::Longest(part),
            Kind::Lookahead => Shape::Lookahead { part, negated: false },
            Kind::Checkpoint => Shape::Same(part, Wrapper::Checkpoint),
            Kind::Owner(_) | Kind::Padding => Shape::Same(part, Wrapper::Nothing),
        }
    }
}

struct Wrapped<T> {
    inner: Deep<Typed<T>>,
    kind: Kind,
    /// It does nothing unless an error is being worked out, or the stack is nearly full.
    is_plain: bool,
}

impl<T: Value> Typed<T> {
    #[track_caller]
    pub(crate) fn wrap(self, kind: Kind) -> Self {
        let is_plain = !matches!(kind, Kind::Memo | Kind::Longest | Kind::Lookahead);
        Typed::new(Wrapped { inner: Deep::new(self), kind, is_plain })
    }
}

impl<T: Value> Wrapped<T> {
    // Out of line, so that the usual path is only a jump.
    #[inline(never)]
    fn first_by_kind(&self, this: &Part, run: &mut Run<'_>, at: usize) -> Found<T> {
        match self.kind {
            Kind::Checkpoint if !has_room() => first_on_new_stack(this, run, at),
            Kind::Label(_) | Kind::Brackets if run.failures.has_focus() => {
                first_by_search(this, run, at)
            }
            _ if self.is_plain => self.inner.first(run, at),
            _ => first_by_search(this, run, at),
        }
    }
}

impl<T: Value> Combinator<T> for Wrapped<T> {
    fn shape(&self) -> Shape<'_> {
        self.kind.shape(self.inner.part())
    }

    fn first(&self, this: &Part, run: &mut Run<'_>, at: usize) -> Found<T> {
        if self.is_plain && !run.failures.has_focus() && has_room() {
            return self.inner.first(run, at);
        }
        self.first_by_kind(this, run, at)
    }

    fn extend<'i>(&self, run: &mut Run<'i>, seed: Seed<'_>, rest: Rest<'_, 'i>) -> Option<T> {
        self.inner.combinator().extend(run, seed, rest)
    }

    fn note(&self) -> Note {
        if matches!(self.kind, Kind::Padding) { Note::Padding } else { Note::Nothing }
    }

    fn view(&self) -> View<'_, T> {
        match self.kind {
            Kind::Checkpoint => match self.inner.combinator().view() {
                choice @ View::Choice(_) => choice,
                _ => View::Closed,
            },
            _ => View::Core(&self.inner),
        }
    }
}
