//! Compiles a shape to a deterministic automaton over bytes, for the scanner.
//!
//! Wherever the combinators would go back over input, the automaton ends as undecided.
//! For `string("ab") | char('c')`, the first state goes on at `a` and at `c`, and rejects the
//! rest. After `a`, any byte but `b` is undecided, since the choice would go back to try `c`.
//! That is why this is no subset construction: it follows one path, as the combinators do.

use crate::parser::engine::{Keep, Part, Shape, Tail};
use crate::support::byte_set::{ByteSet, NextByte};

/// Bounds the work of compiling.
const MOST_PARTS: usize = 64;

/// What a class says of one byte.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Membership {
    Out,
    In,
    /// The byte is not a whole item, so only the class's own test can tell.
    Unknown,
}

/// A terminal in terms of bytes.
pub(crate) enum Bytes {
    Exactly(Vec<u8>),
    Class(Box<[Membership; 256]>),
}

/// What a state does before one byte: it reads the byte and goes to the state with this
/// number, or it ends the scan. The top bit says that some terminal failed here first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Edge(pub(super) u8);

impl Edge {
    const MOST_STATES: usize = 124;
    /// To the state after the first.
    pub(super) const SECOND: Edge = Edge(1);
    /// Back to the same state. A loop ends with a failure further on, so none is noted.
    pub(super) const STAY: Edge = Edge(124);
    pub(super) const ACCEPT: Edge = Edge(125);
    pub(super) const REJECT: Edge = Edge(126);
    pub(super) const UNDECIDED: Edge = Edge(127);
    const MISS: u8 = 128;

    #[inline]
    pub(super) fn action(self) -> Edge {
        Edge(self.0 & !Edge::MISS)
    }

    #[inline]
    pub(super) fn has_missed(self) -> bool {
        self.0 & Edge::MISS != 0
    }

    #[inline]
    pub(super) fn after_miss(self) -> Edge {
        Edge(self.0 | Edge::MISS)
    }

    /// `next`, taken in place of this edge.
    fn leading_to(self, next: Edge) -> Edge {
        Edge(next.0 | self.0 & Edge::MISS)
    }
}

pub(super) type State = [Edge; ByteSet::END + 1];

/// The states for `part`, starting with the first. `None` if it needs values or recursion, or has
/// several results.
pub(super) fn states_of(part: &Part) -> Option<Vec<State>> {
    let Fragment(mut states) = compile(part, &mut { MOST_PARTS })?;
    while merge_twins(&mut states) {}
    for (number, state) in (0..).zip(&mut states) {
        replace(state, Edge(number), |_, _| Edge::STAY);
    }
    Some(states)
}

/// Merges two states that have the same edges, such as those before and in a run of white space.
/// False if there are none. The first state stays apart.
fn merge_twins(states: &mut Vec<State>) -> bool {
    let mut pairs = (2..states.len()).flat_map(|twin| (1..twin).map(move |kept| (kept, twin)));
    let Some((kept, twin)) = pairs.find(|&(kept, twin)| states[kept] == states[twin]) else {
        return false;
    };
    states.remove(twin);
    for edge in states.as_flattened_mut() {
        let target = usize::from(edge.action().0);
        if target == twin {
            *edge = edge.leading_to(Edge(kept as u8));
        } else if twin < target && target < Edge::MOST_STATES {
            edge.0 -= 1;
        }
    }
    true
}

/// The states for one part. No edge leads back to the first state, so being there means that nothing has been read.
struct Fragment(Vec<State>);

impl Fragment {
    fn empty() -> Fragment {
        Fragment(vec![[Edge::ACCEPT; _]])
    }

    fn one(membership: impl Fn(u8) -> Membership) -> Fragment {
        let edge = |byte: NextByte| match u8::try_from(byte).map_or(Membership::Out, &membership) {
            Membership::In => Edge(1),
            Membership::Out => Edge::REJECT.after_miss(),
            Membership::Unknown => Edge::UNDECIDED,
        };
        Fragment(vec![std::array::from_fn(edge), [Edge::ACCEPT; _]])
    }

