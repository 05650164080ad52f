//! Proves that one network has all the strings of another.
//!
//! The larger network is run as a pushdown automaton. The *summary* of a string is a set of things
//! that reading it can do to the top of the stack. With `S → a S b | ε`:
//!
//! ```text
//! a       S ⇒ S B          b       B ⇒ ε          a b, a a b b, …       S ⇒ ε
//! ```
//!
//! Summaries compose as strings do. If only effects up to some depth are kept, there are finitely
//! many, so those of all the strings of the smaller network can be worked out. The proof is done if
//! each has the effect that accepts. A summary that has all the effects of another can only do
//! better, so only the least are followed (De Wulf, Doyen, Henzinger and Raskin, *Antichains: a new
//! algorithm for checking universality of finite automata*, 2006).
//!
//! Some depth is enough wherever the two stacks grow and shrink together, as they do for regular
//! languages, for brackets, and for simple deterministic grammars.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::machine::{Machine, Summary};
use super::network::{Network, callee};
use crate::ambiguity::search::clock::Clock;
use crate::compare::meter::Meter;
use crate::grammar::analysis::cfg::Symbol;

/// A longer string is of no use as a witness, and may be the start of exponential growth.
const LONGEST: usize = 5000;

pub(super) enum Inclusion {
    Holds,
    FailsOn(Vec<Symbol>),
    Open,
}

/// A summary, and a string that has it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Known {
    length: usize,
    string: Vec<Symbol>,
    summary: Summary,
}

/// A point of the smaller network.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Point {
    /// One past the last stands for the start where it is not called, and the whole stack is known.
    automaton: usize,
    /// `None` after its end.
    state: Option<usize>,
}

struct Run<'r, 'c> {
    small: &'r Network,
    machine: &'r Machine,
    depth: usize,
    /// Keep only what all the summaries at a point share. That is quick, and often enough.
    keeps_one: bool,
    known: FxHashMap<Point, Vec<Rc<Known>>>,
    /// For each automaton, the points that call it, with the state that they go on in.
    callers: Vec<Vec<(Point, usize)>>,
    pending: BinaryHeap<Reverse<(Rc<Known>, Point)>>,
    meter: Meter<'c>,
}

pub(super) fn include(
    small: &Network,
    large: &Network,
    depth: usize,
    clock: &Clock,
    work: usize,
) -> Inclusion {
    let Some(machine) = Machine::new(large) else { return Inclusion::Open };
    for keeps_one in [true, false] {
        let (known, callers, pending) = Default::default();
        let run = Run {
            small,
            machine: &machine,
            depth,
            keeps_one,
            known,
            callers,
            pending,
            meter: clock.meter(work),
        };
        match run.first_unaccepted() {
            Some(None) => return Inclusion::Holds,
            Some(Some(string))
                if !keeps_one
                    && machine.accepts(&string, &mut clock.meter(8 * work)) == Some(false) =>
            {
                return Inclusion::FailsOn(string);
            }
            _ => {}
        }
    }
    Inclusion::Open
}

impl Run<'_, '_> {
    /// The shortest string whose summary does not accept, if there is one; `None` if the work runs out.
    fn first_unaccepted(mut self) -> Option<Option<Vec<Symbol>>> {
        let (small, top) = (self.small, self.small.automata.len());
        let states = |automaton: usize| &small.automata[automaton % top].states;
        self.callers = vec![Vec::new(); top];
        for automaton in 0..=top {
            for (state, own) in states(automaton).iter().enumerate() {
                for (called, to) in own.moves.iter().filter_map(|&(it, to)| Some((callee(it)?, to)))
                {
                    self.callers[called].push((Point { automaton, state: Some(state) }, to));
                }
            }
        }
        for automaton in
            (0..=top).filter(|&it| it == top || !self.callers[it].is_empty()).collect::<Vec<_>>()
        {
            let summary = if automaton == top { self.machine.start() } else { Summary::identity() };
            let known = Rc::new(Known { length: 0, string: Vec::new(), summary });
            self.pending.push(Reverse((known, Point { automaton, state: Some(0) })));
        }
        while let Some(Reverse((known, point))) = self.pending.pop() {
            let Some(known) = self.admit(point, known)? else { continue };
            let end = |automaton: usize| Point { automaton, state: None };
            let Some(state) = point.state else {
                if point.automaton == top && !known.summary.accepts() {
                    return Some(Some(known.string.clone()));
                }
                for (caller, to) in self.callers.get(point.automaton).cloned().unwrap_or_default() {
                    for before in self.known.get(&caller).cloned().unwrap_or_default() {
                        self.extend(&before, &known.string, &known.summary, caller.automaton, to)?;
                    }
                }
                continue;
            };
            let state = &states(point.automaton)[state];
            if state.is_final {
                self.pending.push(Reverse((Rc::clone(&known), end(point.automaton))));
            }
            for &(letter, to) in &state.moves {
                let Some(called) = callee(letter) else {
                    self.extend(
                        &known,
                        &[letter],
                        self.machine.of_letter(letter),
                        point.automaton,
                        to,
                    )?;
                    continue;
                };
                for inner in self.known.get(&end(called)).cloned().unwrap_or_default() {
                    self.extend(&known, &inner.string, &inner.summary, point.automaton, to)?;
                }
            }
        }
        Some(None)
    }

    /// Records what is `new` at a point, and returns what must be followed on from there.
    fn admit(&mut self, point: Point, mut new: Rc<Known>) -> Option<Option<Rc<Known>>> {
        let least = self.known.entry(point).or_default();
        self.meter.spend(10 + least.len() * 8 + new.summary.len())?;
        if least.iter().any(|old| new.summary.covers(&old.summary)) {
            return Some(None);
        }
        if let Some(old) = least.pop_if(|_| self.keeps_one) {
            let summary = old.summary.shared_with(&new.summary);
            new = Rc::new(Known { summary, string: Vec::new(), length: new.length });
        }
        least.retain(|old| !old.summary.covers(&new.summary));
        least.push(Rc::clone(&new));
        Some(Some(new))
    }

    fn extend(
        &mut self,
        before: &Known,
        string: &[Symbol],
        summary: &Summary,
        automaton: usize,
        to: usize,
    ) -> Option<()> {
        let is_whole_stack = automaton == self.small.automata.len();
        let summary = self.machine.compose(
            &before.summary,
            summary,
            self.depth,
            is_whole_stack,
            &mut self.meter,
        )?;
        let string = [&before.string[..], string].concat();
        self.meter
            .spend(20 + string.len() + 8 * summary.len())
            .filter(|()| string.len() <= LONGEST)?;
        let known = Known { length: string.len(), string, summary };
        self.pending.push(Reverse((Rc::new(known), Point { automaton, state: Some(to) })));
        Some(())
    }
}
