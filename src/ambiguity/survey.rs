//! Looks for all the ambiguities of a grammar, not one.
//!
//! It runs the searches of `check` with an oracle that notes where the readings of each sentence
//! part, and then says no, so that they go on. Each new cause has its witness cut down at once.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard};
use std::time::Duration;

use super::search::clock::Clock;
use super::search::options::Search;
use super::search::state::SearchState;
use super::verdict::Verdict;
use crate::explain::CauseKind;
use crate::explain::origins::{Origin, origins};
use crate::grammar::Location;
use crate::{Forest, Grammar, Limits, Multiplicity, Tree, Visit};

/// One cause of ambiguity in a grammar. See [`Grammar::check_all`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ambiguity {
    /// What sets it apart: its rule, and the symbols of the alternatives in which the readings part.
    /// It is one line, and stays the same when other parts of the grammar change.
    pub id: String,
    /// What sort of cause it is.
    pub kind: CauseKind,
    /// The cause in a sentence.
    pub summary: String,
    /// The shortest sentence found that has it.
    pub witness: String,
    /// The rule in which the readings part.
    pub rule: String,
    /// The name of the text that has the rule, if it was read from one.
    pub file: Option<String>,
    /// The line of the first of those alternatives, or else of the rule.
    pub line: Option<usize>,
}

struct Survey<'s> {
    grammar: &'s Grammar,
    search: &'s Search,
    clock: Clock,
    /// By id, with the number of leaves of the witness.
    found: Mutex<BTreeMap<String, (usize, Ambiguity)>>,
}

impl Grammar {
    /// The verdict of [`Grammar::check`]; and if that is "ambiguous", each distinct cause that is
    /// found by the time-out, in the order of their lines. There may be more.
    ///
    /// ```
    /// # use ambiparse::{Grammar, ambiguity::Search};
    /// # use std::time::Duration;
    /// let grammar: Grammar = r#"s = "if" s | "if" s "else" s | e .  e = e "+" e | "x" ."#.parse()?;
    /// let (_, causes) = grammar.check_all(&Search::default().timeout(Duration::from_secs(2)));
    /// let witnesses: Vec<&str> = causes.iter().map(|it| it.witness.as_str()).collect();
    /// assert_eq!(witnesses, ["x + x + x", "if if x else x"]);
    /// # Ok::<(), ambiparse::Error>(())
    /// ```
    pub fn check_all(&self, search: &Search) -> (Verdict, Vec<Ambiguity>) {
        let survey =
            Survey { grammar: self, search, clock: Clock::start(search), found: Mutex::default() };
        let verdict = self.check(&search.clone().shortening(Duration::ZERO));
        let Some(witness) = verdict.witness() else { return (verdict, Vec::new()) };
        survey.note(&witness.text);
        if !survey.clock.is_late() {
            let rest = survey.clock.rest_of(search);
            let state = SearchState::new(self, &rest, false);
            let oracle = |text: &str| {
                survey.note(text);
                false
            };
            state.run(rest.timeout / 3, &oracle);
        }
        let found = std::mem::take(&mut *survey.found());
        let mut found: Vec<Ambiguity> = found.into_values().map(|(_, it)| it).collect();
        found.sort_by(|a, b| (&a.file, a.line).cmp(&(&b.file, b.line)));
        (verdict, found)
    }
}

/// Where each leaf of the first tree starts, and then where the last one ends.
fn leaf_starts(forest: &Forest) -> Vec<usize> {
    let tree: Option<Tree> = forest.trees().try_next().ok().flatten();
    let leaves = tree.iter().flat_map(Tree::walk).filter_map(|visit| match visit {
        Visit::Enter(leaf) if leaf.text().is_some() => Some(leaf.span().start),
        _ => None,
    });
    leaves.chain([forest.input().len()]).collect()
}

/// The best witness has the least. No two are equal, so it does not matter which was found first.
fn rank(leaves: usize, text: &str) -> (usize, usize, Reverse<usize>, &str) {
    let words = || text.split_whitespace();
    (leaves, words().map(str::len).sum(), Reverse(words().count()), text)
}

impl Survey<'_> {
    fn found(&self) -> MutexGuard<'_, BTreeMap<String, (usize, Ambiguity)>> {
        self.found.lock().expect("no worker panics")
    }

    fn ambiguous(&self, text: &str) -> Option<Forest> {
        let limits = Limits::default().memory(self.search.memory);
        let forest = self.grammar.parse_with(text, limits, &Default::default()).ok()?;
        (forest.multiplicity() == Multiplicity::Many).then_some(forest)
    }

    /// Notes the causes that `text` has, and cuts it down for those that it is the best witness of.
    fn note(&self, text: &str) {
        let Some(forest) = self.ambiguous(text) else { return };
        let mut pending: Vec<String> = self.keep(&forest);
        while let Some(id) = pending.pop() {
            let witness = self.found()[&id].1.witness.clone();
            let starts = self.ambiguous(&witness).map(|it| leaf_starts(&it)).unwrap_or_default();
            let cuts = (1..starts.len()).rev().flat_map(|size| starts.windows(size + 1));
            for cut in cuts.take_while(|_| !self.clock.is_late()) {
                let rest = [&witness[..cut[0]], &witness[cut[cut.len() - 1]..]].concat();
                let rests = [rest.trim_end(), &rest];
                let Some(forest) = rests.into_iter().find_map(|it| self.ambiguous(it)) else {
                    continue;
                };
                let improved = self.keep(&forest);
                let is_shorter = improved.contains(&id);
                pending.retain(|it| !improved.contains(it));
                pending.extend(improved);
                if is_shorter {
                    break;
                }
            }
        }
    }

    /// Keeps `forest` for the causes of which it is the best witness so far. Returns the ids of those
    /// that are new, or had more leaves.
    fn keep(&self, forest: &Forest) -> Vec<String> {
        let length = leaf_starts(forest).len();
        let mut improved: Vec<String> = Vec::new();
        for origin in origins(forest) {
            let mut found = self.found();
            let known = found.get(&origin.id).map(|(length, it)| rank(*length, &it.witness));
            if known.is_none_or(|known| rank(length, forest.input()) < known) {
                improved.extend(known.is_none_or(|it| length < it.0).then(|| origin.id.clone()));
                found.insert(origin.id.clone(), (length, self.describe(origin, forest)));
            }
        }
        improved
    }

    fn describe(&self, origin: Origin, forest: &Forest) -> Ambiguity {
        let (kind, summary) = origin.cause(forest);
        Ambiguity {
            kind,
            summary,
            witness: forest.input().into(),
            rule: self.grammar[origin.rule].name().into(),
            file: origin.location.as_ref().map(|it| it.source.name.clone()),
            line: origin.location.as_ref().map(Location::line),
            id: origin.id,
        }
    }
}