    /// A literal fails where it starts, however much of it matches. That is going back.
    fn literal(bytes: &[u8]) -> Option<Fragment> {
        if bytes.len() >= Edge::MOST_STATES {
            return None;
        }
        let state = |(next, &byte): (u8, &u8)| {
            let otherwise = if next == 1 { Edge::REJECT.after_miss() } else { Edge::UNDECIDED };
            let mut state = [otherwise; _];
            state[usize::from(byte)] = Edge(next);
            state
        };
        Some(Fragment((1..).zip(bytes).map(state).chain(Fragment::empty().0).collect()))
    }

    /// Takes in the states of `other`, and has `link` join the present ones to its first.
    fn attach(mut self, mut other: Fragment, link: impl Fn(&mut [State], &State)) -> Option<Self> {
        let shift = self.0.len() - 1;
        if shift + other.0.len() > Edge::MOST_STATES {
            return None;
        }
        for edge in other.0.as_flattened_mut() {
            edge.0 += if edge.action().0 < Edge::STAY.0 { shift as u8 } else { 0 };
        }
        link(&mut self.0, &other.0[0]);
        self.0.extend(&other.0[1..]);
        Some(self)
    }

    fn then(self, next: Fragment) -> Option<Fragment> {
        self.attach(next, |states, next| {
            states.iter_mut().for_each(|state| continue_with(state, Edge::ACCEPT, next))
        })
    }

    fn or(self, other: Fragment) -> Option<Fragment> {
        self.attach(other, |states, other| {
            continue_with(&mut states[0], Edge::REJECT, other);
            for state in &mut states[1..] {
                replace(state, Edge::REJECT, |_, _| Edge::UNDECIDED);
            }
        })
    }

    fn many(self) -> Option<Fragment> {
        let mut once = self.or(Fragment::empty())?;
        let again = once.0[0];
        once.0[1..].iter_mut().for_each(|state| continue_with(state, Edge::ACCEPT, &again));
        Some(once)
    }
}

#[inline]
fn replace(state: &mut State, action: Edge, new: impl Fn(Edge, NextByte) -> Edge) {
    for (byte, edge) in state.iter_mut().enumerate() {
        *edge = if edge.action() == action { new(*edge, byte) } else { *edge };
    }
}

/// Where `state` would end the scan with `action`, it does as `next` does.
fn continue_with(state: &mut State, action: Edge, next: &State) {
    replace(state, action, |edge, byte| edge.leading_to(next[byte]));
}

fn compile(part: &Part, budget: &mut usize) -> Option<Fragment> {
    *budget = budget.checked_sub(1)?;
    // With one result for each part, a sequence never has to go back into the part before.
    if !part.is_single() {
        return None;
    }

    match part.shape() {
        Shape::Empty => Some(Fragment::empty()),
        Shape::Literal(terminal) | Shape::Class(terminal) => match terminal.bytes()? {
            Bytes::Exactly(bytes) => Fragment::literal(&bytes),
            Bytes::Class(table) => Some(Fragment::one(|byte| table[usize::from(byte)])),
        },
        Shape::Munch { class, nullable } => {
            let Bytes::Class(table) = class.bytes()? else { return None };
            let mut run = Fragment::one(|byte| table[usize::from(byte)]).many()?;
            if !nullable {
                replace(&mut run.0[0], Edge::ACCEPT, |edge, _| edge.leading_to(Edge::REJECT));
            }
            Some(run)
        }
        Shape::Same(part, _) => compile(part, budget),
        Shape::Sequence(a, b, _) => compile(a, budget)?.then(compile(b, budget)?),
        Shape::Choice(choices) if choices.keep() != Keep::Earliest => {
            let (first, others) = choices.parts().split_first()?;
            let first = compile(first, budget)?;
            others.iter().try_fold(first, |before, part| before.or(compile(part, budget)?))
        }
        Shape::Repetition { item, required, tail, .. } => {
            let head: Fragment = (0..required)
                .try_fold(Fragment::empty(), |before, _| before.then(compile(item, budget)?))?;
            if tail == Tail::Greedy {
                head.then(compile(item, budget)?.many()?)
            } else {
                Some(head)
            }
        }
        Shape::Chain { head, step, .. } => {
            compile(head, budget)?.then(compile(step, budget)?.many()?)
        }
        _ => None,
    }
}
