//! The search through every sentence, shortest first.

use std::ops::ControlFlow;
use std::time::Duration;

use super::schedule::{FIRST_TURN, Round};
use super::shortest::ShortestSearch;
use super::state::{Candidate, Oracle, SearchState, Standing};
use super::strings::{Listener, Strings};
use crate::ambiguity::proof::MOST_WORK;
use crate::grammar::analysis::cfg::Symbol;
use crate::support::Instant;

/// The enumeration makes this many strings, which settles most small grammars, before the search
/// for the shortest witness joins it. They take turns by work, so the same one wins on every run.
const HEAD_START: usize = 1 << 13;
/// The work that the search for the shortest witness gets for each string, and in all.
const SHORTEST_WORK_PER_STRING: usize = 16;
const MOST_SHORTEST_WORK: usize = 4_000_000;

impl SearchState<'_> {
    /// Tries every sentence, shortest first, until `time` is up. Only this and its
    /// [`ShortestSearch`] can show that a witness is the shortest. It shares its thread evenly with
    /// `others`.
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
            shortest: None,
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
            && (findings.has_tried_proofs || self.is_late(&findings))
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
    shortest: Option<ShortestSearch<'e>>,
}

impl Enumeration<'_> {
    /// Gives the search for the shortest witness its turn. `Break` if that settles the matter.
    fn seek_shortest(&mut self) -> ControlFlow<()> {
        let state = self.state;
        if self.ticks == HEAD_START {
            let most = (MOST_WORK / 2).min(state.memory() / 20);
            let goes_on = |work: usize| work < most && !state.is_over();
            self.shortest = ShortestSearch::new(&state.main.cfg, &goes_on);
        }
        let Some(search) = &mut self.shortest else { return ControlFlow::Continue(()) };
        let due = (self.ticks - HEAD_START) * SHORTEST_WORK_PER_STRING;
        let mut sentence = None;
        while search.work() < due && !search.is_exhausted() {
            sentence = search.step();
        }
        let most = MOST_SHORTEST_WORK.min(state.memory() / 4 / ShortestSearch::WORK_BYTES);
        self.shortest.take_if(|search| search.is_exhausted() || search.work() > most);

        let Some(sentence) = sentence else { return ControlFlow::Continue(()) };
        let Some(text) = state.confirm(&state.main, &sentence, self.oracle) else {
            return ControlFlow::Continue(());
        };
        state.keep(&state.main, &sentence, text.clone(), Standing::Regular);
        // Where the model lacks some derivations, the other searches may still do better.
        state.prove_tokens();
        let mut findings = state.findings();
        if !findings.is_faithful {
            return ControlFlow::Continue(());
        }
        let length = state.main.cfg.length(&sentence);
        findings.witness = Some(Candidate { text, length: Some(length) });
        (findings.cleared, findings.is_final) = (length, true);
        ControlFlow::Break(())
    }
}

impl Listener for Enumeration<'_> {
    fn tick(&mut self, bytes: usize) -> ControlFlow<()> {
        self.ticks += 1;
        if self.ticks.is_multiple_of(256) {
            self.seek_shortest()?;
        }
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
