//! Follows both sides of each LR conflict until they meet again, after Isradisaikul and Myers
//! (*Finding Counterexamples from Parsing Conflicts*, 2015).
//!
//! With `e → e + e`, take the conflict after `e + e` and before `+`. One parser reduces and the
//! other shifts. After `e + e + e` both can reduce until they have just `e` on the stack.
//!
//! In general, two parsers start in the conflict's state, make different moves, and then read the
//! same symbols. What lies below them on the stack is chosen only when a reduction needs it. Once
//! their stacks are equal again, those symbols have two derivations, however the sentence is
//! finished.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::incremental::IncrementalSearch;
use super::stacks::{Sources, Stacks, sources};
use crate::ambiguity::model::weighted::WeightedCfg;
use crate::grammar::analysis::cfg::{CfgProduction, Symbol};
use crate::grammar::analysis::lookahead::TerminalSet;
use crate::grammar::analysis::lr::{Item, LrState, Reduction};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct ParserPair {
    stacks: Stacks,
    /// Between two shifts the first parser makes all its reductions, and then the second.
    is_second_turn: bool,
    /// The production that the first parser has reduced at the conflict. The second must do
    /// something else there: shift, or reduce a later one.
    taken: Option<usize>,
    /// The token that must come next, if the search is aimed at one and it has not been read.
    wanted: Option<Symbol>,
}

/// What two pairs have in common if they have the same future.
type PairKey = ([Vec<usize>; 2], bool, Option<usize>, Option<Symbol>);

/// A way to go on towards the end of the input. The shortest is the least.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Continuation {
    length: usize,
    /// How many states of the original stack are left, and the one that is now above them.
    height: usize,
    state: usize,
    form: Vec<Symbol>,
}

/// Stands for the state after the start symbol.
const ACCEPTED: usize = usize::MAX;

pub(crate) struct ConflictSearch<'c> {
    cfg: &'c WeightedCfg,
    states: &'c [LrState<TerminalSet>],
    sources: Sources,
    queue: BinaryHeap<Reverse<(usize, ParserPair)>>,
    seen: FxHashSet<PairKey>,
}

impl<'c> ConflictSearch<'c> {
    /// About what one entry of `seen`, and its place in the queue, take.
    const PAIR_BYTES: usize = 500;

    /// A search that has no conflict to follow yet.
    pub(crate) fn idle(cfg: &'c WeightedCfg, states: &'c [LrState<TerminalSet>]) -> Self {
        ConflictSearch {
            cfg,
            states,
            sources: sources(states),
            queue: BinaryHeap::new(),
            seen: FxHashSet::default(),
        }
    }

    /// A search that follows every conflict.
    pub(crate) fn new(cfg: &'c WeightedCfg, states: &'c [LrState<TerminalSet>]) -> Self {
        let mut search = ConflictSearch::idle(cfg, states);
        for (index, state) in states.iter().enumerate() {
            for conflict in &state.conflicts {
                search.start(index, conflict.reduce, None);
            }
        }
        search
    }

    /// Starts again, with only the conflict of `state` before `token`.
    #[cfg(feature = "workbench")]
    pub(crate) fn aim(&mut self, state: usize, token: Symbol) {
        self.queue.clear();
        self.seen = FxHashSet::default();
        let reductions = self.states[state].reductions.iter();
        for reduction in reductions.filter(|it| it.lookahead.contains(token)) {
            self.start(state, reduction.production, Some(token));
        }
    }

    fn start(&mut self, state: usize, production: usize, wanted: Option<Symbol>) {
        let (stacks, taken) = (Stacks::at(state), Some(production));
        self.reduce(ParserPair { stacks, is_second_turn: false, taken, wanted }, 0, production);
    }

    fn push(&mut self, pair: ParserPair) {
        let Stacks { states, symbols } = &pair.stacks;
        if self.seen.insert((states.clone(), pair.is_second_turn, pair.taken, pair.wanted)) {
            let cost = symbols.len() + 2 * (states[0].len() + states[1].len());
            self.queue.push(Reverse((cost, pair)));
        }
    }

    fn reduce(&mut self, pair: ParserPair, side: usize, production: usize) {
        let production = &self.cfg.productions()[production];
        for stacks in pair.stacks.reduced(side, production, self.states, &self.sources) {
            self.push(ParserPair { stacks, ..pair });
        }
    }

    /// Puts a way from the first state before the symbols, and a way to the end after them.
    fn finish(&self, pair: &ParserPair) -> Option<Vec<Symbol>> {
        let (mut stack, mut form) = (pair.stacks.states[0].clone(), pair.stacks.symbols.clone());
        while let Some(&(state, symbol)) = self.sources[stack[0]].first() {
            stack.insert(0, state);
            form.insert(0, symbol);
        }
        let first =
            Continuation { length: 0, height: stack.len() - 1, state: *stack.last()?, form };
        let mut queue = BinaryHeap::from([Reverse(first)]);
        let mut seen: FxHashSet<(usize, usize)> = FxHashSet::default();
        while let Some(Reverse(Continuation { height, state, form, .. })) = queue.pop() {
            if state == ACCEPTED {
                return self.cfg.expand(&form);
            }
            if !seen.insert((height, state)) {
                continue;
            }
            for &Item { production, dot } in &self.states[state].kernel {
                let CfgProduction { left, right, .. } = &self.cfg.productions()[production];
                let state = self.states[stack[height - dot]].after(*left).unwrap_or(ACCEPTED);
                let form = [&form, &right[dot..]].concat();
                let length = self.cfg.length(&form);
                queue.push(Reverse(Continuation { length, height: height - dot + 1, state, form }));
            }
        }
        None
    }
}

impl IncrementalSearch for ConflictSearch<'_> {
    fn step(&mut self) -> Option<Vec<Symbol>> {
        let Reverse((_, pair)) = self.queue.pop()?;
        if pair.stacks.are_equal() && pair.wanted.is_none() {
            return self.finish(&pair);
        }
        let states = self.states;
        let tops = pair.stacks.tops().map(|top| &states[top]);
        for (side, top) in tops.iter().enumerate().skip(usize::from(pair.is_second_turn)) {
            for &Reduction { production, ref lookahead } in &top.reductions {
                if (side == 0 || pair.taken < Some(production))
                    && pair.wanted.is_none_or(|it| lookahead.contains(it))
                {
                    let taken = pair.taken.filter(|_| side == 0);
                    self.reduce(
                        ParserPair { is_second_turn: side == 1, taken, ..pair.clone() },
                        side,
                        production,
                    );
                }
            }
        }
        for &(symbol, first) in &tops[0].transitions {
            if pair.wanted.is_none_or(|it| it == symbol)
                && let Some(second) = tops[1].after(symbol)
            {
                let stacks = pair.stacks.shifted(symbol, [first, second]);
                self.push(ParserPair { stacks, is_second_turn: false, taken: None, wanted: None });
            }
        }
        None
    }

    fn is_finished(&self, memory: usize) -> bool {
        self.queue.is_empty() || self.seen.len() * Self::PAIR_BYTES > memory
    }
}
