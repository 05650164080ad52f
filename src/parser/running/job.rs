//! A parser on one input, with the types of both forgotten.

use num_bigint::BigUint;

use crate::input::Source;
use crate::parser::engine::chart::{SpanChart, Target, Uncounted};
use crate::parser::engine::search::{each, guided};
use crate::parser::engine::{
    Boxed, Failures, Flow, Found, Halt, Lazy, Listing, Mode, Operand, Part, Patience, Run, Sink,
    Want,
};
use crate::parser::primitives::reuse::reusing;
use crate::support::byte_set::ByteSet;
use crate::{Error, Limits};

#[derive(Clone, Copy)]
pub(crate) struct Job<'j> {
    pub(in crate::parser) part: &'j Part,
    pub(in crate::parser) input: Source<'j>,
    pub(in crate::parser) limits: Limits,
}

/// What a run that was not given up leaves behind.
pub(super) struct Ending {
    pub(super) failures: Failures,
    pub(super) was_careful: bool,
}

/// Results whose values can be finished, as nothing else holds them.
enum Results {
    Searched(Vec<(Lazy, usize)>),
    Listed(Listing),
}

impl Results {
    fn len(&self) -> usize {
        match self {
            Results::Searched(results) => results.len(),
            Results::Listed(listing) => listing.len(),
        }
    }

    fn finish(self, input: &Source<'_>, take: &mut dyn FnMut(&mut Operand, usize)) {
        match self {
            Results::Searched(results) => {
                for (value, end) in results {
                    take(&mut Operand::One(value.finish(input)), end);
                }
            }
            Results::Listed(listing) => listing.finish(input, take),
        }
    }
}

impl<'j> Job<'j> {
    /// Gives `take` every result.
    pub(super) fn all(&self, take: &mut dyn FnMut(&mut Operand, usize)) -> Result<(), Error> {
        if let Some(found) = self.only_result() {
            found.into_iter().for_each(|(value, end)| take(&mut Operand::One(value), end));
            return Ok(());
        }
        let (results, _) = self.collect(Target::UpTo(self.input.length()), usize::MAX)?;
        results.finish(&self.input, take);
        Ok(())
    }

    pub(in crate::parser) fn first(&self) -> Result<Found<Boxed>, Error> {
        if let Some(found) = self.only_result() {
            return Ok(found);
        }
        let mut found: Found<Boxed> = None;
        self.run(&mut |run| found = self.part.first_boxed(run, 0))?;
        Ok(found)
    }

    /// Gives `take` the values of the first `enough` complete results.
    pub(in crate::parser) fn complete(
        &self,
        enough: usize,
        take: &mut dyn FnMut(&mut Operand, usize),
    ) -> Result<(), Error> {
        let results = self.find_complete(enough.max(1))?;
        if enough > 0 {
            results.finish(&self.input, take);
        }
        Ok(())
    }

    pub(super) fn unique(&self) -> Result<Operand, Error> {
        let results = self.find_complete(2)?;
        if results.len() > 1 {
            return Err(self.ambiguity());
        }
        let mut only = Operand::Absent;
        results.finish(&self.input, &mut |value, _| only = std::mem::take(value));
        Ok(only)
    }

    /// The number of complete results; `None` if it is infinite.
    pub(crate) fn count(&self) -> Result<Option<BigUint>, Error> {
        let mut total: Option<BigUint> = None;
        self.run(&mut |run| {
            let Some(forms) = guided::forms(self.part, run) else {
                let mut count = 0;
                self.search(run, Target::Complete, Mode::Skip, usize::MAX, &mut |run, _, _| {
                    count += 1;
                    run.check_results(count, 0);
                    run.flow()
                });
                return total = Some(count.into());
            };
            let Some(chart) = guided::chart(&forms, run, 0, Target::Complete) else { return };
            match chart.count(self.limits.memory) {
                Ok(count) => total = Some(count),
                Err(Uncounted::Infinite) => total = None,
                Err(Uncounted::TooLarge) => run.give_up(Halt::Memory(self.limits.memory), 0),
            }
        })?;
        Ok(total)
    }

