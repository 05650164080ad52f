//! What a combinator must provide, and how one becomes a [`Parser`].

use std::ops::ControlFlow;
use std::rc::Rc;

use super::analysis::{Facts, Start};
use super::scanner::{Scanner, Stop};
use super::{Build, Keep, Mode, Part, Run, Shape, Skip, Symbols, Warm};
use crate::algebra::Value;
use crate::parser::framing::Frame;
use crate::parser::trace::{List, Tracer};
use crate::parser::{Input, Parser};
use crate::stack::{Deep, with_room};

/// At most one result: a value, and the position where it ends.
pub(crate) type Found<T> = Option<(T, usize)>;

/// `Break` means that no more results are wanted, or that the run has hit a limit.
pub(crate) type Flow = ControlFlow<()>;

/// The continuation that receives each result.
pub(crate) type Sink<'s, 'i, T, I> = &'s mut dyn FnMut(&mut Run<'i, I>, T, usize) -> Flow;

/// The alternatives of a `+` or a `|`.
pub(crate) type Alternatives<'a, T, I> = Option<(&'a [Parser<T, I>], Keep)>;

/// Hints from the consumer of a parser's results. They never change what it finally gets.
#[derive(Clone, Copy)]
pub(crate) struct Want {
    /// A result followed by any other symbol leads nowhere, and may be left out.
    pub(crate) follow: Symbols,
    /// How many results are worth computing ahead.
    pub(crate) batch: usize,
}

impl Want {
    pub(crate) const FIRST: Want = Want { follow: Symbols::ALL, batch: 1 };
    pub(crate) const ALL: Want = Want { follow: Symbols::ALL, batch: usize::MAX };

    /// For a part whose follower is not known.
    pub(crate) fn anywhere(&self) -> Want {
        Want { follow: Symbols::ALL, ..*self }
    }

    /// For a part that is run again to get more than the `known` results it has given.
    pub(crate) fn batch_after(&self, known: usize) -> Want {
        let least: usize = if known == 0 { 1 } else { known.saturating_mul(16).max(1024) };
        Want { follow: Symbols::ALL, batch: self.batch.max(least) }
    }

    /// For the part that comes before `next`.
    pub(crate) fn before(&self, next: &dyn Part) -> Want {
        let start: &Start = next.start();
        let beyond: &Symbols = if start.unconditional { &self.follow } else { &Symbols::NONE };
        Want { follow: start.symbols.union(beyond), ..*self }
    }
}

/// One construct, such as sequence or choice. `first` must find the first result of `each`.
pub(crate) trait Combinator<I: Input + ?Sized>: 'static {
    type Value: Value;

    fn shape(&self) -> Shape<'_>;

    fn first<M: Mode>(&self, run: &mut Run<'_, I>, at: usize) -> Found<M::Out<Self::Value>>;

    /// Hands every result to `sink`, in order. The default suits a combinator with only one.
    fn each<'i, M: Mode>(
        &self,
        run: &mut Run<'i, I>,
        at: usize,
        want: &Want,
        sink: Sink<'_, 'i, M::Out<Self::Value>, I>,
    ) -> Flow {
        let found: Found<M::Out<Self::Value>> = self.first::<M>(run, at);
        run.deliver_found(found, want, sink)
    }

    /// For a trace: the whole list as the definition makes it, from the lists of the parts.
    /// The default suits a combinator with no parts.
    fn list(&self, tracer: &mut Tracer<'_, I>, at: usize) -> List<Self::Value> {
        tracer.collect(&|run, sink| self.each::<Build>(run, at, &Want::ALL, sink))
    }

    /// For a class: reads its longest run in one loop, into `items` if given, and returns the end.
    fn scan(
        &self,
        _: &mut Run<'_, I>,
        _at: usize,
        _items: Option<&mut Vec<Self::Value>>,
    ) -> Option<usize> {
        None
    }

    /// For a label or a call of a rule: the name.
    fn name(&self) -> Option<String> {
        None
    }

    /// For `<<`, `>>` and a label: the part that gives the value, and what stands around it.
    fn frame(&self) -> Option<Frame<Self::Value, I>> {
        None
    }

    /// For a `+` or a `|`: the alternatives, so that nested choices can share one table.
    fn alternatives(&self) -> Alternatives<'_, Self::Value, I> {
        None
    }
}

