//! Rules that call themselves only at the start of an alternative, which take a fast path.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ambiparse::prelude::*;
use ambiparse::{ErrorKind, Limits};
use quickcheck::{Arbitrary, Gen};

use crate::model::fast;
use crate::model::term::{ALPHABET, Term, Unary, pair};
use crate::support::{all_strings, below, check};

/// Each alternative: whether it starts with the rule, and its other parts.
#[derive(Clone, Debug)]
struct Rule(Vec<(bool, Vec<Term>)>);

impl Arbitrary for Rule {
    fn arbitrary(g: &mut Gen) -> Rule {
        let part = |g: &mut Gen| {
            let c = *g.choose(&['a', 'b', 'é']).unwrap();
            match below(g, 10) {
                0 => Term::arbitrary(g),
                1 => Term::Unary(Unary::First, Box::new(Term::arbitrary(g))),
                2 => Term::Munch(c),
                3 => Term::Recur(c, below(g, 2)),
                4 => Term::Item,
                _ => Term::Char(c),
            }
        };
        let count = 2 + below(g, 3);
        let steps = 1 + below(g, count - 1);
        let alternative = |index: usize| {
            let is_step = (index < steps) != (below(g, 8) == 0);
            let length = *g.choose(&[usize::from(is_step), 1, 1, 2]).unwrap();
            (is_step, (0..length).map(|_| part(g)).collect())
        };
        Rule((0..count).map(alternative).collect())
    }
}

/// One rule inside another, as a product is inside a sum. A `map` round a body hides its form.
fn build(rules: &[(Rule, bool)], outer: &[Parser<String>], is_hidden: bool) -> Parser<String> {
    let Some(((rule, is_greedy), inner)) = rules.split_first() else { return pure("ε".into()) };
    fix(|this: Parser<String>| {
        let all = [outer, std::slice::from_ref(&this)].concat();
        let inner = build(inner, &all, is_hidden);
        let alternatives = rule.0.iter().enumerate().map(|(index, (is_step, parts))| {
            let first = if *is_step { this.clone() } else { inner.clone() };
            parts.iter().enumerate().fold(first, |before, (place, part)| {
                let part = fast::build(part, &all);
                let before =
                    if (index + 2 * place) % 5 == 1 { before.label("step") } else { before };
                match (index + place) % 4 {
                    0 => before.map2(part, |a, b| pair((a, b))),
                    1 => (before << part).spanned().map(|(a, span)| format!("{a}@{span:?}")),
                    2 => before.zip(part).map(pair),
                    _ => before >> part,
                }
            })
        });
        let body = if *is_greedy { first_of(alternatives) } else { choice(alternatives) };
        let body = if rule.0.len() == 3 { body.label("rule") } else { body };
        if is_hidden { body.map(|value| value) } else { body }
    })
}

#[test]
fn the_fast_path_gives_the_lists_and_errors_of_the_full_search() {
    static GROWN: AtomicUsize = AtomicUsize::new(0);
    fn agrees(outer: (Rule, bool), inner: Option<(Rule, bool)>) {
        let rules = Vec::from_iter([outer].into_iter().chain(inner));
        let (direct, searched) = (build(&rules, &[], false), build(&rules, &[], true));
        let searched = searched.with_limits(Limits::default().steps(5000).results(300));
        for input in all_strings(ALPHABET, 4) {
            let expected = searched.try_parse(&input);
            if expected.as_ref().is_err_and(|error| error.kind() != ErrorKind::Cycle) {
                break;
            }
            assert_eq!(direct.try_parse(&input), expected, "{rules:?} on {input:?}");
            let Ok(expected) = expected else { break };
            GROWN.fetch_add(expected.iter().filter(|(_, rest)| rest.is_empty()).count(), Relaxed);
            assert_eq!(direct.parse_first(&input), expected.first().cloned(), "on {input:?}");
            let complete = searched.parse_complete(&input);
            if complete.as_ref().err().is_none_or(|error| error.kind() == ErrorKind::NoParse) {
                assert_eq!(direct.parse_complete(&input), complete, "{rules:?} on {input:?}");
            }
        }
    }
    check(300, agrees as fn((Rule, bool), Option<(Rule, bool)>));
    assert!(GROWN.load(Relaxed) > 2000, "too few complete results: {GROWN:?}");
}

#[test]
fn a_greedy_rule_moves_the_value_that_it_extends() {
    #[derive(Debug, PartialEq)]
    struct List(Vec<char>);
    impl Clone for List {
        fn clone(&self) -> List {
            panic!("a list of {} was cloned", self.0.len())
        }
    }
    let push = |mut list: List, item: char| {
        list.0.push(item);
        list
    };
    let list =
        fix(|list| (list << char(',')).map2(digit(), push) | digit().map(|it| List(vec![it])));
    assert_eq!(list.parse("1,2,3,x"), [(List(vec!['1', '2', '3']), ",x")]);
    assert_eq!(list.parse_unique("1,2,x").unwrap_err().column(), 5);
}