    fn find_complete(&self, enough: usize) -> Result<Results, Error> {
        if let Some(value) = self.predict() {
            return Ok(Results::Searched(vec![(Lazy::Owned(value), self.input.length())]));
        }
        let (results, ending) = self.collect(Target::Complete, enough)?;
        if results.len() == 0 {
            let work = &mut |run: &mut Run<'j>| {
                self.search(run, Target::Complete, Mode::Skip, enough, &mut |run, _, _| run.flow())
            };
            return Err(self.diagnose(&ending, work));
        }
        Ok(results)
    }

    /// The only complete result of a predictive parser. Any failure is left to the search.
    fn predict(&self) -> Option<Boxed> {
        let found = self.part.is_predictive().then(|| self.first_predictively())??;
        found.filter(|(_, end)| *end == self.input.length()).map(|(value, _)| value)
    }

    /// The result of a parser that only a `bind` could give a second one, if none does.
    fn only_result(&self) -> Option<Found<Boxed>> {
        (!self.part.is_single() && self.part.is_forkless()).then(|| self.first_predictively())?
    }

    /// `None` if the run is given up, or a limit has to be watched.
    fn first_predictively(&self) -> Option<Found<Boxed>> {
        if self.limits.steps.is_some() || self.limits.results == 0 {
            return None;
        }
        let mut run = Run::new(self.input, self.limits, Failures::default());
        (run.is_predictive, run.patience) = (true, Patience::USUAL);
        let mut found: Found<Boxed> = None;
        reusing(|| run.carry_out(&mut |run| found = self.part.first_boxed(run, 0))).ok()?;
        Some(found)
    }

    /// The first `enough` results.
    fn collect(&self, target: Target, enough: usize) -> Result<(Results, Ending), Error> {
        let mut results: Vec<(Lazy, usize)> = Vec::new();
        let mut listing: Option<Listing> = None;
        let ending = self.run(&mut |run| {
            results.clear();
            let sink: Sink<'_, 'j> = &mut |run, value, end| {
                results.push((value, end));
                run.check_results(results.len(), 0);
                if results.len() == enough { Flow::Break(()) } else { run.flow() }
            };
            if enough > self.limits.results && !run.counts_steps() {
                run.patience.stop_at_ambiguity(self.input.length());
            }
            let chart = self.chart(run, target, enough);
            let is_all = |chart: &&SpanChart| !chart.is_empty() && !chart.has_more_than(enough);
            if let Some(chart) = chart.as_ref().filter(|_| !run.counts_steps()).filter(is_all) {
                listing = Listing::new(self.part, chart, run, target);
            }
            if listing.is_none() {
                self.search_by(chart, run, target, Mode::Build, enough, sink);
            }
        })?;
        Ok((listing.map_or(Results::Searched(results), Results::Listed), ending))
    }

    /// The chart of a careful run. `None` if it would be of no use, or if the run is over.
    fn chart(&self, run: &mut Run<'j>, target: Target, enough: usize) -> Option<SpanChart> {
        if !run.is_careful {
            return None;
        }
        let forms = guided::forms(self.part, run)?;
        let mut fill = |target: Target| {
            let chart = guided::chart(&forms, run, 0, target)?;
            if enough > self.limits.results && chart.has_more_than(self.limits.results) {
                run.give_up(Halt::Results(self.limits.results), 0);
                return None;
            }
            Some(chart)
        };
        // All the results of a short stretch are often too many, and that is quicker to see.
        const SHORT: usize = 64;
        if matches!(target, Target::UpTo(horizon) if horizon > SHORT) {
            fill(Target::UpTo(SHORT))?;
        }
        fill(target)
    }

    /// Hands `sink` the results that meet `target`, of which it will take `enough` at most.
    fn search(
        &self,
        run: &mut Run<'j>,
        target: Target,
        mode: Mode,
        enough: usize,
        sink: Sink<'_, 'j>,
    ) {
        self.search_by(self.chart(run, target, enough), run, target, mode, enough, sink);
    }

    fn search_by(
        &self,
        chart: Option<SpanChart>,
        run: &mut Run<'j>,
        target: Target,
        mode: Mode,
        enough: usize,
        sink: Sink<'_, 'j>,
    ) {
        if run.is_halted() {
            return;
        }
        if let Some(chart) = chart {
            // Lists that are made whole take less stack than a lazy search.
            const FEW: usize = 100;
            let is_lazy = enough <= self.limits.results && chart.has_more_than(FEW);
            let want = if is_lazy { Want::first(mode) } else { Want::all(mode) };
            let _ = guided::results(self.part, &chart, run, 0, target, &want, sink);
        } else if target == Target::Complete {
            let want = Want { follow: ByteSet::ONLY_END, batch: run.patience.batch(enough), mode };
            let _ = each(self.part, run, 0, &want, &mut |run, value, end| {
                if run.is_complete(end) {
                    return sink(run, value, end);
                }
                run.count_incomplete(end);
                run.flow()
            });
        } else {
            let _ = each(self.part, run, 0, &Want::all(mode), sink);
        }
    }

    pub(super) fn run(&self, work: &mut dyn FnMut(&mut Run<'j>)) -> Result<Ending, Error> {
        self.persevere(None, false, work)
    }

    /// Does `work` by backtracking, unless told to be careful; and if that is no good, carefully.
    /// `work` must start afresh each time.
    pub(super) fn persevere(
        &self,
        focus: Option<usize>,
        is_careful: bool,
        work: &mut dyn FnMut(&mut Run<'j>),
    ) -> Result<Ending, Error> {
        let mut attempt = |patience: Option<Patience>| {
            let failures = focus.map_or_else(Failures::default, Failures::focused_on);
            let mut run = Run::new(self.input, self.limits, failures);
            (run.patience, run.is_careful) =
                (patience.unwrap_or(Patience::ENDLESS), patience.is_none());
            Ok(Ending {
                failures: reusing(|| run.carry_out(work))?,
                was_careful: patience.is_none(),
            })
        };
        let hasty =
            if is_careful { Err((Halt::Impatient, 0)) } else { attempt(Some(Patience::USUAL)) };
        let was_impatient = matches!(hasty, Err((Halt::Impatient, _)));
        let outcome = match hasty {
            Err((reason, _)) if reason.calls_for_chart() => attempt(None),
            other => other,
        };
        // A chart finds all there is, so it can pass a limit where a lazy search would not.
        let outcome = match outcome {
            Err((Halt::Unlisted(_) | Halt::Steps(_), _)) if was_impatient => {
                attempt(Some(Patience::ENDLESS))
            }
            Err(first @ (Halt::Memory(_) | Halt::Splits(_), _)) if was_impatient => {
                attempt(Some(Patience::LONG)).map_err(|_| first)
            }
            other => other,
        };
        outcome.map_err(|(reason, at)| Error::halted(self.input, reason, at))
    }
}
