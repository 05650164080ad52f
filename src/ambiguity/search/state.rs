//! What the workers of a search share: the models, the findings so far, and the clock.

use std::sync::{Mutex, MutexGuard, Once};

use super::clock::Clock;
use super::options::Search;
use crate::ambiguity::model::Model;
use crate::ambiguity::model::alphabet::Alphabet;
use crate::ambiguity::model::lexicon::Lexicon;
use crate::grammar::analysis::cfg::Symbol;
use crate::grammar::analysis::lr::Conflict;
use crate::grammar::{Grammar, Layout};

/// Says whether a text really has two parses.
pub(crate) type Oracle<'j> = &'j dyn Fn(&str) -> bool;

pub(crate) struct Candidate {
    pub(crate) text: String,
    /// Its length in the main model, if it came from that.
    pub(crate) length: Option<usize>,
}

impl Candidate {
    /// Shorter is better. No two are equal, so the best does not depend on which was found first.
    fn rank(&self) -> (usize, usize, &str) {
        let size = self.text.chars().count();
        (self.length.unwrap_or(size), size, &self.text)
    }

    fn replace_if_better(self, best: &mut Option<Candidate>) {
        if best.as_ref().is_none_or(|best| self.rank() < best.rank()) {
            *best = Some(self);
        }
    }
}

/// How a search's witnesses count.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Standing {
    Regular,
    /// The search runs only while a worker is idle, so how far it gets differs from run to run.
    /// Its witness is used only if time runs out.
    Spare,
}

/// What the two workers have learnt.
#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) witness: Option<Candidate>,
    spare: Option<Candidate>,
    pub(crate) proof: Option<String>,
    /// Every method of proof has been tried.
    pub(super) has_tried_proofs: bool,
    /// In the main model, no sentence shorter than this is ambiguous.
    pub(crate) cleared: usize,
    /// The main model has exactly the grammar's derivations, so what holds for it holds for both.
    pub(crate) is_faithful: bool,
    /// The main model has no sentence of length `cleared` or more.
    pub(crate) is_exhausted: bool,
    pub(crate) random_sentences: usize,
    pub(crate) conflicts: Vec<Conflict>,
    /// Why the main model's proofs would not carry over.
    pub(crate) obstacle: Option<String>,
    /// The witness is the first that a search in order of length met, so no other can do better.
    pub(super) is_final: bool,
    /// From the first witness on, the time that is left to find a shorter one.
    shortening: Option<Clock>,
}

impl Findings {
    fn use_spare(&mut self, is_late: bool) {
        if !self.is_final
            && (self.witness.is_none() || is_late)
            && let Some(spare) = self.spare.take()
        {
            spare.replace_if_better(&mut self.witness);
        }
    }

    pub(super) fn has_witness(&self) -> bool {
        self.witness.is_some() || self.spare.is_some()
    }

    pub(crate) fn is_shortest(&self) -> bool {
        self.is_faithful
            && self
                .witness
                .as_ref()
                .and_then(|it| it.length)
                .is_some_and(|length| length <= self.cleared)
    }
}

pub(crate) struct SearchState<'h> {
    pub(super) grammar: &'h Grammar,
    pub(super) options: &'h Search,
    /// Of tokens if the layout has them, and otherwise of characters.
    pub(crate) main: Model,
    pub(super) characters: Model,
    /// Characters and gaps, for the ambiguities that lie in how the text is cut or spelled.
    pub(super) spaced: Model,
    /// The token rules, as symbols of `characters`.
    pub(super) spelled: Vec<Symbol>,
    findings: Mutex<Findings>,
    clock: Clock,
    /// The token rules are tried by the first worker that needs the answer.
    pub(super) token_proofs: Once,
    /// Whether a proof for the grammar settles the question that the oracle is asked.
    pub(super) accepts_proofs: bool,
}

/// Each of the three searches that fill memory may take a third of the limit, and at most this
/// much.
const MOST_BYTES: usize = 400 << 20;

