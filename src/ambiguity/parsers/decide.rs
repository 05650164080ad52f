//! The order in which proofs and searches are tried on a parser. Each gets a share of the work, so
//! the answer depends on no clock.

use std::ops::ControlFlow::{self, Break, Continue};

use rustc_hash::FxHashSet;

use super::candidates::{self, Cleared};
use super::classes::Classes;
use super::outline::{Outline, Style};
use super::sites::caveat;
use super::tokens::{Lexer, Obstacles, TokenModel};
use crate::ambiguity::model::Model;
use crate::ambiguity::model::alphabet::Alphabet as Atoms;
use crate::ambiguity::proof::Method;
use crate::ambiguity::{Effort, Proof, Search};
use crate::grammar::analysis::cfg::Symbol;
use crate::parser::engine::Part;
use crate::parser::probe::{Alphabet, Atlas, has_closure, sentences, shrink};
use crate::support::Instant;
use crate::support::sort::sorted_by_key;
use crate::{Error, ErrorKind, Layout};

/// Whether the parser has two complete results on a text, or why it could not be run.
pub(super) type Oracle<'o> = &'o dyn Fn(&str) -> Result<bool, Error>;

pub(super) enum Answer {
    Witness { text: String, is_shortest: bool },
    Proof(Proof),
    Unknown(Effort),
}

/// An input that passes a limit is passed over, but each is costly. After this many, no more is run.
const MOST_HALTS: usize = 6;
/// The work of trying one class on every character.
const SCAN: u64 = 500_000;

struct Decision<'d> {
    root: &'d Part,
    alphabet: &'d Alphabet,
    oracle: Oracle<'d>,
    search: &'d Search,
    deadline: Option<Instant>,
    tried: FxHashSet<String>,
    halts: Vec<Error>,
    witness: Option<String>,
    proof: Option<String>,
    /// Why no proof for a model would hold for the parser.
    bar: Option<String>,
    obstacles: Obstacles,
    cleared: usize,
    random_sentences: usize,
}

pub(super) fn decide(
    root: &Part,
    alphabet: &Alphabet,
    oracle: Oracle<'_>,
    search: &Search,
) -> Answer {
    let mut decision = Decision {
        root,
        alphabet,
        oracle,
        search,
        deadline: search.deadline_for_parsers(),
        tried: FxHashSet::default(),
        halts: Vec::new(),
        witness: None,
        proof: None,
        bar: None,
        obstacles: Obstacles::default(),
        cleared: 1,
        random_sentences: 0,
    };
    let _ = decision.run(search.work_for_parsers());
    decision.answer()
}

/// Why a run was given up. The advice in its message is about limits that a search does not take.
fn reason(error: &Error) -> &str {
    match error.kind() {
        ErrorKind::StepLimit | ErrorKind::DepthLimit => {
            "it takes more than its share of `Search::work`"
        }
        _ => error.message(),
    }
}

