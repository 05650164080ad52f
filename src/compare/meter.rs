//! Counts work, so that an attempt ends at the same point on every machine.

use crate::ambiguity::search::clock::Clock;

impl Clock {
    /// A step of work is about ten nanoseconds, and takes at most a few bytes.
    pub(super) fn meter(&self, steps: usize) -> Meter<'_> {
        Meter { clock: self, left: steps }
    }
}

pub(super) struct Meter<'c> {
    clock: &'c Clock,
    left: usize,
}

impl Meter<'_> {
    /// `None` once the work or the time is used up.
    pub(super) fn spend(&mut self, steps: usize) -> Option<()> {
        const BETWEEN_LOOKS: usize = 1 << 14;
        let before = self.left;
        self.left = before.saturating_sub(steps);
        if before / BETWEEN_LOOKS != self.left / BETWEEN_LOOKS && self.clock.is_late() {
            self.left = 0;
        }
        (self.left > 0).then_some(())
    }
}
