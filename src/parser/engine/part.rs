//! A parser with its types forgotten.

use std::any::Any;
use std::ops::Range;
use std::panic::Location;
use std::rc::Rc;

use super::analysis::{Facts, PlainFacts};
use super::fast::{Scanner, Warm};
use super::{Boxed, Column, Found, Note, Operands, Run, Shape, Wrapper};
use crate::input::Source;
use crate::support::byte_set::ByteSet;

/// What the engine needs of a combinator. Only these depend on its types and closures.
pub(crate) trait Construct {
    fn shape(&self) -> Shape<'_>;
    /// Its value, from those of its parts. [`Shape`] says which operands each construct gets.
    fn combine(&self, operands: &mut Operands<'_>) -> Boxed;
    /// An empty column for its type of value.
    fn column(&self) -> Column;
    /// Adds to such a column what `combine` makes of two columns with `count` values, in order.
    fn combine_all(&self, count: usize, operands: &mut Operands<'_>, into: &mut Column);
    fn note(&self) -> Note;
    /// Its first result, by the typed path. `this` is the part that the construct belongs to.
    fn first_boxed(&self, this: &Part, run: &mut Run<'_>, at: usize) -> Found<Boxed>;
    /// The same, with its value put in `slot`, which is an `Option`.
    fn first_into(
        &self,
        this: &Part,
        run: &mut Run<'_>,
        at: usize,
        slot: &mut dyn Any,
    ) -> Option<usize>;
}

/// What is known of a parser, and the fast paths that have been prepared for it.
pub(crate) struct Header {
    pub(super) facts: Facts,
    pub(super) scanner: Warm<Box<Scanner>>,
    guard: Warm<Box<ByteSet>>,
    location: &'static Location<'static>,
}

impl Header {
    #[track_caller]
    #[inline]
    pub(crate) fn new(plain: PlainFacts) -> Header {
        Header {
            facts: Facts::new(plain),
            scanner: Warm::new(),
            guard: Warm::new(),
            location: Location::caller(),
        }
    }

    #[inline]
    pub(crate) fn known_single(&self) -> Option<bool> {
        self.facts.known_single()
    }

    #[inline]
    pub(crate) fn known_guard(&self) -> Option<&ByteSet> {
        self.guard.ready().map(|guard| &**guard)
    }
}

/// A parser, which is seen both as a [`Part`] and with its types.
pub(crate) struct Node<C: ?Sized> {
    pub(crate) header: Header,
    pub(crate) construct: C,
}

/// A parser with its value and input types forgotten.
#[derive(Clone)]
pub(crate) struct Part(Rc<Node<dyn Construct>>);

impl Part {
    #[inline]
    pub(crate) fn new(node: Rc<Node<dyn Construct>>) -> Part {
        Part(node)
    }

    /// Tells this parser from all others for as long as it lives. Clones share it.
    #[inline]
    pub(crate) fn id(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    #[inline]
    pub(crate) fn shape(&self) -> Shape<'_> {
        self.0.construct.shape()
    }

    #[inline]
    pub(super) fn header(&self) -> &Header {
        &self.0.header
    }

    pub(crate) fn combine(
        &self,
        left: Option<Boxed>,
        right: Option<Boxed>,
        span: Range<usize>,
        input: &Source<'_>,
    ) -> Boxed {
        let (left, right) = (left.into(), right.into());
        self.0.construct.combine(&mut Operands { left, right, span, input })
    }

    pub(super) fn column(&self) -> Column {
        self.0.construct.column()
    }

    pub(super) fn combine_all(&self, count: usize, operands: &mut Operands<'_>, into: &mut Column) {
        self.0.construct.combine_all(count, operands, into);
    }

    pub(crate) fn note(&self) -> Note {
        self.0.construct.note()
    }

    #[inline]
    pub(crate) fn first_boxed(&self, run: &mut Run<'_>, at: usize) -> Found<Boxed> {
        self.0.construct.first_boxed(self, run, at)
    }

    #[inline]
    pub(super) fn first_into(
        &self,
        run: &mut Run<'_>,
        at: usize,
        slot: &mut dyn Any,
    ) -> Option<usize> {
        self.0.construct.first_into(self, run, at, slot)
    }

    /// For a choice or a repetition: where in the user's source it was made.
    pub(crate) fn location(&self) -> &'static Location<'static> {
        self.header().location
    }

    /// Its label, or the name of the rule that it calls.
    pub(crate) fn name(&self) -> Option<String> {
        match self.shape() {
            Shape::Same(_, Wrapper::Label(name)) => Some(name.to_string()),
            Shape::Rule(rule) => rule.get().map(|rule| rule.name().to_string()),
            _ => None,
        }
    }

    /// The bytes before which the parser is worth running. Until it has run often, all of them.
    #[inline(never)]
    pub(crate) fn warm_guard(&self, run: &Run<'_>) -> &ByteSet {
        self.header()
            .guard
            .get_for(run, &|| Some(Box::new(self.guard())))
            .map_or(&ByteSet::ALL, |it| it)
    }
}
