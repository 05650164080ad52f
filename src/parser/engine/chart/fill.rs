//! Makes the calls and their matches, from left to right.

use std::collections::BTreeMap;

use super::forms::{Form, FormId, Forms};
use super::table::{CallId, CallTable, FormCall, FormMatch, Listener, MatchId, Role};
use crate::parser::engine::{Halt, Part, Run, Shape, Wrapper};

/// Runs the leaves, which the chart can't see into.
pub(crate) trait Leaves {
    /// Gives `found` the end of each result of `part`.
    fn ends(&self, part: &Part, run: &mut Run<'_>, at: usize, found: &mut dyn FnMut(usize));
    fn has_result(&self, part: &Part, run: &mut Run<'_>, at: usize) -> bool;
    /// Where the greedy repetition of `item` ends.
    fn end_of_run(&self, item: &Part, run: &mut Run<'_>, at: usize) -> Option<usize>;
}

/// Which results of the whole parser are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    /// Those that end at the end of the input.
    Complete,
    /// Those that end no further than this.
    UpTo(usize),
}

enum Task {
    Start(CallId),
    Announce(MatchId),
}

pub(super) struct TableFiller<'f, 'i> {
    forms: &'f Forms,
    leaves: &'f dyn Leaves,
    run: &'f mut Run<'i>,
    table: CallTable,
    at: usize,
    tasks: Vec<Task>,
    /// For each form, its latest call, and whether an empty match of that has been announced.
    latest: Vec<Option<(CallId, bool)>>,
    /// The leaves that end further on, once for each result.
    pending: BTreeMap<usize, Vec<CallId>>,
    /// While an error is worked out: for each call, the innermost open bracket around it.
    brackets: Vec<Option<u32>>,
    listeners: usize,
    splits: u64,
}

impl<'f, 'i> TableFiller<'f, 'i> {
    /// `None` means that the run is over.
    pub(super) fn fill(
        forms: &'f Forms,
        leaves: &'f dyn Leaves,
        run: &'f mut Run<'i>,
        at: usize,
        horizon: usize,
    ) -> Option<CallTable> {
        if u32::try_from(run.input.length()).is_err() {
            run.give_up(Halt::Memory(run.limits.memory), at);
        }
        let (table, latest) = (CallTable::default(), vec![None; forms.count()]);
        let (tasks, pending, brackets) = Default::default();
        let mut filler = TableFiller {
            forms,
            leaves,
            run,
            table,
            at,
            tasks,
            latest,
            pending,
            brackets,
            listeners: 0,
            splits: 0,
        };
        filler.call(forms.root(), None);
        filler.finish_position(0)?;
        while let Some((end, calls)) = filler.pending.pop_first().filter(|(end, _)| *end <= horizon)
        {
            let first = filler.table.matches.len();
            filler.at = end;
            calls.into_iter().rev().for_each(|call| filler.end_leaf(call));
            filler.finish_position(first)?;
        }
        Some(filler.table)
    }

    fn finish_position(&mut self, first_match: usize) -> Option<()> {
        while let Some(task) = self.tasks.pop().filter(|_| !self.run.is_halted()) {
            match task {
                Task::Start(call) => self.start(call),
                Task::Announce(found) => self.announce(found),
            }
        }
        self.table.positions.push(first_match as u32..self.table.matches.len() as u32);
        let limits = self.run.limits;
        // Ids have 32 bits, whatever the limit is.
        if self.table.size(self.listeners) as u64 > (limits.memory as u64).min(u64::MAX >> 28) {
            self.run.give_up(Halt::Memory(limits.memory), self.at);
        }
        if self.splits > limits.splits {
            self.run.give_up(Halt::Splits(limits.splits), self.at);
        }
        (!self.run.is_halted()).then_some(())
    }

    fn call(&mut self, form: FormId, caller: Option<CallId>) -> (CallId, bool) {
        match self.latest[form.index()] {
            Some((call, has_ended)) if self.table[call].start as usize == self.at => {
                (call, has_ended)
            }
            _ => {
                let call = CallId(self.table.calls.len() as u32);
                let (start, listeners) = (self.at as u32, Default::default());
                self.table.calls.push(FormCall { form, start, listeners, last: None });
                if self.run.failures.has_focus() {
                    let outer = self.run.context.bracket;
                    self.brackets.push(caller.map_or(outer, |it| self.brackets[it.0 as usize]));
                }
                self.tasks.push(Task::Start(call));
                *self.latest[form.index()].insert((call, false))
            }
        }
    }

    fn listen(&mut self, form: FormId, listener: Listener) {
        if !self.run.passes(self.forms.guard(form), self.at) {
            return;
        }
        let (call, has_ended) = self.call(form, Some(listener.parent));
        self.table[call].listeners.push(listener);
        self.listeners += 1;
        if let Some(empty) = self.table[call].last.filter(|_| has_ended) {
            self.tell(listener, empty, true);
        }
    }

    fn start(&mut self, call: CallId) {
        let (forms, at) = (self.forms, self.at);
        let last = Listener { parent: call, role: Role::Last { after: None } };
        let outer = self.run.context.bracket;
        self.run.context.bracket = self.brackets.get(call.0 as usize).copied().flatten();
        match forms.get(self.table[call].form) {
            _ if !self.run.step(at) => {}
            // A label speaks for all that is inside it, and nothing can get beyond the focus.
            Form::Named { part, .. } if self.run.failures.is_focus(at) => self.run_leaf(call, part),
            Form::Named { part, inner } => {
                if let Shape::Same(_, Wrapper::Brackets) = part.shape()
                    && self.run.failures.has_focus()
                {
                    self.brackets[call.0 as usize] = self.run.failures.open_bracket(at, part);
                }
                self.listen(*inner, last);
            }
            Form::Leaf(part) => self.run_leaf(call, part),
            Form::Greedy(item) => {
                let end = self.leaves.end_of_run(item, self.run, at);
                end.into_iter().for_each(|end| self.schedule(call, end));
            }
            Form::Empty => self.end_leaf(call),
            Form::Any(alternatives) => {
                self.run.failures.reach(at);
                // Backwards, so that they start in order, and errors list them in order.
                alternatives.iter().rev().for_each(|&form| self.listen(form, last));
            }
            Form::OrElse { test, preferred, fallback } => {
                let is_preferred = self.leaves.has_result(test, self.run, at);
                self.listen(if is_preferred { *preferred } else { *fallback }, last);
            }
            Form::Pair { first, .. } => {
                self.listen(*first, Listener { parent: call, role: Role::First })
            }
        }
        self.run.context.bracket = outer;
    }

    fn run_leaf(&mut self, call: CallId, part: &Part) {
        let mut ends: smallvec::SmallVec<[usize; 2]> = Default::default();
        self.leaves.ends(part, self.run, self.at, &mut |end| ends.push(end));
        ends.into_iter().for_each(|end| self.schedule(call, end));
    }

    fn schedule(&mut self, call: CallId, end: usize) {
        if end == self.at {
            self.end_leaf(call);
        } else {
            self.pending.entry(end).or_default().push(call);
        }
    }

    fn end_leaf(&mut self, call: CallId) {
        if let Some(known) = self.end(call) {
            *self.table.repeats.entry(known).or_insert(1) += 1;
        }
    }

    /// Notes that `call` ends here. Returns the match if that was known.
    #[inline]
    fn end(&mut self, call: CallId) -> Option<MatchId> {
        let (shorter, end) = (self.table[call].last, self.at as u32);
        if let Some(known) = shorter.filter(|&last| self.table[last].end == end) {
            return Some(known);
        }
        let found = MatchId(self.table.matches.len() as u32);
        self.table.matches.push(FormMatch { call, end, shorter });
        self.table[call].last = Some(found);
        self.tasks.push(Task::Announce(found));
        None
    }

    fn announce(&mut self, found: MatchId) {
        let call = self.table[found].call;
        let is_empty = self.table[call].start as usize == self.at;
        if is_empty {
            self.latest[self.table[call].form.index()] = Some((call, true));
        } else if self.table.tail_parent(call).is_some() {
            let top = self.table.top(call);
            self.end(top);
            return;
        }
        // Those who come to listen from now on are told by `listen`.
        let count = self.table[call].listeners.len();
        self.splits += count as u64;
        for index in 0..count {
            self.tell(self.table[call].listeners[index], found, is_empty);
        }
    }

    #[inline]
    fn tell(&mut self, Listener { parent, role }: Listener, found: MatchId, is_empty: bool) {
        match role {
            Role::First => {
                if let Form::Pair { second, .. } = *self.forms.get(self.table[parent].form) {
                    self.listen(
                        second,
                        Listener { parent, role: Role::Last { after: Some(found) } },
                    );
                }
            }
            Role::Last { .. } if is_empty && self.forms.must_consume(self.table[parent].form) => {}
            Role::Last { .. } => {
                self.end(parent);
            }
        }
    }
}