impl<'h> SearchState<'h> {
    pub(crate) fn new(grammar: &'h Grammar, options: &'h Search, accepts_proofs: bool) -> Self {
        let clock = Clock::start(options);
        let alphabet = Alphabet::new(grammar.normal());
        // Behind a lexer no characters are to be seen, and its tokens stand in for them.
        let lexed = Model::of_lexer(grammar);
        let of_characters = |with_gaps: bool| {
            lexed.clone().unwrap_or_else(|| Model::of_characters(grammar, &alphabet, with_gaps))
        };
        let (characters, spaced) = (of_characters(false), of_characters(true));
        let (main, spelled, obstacle) = match (grammar.layout() != Layout::Exact && lexed.is_none())
            .then(|| Lexicon::new(grammar, &alphabet, &characters))
        {
            None => (characters.clone(), Vec::new(), characters.clash()),
            Some(Some(Lexicon { model, spelled, clash })) => (model, spelled, clash),
            Some(None) => (
                spaced.clone(),
                Vec::new(),
                Some("the tokens are too intricate to tell apart".into()),
            ),
        };
        let is_faithful = obstacle.is_none() && spelled.is_empty();
        let findings = Mutex::new(Findings { obstacle, is_faithful, ..Findings::default() });
        SearchState {
            grammar,
            options,
            main,
            characters,
            spaced,
            spelled,
            findings,
            clock,
            token_proofs: Once::new(),
            accepts_proofs,
        }
    }

    pub(crate) fn findings(&self) -> MutexGuard<'_, Findings> {
        self.findings.lock().expect("no worker panics")
    }

    /// What the workers have found, once they have ended.
    pub(crate) fn take_findings(&self) -> Findings {
        let mut findings = std::mem::take(&mut *self.findings());
        findings.use_spare(self.is_late(&findings));
        findings
    }

    pub(super) fn is_late(&self, findings: &Findings) -> bool {
        findings.shortening.as_ref().unwrap_or(&self.clock).is_late()
    }

    pub(super) fn is_over(&self) -> bool {
        let findings = self.findings();
        findings.proof.is_some() || findings.is_final || self.is_late(&findings)
    }

    /// The searches that fill memory stop a little early, as it takes a while to free.
    pub(super) fn is_closing(&self) -> bool {
        self.clock.is_past(0.8)
    }

    /// Whether there is still time, and neither a witness nor a proof.
    pub(super) fn is_open(&self) -> bool {
        !self.is_over() && !self.findings().has_witness()
    }

    pub(super) fn memory(&self) -> usize {
        (self.options.memory / 3).min(MOST_BYTES)
    }

    /// A way to write the sentence that really has two parses.
    pub(super) fn confirm(
        &self,
        model: &Model,
        sentence: &[Symbol],
        oracle: Oracle<'_>,
    ) -> Option<String> {
        model.spellings(self.grammar.layout(), sentence).into_iter().find(|text| oracle(text))
    }

    /// Tries a sentence. If it is a witness, keeps it, and then any shorter one that is left when a
    /// stretch is cut out of it.
    pub(super) fn submit(
        &self,
        model: &Model,
        mut sentence: Vec<Symbol>,
        standing: Standing,
        oracle: Oracle<'_>,
    ) -> bool {
        let Some(text) = self.confirm(model, &sentence, oracle) else { return false };
        self.keep(model, &sentence, text, standing);
        'shorter: loop {
            let cuts = (1..sentence.len())
                .rev()
                .flat_map(|size| (0..=sentence.len() - size).map(move |at| at..at + size));
            for cut in cuts.take_while(|_| !self.is_over()) {
                if model.cfg.length(&sentence[cut.clone()]) == 0 {
                    continue;
                }
                let shorter = [&sentence[..cut.start], &sentence[cut.end..]].concat();
                if let Some(text) = self.confirm(model, &shorter, oracle) {
                    self.keep(model, &shorter, text, standing);
                    sentence = shorter;
                    continue 'shorter;
                }
            }
            return true;
        }
    }

    pub(super) fn keep(
        &self,
        model: &Model,
        sentence: &[Symbol],
        text: String,
        standing: Standing,
    ) {
        let length = std::ptr::eq(model, &self.main).then(|| model.cfg.length(sentence));
        let findings = &mut *self.findings();
        findings.shortening.get_or_insert_with(|| self.clock.within(self.options.shortening));
        if !findings.is_final {
            let is_spare = standing == Standing::Spare;
            let best = if is_spare { &mut findings.spare } else { &mut findings.witness };
            Candidate { text, length }.replace_if_better(best);
        }
    }
}
