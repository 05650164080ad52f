//! A name in snake case for each rule's function.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Grammar;

/// Names are cut to this length, so that a call fits on one line even if a number is added.
const LONGEST: usize = 28;

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else \
    enum extern false final fn for gen if impl in let loop macro match mod move mut override priv \
    pub ref return self static struct super trait true try type typeof unsafe unsized use virtual \
    where while yield";

/// The names that a generated module uses itself. Its other variables are `part1`, `part2` and so on.
const OURS: &str =
    "alternatives body counted except g group main many optional parser rule sequence t";

pub(crate) fn of_functions(grammar: &Grammar) -> Vec<String> {
    let mut taken: FxHashSet<String> = FxHashSet::default();
    let mut numbers: FxHashMap<String, usize> = FxHashMap::default();
    let names = grammar.rules().iter().map(|rule| {
        let wish = allowed(rule.name());
        let mut name = wish.clone();
        while !taken.insert(name.clone()) {
            let number = *numbers.entry(wish.clone()).and_modify(|it| *it += 1).or_insert(2);
            name = format!("{}_{number}", wish.trim_end_matches('_'));
        }
        name
    });
    names.collect()
}

fn allowed(name: &str) -> String {
    let pairs = [' '].into_iter().chain(name.chars()).tuple_windows();
    let spaced = pairs.flat_map(|(last, c): (char, char)| {
        let gap = (last.is_ascii_lowercase() && c.is_ascii_uppercase()).then_some(' ');
        gap.into_iter().chain([if c.is_ascii_alphanumeric() {
            c.to_ascii_lowercase()
        } else {
            ' '
        }])
    });
    let mut name = String::from_iter(spaced).split_whitespace().join("_");
    if !name.starts_with(char::is_alphabetic) {
        name.insert_str(0, "rule_");
    }
    name.truncate(LONGEST);
    let name = name.trim_end_matches('_');
    let is_variable = name.strip_prefix("part").is_some_and(|it| it.parse::<u64>().is_ok());
    let is_reserved = KEYWORDS.split(' ').chain(OURS.split(' ')).contains(name);
    if is_variable || is_reserved { format!("{name}_") } else { name.into() }
}
