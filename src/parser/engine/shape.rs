//! The untyped description that every parser carries.

use std::any::{Any, TypeId};
use std::ops::Range;

use super::fast::{Bytes, Choices};
use super::{Boxed, Flow, Mode, Part, RuleRef, Run, Sink, Want};
use crate::Error;
use crate::input::Source;
use crate::support::byte_set::ByteSet;

/// The outermost construct of a parser.
#[derive(Clone, Copy)]
pub(crate) enum Shape<'a> {
    /// One result that consumes nothing.
    Empty,
    /// No result.
    Fail,
    /// The end of the input.
    End(&'a dyn Terminal),
    /// A fixed, non-empty piece of input.
    Literal(&'a dyn Terminal),
    /// One item of a class.
    Class(&'a dyn Terminal),
    /// The longest run of a class.
    Munch {
        class: &'a dyn Terminal,
        nullable: bool,
    },
    Sequence(&'a Part, &'a Part, Join),
    Choice(&'a Choices),
    /// `item` exactly `required` times, and then as `tail` says. With no operands, `combine` gives
    /// the empty list; with a list and an item, the longer list.
    Repetition {
        item: &'a Part,
        required: usize,
        tail: Tail,
        list: &'static Compound,
    },
    /// `head`, then `step` greedily. With the head's value alone, `combine` gives the first state
    /// of a fold; with a state and the value of a step, the next state.
    Chain {
        head: &'a Part,
        step: &'a Part,
        list: Option<&'static Compound>,
    },
    /// The results of a part, ending where they do.
    Same(&'a Part, Wrapper<'a>),
    /// The results of a part that pass a check.
    Filter(&'a Part, &'a dyn Check),
    /// The results of a part that consume the most.
    Longest(&'a Part),
    /// A test of what follows, consuming nothing.
    Lookahead {
        part: &'a Part,
        negated: bool,
    },
    /// A part, then a parser that is made from its value.
    Bind(&'a Part, &'a dyn Continuation),
    Rule(&'a RuleRef),
    /// A parser that is made when it first runs.
    Deferred(&'a dyn Deferred),
    /// Something that is not made of combinators, such as a grammar. It calls no rule.
    Foreign(&'a dyn Foreign),
}

/// What a check of a parser must know of a part, and can't see in its shape.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Note {
    Nothing,
    /// Its value depends on where in the input it stands, as that of `spanned` does.
    SeesPosition,
    /// It is one of the library's numbers, which are meant to be as long as they can.
    Number,
    /// It is what a `Lexer` skips, which is meant to be as long as it can be too.
    Padding,
}

/// Where the value of a sequence comes from.
#[derive(Clone, Copy)]
pub(crate) enum Join {
    Left,
    Right,
    /// From `combine` of both. The pair of their types is described for traces.
    Both(&'static Compound),
}

impl Join {
    /// The modes of the two parts, where the sequence has this one.
    pub(super) fn modes(self, mode: Mode) -> (Mode, Mode) {
        match self {
            Join::Left => (mode, Mode::Skip),
            Join::Right => (Mode::Skip, mode),
            Join::Both(_) => (mode, mode),
        }
    }
}

/// What a [`Shape::Same`] does besides passing results on.
#[derive(Clone, Copy)]
pub(crate) enum Wrapper<'a> {
    Nothing,
    /// The value comes from `combine` of the part's value.
    Map,
    /// The value comes from `combine` with no operands, so the part need not build its own.
    Replace,
    Label(&'a str),
    Memo,
    /// The part is `open >> inside << close`.
    Brackets,
    /// What stands in for the part under `parse_recovering`.
    Recover(&'a Part),
    /// Makes sure of stack space.
    Checkpoint,
}

/// Which results of its alternatives a choice returns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    All,
    First,
    /// All those of the first alternative that has any.
    Earliest,
}

/// What a repetition does after its required items.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tail {
    Stop,
    Greedy,
    All,
}

/// A literal or a class.
pub(crate) trait Terminal {
    /// Where its match at `at` ends.
    fn read(&self, input: &Source<'_>, at: usize) -> Option<usize>;
    /// Where the longest run of matches from `at` ends.
    fn read_run(&self, input: &Source<'_>, mut at: usize) -> usize {
        while let Some(end) = self.read(input, at) {
            at = end;
        }
        at
    }
    /// Contains the first byte of every match.
    fn first_bytes(&self) -> ByteSet;
    /// What an error lists as expected here.
    fn expected(&self) -> Vec<String>;
    /// For a terminal of text, what it matches.
    fn spelled(&self) -> Option<Spelled<'_>> {
        None
    }
    /// The items of a literal of tokens, in order; or the members of a class that lists them.
    fn listed(&self) -> Option<Vec<Listed>> {
        None
    }
    /// The same for all classes with one test, if that test captures nothing.
    fn identity(&self) -> Option<TypeId> {
        None
    }
    /// For a class of text that is given by the characters it lacks: those.
    fn excluded(&self) -> &str {
        ""
    }
    /// For a terminal of text, what the scanner needs.
    fn bytes(&self) -> Option<Bytes> {
        None
    }
}

/// An item that a terminal names.
pub(crate) struct Listed {
    pub(crate) item: Boxed,
    /// Matches the items that are equal to it.
    pub(crate) test: Box<dyn Terminal>,
}

pub(crate) enum Spelled<'t> {
    Literal(String),
    Class(Box<dyn Fn(char) -> bool + 't>),
}

/// The test of a `filter` or a `try_map`.
pub(crate) trait Check {
    /// The new value, for a result that was read from `span`.
    fn check(&self, value: Boxed, span: Range<usize>, run: &Run<'_>) -> Result<Boxed, Refusal>;
}

/// Why a [`Check`] drops a result.
pub(crate) enum Refusal {
    /// The value is not wanted. The failure is at its start.
    Unwanted,
    /// The value is wrong. The message is only made if [an error needs it](Run::is_listening).
    Invalid(Option<String>),
    /// The text does not fit its surroundings. Failures inside it still count.
    Misplaced,
    /// The whole run ends with this error.
    Fatal(Error),
}

/// The function of a `bind`.
pub(crate) trait Continuation {
    fn after(&self, value: Boxed) -> Part;
}

pub(crate) trait Deferred {
    fn part(&self) -> &Part;
}

pub(crate) trait Foreign {
    /// Hands every result to `sink`, in order.
    fn each<'i>(&self, run: &mut Run<'i>, at: usize, want: &Want, sink: Sink<'_, 'i>) -> Flow;
}

/// A type of pair or list, which a trace can print if it can print the pieces.
pub(crate) struct Compound {
    pub(crate) id: TypeId,
    pub(crate) split: fn(&dyn Any) -> Option<Pieces<'_>>,
}

pub(crate) enum Pieces<'v> {
    Pair(&'v dyn Any, &'v dyn Any),
    List(Vec<&'v dyn Any>),
}

impl Compound {
    pub(crate) const fn pair<A: 'static, B: 'static>() -> Compound {
        Compound {
            id: TypeId::of::<(A, B)>(),
            split: |value| {
                let (a, b): &(A, B) = value.downcast_ref()?;
                Some(Pieces::Pair(a, b))
            },
        }
    }

    pub(crate) const fn list<T: 'static>() -> Compound {
        Compound {
            id: TypeId::of::<Vec<T>>(),
            split: |value| {
                let mut items: Vec<&dyn Any> = Vec::new();
                for item in value.downcast_ref::<Vec<T>>()? {
                    items.push(item);
                }
                Some(Pieces::List(items))
            },
        }
    }
}

impl Shape<'_> {
    /// Visits the parts directly inside this one, a rule's body among them.
    pub(crate) fn for_each_part(self, visit: &mut dyn FnMut(&Part)) {
        match self {
            Shape::Rule(rule) => rule.body().iter().for_each(visit),
            other => other.for_each_child(visit),
        }
    }

    /// The same, with a call of a rule taken as a leaf.
    #[inline]
    pub(super) fn for_each_child(self, mut visit: impl FnMut(&Part)) {
        match self {
            Shape::Sequence(a, b, _) | Shape::Chain { head: a, step: b, .. } => {
                visit(a);
                visit(b);
            }
            Shape::Choice(choices) => choices.parts().iter().for_each(visit),
            Shape::Repetition { item: part, .. }
            | Shape::Same(part, _)
            | Shape::Filter(part, _)
            | Shape::Longest(part)
            | Shape::Lookahead { part, .. }
            | Shape::Bind(part, _) => visit(part),
            _ => {}
        }
    }
}
