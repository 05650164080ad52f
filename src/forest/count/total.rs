//! `Grammar::count` and `Forest::count`, which try the ways to count from the quickest on.

use num_bigint::BigUint;

use super::inside::{self, Status};
use super::semiring::Counting;
use crate::forest::budget::{self, Progress};
use crate::forest::cardinality::{Count, Multiplicity};
use crate::forest::lr;
use crate::forest::parse::Forest;
use crate::{Error, Grammar, Limits};

impl Grammar {
    /// The number of parses of the whole of `input`.
    ///
    /// It is that of [`Grammar::parse`], but nearly always found without a forest, in far less
    /// memory. Where one byte of lookahead decides each step, that memory grows only with nesting.
    ///
    /// ```
    /// # use ambiparse::Grammar;
    /// let grammar: Grammar = r#"e = e "+" e | "1" ."#.parse()?;
    /// assert_eq!(grammar.count("1 + 1 + 1 + 1")?.to_string(), "5");
    /// assert_eq!(grammar.count("1 + + 1")?.to_string(), "0");
    /// # Ok::<(), ambiparse::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Only past the [memory limit](Limits::memory).
    pub fn count(&self, input: &str) -> Result<Count, Error> {
        self.count_with(input, Limits::default(), &Progress::default())
    }

    /// [`Grammar::count`], with another memory limit, and keeping `progress` up to date.
    ///
    /// # Errors
    ///
    /// Past the [memory limit](Limits::memory), or if the work is cancelled.
    pub fn count_with(
        &self,
        input: &str,
        limits: Limits,
        progress: &Progress,
    ) -> Result<Count, Error> {
        /// About a second's work. If the count is still in the first third of the input by then, it
        /// may be hopeless, and filling a chart finds that out far sooner.
        const PATIENCE: usize = 1 << 29;
        let cutting = self.cut(input, 0, limits.memory)?;
        let text = self.text(input, &cutting);
        if let Some(has_one) = lr::accepts(self, text, limits.memory, progress, |_| true) {
            cutting.check(input)?;
            return Ok(u64::from(has_one).into());
        }
        let mut goes_on = |Status { offset, bytes, work }: Status| {
            progress.set(offset, input.len());
            bytes <= limits.memory
                && (work < PATIENCE || 3 * offset > input.len())
                && !progress.is_cancelled()
        };
        match inside::count(self, text, &mut goes_on) {
            Some(count) => cutting.check(input).map(|()| Count::Finite(count)),
            None => self.parse_with(input, limits, progress)?.try_count(),
        }
    }
}

impl Forest {
    /// The exact number of parses. It is worked out once.
    pub fn count(&self) -> Count {
        self.count_unless(&|| false).expect("nothing stops it")
    }

    /// [`Forest::count`], in a way that [`Progress::cancel`](crate::Progress::cancel) can stop.
    ///
    /// # Errors
    ///
    /// If it is stopped.
    pub fn try_count(&self) -> Result<Count, Error> {
        self.count_unless(&|| self.budget.progress.is_cancelled()).ok_or_else(budget::cancelled)
    }

    /// Counts by reading the input again, which is quicker than a fold where it can be done.
    fn count_again(&self, is_stopped: &dyn Fn() -> bool) -> Option<BigUint> {
        inside::count(self.sppf().grammar(), self.sppf().text(&self.input), &mut |status| {
            self.budget.progress.set(status.offset, self.input.len());
            status.bytes <= self.budget.memory && !is_stopped()
        })
    }

    fn count_unless(&self, is_stopped: &dyn Fn() -> bool) -> Option<Count> {
        let count = match self.count.get() {
            Some(known) => return Some(known.clone()),
            None => match self.multiplicity() {
                Multiplicity::None => 0.into(),
                Multiplicity::One => 1.into(),
                Multiplicity::Many if self.cycle().is_some() => Count::Infinite,
                Multiplicity::Many => {
                    let fold = || self.fold_unless(&Counting, is_stopped).map(BigUint::from);
                    Count::Finite(
                        self.count_again(is_stopped).or_else(|| (!is_stopped()).then(fold)?)?,
                    )
                }
            },
        };
        Some(self.count.get_or_init(|| count).clone())
    }
}
