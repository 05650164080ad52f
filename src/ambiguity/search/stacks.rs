//! Two LR parsers that start in one state and read the same symbols. What lies below that state is
//! chosen only when a reduction needs it.

use std::collections::VecDeque;

use crate::grammar::analysis::cfg::{CfgProduction, Symbol};
use crate::grammar::analysis::lookahead::TerminalSet;
use crate::grammar::analysis::lr::LrState;

/// For each state, those that lead to it, starting with the one nearest to the first state.
pub(super) type Sources = Vec<Vec<(usize, Symbol)>>;

pub(super) fn sources(states: &[LrState<TerminalSet>]) -> Sources {
    let mut sources: Sources = vec![Vec::new(); states.len()];
    let mut pending = VecDeque::from([0]);
    while let Some(state) = pending.pop_front() {
        for &(symbol, next) in &states[state].transitions {
            pending.extend(sources[next].is_empty().then_some(next));
            sources[next].push((state, symbol));
        }
    }
    sources
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Stacks {
    /// Both have the same state at the bottom.
    pub(super) states: [Vec<usize>; 2],
    /// What both have read above that state.
    pub(super) symbols: Vec<Symbol>,
}

impl Stacks {
    pub(super) fn at(state: usize) -> Stacks {
        Stacks { states: [vec![state], vec![state]], symbols: Vec::new() }
    }

    pub(super) fn tops(&self) -> [usize; 2] {
        self.states.each_ref().map(|stack| stack[stack.len() - 1])
    }

    pub(super) fn are_equal(&self) -> bool {
        self.states[0] == self.states[1]
    }

    /// After both have read `symbol`, which takes them to `targets`.
    pub(super) fn shifted(&self, symbol: Symbol, targets: [usize; 2]) -> Stacks {
        Stacks {
            states: [0, 1].map(|side| [&self.states[side][..], &[targets[side]]].concat()),
            symbols: [&self.symbols[..], &[symbol]].concat(),
        }
    }

    /// After one side has reduced `production`, for each choice of what lay below.
    pub(super) fn reduced(
        self,
        side: usize,
        CfgProduction { left, right, .. }: &CfgProduction,
        states: &[LrState<TerminalSet>],
        sources: &Sources,
    ) -> Vec<Stacks> {
        let (mut pending, mut reduced) = (vec![self], Vec::new());
        while let Some(mut stacks) = pending.pop() {
            let kept = stacks.states[side].len().saturating_sub(right.len());
            if kept == 0 {
                let below = &sources[stacks.states[0][0]];
                pending.extend(below.iter().map(|&(state, symbol)| Stacks {
                    states: stacks.states.each_ref().map(|stack| [&[state], &stack[..]].concat()),
                    symbols: [&[symbol], &stacks.symbols[..]].concat(),
                }));
            } else if let Some(next) = states[stacks.states[side][kept - 1]].after(*left) {
                stacks.states[side].truncate(kept);
                stacks.states[side].push(next);
                reduced.push(stacks);
            }
        }
        reduced
    }
}
