//! How a combinator becomes a [`Parser`], and how a parser is called.

use std::rc::Rc;

use super::analysis::Facts;
use super::checkpoint::Checkpoint;
use super::scanner::{Scanner, Stop};
use super::{Combinator, Erased, Flow, Found, Mode, Part, Run, Shape, Sink, Symbols, Want, Warm};
use crate::algebra::Value;
use crate::parser::{Input, Parser};
use crate::stack::Deep;

/// A combinator and what is known of it.
pub(crate) struct Node<T, I: ?Sized> {
    facts: Facts,
    scanner: Warm<Scanner>,
    guard: Warm<Box<Symbols>>,
    pub(crate) combinator: Box<dyn Erased<T, I>>,
}

/// A parser built by a long fold is as tall as the fold is long. At this height it gets a
/// [`Checkpoint`], so that no other combinator has to think about the stack.
const CHECKPOINT_HEIGHT: usize = 32;

impl<T: Value, I: Input + ?Sized> Parser<T, I> {
    pub(crate) fn new(combinator: impl Combinator<I, Value = T>) -> Self {
        let height: usize = Combinator::shape(&combinator).tallest_part() + 1;
        let parser: Self = Self::with_height(combinator, height);
        if height < CHECKPOINT_HEIGHT { parser } else { parser.with_checkpoint() }
    }

    fn with_checkpoint(self) -> Self {
        Self::with_height(Checkpoint(Deep::new(self)), 0)
    }

    fn with_height(combinator: impl Combinator<I, Value = T>, height: usize) -> Self {
        let mut facts: Facts = Facts::default();
        facts.height = height;
        Parser {
            node: Rc::new(Node {
                facts,
                scanner: Warm::new(),
                guard: Warm::new(),
                combinator: Box::new(combinator),
            }),
        }
    }

    #[inline]
    pub(crate) fn is_single(&self) -> bool {
        match self.node.facts.single.get() {
            Some(single) => *single,
            None => self.as_part().solve_single(),
        }
    }

    #[inline]
    pub(crate) fn as_part(&self) -> &dyn Part {
        self
    }

    /// Once the parser has run often: the symbols before which it is worth running.
    #[inline]
    pub(crate) fn guard(&self) -> Option<&Symbols> {
        self.node.guard.get(|| Some(Box::new(self.as_part().guard()))).map(|guard| &**guard)
    }

    #[inline]
    pub(crate) fn run_first<M: Mode>(&self, run: &mut Run<'_, I>, at: usize) -> Found<M::Out<T>> {
        if let Some(nothing) = M::nothing::<T>()
            && let Some(input) = run.scannable(at)
            && let Some(scanner) = self.node.scanner.get(|| Scanner::new(self))
        {
            match scanner.scan(input, at, &mut run.failures) {
                Ok(end) => return Some((nothing, end)),
                Err(Stop::NoMatch) => return None,
                Err(Stop::Undecided) => {}
            }
        }
        M::first(&*self.node.combinator, run, at)
    }

    pub(crate) fn run_each<'i, M: Mode>(
        &self,
        run: &mut Run<'i, I>,
        at: usize,
        want: &Want,
        sink: Sink<'_, 'i, M::Out<T>, I>,
    ) -> Flow {
        if self.is_single() {
            let found: Found<M::Out<T>> = self.run_first::<M>(run, at);
            run.deliver_found(found, want, sink)
        } else {
            M::each(&*self.node.combinator, run, at, want, sink)
        }
    }
}

impl<T: Value, I: Input + ?Sized> Part for Parser<T, I> {
    fn boxed(&self) -> Box<dyn Part> {
        Box::new(self.clone())
    }

    fn name(&self) -> Option<String> {
        self.node.combinator.name()
    }

    fn ends(&self, input: &str, at: usize) -> Result<Vec<usize>, crate::Error> {
        I::of_text(input).map_or(Ok(Vec::new()), |input| {
            self.with_limits(crate::Limits::default()).ends(input, at)
        })
    }

    fn shape(&self) -> Shape<'_> {
        self.node.combinator.shape()
    }

    #[inline]
    fn facts(&self) -> &Facts {
        &self.node.facts
    }

    #[inline]
    fn id(&self) -> usize {
        Rc::as_ptr(&self.node).addr()
    }
}
