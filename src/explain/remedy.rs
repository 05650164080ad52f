//! Looks for filters that settle each cause.
//!
//! A remedy is offered only once the input has been parsed with it. What is then left is explained
//! in turn, which brings out the causes that smaller ones hid.

use itertools::Itertools;

use super::explanation::{Cause, CauseKind, Explanation};
use super::groups::{Group, groups};
use super::operators::{self, Operator};
use super::reading;
use super::sentences::{advice, summary};
use super::sites::Constituent;
use super::yacc::conflict::ConflictFinder;
use crate::Error;
use crate::forest::Forest;
use crate::grammar::{Associativity, Filter, Grammar, RuleId};
use crate::support::escape::without_controls;

/// Each remedy that is tried costs a parse, so only this many causes get one.
const MOST_REMEDIED: usize = 16;

/// The remedies so far. Levels must be given in order, so they are kept apart from the rest.
#[derive(Clone, Default)]
struct Plan {
    /// Those for a dangling `else`, which go below all operators.
    loosest: Vec<Filter>,
    operators: Vec<Operator>,
    others: Vec<Filter>,
}

impl Plan {
    fn filters(&self, grammar: &Grammar) -> Vec<Filter> {
        [self.loosest.clone(), self.operator_levels(grammar), self.others.clone()].concat()
    }

    /// An `if` that has its level from a dangling `else` must not get another as an operator.
    fn operator_levels(&self, grammar: &Grammar) -> Vec<Filter> {
        let is_ranked = |word: &str| {
            self.loosest.iter().any(
                |it| matches!(it, Filter::Level(_, words) if words.iter().any(|it| it == word)),
            )
        };
        let is_open = |Operator { alternative: (rule, number), .. }: &&Operator| {
            let first = grammar[*rule].alternatives()[*number].body().items().first();
            !first.and_then(|it| grammar.definition.word_of(it)).is_some_and(is_ranked)
        };
        operators::levels(grammar, &Vec::from_iter(self.operators.iter().filter(is_open).cloned()))
    }
}

/// A change that might settle a cause.
enum Attempt {
    /// Give the operators that were met their usual levels.
    Operators,
    Add(Filter),
}

/// Finds the causes, and filters that settle as many of them as possible.
pub(super) fn explain(forest: &Forest) -> Result<Explanation, Error> {
    let grammar = forest.grammar();
    let count = forest.try_count()?;
    forest.need_chart()?;
    let mut seen: Vec<(Group, Option<Attempt>)> = Vec::new();
    let (mut plan, mut settled) = (Plan::default(), None);
    let mut pending = groups(forest);
    while !pending.is_empty() {
        let met: Vec<Operator> = (pending.iter())
            .filter(|group| group.finding.kind != CauseKind::DanglingElse)
            .flat_map(|group| group.operators.clone())
            .collect();
        let mut left: Option<Vec<Group>> = None;
        for group in pending {
            let mut taken: Option<Attempt> = None;
            let attempts: Vec<Attempt> = if seen.len() < MOST_REMEDIED {
                attempts(grammar, &forest.input, &group)
            } else {
                Vec::new()
            };
            for attempt in attempts {
                let mut tried = plan.clone();
                match &attempt {
                    Attempt::Operators => tried.operators.extend(met.iter().cloned()),
                    Attempt::Add(level @ Filter::Level(..)) => tried.loosest.push(level.clone()),
                    Attempt::Add(filter) => tried.others.push(filter.clone()),
                }
                let parsed = (grammar.clone().with_filters(tried.filters(grammar)))
                    .and_then(|it| it.parse_within(&forest.input, forest.budget.renewed()))
                    .ok();
                let Some(parsed) = parsed.filter(|it| it.has_parse()) else { continue };
                let after = groups(&parsed);
                if !after
                    .iter()
                    .any(|it| it.key() == group.key() && it.spans.contains(&group.finding.focus))
                {
                    (plan, settled, left, taken) =
                        (tried, Some(parsed), Some(after), Some(attempt));
                    break;
                }
            }
            forest.budget.check(0, "")?;
            seen.push((group, taken));
        }
        // A cause that was remedied, and now shows at another place, needs a further remedy.
        let is_new = |group: &Group| {
            !seen.iter().any(|(old, attempt)| {
                old.key() == group.key()
                    && (attempt.is_none() || old.finding.focus == group.finding.focus)
            })
        };
        pending = left.into_iter().flatten().filter(is_new).collect();
    }
    let levels = plan.operator_levels(grammar);
    #[cfg(feature = "tools")]
    let edited = if seen.is_empty() { None } else { super::yacc::remedy::edits(forest)? };
    #[cfg(not(feature = "tools"))]
    let edited: Option<(Vec<super::Edit>, Forest)> = None;
    let (edits, edited) = edited.map_or((Vec::new(), None), |(edits, it)| (edits, Some(it)));
    #[cfg(feature = "tools")]
    let lost_by_edits =
        edited.as_ref().and_then(|it| super::yacc::remedy::lost_sentence(grammar, it.grammar()));
    #[cfg(not(feature = "tools"))]
    let lost_by_edits = None;
    let unedited: Vec<Group> = edited.iter().flat_map(groups).collect();
    let conflicts = std::cell::LazyCell::new(|| ConflictFinder::new(forest));
    let cause = |(group, attempt): (Group, Option<Attempt>)| {
        let obstacle = conflicts.as_ref().and_then(|it| it.at(&group.site)?.obstacle());
        let is_edited = !unedited.iter().any(|it| it.key() == group.key());
        let remedy = match attempt {
            Some(Attempt::Operators) if levels.is_empty() => plan.loosest.clone(),
            Some(Attempt::Operators) => levels.clone(),
            Some(Attempt::Add(filter)) => vec![filter],
            None => Vec::new(),
        };
        Cause {
            kind: group.finding.kind,
            summary: without_controls(&summary(
                grammar,
                &forest.input,
                &group.site,
                &group.finding,
                obstacle,
            )),
            edits: if is_edited { edits.clone() } else { Vec::new() },
            readings: reading::readings(grammar, &forest.input, &group.site, &group.finding),
            advice: without_controls(&advice(grammar, &group.site, group.finding.kind, &remedy)),
            spans: group.spans,
            remedy,
        }
    };
    Ok(Explanation {
        count,
        count_after: settled.as_ref().unwrap_or(forest).try_count()?,
        causes: seen.into_iter().map(cause).collect(),
        remedy: plan.filters(grammar),
        count_after_edits: edited.as_ref().unwrap_or(forest).try_count()?,
        edits,
        lost_by_edits,
        input: forest.input().to_string(),
    })
}

