//! Runs the search on a grammar, and turns what it found into a verdict.

use itertools::Itertools;

use super::doubts;
use super::model::Model;
use super::model::alphabet::Alphabet;
use super::search::options::Search;
use super::search::state::SearchState;
use super::verdict::{Effort, Proof, Verdict, Witness};
use crate::grammar::analysis::lr::Conflict;
use crate::support::wording::quote;
use crate::{Grammar, Limits, Multiplicity, Progress, Tree};

impl Grammar {
    /// Finds a sentence with two parses, or proves that there is none, on two threads.
    ///
    /// ```
    /// use ambiparse::Grammar;
    /// use ambiparse::ambiguity::{Search, Verdict};
    ///
    /// let sums: Grammar = r#"e = e "+" e | "x" ."#.parse()?;
    /// assert_eq!(sums.check(&Search::default()).witness().unwrap().text, "x + x + x");
    ///
    /// let palindromes: Grammar = r#"p = "a" p "a" | "b" p "b" | ."#.parse()?;
    /// assert!(matches!(palindromes.check(&Search::default()), Verdict::Unambiguous(_)));
    /// # Ok::<(), ambiparse::Error>(())
    /// ```
    ///
    /// If the grammar's text could be read in another way that changes the verdict, the answer is
    /// "unknown", and [`Effort::doubt`] says why.
    pub fn check(&self, search: &Search) -> Verdict {
        doubts::weigh(self, search, &Grammar::check_as_read)
    }

    fn check_as_read(&self, search: &Search) -> Verdict {
        if let Err(error) = self.cut("", 0, search.memory) {
            return Verdict::Unknown(Effort::stopped_by(error.message().into()));
        }
        if let Some(reason) = self.proof_by_table() {
            return Verdict::Unambiguous(Proof { reason: qualify(self, reason) });
        }
        let readings = |text: &str| -> Option<[Tree; 2]> {
            let forest = self
                .parse_with(text, Limits::default().memory(search.memory), &Progress::default())
                .ok()?;
            let mut trees =
                (forest.multiplicity() == Multiplicity::Many).then(|| forest.trees())?;
            Some([trees.try_next().ok()??, trees.try_next().ok()??])
        };
        if let Some(readings) = readings("") {
            return Verdict::Ambiguous(Witness::of_text(String::new(), readings, true));
        }
        // No proof covers the empty sentence. It may be ambiguous even though no witness came of
        // it, if its trees were too large to build.
        let is_empty_settled =
            self.parse("").is_ok_and(|forest| forest.multiplicity() != Multiplicity::Many);
        if Alphabet::model_bytes(self.normal()) > search.memory {
            let obstacle = "the classes overlap in so many ways that the search needs more memory";
            return Verdict::Unknown(Effort::stopped_by(obstacle.into()));
        }
        let state = SearchState::new(self, search, is_empty_settled);
        let oracle = |text: &str| readings(text).is_some();
        state.run(search.timeout, &oracle);
        conclude(self, &state, &readings)
    }
}

fn conclude<T>(
    grammar: &Grammar,
    state: &SearchState<'_>,
    readings: &dyn Fn(&str) -> Option<[T; 2]>,
) -> Verdict<T> {
    let findings = state.take_findings();
    let is_shortest = findings.is_shortest();
    if let Some((readings, witness)) =
        findings.witness.and_then(|witness| Some((readings(&witness.text)?, witness)))
    {
        return Verdict::Ambiguous(Witness::of_text(witness.text, readings, is_shortest));
    }
    if let Some(reason) = findings.proof {
        return Verdict::Unambiguous(Proof { reason: qualify(grammar, reason) });
    }
    let conflicts = findings.conflicts.iter().map(|it| describe(grammar, &state.main, it));
    let choosing_filter = || {
        let filter = match grammar.filters().iter().find(|it| it.is_choice()) {
            Some(filter) => filter.to_string(),
            None if grammar.definition.has_dynamic_levels() => "`%dprec`".into(),
            None if grammar.chooses() => {
                "a level that could lose sentences if it were built in".into()
            }
            None => return None,
        };
        Some(format!(
            "{filter} chooses among the parses of each input, which no proof takes into account"
        ))
    };
    Verdict::Unknown(Effort {
        length: findings.cleared.saturating_sub(1),
        random_sentences: findings.random_sentences,
        conflicts: conflicts.unique().collect(),
        obstacle: findings.obstacle.or_else(choosing_filter),
        doubt: None,
    })
}

/// Says so if a proof is easy only because the grammar matches less than its author may think.
fn qualify(grammar: &Grammar, reason: String) -> String {
    if !grammar.has_sentence() {
        format!("rule {} has no sentence at all", quote(grammar.start().name()))
    } else if grammar.meaningless_parts().is_empty() {
        reason
    } else {
        reason
            + "; but the parts that have no meaning, such as prose, match nothing and are not covered"
    }
}

fn describe(grammar: &Grammar, model: &Model, conflict: &Conflict) -> String {
    let (reduce, other) = (
        &model.cfg.productions()[conflict.reduce],
        &model.cfg.productions()[conflict.other.production],
    );
    let place = conflict
        .before
        .map_or("at the end".into(), |it| format!("before {}", quote(&model.texts[it])));
    let verb = if conflict.other.dot == other.right.len() { "end" } else { "go on" };
    format!(
        "{place}, part of {} could end, or part of {} could {verb}",
        quote(grammar[reduce.rule].name()),
        quote(grammar[other.rule].name())
    )
}
