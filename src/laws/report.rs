//! The outcomes of several laws together.

use std::fmt;
use std::ops::Index;

use itertools::Itertools;

use super::{Coverage, Law, Outcome};

/// The [`Outcome`] of each of several laws. Index it by a [`Law`] to get one.
///
/// ```
/// use ambiparse::laws::{Checker, Law, Subject};
///
/// let option = Subject::new(|option: Option<u8>| option, |option, ()| *option);
/// let report = Checker::new().monad_plus(&option);
/// assert!(!report[Law::LeftDistribution].holds());
/// assert!(report[Law::LeftZero].holds());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "a report fails no test until `assert` is called"]
pub struct Report(Vec<Outcome>);

impl Report {
    /// The outcomes, in the order of [`Law::ALL`].
    pub fn outcomes(&self) -> &[Outcome] {
        &self.0
    }

    /// Whether every law holds, and there was at least one.
    #[must_use]
    pub fn holds(&self) -> bool {
        !self.0.is_empty() && self.0.iter().all(Outcome::holds)
    }

    /// Fails the test unless every law holds.
    ///
    /// # Panics
    ///
    /// If some law does not, with the outcomes of all such as the message; or if none was checked.
    #[track_caller]
    pub fn assert(&self) {
        assert!(!self.0.is_empty(), "no law was checked: `only` and `without` left out them all");
        let faults: Vec<&Outcome> = self.0.iter().filter(|outcome| !outcome.holds()).collect();
        let (bad, all) = (faults.len(), self.0.len());
        assert!(bad == 0, "{bad} of {all} laws did not hold\n\n{}", faults.iter().join("\n\n"));
    }

    /// The counts of all the laws, added up.
    pub fn coverage(&self) -> Coverage {
        let total = |count: fn(&Coverage) -> usize| self.0.iter().map(|o| count(&o.coverage)).sum();
        Coverage {
            cases: total(|coverage| coverage.cases),
            non_empty: total(|coverage| coverage.non_empty),
            ambiguous: total(|coverage| coverage.ambiguous),
        }
    }

    /// `None` is a law that the checker leaves out.
    pub(super) fn of(outcomes: impl IntoIterator<Item = Option<Outcome>>) -> Self {
        Report(Vec::new()).and(outcomes)
    }

    pub(super) fn and(mut self, more: impl IntoIterator<Item = Option<Outcome>>) -> Self {
        self.0.extend(more.into_iter().flatten());
        self
    }
}

impl Index<Law> for Report {
    type Output = Outcome;

    /// # Panics
    ///
    /// If the law is not one of those that were checked.
    #[track_caller]
    fn index(&self, law: Law) -> &Outcome {
        match self.0.iter().find(|outcome| outcome.law == Some(law)) {
            Some(outcome) => outcome,
            None => panic!(
                "{law} is not in this report, which has: {}",
                self.0.iter().filter_map(|outcome| outcome.law).join(", ")
            ),
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0.iter().format("\n"))
    }
}