/// What is worth trying, best first.
fn attempts(grammar: &Grammar, input: &str, Group { site, finding, .. }: &Group) -> Vec<Attempt> {
    let name = |rule: RuleId| grammar[rule].name().to_string();
    let alternative =
        |part: &Constituent| part.alternative().map(|it| grammar.alternative_name(it));
    let tops = site.sides.each_ref().map(|side| alternative(&side.top));
    let longest = || Attempt::Add(Filter::Longest(name(finding.rule)));
    let mut attempts: Vec<Attempt> = match finding.kind {
        CauseKind::DanglingElse => {
            let words: Vec<String> = finding.operators.iter().map(|it| it.name(grammar)).collect();
            vec![Attempt::Add(Filter::Level(Associativity::Right, words)), longest()]
        }
        CauseKind::SplitSign => {
            return vec![Attempt::Add(Filter::Longest(input[finding.focus.clone()].into()))];
        }
        _ if !finding.operators.is_empty() => vec![Attempt::Operators, longest()],
        CauseKind::Keyword => vec![Attempt::Add(Filter::Reject(name(finding.rule), Vec::new()))],
        CauseKind::WhiteSpace | CauseKind::SplitList => vec![longest()],
        CauseKind::Cycle => {
            let looping = site
                .sides
                .iter()
                .filter(|side| side.loops)
                .filter_map(|side| alternative(&side.top));
            looping.map(|it| Attempt::Add(Filter::Avoid(it))).collect()
        }
        _ => Vec::new(),
    };
    if tops[0] != tops[1] {
        // `x - x` is a subtraction, and not `x` applied to `- x`.
        let is_juxtaposed = |side: usize| {
            let items = site.sides[side]
                .top
                .alternative()
                .map(|(rule, at)| grammar[rule].alternatives()[at].body().items());
            items.is_some_and(|it| {
                it.len() == 2 && it.iter().all(|it| grammar.definition.word_of(it).is_none())
            })
        };
        let first = usize::from(is_juxtaposed(0) && !is_juxtaposed(1));
        let best = tops[first].clone().or(tops[1 - first].clone());
        attempts.extend(best.map(|it| Attempt::Add(Filter::Prefer(it))));
    }
    let inner =
        site.sides.iter().flat_map(|side| &side.parts).filter_map(Constituent::rule).unique();
    attempts.extend(inner.take(2).map(|rule| Attempt::Add(Filter::Longest(name(rule)))));
    attempts
}
