//! When to give up plain backtracking.
//!
//! Backtracking is the quickest way for most parsers, and takes exponential time for some. So a run
//! starts out with an allowance of effort, and earns more as it gets further into the input. If it
//! uses that up, it is started again as a *careful* run, which takes polynomial time.

use super::{Halt, Run};

#[derive(Clone, Copy)]
pub(crate) struct Patience {
    left: u64,
    /// What each byte or token earns.
    rate: u64,
    /// The offset up to which that has been earned.
    paid_to: usize,
    /// The furthest position so far. Signed, so that virtual ones never count.
    reached: isize,
    /// A list with more results than this ends the run too.
    longest_list: usize,
}

impl Patience {
    pub(crate) const ENDLESS: Patience = Patience::new(u64::MAX, 0);
    pub(crate) const USUAL: Patience = Patience::new(20_000, 100);
    /// For a last try, when a chart would be too large.
    pub(crate) const LONG: Patience = Patience::new(1_000_000, 200);

    const fn new(left: u64, rate: u64) -> Patience {
        Patience { left, rate, paid_to: 0, reached: 0, longest_list: usize::MAX }
    }

    /// For a first try at listing every result. With more results than places to end, a part is
    /// ambiguous, and a chart lets the readings share their work.
    pub(crate) fn stop_at_ambiguity(&mut self, input_length: usize) {
        /// Backtracking finds this many before a chart is ready.
        const FEW: usize = 64;
        if self.rate == Patience::USUAL.rate {
            self.longest_list = input_length + FEW;
        }
    }

    pub(super) fn allows_list(&self, count: usize) -> bool {
        count <= self.longest_list
    }

    /// How many results to compute ahead, if `enough` are wanted. It is usually more, so that an
    /// unambiguous part is not run twice. On a last try, laziness is the only hope.
    pub(crate) fn batch(&self, enough: usize) -> usize {
        if self.rate == Patience::LONG.rate { enough } else { enough.max(1024) }
    }

    /// For one part of a careful run, which starts at `at`.
    pub(super) fn short(at: usize) -> Patience {
        Patience { paid_to: at, ..Patience::new(200, 20) }
    }
}

impl Run<'_> {
    /// Spends a unit of effort: a call, an alternative, or a result that is handed on.
    #[inline]
    pub(crate) fn toil(&mut self, at: usize) {
        self.patience.reached = self.patience.reached.max(at.cast_signed());
        self.patience.left -= 1;
        if self.patience.left == 0 {
            self.renew_patience(at);
        }
    }

    #[cold]
    fn renew_patience(&mut self, at: usize) {
        let reached = self.patience.reached.cast_unsigned();
        let Patience { rate, paid_to, .. } = self.patience;
        if reached > paid_to {
            self.patience.left = rate * (reached - paid_to) as u64;
            self.patience.paid_to = reached;
        } else {
            self.patience = Patience::ENDLESS;
            self.give_up(Halt::Impatient, at);
        }
    }
}
