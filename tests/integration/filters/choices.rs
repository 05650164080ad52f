//! Prefer, avoid, longest and reject, against striking trees from the full list.

use std::collections::HashMap;

use ambiparse::ambiguity::{Search, Verdict};
use ambiparse::grammar::Filter;
use ambiparse::{Count, Layout, Tree};

use super::{filtered, readings};
use crate::forest::brute::{ALPHABET, Rules};
use crate::support::{all_strings, check, sorted};

/// Each use of `rule` in a tree, with the rules above it, nearest last.
fn uses(tree: &Tree, rule: &str) -> Vec<(Tree, Vec<Tree>)> {
    let mut found = Vec::from_iter(tree.children().iter().flat_map(|child| uses(child, rule)));
    found.iter_mut().for_each(|(_, above)| above.insert(0, tree.clone()));
    found.extend((tree.rule() == Some(rule)).then(|| (tree.clone(), Vec::new())));
    found
}

/// The definition of each filter.
fn strike(mut trees: Vec<Tree>, filter: &Filter) -> Vec<Tree> {
    let all =
        |rule| Vec::from_iter(trees.iter().flat_map(|tree| uses(tree, rule)).map(|(it, _)| it));
    match filter {
        Filter::Reject(rule, words) => trees.retain(|tree| {
            uses(tree, rule).iter().all(|(it, above)| {
                above.last().is_some_and(|parent| parent.rule() == it.rule())
                    || !words.contains(&it.leaves().collect())
            })
        }),
        _ if trees.len() < 2 => {}
        Filter::Prefer(name) | Filter::Avoid(name) => {
            let (rule, number) = name.split_once('#').unwrap();
            let is_favoured = |it: &Tree| {
                (it.alternative() == number.parse().ok()) == matches!(filter, Filter::Prefer(_))
            };
            let spans =
                Vec::from_iter(all(rule).iter().filter(|it| is_favoured(it)).map(Tree::span));
            trees.retain(|tree| {
                uses(tree, rule)
                    .iter()
                    .all(|(it, _)| is_favoured(it) || !spans.contains(&it.span()))
            });
        }
        Filter::Longest(rule) => {
            let spans =
                sorted(all(rule).iter().map(|it| (it.span().start, it.span().end)).collect());
            let ends: HashMap<_, _> = spans.into_iter().collect();
            trees.retain(|tree| {
                uses(tree, rule).iter().all(|(it, above)| {
                    let start = it.span().start;
                    it.span().end == ends[&start]
                        || above.iter().any(|up| up.rule() == it.rule() && up.span().start == start)
                })
            });
        }
        _ => unreachable!(),
    }
    trees
}

#[test]
fn filters_leave_the_trees_that_their_definitions_leave() {
    fn property(rules: Rules, picks: [(u8, u8, u8); 2]) {
        let plain = rules.grammar(Layout::Exact);
        let mut filters = picks.map(|(kind, rule, number)| {
            let rule = usize::from(rule) % rules.0.len();
            let alternative =
                format!("{rule}#{}", usize::from(number) % rules.0[rule].len().max(1));
            match kind % 5 {
                0 => Filter::Prefer(alternative),
                1 => Filter::Avoid(alternative),
                2 => Filter::Reject(rule.to_string(), vec!["aa".into(), "→".into()]),
                _ => Filter::Longest(rule.to_string()),
            }
        });
        filters.sort_by_key(|filter| !matches!(filter, Filter::Reject(..)));
        let grammar = match plain.clone().with_filters(filters.clone()) {
            Ok(grammar) => grammar,
            Err(error) => return assert_eq!(error.kind(), ambiparse::ErrorKind::SizeLimit),
        };
        for input in all_strings(ALPHABET, 4) {
            let (before, after) = (plain.parse(&input).unwrap(), grammar.parse(&input).unwrap());
            assert!(after.count() <= before.count());
            assert_eq!(
                after.trees().take(2).count() as u64,
                after.count().to_u64().unwrap_or(2).min(2)
            );
            if before.count() <= Count::from(100) {
                let expected = filters.iter().fold(Vec::from_iter(before.trees()), strike);
                let text =
                    |trees: &[Tree]| sorted(trees.iter().map(|it| format!("{it:?}")).collect());
                assert_eq!(
                    text(&Vec::from_iter(after.trees())),
                    text(&expected),
                    "{input:?} {filters:?}"
                );
                let is_blamed =
                    after.error().is_some_and(|it| it.message().contains("filters removed"));
                assert_eq!(is_blamed, expected.is_empty() && before.error().is_none());
            }
        }
    }
    check(400, property as fn(Rules, [(u8, u8, u8); 2]));
}

#[test]
fn a_name_stands_for_the_alternatives_that_are_just_it() {
    let text =
        r#"s = call | cast .  call = "f" "(" "x" ")" .  cast = "f" group .  group = "(" "x" ")" ."#;
    assert_eq!(readings(&filtered(text, [Filter::Prefer("cast".into())]), "f(x)"), ["[f[(x)]]"]);
    assert_eq!(readings(&filtered(text, [Filter::Avoid("cast".into())]), "f(x)"), ["[f(x)]"]);
}

#[test]
fn a_keyword_is_no_name_but_may_begin_one() {
    let text = r#"s = "go" name | name name .  name = name letter | letter .  letter = "a".."z" ."#;
    let grammar = filtered(text, [Filter::Reject("name".into(), Vec::new())]);
    let counts = ["go on", "gone on", "go go"].map(|it| grammar.parse(it).unwrap().count());
    assert_eq!(counts, [1, 1, 0].map(Count::from));
    assert!(matches!(grammar.check(&Search::default()), Verdict::Unambiguous(_)));
}

#[test]
fn check_never_offers_a_witness_that_a_filter_settles() {
    let text = r#"s = "if" s | "if" s "else" s | "x" | "x" "y" "y" "y" "y" "y" | "x" "y" "y" "y" "y" "y" ."#;
    let grammar = filtered(text, [Filter::Longest("s".into())]);
    let verdict = grammar.check(&Search::default());
    assert!(grammar.parse(&verdict.witness().unwrap().text).unwrap().count() > Count::from(1));
    assert!(verdict.witness().unwrap().text.contains('y'));
}

#[test]
fn a_parser_made_from_a_grammar_keeps_its_filters() {
    let grammar = filtered(r#"s = s s | "a" ."#, [Filter::Longest("s".into())]);
    assert_eq!(grammar.parser().parse_complete("aaaa").unwrap().len(), 1);
}
