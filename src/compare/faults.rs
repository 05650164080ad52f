//! Groups the differences of two grammars by the rule that causes them.
//!
//! Each production gets the shortest sentence that uses it. If the other grammar refuses that, the
//! blame goes to an alternative of its tree that no accepted sentence has.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::pair::Pair;
use super::search::Searcher;
use super::verdict::{Fault, Side};
use crate::ambiguity::search::clock::Clock;
use crate::grammar::RuleId;
use crate::support::sort::sort_by_key;
use crate::{Count, Grammar, Visit};

const MOST_SENTENCES: usize = 2000;
const LONGEST: usize = 200;

type AlternativeId = (RuleId, usize);

struct Refused {
    text: String,
    /// The rule that the sentence was made for.
    aim: RuleId,
    alternatives: Vec<AlternativeId>,
}

/// The alternatives of the first tree, from the top down.
fn alternatives(grammar: &Grammar, text: &str) -> Option<Vec<AlternativeId>> {
    let tree = grammar.parse(text).ok()?.trees().try_next().ok()??;
    let used = tree.walk().filter_map(|visit| match visit {
        Visit::Enter(tree) => Some((grammar.id_of(tree.rule()?)?, tree.alternative()?)),
        Visit::Leave(_) => None,
    });
    Some(used.collect())
}

pub(super) fn faults(pair: &Pair<'_>, searcher: &Searcher<'_>, clock: &Clock) -> Vec<Fault> {
    let mut faults: Vec<Fault> = Vec::new();
    for side in Side::BOTH {
        let (grammar, cfg) = (pair.grammars[side.index()], pair.cfg(side));
        let aimed = cfg.productions().iter().filter_map(|production| {
            let length =
                cfg.context_length(production.left).saturating_add(cfg.length(&production.right));
            let sentence = (length <= LONGEST)
                .then(|| cfg.in_context(production.left, &production.right))??;
            Some((sentence, production.rule))
        });
        let mut aimed = Vec::from_iter(aimed.unique_by(|it| it.0.clone()).take(MOST_SENTENCES));
        sort_by_key(&mut aimed, |it| it.0.len());
        let (mut cleared, mut refused) = (FxHashSet::default(), Vec::new());
        for (sentence, aim) in aimed.into_iter().take_while(|_| !clock.is_late()) {
            let Some(text) = pair.texts(side, &sentence).into_iter().next() else { continue };
            let Some((counts, alternatives)) =
                searcher.counts(&text).zip(alternatives(grammar, &text))
            else {
                continue;
            };
            if counts[side.other().index()] == Count::from(0) {
                refused.push(Refused { text, aim, alternatives });
            } else {
                cleared.extend(alternatives);
            }
        }
        // The index of the fault for each alternative that has been blamed.
        let mut blamed: Vec<(AlternativeId, usize)> = Vec::new();
        for Refused { text, aim, alternatives } in refused {
            if let Some(&(_, known)) = blamed.iter().find(|(it, _)| alternatives.contains(it)) {
                faults[known].count += 1;
                continue;
            }
            let suspect = alternatives.into_iter().find(|it| !cleared.contains(it));
            let rule = grammar[suspect.map_or(aim, |it| it.0)].name();
            let index = faults
                .iter()
                .position(|it| it.side == side && it.rule == rule)
                .unwrap_or_else(|| {
                    faults.push(Fault { side, rule: rule.into(), witness: text, count: 0 });
                    faults.len() - 1
                });
            faults[index].count += 1;
            blamed.extend(suspect.map(|it| (it, index)));
        }
    }
    sort_by_key(&mut faults, |it| it.witness.len());
    faults
}
