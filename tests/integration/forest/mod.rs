//! Grammars as data, and their forests.

pub mod brute;
mod layout;
mod random;
mod reading;
mod trees;

use std::collections::HashMap;

use ambiparse::grammar::Rule;
use ambiparse::prelude::*;
use ambiparse::render::{self, Detail};
use ambiparse::{BigUint, Count, ErrorKind, Forest, Grammar, Layout, Limits, Progress, Semiring};

use crate::support::{on_small_stack, shared, sorted};

pub fn grammar(text: &str) -> Grammar {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

pub fn count(grammar: &Grammar, input: &str) -> String {
    grammar.parse(input).unwrap().count().to_string()
}

fn sum(operands: usize) -> Forest {
    grammar(r#"e = e "+" e | "1" ."#).parse(&vec!["1"; operands].join("+")).unwrap()
}

#[test]
fn counts_are_the_published_ones() {
    let bushy = grammar(r#"S = S S S | S S | "b" ."#);
    assert_eq!(["bbbb", "b b b b b"].map(|input| count(&bushy, input)), ["10", "38"]);
    let catalan =
        (1..100_u32).fold(BigUint::from(1_u8), |previous, n| previous * (4 * n - 2) / (n + 1));
    assert_eq!(sum(100).count(), Count::Finite(catalan.clone()));

    // A count beyond any machine word, times a small one and times itself.
    let two = grammar(r#"s = e ";" e . e = e "+" e | "1" ."#);
    let input = format!("{};1+1+1+1", ["1"; 100].join("+"));
    assert_eq!(count(&two, &input), (&catalan * 5_u32).to_string());
    let input = format!("{0};{0}", ["1"; 100].join("+"));
    assert_eq!(count(&two, &input), catalan.pow(2).to_string());
}

#[test]
#[ignore = "needs ../shared"]
fn all_the_shared_counts_are_right() {
    let cases = std::fs::read_to_string(shared("counts.jsonl")).unwrap();
    for line in cases.lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let grammar = grammar(case["grammar"].as_str().unwrap()).with_layout(Layout::Exact);
        assert_eq!(
            count(&grammar, case["input"].as_str().unwrap()),
            case["count"],
            "{}",
            case["id"]
        );
    }
    assert_eq!(cases.lines().count(), 41);
}

#[test]
fn deterministic_grammars_take_linear_memory() {
    let length = 20_000;
    let cases = [
        (r#"s = "a" s | ."#, "a".repeat(length)),
        (r#"s = s "a" | ."#, "a".repeat(length)),
        (r#"s = "a" [t] . t = s ."#, "a".repeat(length)),
        (r#"s = "a" s e | "a" . e = ."#, "a".repeat(length)),
        (r#"s = t "a" "b" . t = "a" t | ."#, "a".repeat(length) + "b"),
        (r#"s = n | n "^" s . n = "0".."9" n | "0".."9" ."#, "12^".repeat(length / 3) + "1"),
        (r#"s = "(" s ")" s | ."#, "(())".repeat(length / 4)),
    ];
    for (text, input) in cases {
        let forest = grammar(text).parse_with(
            &input,
            Limits::default().memory(700 * length),
            &Progress::default(),
        );
        let forest = forest.unwrap();
        // This fills the chart, within the same limit.
        assert!(forest.most_probable().unwrap().is_some() && forest.count() == 1.into(), "{text}");
    }
}

#[test]
fn a_tree_a_million_deep_is_built_compared_printed_and_dropped() {
    on_small_stack(|| {
        let forest = grammar(r#"s = s "a" | ."#).parse(&"a".repeat(1_000_000)).unwrap();
        let tree = forest.trees().next().unwrap();
        assert!(tree == tree.clone() && tree != tree.children()[0]);
        assert_eq!(tree.to_string().len(), "(s  \"a\")".len() * 1_000_000 + "(s)".len());
    });
    on_small_stack(|| {
        let tree = grammar(r#"s = "a" s | ."#)
            .parse(&"a".repeat(20_000))
            .unwrap()
            .tree(0_u8)
            .unwrap()
            .unwrap();
        assert!(render::outline(&tree, Detail::Tokens).to_string().ends_with("[20000] └─ s ε\n"));
    });
}

#[test]
fn trees_come_in_the_documented_order() {
    let trees =
        Vec::from_iter(sum(3).trees().map(|tree| tree.to_string().replace(['"', 'e', ' '], "")));
    assert_eq!(trees, ["(((1)+(1))+(1))", "((1)+((1)+(1)))"]);
    let options = grammar(r#"pin = [d] [d] | d . d = "5" ."#).parse("5").unwrap();
    let trees = Vec::from_iter(options.trees().map(|tree| format!("{tree:?}")));
    assert_eq!(
        trees,
        [r#"(pin#0.0.1 (d#0 "5"))"#, r#"(pin#0.1.0 (d#0 "5"))"#, r#"(pin#1 (d#0 "5"))"#]
    );
}

#[test]
fn an_infinite_forest_names_its_cycle_and_still_gives_trees() {
    let forest =
        grammar(r#"s = "(" a ")" . a = b | "x" . b = [c] a . c = "c" ."#).parse("( x )").unwrap();
    let cycle = forest.cycle().unwrap();
    assert_eq!((cycle.rules(), cycle.span()), (&["a".to_string(), "b".to_string()][..], 2..3));
    assert_eq!(forest.trees().nth(500), forest.tree(500_u32).unwrap());
    assert_eq!(forest.sample(1).unwrap_err().kind(), ErrorKind::Cycle);
}

#[test]
fn samples_are_uniform_and_repeatable() {
    let forest = sum(5);
    let mut seen = HashMap::new();
    (0..2800).for_each(|seed| *seen.entry(forest.sample(seed).unwrap().unwrap()).or_insert(0) += 1);
    // Each of the 14 trees is due 200 times, with a standard deviation of under 14.
    assert!(
        seen.len() == 14 && seen.values().all(|times| (140..260).contains(times)),
        "{:?}",
        seen.values()
    );
    assert_eq!(sum(60).sample(7), sum(60).sample(7));
    assert_ne!(sum(60).sample(7), sum(60).sample(8));
}

#[test]
fn a_semiring_sees_terminals_and_rules_in_order() {
    struct Postfix;
    impl Semiring for Postfix {
        type Value = Vec<String>;
        fn zero(&self) -> Vec<String> {
            vec![]
        }
        fn one(&self) -> Vec<String> {
            vec![String::new()]
        }
        fn add(&self, a: Vec<String>, b: Vec<String>) -> Vec<String> {
            [a, b].concat()
        }
        fn multiply(&self, a: &Vec<String>, b: &Vec<String>) -> Vec<String> {
            a.iter().flat_map(|a| b.iter().map(move |b| format!("{a}{b}"))).collect()
        }
        fn rule(&self, rule: &Rule, alternative: usize) -> Option<Vec<String>> {
            (rule.name() == "e").then(|| vec![["-", ";"][alternative].into()])
        }
        fn terminal(&self, text: &str) -> Option<Vec<String>> {
            (text != "-").then(|| vec![text.into()])
        }
    }
    let read = grammar(r#"e = e "-" e | ["+"] n . n = "0".."9" {"0".."9"} ."#);
    assert_eq!(
        sorted(read.parse("90 - +5-3").unwrap().fold(&Postfix).unwrap()),
        ["90;+5;-3;-", "90;+5;3;--"]
    );
    assert_eq!(read.parse("-").unwrap().fold(&Postfix), Ok(vec![]));
}

#[test]
fn the_most_probable_tree_is_the_best_of_the_list() {
    let read = grammar(include_str!("../../../examples/grammars/telescope.cfg"));
    let forest = read.parse("she saw the man on a hill in the park with a telescope").unwrap();
    let score = |tree: &ambiparse::Tree| -> f64 {
        let nodes = tree.walk().filter_map(|visit| {
            if let ambiparse::Visit::Enter(node) = visit { Some(node) } else { None }
        });
        nodes
            .filter_map(|node| {
                read.rule(node.rule()?)?.alternatives()[node.alternative()?].probability()
            })
            .product()
    };
    let best = forest.trees().map(|tree| score(&tree)).fold(0.0, f64::max);
    let (tree, logarithm) = forest.most_probable().unwrap().unwrap();
    assert!(
        (logarithm.exp() / best - 1.0).abs() < 1e-9 && (score(&tree) / best - 1.0).abs() < 1e-9
    );

    let cyclic =
        grammar("A -> B [0.9] | 'x' [0.1] \n B -> A [0.5] | 'x' [0.5]").parse("x").unwrap();
    assert_eq!(cyclic.most_probable().unwrap().unwrap().0.to_string(), r#"(A (B "x"))"#);
}

#[test]
fn memory_limits_refuse_charts_and_trees() {
    let small = Limits::default().memory(1 << 16);
    let error = grammar(r#"S = S S | "b" ."#)
        .parse_with(&"b".repeat(1000), small, &Progress::default())
        .unwrap_err();
    assert!(
        error.kind() == ErrorKind::MemoryLimit && error.message().contains("64 KiB"),
        "{error}"
    );
    let doubling =
        String::from_iter((0..60).map(|n| format!("r{n} = r{0} r{0} .", n + 1))) + "r60 = .";
    let forest = grammar(&doubling).parse_with("", small, &Progress::default()).unwrap();
    assert_eq!(
        (forest.count(), forest.trees().try_next().unwrap_err().kind()),
        (1.into(), ErrorKind::MemoryLimit)
    );
}

#[test]
fn no_parse_says_where_and_what_was_expected() {
    let arithmetic = grammar(include_str!("../../../examples/grammars/arithmetic.ebnf"));
    let error = |input| arithmetic.parse(input).unwrap().error().unwrap().to_string();
    assert_eq!(error("1 +\n (2 * )"), "line 2, column 7: expected number or `(`, found `)`");
    assert_eq!(
        error("12 3"),
        "line 1, column 4: expected `+`, `-`, `*`, `/` or end of input, found `3`"
    );
    assert!(error("1 + two").ends_with("the grammar does not know `two`"));
    assert!(
        grammar(r#"s = s "a" ."#)
            .parse("a")
            .unwrap()
            .error()
            .unwrap()
            .message()
            .contains("matches nothing")
    );
}

#[test]
fn a_grammar_composes_as_a_parser_and_crosses_threads() {
    let read = grammar(r#"e = e "+" e | "1" ."#);
    let spans = std::thread::scope(|scope| {
        let lists = || {
            read.parser().map(|tree| tree.span()).sep_by(char(',')).between(char('['), char(']'))
        };
        scope.spawn(move || lists().parse_unique("[1 + 1, 1]")).join().unwrap()
    });
    assert_eq!(spans, Ok(vec![1..6, 8..9]));
    let error = (read.parser() << char(';')).parse_unique("1+1!").unwrap_err();
    assert_eq!(error.to_string(), "line 1, column 4: expected `+` or `;`, found `!`");
    let left_recursive =
        fix(|list| (list << char(';') << read.parser()).map(|n| n + 1) | read.parser().to(1));
    assert_eq!(left_recursive.parse("1;1+1;1"), [(3, "")]);
    let cyclic = grammar(r#"s = s | "a" ."#).parser();
    assert!(
        cyclic.parse_first("a").is_some()
            && cyclic.try_parse("a").unwrap_err().kind() == ErrorKind::Cycle
    );
}

#[test]
fn counting_needs_far_less_memory_than_a_forest() {
    let small = Limits::default().memory(1 << 20);
    for (text, input, expected) in [
        (r#"e = e "+" n | n .  n = "0".."9" {"0".."9"} ."#, "12 + ".repeat(50_000) + "3", "1"),
        (
            r#"s = {t ";"} .  t = "a" | "a" "b" "c" | "a" "b" "d" | "b" | "b" ."#,
            "a;abc;".repeat(2000) + "b;",
            "2",
        ),
    ] {
        let grammar = grammar(text);
        assert_eq!(
            grammar.count_with(&input, small, &Default::default()).unwrap().to_string(),
            expected
        );
        assert!(
            grammar
                .parse_with(&input, small, &Default::default())
                .and_then(|it| it.most_probable())
                .is_err()
        );
    }
}

#[test]
fn right_recursion_that_lookahead_cannot_cut_is_still_counted() {
    let grammar = grammar(r#"s = r "a" "b" .  r = "a" r | "a" ."#);
    assert_eq!(grammar.count(&("a".repeat(100_000) + "b")).unwrap().to_string(), "1");
}

#[test]
fn cancelled_work_ends_with_an_error() {
    let (grammar, progress) = (grammar(r#"s = s s | "a" ."#), ambiparse::Progress::default());
    let forest = grammar.parse_with("aaaa", Limits::default(), &progress).unwrap();
    progress.cancel();
    for error in
        [forest.try_count().err(), grammar.count_with("aaaa", Limits::default(), &progress).err()]
    {
        assert_eq!(error.unwrap().kind(), ErrorKind::Cancelled);
    }
    assert_eq!(forest.count().to_string(), "5");
}
