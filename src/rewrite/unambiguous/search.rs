//! Tries remedies depth first, the most effective first, until `check` and `compare` find no fault.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::layers::{Penalised, read_back};
use super::polish::polished;
use super::remedies::{Kind, Remedy, Site};
use super::samples::{Samples, count};
use super::site::parting;
use super::tidy::tidy;
use crate::compare::Comparison;
use crate::rewrite::draft::{Draft, Production};
use crate::rewrite::evidence::{Evidence, Examiner};
use crate::support::stack::with_room;
use crate::{Error, Grammar};

/// The kinds of remedy for each attempt, in order of preference, and the part of the time-out by
/// which it must end.
const ATTEMPTS: [(&[Kind], f64); 3] = [
    (&[Kind::Usual, Kind::Restriction, Kind::WritingOut], 0.3),
    (&[Kind::Automaton, Kind::Usual, Kind::Restriction], 0.4),
    (
        &[Kind::Restriction, Kind::DeepRestriction, Kind::Usual, Kind::WritingOut, Kind::Automaton],
        0.5,
    ),
];
/// An attempt ends when so many of its changes have led nowhere.
const MOST_DEAD_ENDS: usize = 24;
/// How many remedies of one kind are followed up at one place.
const MOST_BRANCHES: usize = 3;
/// On an inherently ambiguous grammar, restrictions settle one length after another without end.
/// So they may make a grammar only three times as large, and this many symbols more.
const SPARE_SIZE: usize = 30;

#[derive(Clone)]
pub(super) struct Step {
    /// One that it settles.
    pub(super) sentence: Option<String>,
    pub(super) summary: String,
}

pub(super) struct Found {
    pub(super) grammar: Grammar,
    pub(super) steps: Vec<Step>,
    pub(super) evidence: Evidence,
    /// A sample that still has several parses.
    pub(super) ambiguous: Option<String>,
}

#[derive(Clone)]
struct State {
    draft: Draft,
    grammar: Grammar,
    steps: Vec<Step>,
    most_size: usize,
}

enum Ending {
    Found(Box<Found>),
    /// A sentence was lost on the way. It is a sample now.
    Lost,
    DeadEnd,
}

pub(super) struct Searcher<'s> {
    initial: &'s Draft,
    /// That draft, with the user's filters.
    filtered: Grammar,
    examiner: &'s Examiner<'s>,
    samples: Samples<'s>,
    kinds: &'static [Kind],
    part_of_time: f64,
    dead_ends: usize,
    /// The drafts that this attempt has been at.
    seen: FxHashSet<Vec<Vec<Production>>>,
}

fn outline(draft: &Draft) -> Vec<Vec<Production>> {
    draft.rules.iter().map(|it| it.productions.clone()).collect()
}

fn size_in_use(draft: &Draft) -> usize {
    draft
        .reachable()
        .into_iter()
        .flat_map(|it| &draft.rules[it].productions)
        .map(|it| it.symbols.len() + 1)
        .sum()
}

impl State {
    fn new(draft: Draft, steps: Vec<Step>) -> Result<State, Error> {
        Ok(State {
            grammar: draft.to_parse_with()?,
            steps,
            most_size: 3 * size_in_use(&draft) + SPARE_SIZE,
            draft,
        })
    }
}

