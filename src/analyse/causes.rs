//! Finds out why each conflict is there. Cheap methods go first, and each is sound on its own.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::automata::{Automata, Cell, State, cells};
use super::forks::forks;
use super::predict::Clash;
use super::report::ConflictCause;
use super::terminals::Texts;
use super::written::Written;
use crate::ambiguity::search::clock::Clock;
use crate::ambiguity::search::conflicts::ConflictSearch;
use crate::ambiguity::search::incremental::IncrementalSearch;
use crate::ambiguity::{Search, Verdict};
use crate::grammar::analysis::cfg::Symbol;
use crate::grammar::analysis::first_follow::FirstSets;
use crate::grammar::analysis::lookahead::{Lookahead, StringSet, TerminalLookahead};
use crate::grammar::analysis::lr::{Item, canonical};
use crate::{Grammar, Limits, Multiplicity};

/// The bytes that the search for one conflict's witness may take, in each round.
const ROUNDS: [usize; 3] = [1 << 20, 16 << 20, 200 << 20];
/// The sentences that are tried for one conflict in one round.
const MOST_SENTENCES: usize = 20;
/// The work on the sets or the automaton for two or three tokens of lookahead.
const MOST_WORK: usize = 5_000_000;

/// From a state or a nonterminal, and a token, to the cause. What is missing is undecided.
pub(super) type Causes = FxHashMap<(usize, Symbol), ConflictCause>;

pub(super) struct Inquiry<'a> {
    written: &'a Written,
    automata: &'a Automata,
    clashes: &'a [Clash],
    search: &'a Search,
    clock: Clock,
    /// With its declarations, but none of the user's filters: what the table parses.
    declared: Grammar,
    pub(super) lr: Causes,
    pub(super) ll: Causes,
}

