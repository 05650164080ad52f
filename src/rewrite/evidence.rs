//! Puts a rewritten grammar through `check` and `compare`.

use std::time::Duration;

use crate::Grammar;
use crate::ambiguity::search::clock::Clock;
use crate::ambiguity::{Search, Verdict};
use crate::compare::Comparison;

pub(super) struct Evidence {
    pub(super) verdict: Verdict,
    pub(super) comparison: Comparison,
}

pub(super) struct Examiner<'e> {
    original: &'e Grammar,
    pub(super) search: &'e Search,
    pub(super) clock: Clock,
}

impl<'e> Examiner<'e> {
    pub(super) fn new(original: &'e Grammar, search: &'e Search) -> Examiner<'e> {
        Examiner { original, search, clock: Clock::start(search) }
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
