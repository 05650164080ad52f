//! The part of a parser that is compiled for its own types: finding the first result's value.
//!
//! A deterministic parser spends its time here, so values move unboxed and closures are inlined.
//! Every other job goes to the `engine`. All that is added to this layer is compiled again for each
//! closure in a user's program, so it is kept small.

mod frame;
mod wrapper;

use std::any::Any;
use std::rc::Rc;

pub(crate) use self::frame::{Frame, run_before, skip_side};
pub(crate) use self::wrapper::Kind;
use super::engine::fast::Warm;
use super::engine::search::skip::Skipper;
use super::engine::{
    Boxed, Column, Construct, Found, Header, Node, Note, Operands, Part, PlainFacts, Run, Shape,
    search,
};
use crate::algebra::Value;
use crate::support::byte_set::ByteSet;
use crate::support::stack::has_room;

/// One construct, such as sequence or choice, whose results have values of type `T`.
pub(crate) trait Combinator<T>: 'static {
    /// What it is. This alone decides where its results end, and in what order they come.
    fn shape(&self) -> Shape<'_>;

    /// Its value, from those of its parts. [`Shape`] says which constructs need this.
    fn combine(&self, _: &mut Operands<'_>) -> T {
        unreachable!("this shape makes no value")
    }

    fn note(&self) -> Note {
        Note::Nothing
    }

    /// Its first result: the same as [`first_by_search`] of `this`, which is itself as a part.
    fn first(&self, this: &Part, run: &mut Run<'_>, at: usize) -> Found<T>;

    /// Its parts with their types, for the fast paths that open it up.
    fn view(&self) -> View<'_, T> {
        View::Closed
    }

    /// For a call of a rule, and a `map`, label or sequence that starts with one: the value of the
    /// first result, if `seed` stands for the call and `rest` matches too. The seed's value is
    /// taken last, so a failure leaves it in place.
    fn extend<'i>(&self, _: &mut Run<'i>, _seed: Seed<'_>, _rest: Rest<'_, 'i>) -> Option<T> {
        None
    }
}

