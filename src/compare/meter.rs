//! Counts work, so that an attempt ends at the same point on every machine.

use crate::Progress;
use crate::ambiguity::Search;
use crate::support::Instant;

/// When all attempts must end.
#[derive(Clone)]
pub(super) struct Clock {
    deadline: Option<Instant>,
    progress: Progress,
}

impl Clock {
    pub(super) fn start(search: &Search) -> Clock {
        Clock {
            deadline: Instant::now().checked_add(search.timeout),
            progress: search.progress.clone(),
        }
    }

    pub(super) fn is_late(&self) -> bool {
        self.progress.is_cancelled() || self.deadline.is_some_and(|it| Instant::now() >= it)
    }

    /// `search`, with the time that is left.
    pub(super) fn rest_of(&self, search: &Search) -> Search {
        let rest = self.deadline.map(|it| it.saturating_duration_since(Instant::now()));
        search.clone().timeout(rest.unwrap_or(search.timeout))
    }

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
