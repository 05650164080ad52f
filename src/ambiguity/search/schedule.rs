//! What is tried, in what order, and for how long.

use std::time::Duration;

use super::alternatives::AlternativeSearch;
use super::conflicts::ConflictSearch;
use super::incremental::IncrementalSearch;
use super::random::Sampler;
use super::state::{Oracle, SearchState, Standing};
use crate::ambiguity::model::Model;
use crate::ambiguity::proof::{MOST_WORK, Method};
use crate::grammar::analysis::lr::{Conflict, lalr};
use crate::support::Instant;

/// The searches on one worker take turns, which double from the first length to the longest. So a
/// small grammar does not wait for a search that can't settle it.
pub(super) const FIRST_TURN: Duration = Duration::from_micros(500);
const LONGEST_TURN: Duration = Duration::from_millis(50);
/// This many random sentences are tried before the LR conflicts are worked out.
const FIRST_SAMPLES: usize = 32;

/// Gives each search of [`SearchState::analyse`] one turn. False once none has any more to do.
pub(super) type Round<'r> = &'r mut dyn FnMut() -> bool;

impl SearchState<'_> {
    /// Runs all the searches and proofs. The enumeration gets at most `time`.
    pub(crate) fn run(&self, time: Duration, oracle: &(dyn Fn(&str) -> bool + Sync)) {
        let finish = |round: Round<'_>| while round() {};
        std::thread::scope(|scope| {
            let analyse = || self.analyse(oracle, &finish);
            let spawn = || std::thread::Builder::new().spawn_scoped(scope, analyse);
            if !self.options.is_on_one_thread && spawn().is_ok() {
                self.enumerate(time, oracle, &mut || false);
            } else {
                self.analyse(oracle, &|round| {
                    self.enumerate(time, oracle, round);
                    finish(round);
                });
            }
            self.sample(oracle);
        });
    }

    /// Tries random sentences until there is an answer or no time.
    fn sample(&self, oracle: Oracle<'_>) {
        let mut samplers = self.samplers(self.options.seed.wrapping_add(1));
        while self.is_open() {
            self.try_random(&mut samplers, Standing::Spare, oracle);
        }
    }

    fn samplers(&self, seed: u64) -> Vec<(&Model, Sampler<'_>)> {
        let models =
            [&self.main].into_iter().chain((!self.findings().is_faithful).then_some(&self.spaced));
        models.map(|model| (model, Sampler::new(&model.cfg, seed))).collect()
    }

    /// Tries one sentence from each sampler, and says whether one was a witness.
    fn try_random(
        &self,
        samplers: &mut [(&Model, Sampler<'_>)],
        standing: Standing,
        oracle: Oracle<'_>,
    ) -> bool {
        samplers.iter_mut().any(|(model, sampler)| {
            let Some(sentence) = sampler.sentence() else { return false };
            self.findings().random_sentences += 1;
            self.submit(model, sentence, standing, oracle)
        })
    }

    /// Tries the proofs, and between them the searches that start from the LR conflicts. `drive`
    /// must call the round that it is given until that is false.
    fn analyse(&self, oracle: Oracle<'_>, drive: &dyn Fn(Round<'_>)) {
        self.prove_tokens();
        self.try_proof(Method::Lalr);
        let mut samplers = self.samplers(self.options.seed);
        // The random sentences go on until they have a witness of their own, and their order does
        // not depend on the clock. So the same witnesses are found on every run.
        let mut has_sampled = (0..FIRST_SAMPLES)
            .any(|_| !self.is_over() && self.try_random(&mut samplers, Standing::Regular, oracle));

        let cfg = &self.main.cfg;
        let most = (2 * MOST_WORK).min(self.options.memory / 20);
        let automaton = lalr(cfg, &|work, _| work < most && !self.is_over());
        let mut conflicts: Vec<Conflict> = Vec::new();
        for state in automaton.iter().flatten() {
            conflicts.extend(&state.conflicts);
        }
        conflicts.sort_unstable();
        conflicts.dedup();
        samplers[0].1.suspects = conflicts
            .iter()
            .flat_map(|conflict| [conflict.reduce, conflict.other.production])
            .collect();
        self.findings().conflicts = conflicts;
        let mut searches: Vec<Box<dyn IncrementalSearch + '_>> =
            vec![Box::new(AlternativeSearch::new(cfg))];
        searches.extend(
            automaton.as_ref().map(|automaton| Box::new(ConflictSearch::new(cfg, automaton)) as _),
        );

        let is_finite = || {
            let findings = self.findings();
            self.accepts_proofs && findings.is_exhausted && findings.is_faithful
        };
        let mut methods = Method::ALL[1..].iter();
        let mut turn = FIRST_TURN;
        drive(&mut || {
            if self.is_over() || has_sampled && searches.is_empty() {
                return false;
            }
            for search in searches.iter_mut().rev() {
                let started = Instant::now();
                while started.elapsed() < 2 * turn
                    && !search.is_finished(self.memory())
                    && !self.is_over()
                {
                    if let Some(sentence) = search.step() {
                        self.submit(&self.main, sentence, Standing::Regular, oracle);
                    }
                }
            }
            searches.retain(|search| !search.is_finished(self.memory()) && !self.is_closing());
            let started = Instant::now();
            while !has_sampled && started.elapsed() < turn && !self.is_over() && !is_finite() {
                has_sampled = self.try_random(&mut samplers, Standing::Regular, oracle);
            }
            match methods.next() {
                Some(&method) => self.try_proof(method),
                None => self.findings().has_tried_proofs = true,
            }
            self.conclude_if_exhausted();
            turn = (2 * turn).min(LONGEST_TURN);
            true
        });
        self.conclude_if_exhausted();
    }
}
