//! Warnings about a grammar, with those of one kind together.

use std::collections::HashMap;

use ambiparse::grammar::{Warning, WarningKind};
use itertools::Itertools;

use super::names::some_of;
use crate::outcome::note;

/// A larger group is shown as its first warning and a summary.
const MOST_IN_FULL: usize = 3;
/// After this many, a warning comes without its line of the grammar.
const MOST_DRAWN: usize = 8;
const MOST_NAMED: usize = 12;

fn subjects<'w>(warnings: impl Iterator<Item = &'w Warning>) -> String {
    let names = warnings.map(Warning::subject).unique().map(|name| format!("`{name}`"));
    some_of(&names.collect_vec(), MOST_NAMED)
}

/// A message without the names and numbers in it.
fn pattern(warning: &Warning) -> String {
    warning.message().split('`').step_by(2).flat_map(|it| it.matches(char::is_alphabetic)).collect()
}

pub fn print(warnings: &[Warning]) {
    let (undefined, others): (Vec<&Warning>, Vec<&Warning>) =
        warnings.iter().partition(|it| it.kind() == WarningKind::Undefined);
    let mut groups: Vec<Vec<&Warning>> = Vec::new();
    let mut numbers: HashMap<String, usize> = HashMap::new();
    for warning in others {
        let number = *numbers.entry(pattern(warning)).or_insert(groups.len());
        groups.resize_with(groups.len().max(number + 1), Vec::new);
        groups[number].push(warning);
    }
    let mut drawn = 0;
    for group in groups {
        // Each of these has a suggestion of its own, or makes counts wrong.
        let is_weighty =
            matches!(group[0].kind(), WarningKind::Misspelt | WarningKind::Meaningless);
        let shown = match group.len() {
            all if is_weighty => all.min(MOST_DRAWN),
            all @ ..=MOST_IN_FULL => all,
            _ => 1,
        };
        let (shown, rest) = group.split_at(shown);
        for warning in shown {
            note(&if drawn < MOST_DRAWN {
                warning.snippet()
            } else {
                format!("warning: {warning}")
            });
            drawn += 1;
        }
        if !rest.is_empty() {
            let names = subjects(rest.iter().copied());
            note(&format!("warning: {} more like the last, for {names}", rest.len()));
        }
    }
    if !undefined.is_empty() {
        // Names in capitals are probably keywords, so the others are the ones to see.
        let (names, keywords): (Vec<&Warning>, Vec<&Warning>) =
            undefined.into_iter().partition(|it| it.subject().contains(char::is_lowercase));
        note(&format!(
            "warning: undefined, so taken as tokens spelled that way: {}; --define supplies a rule",
            subjects(names.into_iter().chain(keywords))
        ));
    }
}
