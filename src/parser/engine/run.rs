//! The state of one call to `parse`: the input, the limits, and where the call stands.

use rustc_hash::FxHashSet;

use super::context::{Context, Nesting};
use super::position::Activation;
use super::search::Memo;
use super::search::guided::Guides;
use super::{Failures, Flow, Found, Halt, Lazy, Patience, Sink, Terminal, Want, is_real};
use crate::Limits;
use crate::error::END_OF_INPUT;
use crate::input::Source;
use crate::support::byte_set::{ByteSet, NextByte};
use crate::support::stack::with_room;

pub(crate) struct Run<'i> {
    pub(crate) input: Source<'i>,
    pub(crate) context: Context,
    pub(crate) failures: Failures,
    /// The calls of rules that may be left-recursive, outermost first.
    pub(super) activations: Vec<Activation>,
    /// Numbers the rounds of left recursion.
    rounds: usize,
    /// Counts the results that have been put in lists.
    pub(crate) collected: usize,
    pub(crate) patience: Patience,
    /// It uses charts, and remembers what it is asked twice. See [`Patience`].
    pub(crate) is_careful: bool,
    /// The whole parser [is predictive](super::Part::is_predictive), so no part is gone back into.
    pub(crate) is_predictive: bool,
    pub(super) guides: Guides,
    /// The rules that have been seen to call themselves before consuming anything.
    pub(super) recursed: FxHashSet<usize>,
    pub(super) memo: Memo,
    pub(crate) limits: Limits,
    /// Why and where the run was given up. From then on every step fails.
    pub(crate) halt: Option<(Halt, usize)>,
    /// The input's bytes, unless the run has a focus.
    peekable: &'i [u8],
    /// The same, if the input is text and steps are not counted.
    scannable: &'i [u8],
    scannable_below: usize,
    /// Zero once the run is given up, so that one test does for both.
    steps_left: u64,
    /// What was left when it was given up.
    steps_saved: u64,
    incomplete: usize,
    incomplete_by_end: Vec<usize>,
}

impl<'i> Run<'i> {
    pub(crate) fn new(input: Source<'i>, limits: Limits, failures: Failures) -> Self {
        let is_plain = input.is_text() && !failures.has_focus() && limits.steps.is_none();
        Run {
            input,
            peekable: if failures.has_focus() { &[] } else { input.bytes() },
            scannable: if is_plain { input.bytes() } else { &[] },
            scannable_below: if is_plain { input.length() + 1 } else { 0 },
            context: Context::default(),
            failures,
            activations: Vec::new(),
            rounds: 0,
            collected: 0,
            patience: Patience::ENDLESS,
            is_careful: false,
            is_predictive: false,
            guides: Guides::default(),
            recursed: FxHashSet::default(),
            memo: Memo::default(),
            limits,
            halt: None,
            steps_left: limits.steps.unwrap_or(u64::MAX),
            steps_saved: 0,
            incomplete: 0,
            incomplete_by_end: Vec::new(),
        }
    }

    /// Does `work`, and returns the failures, or why and where the run was given up.
    pub(crate) fn carry_out(
        mut self,
        work: &mut dyn FnMut(&mut Self),
    ) -> Result<Failures, (Halt, usize)> {
        with_room(|| work(&mut self));
        self.halt.map_or(Ok(self.failures), Err)
    }

    /// The next byte, or `None` where nothing may be skipped on the strength of it.
    #[inline]
    pub(crate) fn peek(&self, at: usize) -> Option<NextByte> {
        self.peek_byte(at).or_else(|| self.peek_further(at))
    }

    /// The usual case of [`Self::peek`]. `None` says nothing.
    #[inline]
    pub(crate) fn peek_byte(&self, at: usize) -> Option<NextByte> {
        self.peekable.get(at).map(|&byte| NextByte::from(byte))
    }