impl<'s> Searcher<'s> {
    pub(super) fn new(
        initial: &'s Draft,
        examiner: &'s Examiner<'s>,
    ) -> Result<Searcher<'s>, Error> {
        let filtered = initial.with_own_filters()?;
        let samples = Samples::new(initial, &filtered, examiner.search.seed);
        Ok(Searcher {
            initial,
            filtered,
            examiner,
            samples,
            kinds: &[],
            part_of_time: 0.0,
            dead_ends: 0,
            seen: FxHashSet::default(),
        })
    }

    pub(super) fn run(mut self) -> Result<Found, Error> {
        for (kinds, part_of_time) in ATTEMPTS {
            (self.kinds, self.part_of_time) = (kinds, part_of_time);
            loop {
                (self.dead_ends, self.seen) = (0, FxHashSet::default());
                match self.descend(&self.first_state()?)? {
                    Ending::Found(found) => return Ok(*found),
                    Ending::Lost => {}
                    Ending::DeadEnd => break,
                }
            }
        }
        self.partly()
    }

    /// The draft with the user's precedence built in.
    fn first_state(&self) -> Result<State, Error> {
        let mut steps: Vec<Step> = Vec::new();
        if self.filtered.definition.has_levels() {
            let sentence =
                self.samples.ambiguous(&self.initial.to_parse_with()?).next().map(String::from);
            steps.push(Step {
                sentence,
                summary: "the readings that the grammar's precedence allows".into(),
            });
        }
        for penalised in [Penalised::Forbid, Penalised::Keep]
            .into_iter()
            .filter(|_| self.filtered.definition.has_levels())
        {
            let Some(mut draft) = read_back(self.initial, &self.filtered, penalised) else { break };
            tidy(&mut draft);
            let state = State::new(draft, steps.clone())?;
            if self.samples.score(&state.draft, &state.grammar).is_some() {
                return Ok(state);
            }
        }
        State::new(self.initial.clone(), steps)
    }

    fn is_spent(&self) -> bool {
        self.dead_ends > MOST_DEAD_ENDS || self.examiner.clock.is_past(self.part_of_time)
    }

    fn descend(&mut self, state: &State) -> Result<Ending, Error> {
        let known = self.samples.ambiguous(&state.grammar).next().map(String::from);
        let sentence = match known {
            Some(sentence) => sentence,
            None => {
                let grammar = polished(&state.draft)?;
                let verdict = self.examiner.check(&grammar);
                let Some(witness) = verdict.witness() else {
                    return Ok(match self.examiner.compare(&grammar) {
                        Comparison::Different(it)
                            if self.samples.add(&it.witness) && !self.is_spent() =>
                        {
                            Ending::Lost
                        }
                        Comparison::Different(_) => Ending::DeadEnd,
                        comparison => {
                            let (steps, evidence) =
                                (state.steps.clone(), Evidence { verdict, comparison });
                            Ending::Found(Box::new(Found {
                                grammar,
                                steps,
                                evidence,
                                ambiguous: None,
                            }))
                        }
                    });
                };
                self.samples.add(&witness.text);
                witness.text.clone()
            }
        };
        for &kind in self.kinds {
            for next in self.successors(state, &sentence, kind).into_iter().take(MOST_BRANCHES) {
                if self.is_spent() || !self.seen.insert(outline(&next.draft)) {
                    continue;
                }
                match with_room(|| self.descend(&next))? {
                    Ending::DeadEnd => self.dead_ends += 1,
                    ending => return Ok(ending),
                }
            }
        }
        Ok(Ending::DeadEnd)
    }

    /// What the remedies of one kind for `sentence` lead to, if they lose no sample; best first.
    fn successors(&self, state: &State, sentence: &str, kind: Kind) -> Vec<State> {
        let State { draft, grammar, .. } = state;
        let Some(sides) = (!self.is_spent()).then(|| parting(draft, grammar, sentence)).flatten()
        else {
            return Vec::new();
        };
        let site = Site { draft, grammar, sides, keeps_productions: self.samples.are_chosen() };
        let parses = count(grammar, sentence);
        let mut tried: FxHashSet<Vec<Vec<Production>>> = FxHashSet::from_iter([outline(draft)]);
        let mut ranked: Vec<((usize, usize, usize), State)> = Vec::new();
        for Remedy { mut draft, summary, turn, prepares } in site.remedies(kind) {
            tidy(&mut draft);
            let (size, is_bounded) =
                (size_in_use(&draft), !matches!(kind, Kind::Usual | Kind::Automaton));
            if self.is_spent()
                || (is_bounded && size > state.most_size)
                || !tried.insert(outline(&draft))
            {
                continue;
            }
            let steps = state
                .steps
                .iter()
                .cloned()
                .chain([Step { sentence: Some(sentence.into()), summary }]);
            let Ok(mut next) = State::new(draft, steps.collect()) else { continue };
            let left = count(&next.grammar, sentence);
            let is_no_better = left >= parses && parses < u64::MAX && !prepares;
            if left == 0 || is_no_better {
                continue;
            }
            if is_bounded {
                next.most_size = state.most_size;
            }
            if let Some(score) = self.samples.score(&next.draft, &next.grammar) {
                ranked.push(((score, turn, size), next));
            }
        }
        ranked.into_iter().sorted_by_key(|it| it.0).map(|it| it.1).collect()
    }

    /// With no complete answer, the usual remedies are applied wherever they fit.
    fn partly(mut self) -> Result<Found, Error> {
        (self.dead_ends, self.part_of_time) = (0, 0.75);
        let first = self.first_state()?;
        let mut state = first.clone();
        let sentences = self.samples.ambiguous(&state.grammar).map(String::from).collect_vec();
        let mut tried: FxHashSet<[Production; 2]> = FxHashSet::default();
        for sentence in sentences {
            let Some(sides) = parting(&state.draft, &state.grammar, &sentence) else { continue };
            if tried.insert(sides.map(|it| it.production))
                && let Some(next) =
                    self.successors(&state, &sentence, Kind::Usual).into_iter().next()
            {
                state = next;
            }
        }
        let mut grammar = polished(&state.draft)?;
        let mut comparison = self.examiner.compare(&grammar);
        if matches!(comparison, Comparison::Different(_)) {
            (grammar, state) = (polished(&first.draft)?, first);
            comparison = self.examiner.compare(&grammar);
        }
        let ambiguous = self.samples.ambiguous(&grammar).next().map(String::from);
        let evidence = Evidence { verdict: self.examiner.check(&grammar), comparison };
        Ok(Found { grammar, steps: state.steps, evidence, ambiguous })
    }
}
