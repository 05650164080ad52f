//! The settings of a search.

use std::time::Duration;

use crate::support::Instant;
use crate::{Limits, Progress};

/// How hard to look.
#[derive(Clone, Debug)]
#[must_use]
pub struct Search {
    pub(crate) timeout: Duration,
    /// The time-out was asked for. Otherwise a search on a parser has none.
    is_timed: bool,
    work: Option<u64>,
    pub(crate) shortening: Duration,
    pub(crate) seed: u64,
    pub(crate) memory: usize,
    pub(crate) progress: Progress,
    pub(crate) is_on_one_thread: bool,
}

impl Default for Search {
    fn default() -> Self {
        Search {
            timeout: Duration::from_secs(10),
            is_timed: false,
            work: None,
            shortening: Duration::from_secs(1),
            seed: 0,
            memory: Limits::default().memory,
            progress: Progress::default(),
            is_on_one_thread: false,
        }
    }
}

impl Search {
    /// The time after which the answer is "unknown". The default is 10 seconds for a grammar, and
    /// none for a parser.
    pub fn timeout(self, timeout: Duration) -> Self {
        Search { timeout, is_timed: true, ..self }
    }

    /// How much a search on a [`Parser`](crate::Parser) may do, in small steps that are the same on
    /// any machine. The default is 10,000,000; or with a time-out, 2,000,000 for each second of it.
    pub fn work(self, work: u64) -> Self {
        Search { work: Some(work), ..self }
    }

    pub(crate) fn work_for_parsers(&self) -> u64 {
        let by_time = u64::try_from(self.timeout.as_micros() * 2).unwrap_or(u64::MAX);
        self.work.unwrap_or(if self.is_timed { by_time } else { 10_000_000 })
    }

    /// When a search on a parser that starts now must end.
    pub(crate) fn deadline_for_parsers(&self) -> Option<Instant> {
        Instant::now().checked_add(self.timeout).filter(|_| self.is_timed)
    }

    /// How much of that may go to finding a shorter witness, once there is one. The default is 1
    /// second.
    pub fn shortening(self, shortening: Duration) -> Self {
        Search { shortening, ..self }
    }

    /// The seed of the random sentences. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Search { seed, ..self }
    }

    /// Roughly how many bytes the search may take. The default is 2 GiB.
    pub fn memory(self, memory: usize) -> Self {
        Search { memory, ..self }
    }

    /// Starts no second thread: the searches on a grammar take turns on the caller's. They also do
    /// so where a thread can't be started.
    pub fn on_one_thread(self) -> Self {
        Search { is_on_one_thread: true, ..self }
    }

    /// Lets [`Progress::cancel`] end the search as the time-out would.
    pub fn progress(self, progress: &Progress) -> Self {
        Search { progress: progress.clone(), ..self }
    }
}
