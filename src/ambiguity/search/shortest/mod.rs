//! The shortest ambiguous sentence, by an A* search (Hart, Nilsson and Raphael, 1968) over pairs of
//! LR parsers.
//!
//! ```text
//! if x ·  else     a conflict: one parser reduces, and the other will shift     at least 4 tokens
//! if if x ·  else  the first can shift `else` only with another `if` below      at least 5
//! if if x else x · both reduce to one `s`, and their stacks are equal           5
//! ```
//!
//! The two parses of any ambiguous sentence part at a conflict, and have equal stacks again by the
//! end. Pairs are taken in the order of a lower bound on the length of their sentence, which is
//! exact once the stacks are equal. So the first such pair has a shortest sentence.
//!
//! Unlike [`conflicts`](super::conflicts), it reads one token at a time, so it seldom reaches a long
//! witness. Unlike [`enumerate`](super::enumerate), it never looks at the rest of a large grammar.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::stacks::{Sources, Stacks, sources};
use crate::ambiguity::model::weighted::WeightedCfg;
use crate::grammar::analysis::cfg::{Cfg, CfgProduction, Symbol};
use crate::grammar::analysis::lookahead::{Lookahead, TerminalSet};
use crate::grammar::analysis::lr::{Item, LrState, lalr};

/// What two parsers may do next.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Turn {
    /// The tokens that can come next, given the reductions since the last one.
    next: TerminalSet,
    /// Between two shifts the first parser makes all its reductions, and then the second.
    is_second: bool,
    /// The production that the first parser has reduced at the conflict. The second must do
    /// something else there: shift, or reduce a later one.
    taken: Option<usize>,
}

/// The cheapest way to make a sentence of what a stack holds.
struct Completion {
    /// How much that adds to the length.
    length: usize,
    /// The items that are finished, from the inside out. Only the last can start below the stack.
    items: Vec<Item>,
    /// How many symbols of that one lie below the stack.
    below: usize,
}

pub(super) struct ShortestSearch<'c> {
    cfg: &'c WeightedCfg,
    /// With this, to accept the input is a reduction, and can conflict with another.
    augmented: Cfg,
    states: Vec<LrState<TerminalSet>>,
    sources: Sources,
    /// For each state, the tokens before which it may stop reducing, to shift or to accept.
    stops: Vec<TerminalSet>,
    /// Every pair that has been queued. One is taken out when its turn comes.
    pairs: Vec<Option<(Stacks, Turn)>>,
    /// By the bound, and then by how much of it is still a guess.
    queue: BinaryHeap<Reverse<(usize, usize, usize)>>,
    /// The length of the shortest text that has led to each pair.
    seen: FxHashMap<([Vec<usize>; 2], Turn), usize>,
    /// The length of the [`Completion`] of each stack.
    bounds: FxHashMap<Vec<usize>, usize>,
    work: usize,
}

impl<'c> ShortestSearch<'c> {
    /// About the bytes that a unit of work takes.
    pub(super) const WORK_BYTES: usize = 24;
    /// The work of making a pair, besides a unit for each of its states and symbols.
    const PAIR_WORK: usize = 20;

    /// `None` if `goes_on`, which is asked with the work done on the automaton, says to stop; or if
    /// a production is empty, as a pair that has read nothing stands for a conflict.
    pub(super) fn new(cfg: &'c WeightedCfg, goes_on: &dyn Fn(usize) -> bool) -> Option<Self> {
        if cfg.productions().iter().any(|it| it.right.is_empty()) {
            return None;
        }
        let augmented = cfg.augmented();
        let states = lalr(&augmented, &|work, _| goes_on(work))?;
        let stops = |state: &LrState<TerminalSet>| {
            let mut stops = state.shifts(cfg);
            for accept in state.reductions.iter().filter(|it| is_accept(cfg, it.production)) {
                stops.add_all(&accept.lookahead);
            }
            stops
        };
        let mut search = ShortestSearch {
            cfg,
            augmented,
            sources: sources(&states),
            stops: states.iter().map(stops).collect(),
            states,
            pairs: Vec::new(),
            queue: BinaryHeap::new(),
            seen: FxHashMap::default(),
            bounds: FxHashMap::default(),
            work: 0,
        };
        for state in 0..search.states.len() {
            if !search.states[state].conflicts.is_empty() {
                search.enqueue_conflicts(state);
            }
        }
        Some(search)
    }

    /// Nothing is reduced yet, as a large grammar has many conflicts that are never reached.
    fn enqueue_conflicts(&mut self, state: usize) {
        for reduction in self.states[state].reductions.clone() {
            let mut rivals = self.stops[state].clone();
            for other in &self.states[state].reductions {
                if other.production > reduction.production {
                    rivals.add_all(&other.lookahead);
                }
            }
            let next = reduction.lookahead.shared_with(&rivals);
            if !next.is_empty() && !is_accept(self.cfg, reduction.production) {
                let CfgProduction { left, right, .. } =
                    &self.cfg.productions()[reduction.production];
                let bound = self.cfg.context_length(*left).saturating_add(self.cfg.length(right));
                let turn = Turn { next, is_second: false, taken: Some(reduction.production) };
                self.queue.push(Reverse((bound, bound, self.pairs.len())));
                self.pairs.push(Some((Stacks::at(state), turn)));
            }
        }
    }

    /// The work done so far, which is the same on any machine.
    pub(super) fn work(&self) -> usize {
        self.work
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.queue.is_empty()
    }