/// Finds a combinator's first result by stopping its `each`.
pub(crate) fn first_of_each<M: Mode, I: Input + ?Sized, C: Combinator<I>>(
    combinator: &C,
    run: &mut Run<'_, I>,
    at: usize,
) -> Found<M::Out<C::Value>> {
    let mut found: Found<M::Out<C::Value>> = None;
    let _ = combinator.each::<M>(run, at, &Want::FIRST, &mut |_, value, end| {
        found = Some((value, end));
        Flow::Break(())
    });
    found
}

/// [`Combinator`] without its generic methods, so that it can be a trait object.
pub(crate) trait Erased<T, I: ?Sized> {
    fn shape(&self) -> Shape<'_>;
    fn build_first(&self, run: &mut Run<'_, I>, at: usize) -> Found<T>;
    fn skip_first(&self, run: &mut Run<'_, I>, at: usize) -> Found<()>;
    fn build_each<'i>(
        &self,
        run: &mut Run<'i, I>,
        at: usize,
        want: &Want,
        sink: Sink<'_, 'i, T, I>,
    ) -> Flow;
    fn skip_each<'i>(
        &self,
        run: &mut Run<'i, I>,
        at: usize,
        want: &Want,
        sink: Sink<'_, 'i, (), I>,
    ) -> Flow;
    fn scan(&self, run: &mut Run<'_, I>, at: usize, items: Option<&mut Vec<T>>) -> Option<usize>;
    fn list(&self, tracer: &mut Tracer<'_, I>, at: usize) -> List<T>;
    fn name(&self) -> Option<String>;
    fn frame(&self) -> Option<Frame<T, I>>;
    fn alternatives(&self) -> Alternatives<'_, T, I>;
}

impl<I: Input + ?Sized, C: Combinator<I>> Erased<C::Value, I> for C {
    fn shape(&self) -> Shape<'_> {
        Combinator::shape(self)
    }

    fn build_first(&self, run: &mut Run<'_, I>, at: usize) -> Found<C::Value> {
        self.first::<Build>(run, at)
    }

    fn skip_first(&self, run: &mut Run<'_, I>, at: usize) -> Found<()> {
        self.first::<Skip>(run, at)
    }

    fn build_each<'i>(
        &self,
        run: &mut Run<'i, I>,
        at: usize,
        want: &Want,
        sink: Sink<'_, 'i, C::Value, I>,
    ) -> Flow {
        self.each::<Build>(run, at, want, sink)
    }

    fn skip_each<'i>(
        &self,
        run: &mut Run<'i, I>,
        at: usize,
        want: &Want,
        sink: Sink<'_, 'i, (), I>,
    ) -> Flow {
        self.each::<Skip>(run, at, want, sink)
    }

    fn scan(
        &self,
        run: &mut Run<'_, I>,
        at: usize,
        items: Option<&mut Vec<C::Value>>,
    ) -> Option<usize> {
        Combinator::scan(self, run, at, items)
    }

    fn name(&self) -> Option<String> {
        Combinator::name(self)
    }

    fn frame(&self) -> Option<Frame<C::Value, I>> {
        Combinator::frame(self)
    }

    fn alternatives(&self) -> Alternatives<'_, C::Value, I> {
        Combinator::alternatives(self)
    }

    fn list(&self, tracer: &mut Tracer<'_, I>, at: usize) -> List<C::Value> {
        Combinator::list(self, tracer, at)
    }
}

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

/// Makes sure of stack space on the way in, on the way out through the sink, and when dropped.
struct Checkpoint<T, I: ?Sized>(Deep<Parser<T, I>>);

impl<T: Value, I: Input + ?Sized> Combinator<I> for Checkpoint<T, I> {
    type Value = T;

    fn shape(&self) -> Shape<'_> {
        Shape::Same(&*self.0)
    }

    fn first<M: Mode>(&self, run: &mut Run<'_, I>, at: usize) -> Found<M::Out<T>> {
        with_room(|| self.0.run_first::<M>(run, at))
    }

    fn each<'i, M: Mode>(
        &self,
        run: &mut Run<'i, I>,
        at: usize,
        want: &Want,
        sink: Sink<'_, 'i, M::Out<T>, I>,
    ) -> Flow {
        run.within(run.context, sink, |run, sink| self.0.run_each::<M>(run, at, want, sink))
    }

    fn alternatives(&self) -> Alternatives<'_, T, I> {
        self.0.node.combinator.alternatives()
    }

    fn list(&self, tracer: &mut Tracer<'_, I>, at: usize) -> List<Self::Value> {
        tracer.call(&self.0, at)
    }
}
