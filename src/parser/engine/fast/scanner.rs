//! A fast path for parts whose values are discarded and that only look at bytes.
//!
//! White space, punctuation and the syntax of a number are a dozen small combinators each. Once
//! such a part has run a few times, an automaton runs in their place.

use super::automaton::{Edge, State, states_of};
use super::runs::end_of_run;
use crate::parser::engine::{Failures, Part};
use crate::support::byte_set::ByteSet;

/// Indentation is most of some files, so spaces are skipped this many at a time.
const INDENT: &[u8; 4] = b"    ";

/// Why a scan has no end to report.
pub(crate) enum Stop {
    NoMatch,
    /// The combinators must be asked.
    Undecided,
}

pub(crate) struct Scanner {
    /// Copies of the first two of `states`, which are reached with no check of bounds.
    start: State,
    second: State,
    states: Vec<State>,
}

impl Scanner {
    pub(crate) fn new(part: &Part) -> Option<Self> {
        let states = states_of(part)?;
        let second = states.get(1).copied().unwrap_or([Edge::UNDECIDED; _]);
        Some(Scanner { start: states[0], second, states })
    }

    /// [`Self::scan`] for the commonest cases, in a loop that needs few registers: a part that is
    /// absent, and one that is a byte and then a run, such as a sign with its white space. In any
    /// other case, `None`.
    #[inline(always)]
    pub(crate) fn scan_short(
        &self,
        input: &[u8],
        mut at: usize,
        failures: &mut Failures,
    ) -> Option<usize> {
        let mut edge = self.start[usize::from(*input.get(at)?)];
        if edge == Edge::SECOND && self.states.len() == 2 {
            let stays = |byte: &u8| self.second[usize::from(*byte)] == Edge::STAY;
            at += 1;
            while stays(input.get(at)?) {
                at += 1;
                while input.get(at..).and_then(<[u8]>::first_chunk) == Some(INDENT) && stays(&b' ')
                {
                    at += INDENT.len();
                }
            }
            edge = self.second[usize::from(input[at])];
        }
        if edge == Edge::ACCEPT.after_miss() {
            failures.reach(at);
            return Some(at);
        }
        (edge == Edge::ACCEPT).then_some(at)
    }

    /// Where the part's result ends. Reaches the same furthest failure as the combinators would.
    #[inline(always)]
    pub(crate) fn scan(
        &self,
        input: &[u8],
        mut at: usize,
        failures: &mut Failures,
    ) -> Result<usize, Stop> {
        let mut missed = 0;
        let mut state = &self.start;
        let last = loop {
            let Some(&byte) = input.get(at) else { break state[ByteSet::END] };
            let edge = state[usize::from(byte)];
            if edge == Edge::STAY {
                at = end_of_run(input, at + 1, |byte| state[usize::from(byte)] == Edge::STAY);
                continue;
            }
            let Some(next) = self.states.get(usize::from(edge.action().0)) else { break edge };
            missed = if edge.has_missed() { at } else { missed };
            (state, at) = (next, at + 1);
        };
        if last.action() == Edge::UNDECIDED {
            return Err(Stop::Undecided);
        }
        failures.reach(if last.has_missed() { at } else { missed });
        if last.action() == Edge::ACCEPT { Ok(at) } else { Err(Stop::NoMatch) }
    }
}
