//! A fast path for parts whose values are discarded and that only look at bytes.
//!
//! White space, punctuation and the syntax of a number are a dozen small combinators each. Once
//! such a part has run a few times, its shape is compiled to a deterministic automaton. Wherever
//! the combinators would go back over input, the automaton gives up and they run in its place.

use super::{Failures, Keep, Part, Shape, Symbol, Symbols, Tail};

/// Bounds the work of compiling.
const MOST_PARTS: usize = 64;

/// What a class says of one byte.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Out,
    In,
    /// The byte is not a whole item, so only the class's own test can tell.
    Unknown,
}

/// A terminal in terms of bytes.
pub(crate) enum Bytes {
    Exactly(Vec<u8>),
    Class(Box<[Verdict; 256]>),
}

/// What a state does before one symbol: it reads the symbol and goes to the state with this
/// number, or it ends the scan. The top bit says that some terminal failed here first.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Edge(u8);

impl Edge {
    const MOST_STATES: usize = 124;
    /// Back to the same state. A loop ends with a failure further on, so none is noted.
    const STAY: Edge = Edge(124);
    const ACCEPT: Edge = Edge(125);
    const REJECT: Edge = Edge(126);
    const UNDECIDED: Edge = Edge(127);
    const MISS: u8 = 128;

    #[inline]
    fn action(self) -> Edge {
        Edge(self.0 & !Edge::MISS)
    }

    #[inline]
    fn has_missed(self) -> bool {
        self.0 & Edge::MISS != 0
    }

    fn after_miss(self) -> Edge {
        Edge(self.0 | Edge::MISS)
    }

    /// `next`, taken in place of this edge.
    fn leading_to(self, next: Edge) -> Edge {
        Edge(next.0 | self.0 & Edge::MISS)
    }
}

type State = [Edge; Symbols::END + 1];

/// The end of a scan that has none to report: there is no match, or the combinators must be asked.
pub(super) const NO_MATCH: usize = usize::MAX;
pub(super) const UNDECIDED: usize = usize::MAX - 1;

/// No edge leads back to the first state, so being there means that nothing has been read.
#[derive(Clone)]
pub(super) struct Scanner(Vec<State>);

impl Scanner {
    /// `None` if `part` needs values or recursion, or has several results.
    pub(super) fn new(part: &dyn Part) -> Option<Self> {
        let mut scanner: Scanner = compile(part, &mut { MOST_PARTS })?;
        for (number, state) in (0..).zip(&mut scanner.0) {
            replace(state, Edge(number), |_, _| Edge::STAY);
        }
        Some(scanner)
    }

    /// Where the part's result ends. Reaches the same furthest failure as the combinators would.
    #[inline(always)]
    pub(super) fn scan(&self, input: &[u8], mut at: usize, failures: &mut Failures) -> usize {
        let mut missed: usize = 0;
        let mut edge: Edge = Edge(0);
        let mut states: Option<&State> = self.0.first();
        while let Some(state) = states {
            let edge_at = |at: usize| state[input.get(at).map_or(Symbols::END, |&it| it.into())];
            edge = edge_at(at);
            if edge == Edge::STAY {
                at = end_of_run(input, at + 1, |byte| state[usize::from(byte)] == Edge::STAY);
                edge = edge_at(at);
            }
            missed = if edge.has_missed() { at } else { missed };
            states = self.0.get(usize::from(edge.action().0));
            at += 1;
        }
        if edge.action() == Edge::UNDECIDED {
            return UNDECIDED;
        }
        failures.reach(missed);
        if edge.action() == Edge::ACCEPT { at - 1 } else { NO_MATCH }
    }

    fn empty() -> Scanner {
        Scanner(vec![[Edge::ACCEPT; _]])
    }

    fn one(verdict: impl Fn(u8) -> Verdict) -> Scanner {
        let edge = |symbol: Symbol| match u8::try_from(symbol).map_or(Verdict::Out, &verdict) {
            Verdict::In => Edge(1),
            Verdict::Out => Edge::REJECT.after_miss(),
            Verdict::Unknown => Edge::UNDECIDED,
        };
        Scanner(vec![std::array::from_fn(edge), [Edge::ACCEPT; _]])
    }

    /// A literal fails where it starts, however much of it matches. That is going back.
    fn literal(bytes: &[u8]) -> Option<Scanner> {
        (bytes.len() < Edge::MOST_STATES).then_some(())?;
        let state = |(next, &byte): (u8, &u8)| {
            let otherwise: Edge =
                if next == 1 { Edge::REJECT.after_miss() } else { Edge::UNDECIDED };
            let mut state: State = [otherwise; _];
            state[usize::from(byte)] = Edge(next);
            state
        };
        Some(Scanner((1..).zip(bytes).map(state).chain(Scanner::empty().0).collect()))
    }

