//! Which model a proof is tried on, so that it holds for the grammar as it is parsed.

use super::state::SearchState;
use crate::ambiguity::model::weighted::WeightedCfg;
use crate::ambiguity::proof::{MOST_WORK, Method};
use crate::grammar::analysis::cfg::Symbol;
use crate::grammar::tokens::terminal::{Pattern, Terminal};
use crate::support::wording::quote;

impl SearchState<'_> {
    fn proves(&self, method: Method, cfg: &WeightedCfg, goes_on: &dyn Fn() -> bool) -> bool {
        let most = MOST_WORK.min(self.options.memory / 10);
        let calls = std::cell::Cell::new(0_usize);
        method.proves(cfg, &|work| {
            work < most && (!calls.replace(calls.get() + 1).is_multiple_of(64) || goes_on())
        })
    }

    /// Shows that the token rules are unambiguous in themselves, if it can. Only after this is
    /// `is_faithful` settled.
    pub(super) fn prove_tokens(&self) {
        self.token_proofs.call_once(|| self.try_token_proofs());
    }

    fn try_token_proofs(&self) {
        let is_proved = |&token: &Symbol| {
            let cfg = self.characters.cfg.with_start(token);
            Method::ALL
                .into_iter()
                .any(|method| self.proves(method, &cfg, &|| !self.is_late(&self.findings())))
        };
        let doubted = self.spelled.iter().find(|token| !is_proved(token));
        let mut findings = self.findings();
        if let Some(&token) = doubted {
            let rule = self.characters.cfg.productions()
                [self.characters.cfg.productions_of(token)[0]]
                .rule;
            findings.obstacle.get_or_insert_with(|| {
                format!("a token in rule {} may be ambiguous", quote(self.grammar[rule].name()))
            });
        }
        findings.is_faithful = findings.obstacle.is_none();
    }

    pub(super) fn try_proof(&self, method: Method) {
        // Leaving all white space out of a text maps its parses one to one into the model of
        // characters, unless some token holds white space itself, or comments are skipped too.
        let holds_space = |terminal: &Terminal| match terminal {
            Terminal::Tight(Pattern::Literal(text)) => text.contains(char::is_whitespace),
            Terminal::Tight(Pattern::Class(set)) => set.chars().any(char::is_whitespace),
            _ => false,
        };
        let is_faithful = self.findings().is_faithful;
        let (cfg, scope) = match is_faithful {
            _ if !self.accepts_proofs => return,
            true if self.grammar.definition.lexing.cuts_beforehand() => {
                (&self.main.cfg, "; the proof is over the tokens of the lexer")
            }
            true if self.main.is_tokens => {
                (&self.main.cfg, "; a text splits into tokens in one way only")
            }
            true => (&self.main.cfg, ""),
            false if self.grammar.has_token_layer() => return,
            false if self.grammar.normal().terminals.iter().any(holds_space) => return,
            false => (&self.characters.cfg, "; the proof is over characters, not tokens"),
        };
        if self.is_open() && self.proves(method, cfg, &|| self.is_open()) {
            let normal = self.grammar.normal();
            let has_empty = normal.productions.iter().any(|it| normal.is_empty(it.left));
            let form = if has_empty { ", after inlining the parts that can be empty" } else { "" };
            self.findings().proof = Some(format!("{}{form}{scope}", method.describe()));
        }
    }
}