impl Decision<'_> {
    fn run(&mut self, work: u64) -> ControlFlow<()> {
        if self.root.is_single() {
            return self.proved("it never has more than one result".into());
        }
        self.attempt(String::new())?;
        let classes = Classes::new(self.alphabet, work / SCAN);
        let outline = Outline::of(self.root, &classes, Style::Coded);
        let mut lexer = Lexer::new(self.root, &classes, work / 4);
        // No model covers the empty input, so the parser itself must have been run on that.
        self.bar = self.halts.first().map(|_| "the empty input is not settled".into());
        if self.alphabet.has_unlisted_class() {
            self.bar = Some("a `sat` or `select` may accept tokens that were not tried".into());
        } else if classes.has_guessed() {
            self.bar =
                Some("trying each class on every character takes more than `Search::work`".into());
        }
        if self.bar.is_none() && lexer.proves_one_result() {
            let reason = "it never has more than one result, as no two alternatives of a `+` can \
                          match at one place";
            return self.proved(reason.into());
        }
        self.bar = self.bar.take().or(outline.gap.clone());
        let mut tokens = lexer.model(true);
        match tokens.as_mut().map(|tokens| tokens.prove(work)) {
            Some(Ok(reason)) if self.bar.is_none() => return self.proved(reason),
            Some(Ok(_)) => {}
            Some(Err(obstacles)) => self.obstacles = obstacles,
            None => self.obstacles.other = Some("its tokens take more than `Search::work`".into()),
        }
        let atoms = Atoms::new(outline.grammar.normal());
        let characters = Model::of_characters(&outline.grammar, &atoms, false);
        // Most answers are near at hand, so every method first gets a little of the work.
        for work in [work / 25, work / 5, work] {
            if self.halts.len() >= MOST_HALTS && self.bar.is_some() {
                break;
            }
            if outline.gap.is_none() {
                self.try_shortest(&characters, work)?;
            } else {
                self.try_probing(work)?;
            }
            if let Some(tokens) = &mut tokens {
                self.try_tokens(tokens, work)?;
            }
            if outline.gap.is_none() {
                self.try_characters(&characters, work)?;
                self.try_probing(work / 3)?;
            }
        }
        Continue(())
    }

    fn proved(&mut self, reason: String) -> ControlFlow<()> {
        self.proof = Some(reason);
        Break(())
    }

    fn is_cut_short(&self) -> bool {
        self.search.progress.is_cancelled() || self.deadline.is_some_and(|it| Instant::now() >= it)
    }

    /// Runs the parser on a text, and says whether the search is over.
    fn attempt(&mut self, text: String) -> ControlFlow<()> {
        if self.is_cut_short() {
            return Break(());
        }
        if self.halts.len() < MOST_HALTS && self.tried.insert(text.clone()) {
            match (self.oracle)(&text) {
                Ok(true) => self.witness = Some(text),
                Ok(false) => {}
                Err(error) => self.halts.push(error),
            }
        }
        if self.witness.is_some() { Break(()) } else { Continue(()) }
    }

    fn attempt_sentence(&mut self, model: &Model, sentence: &[Symbol]) -> ControlFlow<()> {
        self.attempt(model.spellings(Layout::Exact, sentence).concat())
    }

    fn try_shortest(&mut self, model: &Model, work: u64) -> ControlFlow<()> {
        let memory = self.search.memory;
        let visit = &mut |sentence: &[Symbol]| self.attempt_sentence(model, sentence);
        let Cleared { length, is_everything } =
            candidates::shortest(&model.cfg, work / 50, memory, visit);
        if self.bar.is_none() {
            if is_everything {
                return self
                    .proved("the language is finite, and every sentence has been tried".into());
            }
            self.cleared = self.cleared.max(length);
        }
        if self.witness.is_some() { Break(()) } else { Continue(()) }
    }

    fn try_tokens(&mut self, tokens: &mut TokenModel<'_>, work: u64) -> ControlFlow<()> {
        let (cfg, search) = (tokens.cfg(), self.search);
        candidates::directed(&cfg, work, search.memory, &mut |it| self.attempt(tokens.spell(it)))?;
        candidates::random(&cfg, search.seed, work / 10_000, &mut |sentence| {
            self.random_sentences += 1;
            self.attempt(tokens.spell(sentence))
        })
    }

    fn try_characters(&mut self, model: &Model, work: u64) -> ControlFlow<()> {
        for method in Method::ALL {
            let most = if method == Method::Lalr { work } else { work / 4 };
            let goes_on = |spent: usize| (spent as u64) < most;
            if self.bar.is_none() && !self.is_cut_short() && method.proves(&model.cfg, &goes_on) {
                return self.proved(method.describe().into());
            }
        }
        let search = self.search;
        let visit = &mut |sentence: &[Symbol]| self.attempt_sentence(model, sentence);
        candidates::directed(&model.cfg, work / 2, search.memory, visit)?;
        candidates::random(&model.cfg, search.seed, work / 10_000, &mut |sentence| {
            self.random_sentences += 1;
            self.attempt_sentence(model, sentence)
        })
    }

    /// This alone sees behind a `bind`.
    fn try_probing(&mut self, work: u64) -> ControlFlow<()> {
        let atlas = Atlas::survey(self.alphabet, &[self.root], usize::MAX, work / 6);
        atlas.inputs().into_iter().try_for_each(|input| self.attempt(input))?;
        if has_closure(self.root) {
            let mut numbers = atlas.with_numbers().into_iter().take((work / 2_000) as usize);
            numbers.try_for_each(|input| self.attempt(input))?;
        }
        let random = sentences(self.alphabet, self.root, self.search.seed, work / 8_000);
        sorted_by_key(random, String::len).into_iter().try_for_each(|sentence| {
            self.random_sentences += 1;
            self.attempt(sentence)
        })
    }

    fn answer(self) -> Answer {
        if let Some(text) = &self.witness {
            let is_text = self.alphabet.is_text();
            let mut halts = 0;
            let text = shrink(text, is_text, &mut |text| {
                halts < MOST_HALTS
                    && (self.oracle)(text).inspect_err(|_| halts += 1).unwrap_or(false)
            });
            return Answer::Witness { is_shortest: text.chars().count() <= self.cleared, text };
        }
        if let Some(reason) = &self.proof {
            let reason = Vec::from_iter([reason.clone()].into_iter().chain(caveat(self.root)));
            return Answer::Proof(Proof { reason: reason.join("; ") });
        }
        let ended =
            self.is_cut_short().then(|| "the search was timed out or cancelled".to_string());
        let halt = self.halts.first().map(|it| format!("an input was passed over: {}", reason(it)));
        let obstacles = [self.bar, self.obstacles.other, halt, ended];
        let obstacles = Vec::from_iter(obstacles.into_iter().flatten());
        Answer::Unknown(Effort {
            length: self.cleared - 1,
            random_sentences: self.random_sentences,
            conflicts: self.obstacles.conflicts,
            obstacle: (!obstacles.is_empty()).then(|| obstacles.join("; ")),
            doubt: None,
        })
    }
}
