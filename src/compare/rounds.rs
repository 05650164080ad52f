//! Takes turns between the search and the proofs, with four times the work in each round.

use super::counts::{are_unambiguous, have_same_productions};
use super::faults::faults;
use super::pair::Pair;
use super::proof::{Outcome, Prover};
use super::search::{Found, Searcher};
use super::verdict::{Comparison, Difference, Extent, Side};
use crate::Grammar;
use crate::ambiguity::model::alphabet::Alphabet;
use crate::ambiguity::search::clock::Clock;
use crate::ambiguity::{Proof, Search};
use crate::grammar::lexing::Layer;

const FIRST_WORK: usize = 200_000;

/// What may go to finding a shorter witness, for each second that the search allows for that.
const SHORTENING_WORK: f64 = 20_000_000.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Question {
    Sentences,
    Counts,
}

/// Compares the grammars as they are read.
pub(super) fn compare(grammars: [&Grammar; 2], search: &Search, question: Question) -> Comparison {
    let clock = Clock::start(search);
    for grammar in grammars {
        if let Err(error) = grammar.cut("", 0, search.memory) {
            return Comparison::Unknown(Extent::stopped_by(error.message().into()));
        }
        if Alphabet::model_bytes(grammar.normal()) > search.memory {
            let obstacle = "the classes overlap in so many ways that the search needs more memory";
            return Comparison::Unknown(Extent::stopped_by(obstacle.into()));
        }
    }
    let pair = Pair::new(grammars);
    let mut searcher = Searcher::new(&pair, search, question);
    let conclude = |searcher: &Searcher<'_>, difference: Difference| {
        Comparison::Different(Difference { faults: faults(&pair, searcher, &clock), ..difference })
    };
    if let Some(difference) = searcher.try_text(String::new()) {
        return conclude(&searcher, Difference { is_shortest: true, ..difference });
    }
    let mut obstacle = pair.obstacle.clone();
    if searcher.counts("").is_none() {
        obstacle = Some("the empty text passes a limit".into());
    }
    let chooses = question == Question::Counts && grammars.iter().any(|it| it.chooses());
    if obstacle.is_none() && !chooses && have_same_productions(grammars) {
        return same(&pair, "they have the same productions, but for names".into());
    }
    if grammars.iter().any(|it| matches!(it.layer(), Ok(Layer::Matchers(_)))) {
        obstacle.get_or_insert("what a terminal matches depends on the text around it".into());
    }
    let mut prover = Prover::new(&pair);
    let mut work = FIRST_WORK;
    while !clock.is_late() {
        let mut found: Option<Found> = (searcher.enumerate(usize::MAX, &mut clock.meter(work)))
            .or_else(|| searcher.sample(&mut clock.meter(work / 2)));
        if found.is_none() && obstacle.is_none() {
            match prover.attempt(&clock, work.min(search.memory / 8)) {
                Outcome::Proved(reason) if question == Question::Sentences => {
                    return same(&pair, reason);
                }
                Outcome::Proved(reason) if are_unambiguous(grammars, &clock.rest_of(search)) => {
                    return same(&pair, format!("both are unambiguous, and {reason}"));
                }
                Outcome::Proved(_) => {
                    obstacle = Some(
                        "they have the same sentences, but are not both proved unambiguous".into(),
                    );
                }
                Outcome::Refuted(side, sentence) => {
                    found = searcher.try_sentence(side, sentence);
                    obstacle = Some("they cut some texts into tokens in different ways".into());
                }
                Outcome::Open => {}
            }
        }
        if let Some(found) = found {
            let prover = pair.obstacle.is_none().then_some(&mut prover);
            let difference = shortest(found, &mut searcher, prover, search, &clock);
            return conclude(&searcher, difference);
        }
        if searcher.cleared == usize::MAX && obstacle.is_some() {
            break;
        }
        work = work.saturating_mul(4);
    }
    Comparison::Unknown(Extent {
        length: searcher.cleared - 1,
        random_sentences: searcher.random_sentences,
        included: Side::BOTH
            .into_iter()
            .find(|&side| obstacle.is_none() && prover.has_included(side)),
        obstacle,
        doubt: None,
    })
}

fn shortest(
    mut found: Found,
    searcher: &mut Searcher<'_>,
    prover: Option<&mut Prover<'_>>,
    search: &Search,
    clock: &Clock,
) -> Difference {
    let work = (search.shortening.as_secs_f64() * SHORTENING_WORK) as usize;
    if found.length > searcher.cleared {
        found = searcher.shrink(found, &mut clock.meter(work.saturating_mul(4)));
        found = searcher.enumerate(found.length, &mut clock.meter(work)).unwrap_or(found);
    }
    // A proof that fails does so on a short string, even where there are too many to try them all.
    if let Some(prover) = prover.filter(|_| found.length > searcher.cleared)
        && let Outcome::Refuted(side, sentence) = prover.attempt(clock, work / 16)
        && let Some(better) =
            searcher.try_sentence(side, sentence).filter(|it| it.length < found.length)
    {
        found = better;
    }
    Difference { is_shortest: found.length <= searcher.cleared, ..found.difference }
}

fn same(pair: &Pair<'_>, mut reason: String) -> Comparison {
    if pair.has_two_layouts() {
        reason += "; the layouts differ, so this holds for tokens with white space between them";
    }
    if pair.grammars.iter().any(|it| !it.meaningless_parts().is_empty()) {
        reason += "; but the parts that have no meaning, such as prose, match nothing and are not covered";
    }
    Comparison::Same(Proof { reason })
}