    /// Takes in the states of `other`, and has `link` join the present ones to its first.
    fn attach(mut self, mut other: Scanner, link: impl Fn(&mut [State], &State)) -> Option<Self> {
        let shift: usize = self.0.len() - 1;
        (shift + other.0.len() <= Edge::MOST_STATES).then_some(())?;
        for edge in other.0.as_flattened_mut() {
            edge.0 += if edge.action().0 < Edge::STAY.0 { shift as u8 } else { 0 };
        }
        link(&mut self.0, &other.0[0]);
        self.0.extend(&other.0[1..]);
        Some(self)
    }

    fn then(self, next: Scanner) -> Option<Scanner> {
        self.attach(next, |states, next| {
            states.iter_mut().for_each(|state| continue_with(state, Edge::ACCEPT, next))
        })
    }

    fn or(self, other: Scanner) -> Option<Scanner> {
        self.attach(other, |states, other| {
            continue_with(&mut states[0], Edge::REJECT, other);
            for state in &mut states[1..] {
                replace(state, Edge::REJECT, |_, _| Edge::UNDECIDED);
            }
        })
    }

    fn many(self) -> Option<Scanner> {
        let mut once: Scanner = self.or(Scanner::empty())?;
        let again: State = once.0[0];
        once.0[1..].iter_mut().for_each(|state| continue_with(state, Edge::ACCEPT, &again));
        Some(once)
    }
}

/// Where the bytes that pass `test` end. Taking them eight at a time saves checks of the bounds.
#[inline(always)]
pub(crate) fn end_of_run(input: &[u8], mut at: usize, test: impl Fn(u8) -> bool) -> usize {
    while let Some(chunk) = input.get(at..).and_then(<[u8]>::first_chunk::<8>) {
        for &byte in chunk {
            if !test(byte) {
                return at;
            }
            at += 1;
        }
    }
    while input.get(at).is_some_and(|&byte| test(byte)) {
        at += 1;
    }
    at
}

#[inline]
fn replace(state: &mut State, action: Edge, new: impl Fn(Edge, Symbol) -> Edge) {
    for (symbol, edge) in state.iter_mut().enumerate() {
        *edge = if edge.action() == action { new(*edge, symbol) } else { *edge };
    }
}

/// Where `state` would end the scan with `action`, it does as `next` does.
fn continue_with(state: &mut State, action: Edge, next: &State) {
    replace(state, action, |edge, symbol| edge.leading_to(next[symbol]));
}

fn compile(part: &dyn Part, budget: &mut usize) -> Option<Scanner> {
    *budget = budget.checked_sub(1)?;
    // With one result for each part, a sequence never has to go back into the part before.
    part.solve_single().then_some(())?;

    match part.shape() {
        Shape::Empty => Some(Scanner::empty()),
        Shape::Literal(terminal) | Shape::Class(terminal) => match terminal.bytes()? {
            Bytes::Exactly(bytes) => Scanner::literal(&bytes),
            Bytes::Class(table) => Some(Scanner::one(|byte| table[usize::from(byte)])),
        },
        Shape::Run { class, nullable } => {
            let Bytes::Class(table) = class.bytes()? else { return None };
            let mut run: Scanner = Scanner::one(|byte| table[usize::from(byte)]).many()?;
            if !nullable {
                replace(&mut run.0[0], Edge::ACCEPT, |edge, _| edge.leading_to(Edge::REJECT));
            }
            Some(run)
        }
        Shape::Same(part) => compile(part, budget),
        Shape::Sequence(a, b) => compile(a, budget)?.then(compile(b, budget)?),
        Shape::Choice(parts, Keep::First | Keep::All) => {
            let (first, others) = parts.split_first()?;
            let first: Scanner = compile(*first, budget)?;
            others.iter().try_fold(first, |before, &part| before.or(compile(part, budget)?))
        }
        Shape::Repetition { item, required, tail } => {
            let head: Scanner = (0..required)
                .try_fold(Scanner::empty(), |before, _| before.then(compile(item, budget)?))?;
            if tail == Tail::Greedy {
                head.then(compile(item, budget)?.many()?)
            } else {
                Some(head)
            }
        }
        Shape::Chain { head, step } => compile(head, budget)?.then(compile(step, budget)?.many()?),
        _ => None,
    }
}