impl<'a> Inquiry<'a> {
    pub(super) fn run(
        written: &'a Written,
        automata: &'a Automata,
        clashes: &'a [Clash],
        search: &'a Search,
    ) -> Inquiry<'a> {
        let declared = match written.grammar.definition.declarations {
            _ if !written.grammar.is_filtered()
                && written.grammar.definition.operands.is_empty() =>
            {
                written.grammar.clone()
            }
            None => written.grammar.clone().without_filters(),
            Some(_) => written.grammar.clone().edited(|definition| {
                definition.filters.clear();
                definition.declarations.iter_mut().for_each(|it| it.is_glr = false);
            }),
        };
        let (lr, ll, clock) = (Causes::default(), Causes::default(), Clock::start(search));
        let mut inquiry = Inquiry { written, automata, clashes, search, clock, declared, lr, ll };
        inquiry.find_merging();
        inquiry.find_witnesses(ROUNDS[0]);
        for k in [2, 3] {
            inquiry.try_lr(k);
        }
        inquiry.find_witnesses(ROUNDS[1]);
        for k in [2, 3] {
            inquiry.try_ll(k);
        }
        inquiry.try_proof();
        inquiry.find_witnesses(ROUNDS[2]);
        inquiry
    }

    fn may_go_on(&self, work: usize) -> bool {
        work <= MOST_WORK.min(self.search.memory / 8) && !self.clock.is_late()
    }

    fn open_cells(&self) -> Vec<&'a Cell> {
        let is_open = |it: &&Cell| !self.lr.contains_key(&(it.state, it.token));
        self.automata.cells.iter().filter(is_open).collect()
    }

    fn kernel(&self, cell: &Cell) -> &'a [Item] {
        &self.automata.settled[cell.state].kernel
    }

    fn find_merging(&mut self) {
        let Some(split): Option<&Vec<State>> = self.automata.split.as_ref() else { return };
        let left = cells(&self.written.cfg, split).into_iter();
        let left: FxHashSet<(&[Item], Symbol)> =
            left.map(|it| (&split[it.state].kernel[..], it.token)).collect();
        for cell in self.open_cells() {
            if !left.contains(&(self.kernel(cell), cell.token)) {
                self.lr.insert((cell.state, cell.token), ConflictCause::Merging);
            }
        }
    }

    fn find_witnesses(&mut self, memory: usize) {
        let open = self.open_cells();
        if open.is_empty() || self.clock.is_late() {
            return;
        }
        let (cfg, states) = (&self.written.cfg, &self.automata.settled);
        let declared = self.declared.clone();
        let texts = Texts::new(&declared, &self.written.terminals);
        let mut search = ConflictSearch::idle(cfg, states);
        for cell in open {
            search.aim(cell.state, cell.token);
            let mut tried = 0;
            while !self.lr.contains_key(&(cell.state, cell.token))
                && tried < MOST_SENTENCES
                && !search.is_finished(memory.min(self.search.memory))
                && !self.clock.is_late()
            {
                let Some(sentence) = search.step() else { continue };
                tried += 1;
                self.submit(&sentence, &texts);
            }
        }
    }

    /// If the real parser finds two parses, blames each cell at which the table has a fork.
    fn submit(&mut self, sentence: &[Symbol], texts: &Texts<'_>) {
        let forks = forks(&self.written.cfg, &self.automata.settled, sentence);
        if forks.iter().all(|it| self.lr.contains_key(&it.lr)) {
            return;
        }
        let Some(text) = texts.of(sentence) else { return };
        let limits = Limits::default().memory(self.search.memory);
        let forest = self.declared.parse_with(&text, limits, &self.search.progress);
        if !forest.is_ok_and(|it| it.multiplicity() == Multiplicity::Many) {
            return;
        }
        for fork in forks {
            self.lr.entry(fork.lr).or_insert_with(|| ConflictCause::Ambiguity(text.clone()));
            if let Some(cell) = fork.ll {
                self.ll.entry(cell).or_insert_with(|| ConflictCause::Ambiguity(text.clone()));
            }
        }
    }

    /// A cell needs `k` tokens if its reductions have no conflict in any LR(k) state with its items.
    fn try_lr(&mut self, k: usize) {
        let (cfg, open) = (&self.written.cfg, self.open_cells());
        let basis = StringSet::basis(cfg.terminal_count(), k).filter(|_| !open.is_empty());
        let Some(states) = basis.and_then(|it| canonical(cfg, it, &|work, _| self.may_go_on(work)))
        else {
            return;
        };
        let mut left: FxHashSet<(&[Item], usize)> = FxHashSet::default();
        for state in &states {
            left.extend(state.conflicts.iter().map(|it| (&state.kernel[..], it.reduce)));
        }
        for cell in open {
            if !cell.reductions.iter().any(|&it| left.contains(&(self.kernel(cell), it))) {
                self.lr.insert((cell.state, cell.token), ConflictCause::Lookahead(Some(k)));
            }
        }
    }

    /// The test for strong LL(k), on the strings that start with each cell's token.
    fn try_ll(&mut self, k: usize) {
        let cfg = &self.written.cfg;
        let Some(basis) = StringSet::basis(cfg.terminal_count(), k) else { return };
        // A set can have a string for each k terminals, and making one can't be interrupted.
        if self.clashes.is_empty() || cfg.terminal_count().saturating_pow(k as u32) > MOST_WORK / 50
        {
            return;
        }
        let mut work = 0;
        let mut spend = |more: usize| {
            work += more;
            self.may_go_on(work)
        };
        let Some(first) = FirstSets::within(cfg, basis, &mut spend) else { return };
        let Some(follow) = first.follow_sets_within(cfg, &mut spend) else { return };
        let mut ahead: FxHashMap<usize, StringSet> = FxHashMap::default();
        let mut decided: Vec<&Clash> = Vec::new();
        for clash in self.clashes {
            let mut sets: Vec<StringSet> = Vec::new();
            for &production in &clash.productions {
                let right = &cfg.productions()[production].right;
                let set =
                    ahead.entry(production).or_insert_with(|| first.of(right, &follow[clash.left]));
                if !spend(set.size() / 16 + clash.productions.len()) {
                    break;
                }
                sets.push(set.starting_with(clash.token));
            }
            if sets.len() < clash.productions.len() {
                break;
            }
            if sets.iter().array_combinations().all(|[a, b]| a.least_shared(b).is_none()) {
                decided.push(clash);
            }
        }
        for clash in decided {
            self.ll.entry((clash.left, clash.token)).or_insert(ConflictCause::Lookahead(Some(k)));
        }
    }

    /// If the whole grammar is unambiguous, no conflict is an ambiguity.
    fn try_proof(&mut self) {
        if self.lr.values().any(|it| matches!(it, ConflictCause::Ambiguity(_))) {
            return;
        }
        let open = self.open_cells();
        if !open.is_empty() {
            let time = self.clock.time_left() / 2;
            let search = self.search.clone().timeout(time).shortening(std::time::Duration::ZERO);
            // A lexer can hide an ambiguity of the tokens, which no lookahead would resolve.
            if !self.written.is_exact
                || self.declared.has_lexer()
                || self.clock.is_late()
                || !matches!(self.declared.check(&search), Verdict::Unambiguous(_))
            {
                return;
            }
        }
        for cell in open {
            self.lr.insert((cell.state, cell.token), ConflictCause::Lookahead(None));
        }
        // An LL parser knows nothing of what the declarations settle.
        for clash in self.clashes.iter().filter(|_| self.automata.settled_count == 0) {
            self.ll.entry((clash.left, clash.token)).or_insert(ConflictCause::Lookahead(None));
        }
    }
}