pub(crate) enum View<'c, T> {
    Closed,
    /// The alternatives of a choice.
    Choice(&'c [Typed<T>]),
    /// The part that gives the value, for `<<`, `>>` and the wrappers that keep the value.
    Core(&'c Typed<T>),
    Class(&'c dyn Collect<T>),
}

/// A class that can read a run of its items in one loop.
pub(crate) trait Collect<T> {
    /// Adds the longest run at `at` to `items`, and returns its end.
    fn collect(&self, run: &mut Run<'_>, at: usize, items: &mut Vec<T>) -> usize;
}

/// A result of a left-recursive rule, which stands for a call of that rule.
pub(crate) struct Seed<'s> {
    /// An `Option` of the rule's value.
    pub(crate) value: &'s mut dyn Any,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

/// Runs what comes after a part that ends at the given position, and says whether it matched.
pub(crate) type Rest<'s, 'i> = &'s mut dyn FnMut(&mut Run<'i>, usize) -> bool;

/// A combinator, and the one fast path of its callers that needs its type.
struct Holder<T> {
    frame: Warm<Box<Frame<T>>>,
    combinator: Box<dyn Combinator<T>>,
}

impl<T: Value> Construct for Holder<T> {
    fn shape(&self) -> Shape<'_> {
        self.combinator.shape()
    }

    fn combine(&self, operands: &mut Operands<'_>) -> Boxed {
        Boxed::new(self.combinator.combine(operands))
    }

    fn column(&self) -> Column {
        Box::new(Vec::<T>::new())
    }

    fn combine_all(&self, count: usize, operands: &mut Operands<'_>, into: &mut Column) {
        let values: &mut Vec<T> = into.typed();
        values.reserve(count);
        for _ in 0..count {
            values.push(self.combinator.combine(operands));
        }
        // The operands came last first.
        let from = values.len() - count;
        values[from..].reverse();
    }

    fn note(&self) -> Note {
        self.combinator.note()
    }

    fn first_boxed(&self, this: &Part, run: &mut Run<'_>, at: usize) -> Found<Boxed> {
        let (value, end) = self.combinator.first(this, run, at)?;
        Some((Boxed::new(value), end))
    }

    fn first_into(
        &self,
        this: &Part,
        run: &mut Run<'_>,
        at: usize,
        slot: &mut dyn Any,
    ) -> Option<usize> {
        let slot: &mut Option<T> = slot.downcast_mut().expect("a step's slot has its type");
        let (value, end) = self.combinator.first(this, run, at)?;
        *slot = Some(value);
        Some(end)
    }
}

/// The first result of `part`, whose values are of type `T`, as the engine finds it.
#[inline(never)]
pub(crate) fn first_by_search<T: Value>(part: &Part, run: &mut Run<'_>, at: usize) -> Found<T> {
    let (value, end) = search::first_value(part, run, at)?;
    Some((value.take(), end))
}

/// A parser of any input. Both fields point at the same allocation.
pub(crate) struct Typed<T> {
    part: Part,
    node: Rc<Node<Holder<T>>>,
}

impl<T> Clone for Typed<T> {
    #[inline]
    fn clone(&self) -> Self {
        Typed { part: self.part.clone(), node: Rc::clone(&self.node) }
    }
}

/// A parser built by a long fold is as tall as the fold is long. At this height it gets a
/// checkpoint, so that no other combinator has to think about the stack.
const CHECKPOINT_HEIGHT: u8 = 32;

impl<T: Value> Typed<T> {
    #[inline]
    #[track_caller]
    pub(crate) fn new(combinator: impl Combinator<T>) -> Self {
        Self::of_box(Box::new(combinator))
    }

    // Out of line, so that there is one copy for each value type and not for each closure.
    #[inline(never)]
    #[track_caller]
    fn of_box(combinator: Box<dyn Combinator<T>>) -> Self {
        let plain = PlainFacts::of(&combinator.shape());
        let header = Header::new(plain);
        let node = Rc::new(Node { header, construct: Holder { frame: Warm::new(), combinator } });
        let parser = Typed { part: Part::new(node.clone()), node };
        if plain.height() < CHECKPOINT_HEIGHT { parser } else { parser.wrap(Kind::Checkpoint) }
    }

    #[inline]
    pub(crate) fn part(&self) -> &Part {
        &self.part
    }

    /// The same as `self.part().is_single()`, and quicker, as this pointer needs no vtable.
    #[inline]
    pub(crate) fn is_single(&self) -> bool {
        self.node.header.known_single().unwrap_or_else(|| self.part.is_single())
    }

    /// The same as `self.part().warm_guard(run)`, and quicker too.
    #[inline]
    pub(crate) fn warm_guard(&self, run: &Run<'_>) -> &ByteSet {
        self.node.header.known_guard().unwrap_or_else(|| self.part.warm_guard(run))
    }

    /// True only if the next byte rules the parser out, which is then noted as a failure.
    #[inline]
    pub(crate) fn is_absent(&self, run: &mut Run<'_>, at: usize) -> bool {
        let known = self.node.header.known_guard().zip(run.peek_byte(at));
        let is_absent = known.is_some_and(|(guard, next)| !guard.contains(next));
        if is_absent {
            run.failures.reach(at);
        }
        is_absent && !run.is_halted()
    }

    #[inline]
    pub(crate) fn into_part(self) -> Part {
        self.part
    }

    #[inline]
    pub(crate) fn combinator(&self) -> &dyn Combinator<T> {
        &*self.node.construct.combinator
    }

    #[inline]
    pub(crate) fn first(&self, run: &mut Run<'_>, at: usize) -> Found<T> {
        self.combinator().first(&self.part, run, at)
    }

    /// Once the parser has run often: its frame, where that saves the caller a call.
    #[inline]
    fn frame(&self, run: &Run<'_>) -> Option<&Frame<T>> {
        if run.failures.has_focus() {
            return None;
        }
        let prepare = || Frame::of(&self.part, self.combinator().view());
        self.node.construct.frame.get(&prepare).map(|frame| &**frame)
    }

    /// The parts of that frame: what comes before, the core, and what comes after.
    #[inline]
    pub(crate) fn framed(&self, run: &Run<'_>) -> (Option<&Skipper>, &Self, Option<&Skipper>) {
        match self.frame(run) {
            Some(frame) => frame.parts(),
            None => (None, self, None),
        }
    }

    /// As `first`, with the frame run in place. For callers that have to move the value anyway.
    #[inline]
    pub(crate) fn first_framed(&self, run: &mut Run<'_>, at: usize) -> Found<T> {
        let (before, core, after) = self.framed(run);
        let middle = skip_side(before, run, at)?;
        run_before(core, after, run, middle)
    }

    /// As `first`, for a call that may be nested to any depth.
    #[inline]
    pub(crate) fn first_with_room(&self, run: &mut Run<'_>, at: usize) -> Found<T> {
        if !has_room() {
            return first_on_new_stack(&self.part, run, at);
        }
        match self.frame(run) {
            Some(frame) => frame.first(run, at),
            None => self.first(run, at),
        }
    }
}

/// The first result of `part`, for a caller that has found the stack nearly full.
#[cold]
#[inline(never)]
pub(crate) fn first_on_new_stack<T: Value>(part: &Part, run: &mut Run<'_>, at: usize) -> Found<T> {
    let (value, end) = search::first_with_room(part, run, at)?;
    Some((value.take(), end))
}