    #[inline]
    fn peek_further(&self, at: usize) -> Option<NextByte> {
        if self.failures.is_focus(at) {
            return None;
        }
        match self.input.byte_at(at) {
            Some(byte) => Some(NextByte::from(byte)),
            None => is_real(at).then_some(ByteSet::END),
        }
    }

    /// The input's bytes, or none if a scanner may not read them. It explains no failure, and takes
    /// no steps.
    #[inline]
    pub(crate) fn scannable(&self) -> &'i [u8] {
        self.scannable
    }

    /// Whether a scanner may run at `at`, which may be the end.
    #[inline]
    pub(super) fn may_scan(&self, at: usize) -> bool {
        at < self.scannable_below
    }

    /// Notes that `terminal` did not match at `at`.
    #[inline]
    pub(crate) fn miss<T>(&mut self, at: usize, terminal: &dyn Terminal) -> Option<T> {
        self.failures.reach(at);
        if self.failures.is_focus(at) {
            self.failures.miss(terminal, &self.context);
        }
        None
    }

    /// Gives the activation with this index a new round, in which nothing is remembered yet.
    pub(crate) fn next_round(&mut self, activation: usize) {
        self.rounds += 1;
        self.activations[activation].round = self.rounds;
    }

    /// Whether a failure at `at` belongs in the error that is being worked out.
    #[inline]
    pub(crate) fn is_listening(&self, at: usize) -> bool {
        self.failures.is_focus(at) && !self.context.muted
    }

    /// Whether the byte at `at` may be in `set`. If not, that is a failure there.
    #[inline]
    pub(crate) fn passes(&mut self, set: &ByteSet, at: usize) -> bool {
        let passes = match self.peek_byte(at) {
            Some(next) => set.contains(next),
            None => self.peek_further(at).is_none_or(|next| set.contains(next)),
        };
        if !passes {
            self.failures.reach(at);
        }
        passes
    }

    /// Notes that the error expects `name` at its focus.
    pub(crate) fn expect(&mut self, name: &str) {
        self.failures.expect(vec![name.to_string()], &self.context);
    }

    /// Whether a result of the whole parser that ends here is complete. If not, that is a failure.
    pub(crate) fn is_complete(&mut self, end: usize) -> bool {
        if end < self.input.length() {
            self.failures.reach(end);
            if self.is_listening(end) {
                self.expect(END_OF_INPUT);
            }
        }
        end == self.input.length()
    }

    /// Fast paths save steps. Under a step limit they are prepared at once, so that the answer does
    /// not depend on how often the parser has run before.
    #[inline]
    pub(crate) fn counts_steps(&self) -> bool {
        self.limits.steps.is_some()
    }

    /// What [`Self::admits`] will say, with nothing noted.
    pub(crate) fn may_admit(&self, want: &Want, end: usize) -> bool {
        self.peek(end).is_none_or(|next| want.follow.contains(next))
    }

    /// Whether a result that ends at `end` can lead anywhere.
    #[inline]
    pub(crate) fn admits(&mut self, want: &Want, end: usize) -> bool {
        if self.passes(&want.follow, end) {
            return true;
        }
        if want.follow == ByteSet::ONLY_END {
            self.count_incomplete(end);
        }
        false
    }

    /// Results dropped for being incomplete never reach a list, so its limit would never stop
    /// 2^200 of them. They are counted by end, since a long input has many harmless prefixes.
    pub(crate) fn count_incomplete(&mut self, end: usize) {
        self.incomplete += 1;
        if self.incomplete > self.limits.results {
            self.incomplete_by_end.resize(self.input.length() + 1, 0);
            self.incomplete_by_end[end] += 1;
            self.check_results(self.incomplete_by_end[end], end);
        }
    }

    #[inline]
    pub(crate) fn deliver(
        &mut self,
        value: Lazy,
        end: usize,
        want: &Want,
        sink: Sink<'_, 'i>,
    ) -> Flow {
        if self.admits(want, end) { sink(self, value, end) } else { self.flow() }
    }

    #[inline]
    pub(crate) fn deliver_found(
        &mut self,
        found: Found<Lazy>,
        want: &Want,
        sink: Sink<'_, 'i>,
    ) -> Flow {
        match found {
            Some((value, end)) => self.deliver(value, end, want, sink),
            None => self.flow(),
        }
    }

    /// Runs `each` in the context `inner`, and `sink` in the present one.
    pub(crate) fn within(
        &mut self,
        inner: Context,
        sink: Sink<'_, 'i>,
        each: &mut dyn FnMut(&mut Self, Sink<'_, 'i>) -> Flow,
    ) -> Flow {
        let outer = std::mem::replace(&mut self.context, inner);
        let mut leave = |run: &mut Self, value: Lazy, end: usize| {
            let inner = std::mem::replace(&mut run.context, outer);
            run.toil(end);
            let flow =
                if run.is_halted() { Flow::Break(()) } else { with_room(|| sink(run, value, end)) };
            run.context = inner;
            flow
        };
        let flow = with_room(|| each(self, &mut leave));
        self.context = outer;
        flow
    }

    /// Spends one step. False means that the run is over.
    #[inline]
    pub(crate) fn step(&mut self, at: usize) -> bool {
        if self.steps_left == 0 {
            self.give_up(Halt::Steps(self.limits.steps.unwrap_or(u64::MAX)), at);
            return false;
        }
        self.steps_left -= 1;
        true
    }

    /// Spends one step on a nested call. False means that the run is over.
    #[inline]
    pub(crate) fn step_into(&mut self, nesting: Nesting, at: usize) -> bool {
        if nesting.depth.max(nesting.stalled) > self.limits.depth {
            let reason =
                if nesting.depth > self.limits.depth { Halt::Depth } else { Halt::Stalled };
            self.give_up(reason(self.limits.depth), at);
        }
        self.step(at)
    }

    /// Counts a rule called at `at` into the context. False means that the run is over.
    #[inline(always)]
    pub(crate) fn enter_rule(&mut self, at: usize) -> bool {
        self.toil(at);
        let moved = self.context.rules.move_to(self.offset(at));
        self.context.rules.depth += usize::from(moved);
        self.step_into(self.context.rules, at)
    }

    /// The context inside a rule called at `at`. `None` means that the run is over.
    pub(crate) fn rule_context(&mut self, at: usize) -> Option<Context> {
        let outer = self.context;
        self.enter_rule(at).then(|| std::mem::replace(&mut self.context, outer))
    }

    /// Gives up if a list of `count` results is too long. False means that it was.
    pub(crate) fn check_results(&mut self, count: usize, at: usize) -> bool {
        self.collected += 1;
        let reason = if count > self.limits.results {
            Halt::Results(self.limits.results)
        } else if !self.patience.allows_list(count) {
            Halt::Impatient
        } else {
            return true;
        };
        self.give_up(reason, at);
        false
    }

    #[cold]
    pub(crate) fn give_up(&mut self, reason: Halt, at: usize) {
        let offset = self.offset(at);
        self.halt.get_or_insert((reason, offset));
        self.steps_saved += std::mem::take(&mut self.steps_left);
    }

    /// Takes the run up again, if it was given up for a reason that [calls for a chart](Halt::calls_for_chart).
    pub(super) fn resume(&mut self) -> bool {
        let resumes = self.halt.take_if(|(reason, _)| reason.calls_for_chart()).is_some();
        if resumes {
            self.steps_left = std::mem::take(&mut self.steps_saved);
        }
        resumes
    }

    /// Tells a part that was stopped from one that has no result.
    #[inline]
    pub(crate) fn is_halted(&self) -> bool {
        self.halt.is_some()
    }

    #[inline]
    pub(crate) fn flow(&self) -> Flow {
        if self.is_halted() { Flow::Break(()) } else { Flow::Continue(()) }
    }
}
