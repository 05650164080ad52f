//! The search through every sentence, shortest first.

use std::ops::ControlFlow;
use std::time::Duration;

use super::schedule::{FIRST_TURN, Round};
use super::state::{Candidate, Oracle, SearchState, Standing};
use super::strings::{Listener, Strings};
use crate::grammar::analysis::cfg::Symbol;
use crate::support::Instant;

impl SearchState<'_> {
    /// Tries every sentence, shortest first, until `time` is up. It alone can show that a witness
    /// is the shortest. It shares its thread evenly with `others`.
    pub(super) fn enumerate(&self, time: Duration, oracle: Oracle<'_>, others: Round<'_>) {
        let mut strings = Strings::new(&self.main.cfg, usize::MAX);
        let mut listener = Enumeration {
            state: self,
            oracle,
            until: Instant::now().checked_add(time),
            others,
            turn_ends: Instant::now() + FIRST_TURN,
            ticks: 0,
            has_doubt: false,
        };
        loop {
            if !listener.has_doubt {
                let mut findings = self.findings();
                (findings.cleared, findings.is_exhausted) =
                    (strings.length, strings.is_exhausted());
            }
            if strings.is_exhausted() || self.is_over() || strings.grow(&mut listener).is_break() {
                break;
            }
        }
        self.conclude_if_exhausted();
    }

    /// This proof waits for the others, so that the same one is named on every run.
    pub(super) fn conclude_if_exhausted(&self) {
        let mut findings = self.findings();
        if self.accepts_proofs
            && findings.is_exhausted
            && findings.is_faithful
            && (findings.has_tried_proofs || findings.is_late())
            && !findings.has_witness()
        {
            let reason = if self.grammar.definition.lexing.has_lexer {
                "every sequence of tokens has been tried"
            } else if self.spelled.is_empty() {
                "the language is finite, and every sentence has been tried"
            } else {
                "every sequence of tokens has been tried, and each token is unambiguous in itself"
            };
            findings.proof.get_or_insert_with(|| reason.into());
        }
    }
}

struct Enumeration<'e> {
    state: &'e SearchState<'e>,
    oracle: Oracle<'e>,
    until: Option<Instant>,
    others: Round<'e>,
    turn_ends: Instant,
    ticks: usize,
    /// A sentence had two derivations in the model, but the real parser did not confirm it. Others
    /// with the same ambiguous part were not tried, so no further length can be called clear.
    has_doubt: bool,
}

impl Listener for Enumeration<'_> {
    fn tick(&mut self, bytes: usize) -> ControlFlow<()> {
        self.ticks += 1;
        if self.ticks.is_multiple_of(256) && Instant::now() >= self.turn_ends {
            let started = Instant::now();
            (self.others)();
            self.turn_ends = Instant::now() + started.elapsed().max(FIRST_TURN);
        }
        let is_late = || {
            self.state.is_over()
                || self.state.is_closing()
                || self.until.is_some_and(|until| Instant::now() >= until)
        };
        if bytes > self.state.memory() || (self.ticks.is_multiple_of(256) && is_late()) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    fn twice(&mut self, sentence: &dyn Fn() -> Option<Vec<Symbol>>) -> ControlFlow<()> {
        let (state, model) = (self.state, &self.state.main);
        match sentence()
            .and_then(|sentence| Some((state.confirm(model, &sentence, self.oracle)?, sentence)))
        {
            Some((text, sentence)) => {
                state.keep(model, &sentence, text.clone(), Standing::Regular);
                // Preferred to an equally short one, so that small grammars always get the same.
                let mut findings = state.findings();
                if !self.has_doubt {
                    findings.witness =
                        Some(Candidate { text, length: Some(model.cfg.length(&sentence)) });
                    findings.is_final = true;
                }
                ControlFlow::Break(())
            }
            None => {
                self.has_doubt = true;
                ControlFlow::Continue(())
            }
        }
    }
}
