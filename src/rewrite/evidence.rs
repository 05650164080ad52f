//! Puts a rewritten grammar through `check` and `compare`.

use std::time::Duration;

use crate::Grammar;
use crate::ambiguity::{Search, Verdict};
use crate::compare::Comparison;
use crate::support::Instant;

pub(super) struct Evidence {
    pub(super) verdict: Verdict,
    pub(super) comparison: Comparison,
}

pub(super) struct Examiner<'e> {
    original: &'e Grammar,
    pub(super) search: &'e Search,
    started: Instant,
}

impl<'e> Examiner<'e> {
    pub(super) fn new(original: &'e Grammar, search: &'e Search) -> Examiner<'e> {
        Examiner { original, search, started: Instant::now() }
    }

    /// Whether this part of the time-out has passed.
    pub(super) fn is_past(&self, part: f64) -> bool {
        self.search.progress.is_cancelled()
            || self.started.elapsed().as_secs_f64() > self.search.timeout.as_secs_f64() * part
    }

    fn quarter(&self) -> Search {
        let shortening = self.search.shortening.min(Duration::from_millis(200));
        self.search.clone().timeout(self.search.timeout / 4).shortening(shortening)
    }

    pub(super) fn check(&self, rewritten: &Grammar) -> Verdict {
        rewritten.check(&self.quarter())
    }

    pub(super) fn compare(&self, rewritten: &Grammar) -> Comparison {
        self.original.compare(rewritten, &self.quarter())
    }
}
