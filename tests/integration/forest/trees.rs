//! The quick ways to trees, against the chart and against trees that are built one by one.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ambiparse::{ErrorKind, Forest, Layout, Limits, Progress, Tree, Visit};

use super::brute::Rules;
use super::grammar;
use crate::support::{check, on_small_stack};

/// All that can be asked of each node.
fn described(tree: &Tree) -> Vec<String> {
    let describe = |visit| match visit {
        Visit::Enter(it) => {
            format!(
                "{:?}",
                (it.rule(), it.alternative(), it.choices(), it.is_token(), it.text(), it.span())
            )
        }
        Visit::Leave(_) => String::new(),
    };
    tree.walk().map(describe).collect()
}

/// White space makes an input long enough to be tried without a chart, and changes no tree.
#[test]
fn a_parse_found_without_a_chart_is_the_charts() {
    static SINGLE: AtomicUsize = AtomicUsize::new(0);
    fn agrees(rules: Rules, tokens: u8, seed: u64) {
        let mut grammar = rules.grammar(Layout::Skip);
        for rule in 1..rules.0.len() {
            grammar = grammar.with_token(&rule.to_string(), tokens >> rule & 3 == 3).unwrap();
        }
        for input in grammar.random_sentences(seed, 8).take(6).filter(|it| it.len() < 40) {
            let [short, long] =
                [0, 1024].map(|it| grammar.parse(&(input.clone() + &" ".repeat(it))).unwrap());
            let trees = |it: &Forest| Vec::from_iter(it.trees().take(2).map(|it| described(&it)));
            assert_eq!(long.count(), short.count(), "on {input:?}");
            if short.count() == 1.into() && !input.is_empty() {
                SINGLE.fetch_add(1, Relaxed);
                assert_eq!(trees(&long), trees(&short), "on {input:?}");
                assert_eq!((long.tree(0_u8), long.tree(1_u8)), (short.tree(0_u8), Ok(None)));
                assert_eq!(long.most_probable(), short.most_probable());
            }
        }
    }
    check(600, agrees as fn(Rules, u8, u64));
    assert!(SINGLE.load(Relaxed) > 300, "{SINGLE:?}");
}

#[test]
fn a_deterministic_input_gets_a_chart_only_when_one_is_needed() {
    let (sums, input) = (grammar(r#"e = e "+" "1" | "1" ."#), "1+".repeat(5000) + "1");
    let forest = sums.parse_with(&input, Limits::default().memory(1 << 16), &Progress::default());
    assert_eq!(forest.as_ref().unwrap().count(), 1.into());
    assert_eq!(forest.unwrap().most_probable().unwrap_err().kind(), ErrorKind::MemoryLimit);
    let forest = sums.parse(&input).unwrap();
    assert!(forest.explain().unwrap().causes.is_empty());
    assert_eq!(forest.trees().collect::<Vec<_>>(), sums.parser().parse_complete(&input).unwrap());
}

/// With 12 operands some lists are too long to keep, and with little memory most are.
#[test]
fn lists_that_are_not_kept_are_made_again() {
    let sums = grammar(r#"e = e "+" e | "1" ."#);
    for (operands, memory, count) in [(12, 1 << 30, 58_786), (9, 1 << 16, 1430), (9, 1 << 14, 1430)]
    {
        let input = vec!["1"; operands].join("+");
        let forest = sums
            .parse_with(&input, Limits::default().memory(memory), &Progress::default())
            .unwrap();
        let trees = Vec::from_iter(forest.trees());
        assert_eq!(trees.len(), count);
        for k in (0..count).step_by(count / 100).chain([count - 1]) {
            assert_eq!(
                described(&trees[k]),
                described(&forest.tree(k).unwrap().unwrap()),
                "tree {k}"
            );
        }
    }
}

#[test]
fn a_span_follows_the_last_leaf_where_readings_end_it_differently() {
    let mut spaced = grammar(r#"s = u "." . u = t . t = word . word = "xa" | "xa" " " ."#);
    for rule in ["s", "u", "t", "word"] {
        spaced = spaced.with_layout(Layout::Skip).with_token(rule, rule == "word").unwrap();
    }
    let forest = spaced.parse("xa .").unwrap();
    let ends = forest.trees().map(|it| it.children()[0].span().end);
    assert_eq!(ends.collect::<Vec<_>>(), [3, 2]);
}

#[test]
fn an_ambiguity_far_down_is_listed_on_a_small_stack() {
    on_small_stack(|| {
        let forest = grammar(r#"s = s "a" | "b" | "b" ."#)
            .parse(&format!("b{}", "a".repeat(20_000)))
            .unwrap();
        let trees = Vec::from_iter(forest.trees());
        assert_eq!(trees, [0_u8, 1].map(|k| forest.tree(k).unwrap().unwrap()));
        assert!(trees[0] != trees[1] && trees[1].walk().count() == 80_004);
    });
}