    /// Takes one step. No sentence with two derivations is shorter than the first that it returns.
    pub(super) fn step(&mut self) -> Option<Vec<Symbol>> {
        let Reverse((_, _, index)) = self.queue.pop()?;
        let (stacks, turn) = self.pairs[index].take().expect("a pair is queued once");
        match turn.taken {
            Some(taken) if stacks.symbols.is_empty() => self.reduce(&stacks, taken, &turn),
            _ if stacks.are_equal() => {
                // Any later sentence could be longer, even if this one is too long to write out.
                self.queue.clear();
                return self.sentence(&stacks);
            }
            _ => self.go_on(&stacks, turn),
        }
        None
    }

    fn go_on(&mut self, stacks: &Stacks, mut turn: Turn) {
        let tops = stacks.tops();
        if !turn.is_second {
            self.reduce_all(stacks, &turn);
            turn.next = turn.next.shared_with(&self.stops[tops[0]]);
            turn.is_second = true;
        }
        self.reduce_all(stacks, &turn);
        for token in turn.next.iter() {
            if let [Some(first), Some(second)] = tops.map(|top| self.states[top].after(token)) {
                let next = self.expected(first).shared_with(&self.expected(second));
                let turn = Turn { next, is_second: false, taken: None };
                self.push(stacks.shifted(token, [first, second]), turn);
            }
        }
    }

    /// The tokens before which a state has anything to do.
    fn expected(&self, state: usize) -> TerminalSet {
        let mut expected = self.stops[state].clone();
        for reduction in &self.states[state].reductions {
            expected.add_all(&reduction.lookahead);
        }
        expected
    }

    /// Makes each reduction that the parser whose turn it is can make.
    fn reduce_all(&mut self, stacks: &Stacks, turn: &Turn) {
        let top = stacks.tops()[usize::from(turn.is_second)];
        for at in 0..self.states[top].reductions.len() {
            let reduction = &self.states[top].reductions[at];
            let next = turn.next.shared_with(&reduction.lookahead);
            if !next.is_empty() && (!turn.is_second || turn.taken < Some(reduction.production)) {
                let taken = turn.taken.filter(|_| !turn.is_second);
                self.reduce(stacks, reduction.production, &Turn { next, taken, ..*turn });
            }
        }
    }

    fn reduce(&mut self, stacks: &Stacks, production: usize, turn: &Turn) {
        let (side, production) =
            (usize::from(turn.is_second), &self.augmented.productions()[production]);
        for reduced in stacks.clone().reduced(side, production, &self.states, &self.sources) {
            self.push(reduced, turn.clone());
        }
    }

    fn push(&mut self, stacks: Stacks, turn: Turn) {
        let [first, second] = &stacks.states;
        self.work += Self::PAIR_WORK + first.len() + second.len() + stacks.symbols.len();
        if turn.next.is_empty() {
            return;
        }
        let read = self.cfg.length(&stacks.symbols);
        let least = self.seen.entry((stacks.states.clone(), turn.clone())).or_insert(usize::MAX);
        if read < *least {
            *least = read;
            let rest = self.bound(first).max(self.bound(second));
            let guess = if stacks.are_equal() { 0 } else { rest.saturating_add(1) };
            self.queue.push(Reverse((read.saturating_add(rest), guess, self.pairs.len())));
            self.pairs.push(Some((stacks, turn)));
        }
    }

    fn bound(&mut self, stack: &[usize]) -> usize {
        if let Some(&bound) = self.bounds.get(stack) {
            return bound;
        }
        let bound = self.complete(stack).length;
        self.bounds.insert(stack.to_vec(), bound);
        bound
    }

    /// Dijkstra's algorithm. A place is a state, and how many of the stack's are left below it.
    fn complete(&mut self, stack: &[usize]) -> Completion {
        let height = stack.len() - 1;
        let mut queue = BinaryHeap::from([Reverse((0, height, stack[height], Vec::new()))]);
        let mut seen: FxHashSet<(usize, usize)> = FxHashSet::default();
        let mut best: Option<Completion> = None;
        while let Some(Reverse((length, height, state, items))) = queue.pop()
            && best.as_ref().is_none_or(|best| length < best.length)
        {
            if !seen.insert((height, state)) {
                continue;
            }
            for &item in &self.states[state].kernel {
                self.work += 1 + items.len();
                let CfgProduction { left, right, .. } =
                    &self.augmented.productions()[item.production];
                let length = length.saturating_add(self.cfg.length(&right[item.dot..]));
                let items = [&items[..], &[item]].concat();
                if let Some(start) = height.checked_sub(item.dot)
                    && let Some(next) = self.states[stack[start]].after(*left)
                {
                    queue.push(Reverse((length, start + 1, next, items)));
                    continue;
                }
                let below = item.dot.saturating_sub(height);
                let length = length
                    .saturating_add(self.cfg.length(&right[..below]))
                    .saturating_add(self.cfg.context_length(self.owner(item)));
                if best.as_ref().is_none_or(|best| length < best.length) {
                    best = Some(Completion { length, items, below });
                }
            }
        }
        best.expect("every state is on the way to a sentence")
    }

    /// The symbol of the grammar itself that an item's production derives from.
    fn owner(&self, item: Item) -> Symbol {
        self.cfg.productions().get(item.production).map_or(self.cfg.start(), |it| it.left)
    }

    fn sentence(&mut self, stacks: &Stacks) -> Option<Vec<Symbol>> {
        let Completion { items, below, .. } = self.complete(&stacks.states[0]);
        let outermost = *items.last()?;
        let mut form = self.augmented.productions()[outermost.production].right[..below].to_vec();
        form.extend(&stacks.symbols);
        form.extend(items.iter().flat_map(|item| item.rest(&self.augmented)));
        self.cfg.in_context(self.owner(outermost), &form)
    }
}

/// Whether this is the production that augmenting `cfg` adds.
fn is_accept(cfg: &Cfg, production: usize) -> bool {
    production == cfg.productions().len()
}

#[cfg(test)]
mod tests;
