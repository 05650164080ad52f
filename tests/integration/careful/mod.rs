//! A parser costs what its answer costs. Steps and clones stand in for time.

mod listing;
mod random;

use std::cell::Cell;

use ambiparse::prelude::*;
use ambiparse::{ErrorKind, Limits, tokens};

use crate::support::on_small_stack;

fn minus(e: &Parser<i64>) -> Parser<i64> {
    map3(e.clone(), char('-'), e.clone(), |a, _, b| a - b)
}

/// `e = e "-" e + integer + "(" e ")"`, with its alternatives in each order that matters.
fn subtractions() -> [Parser<i64>; 3] {
    let group = |e: &Parser<i64>| e.between(char('('), char(')'));
    [
        fix(|e| minus(&e) + integer() + group(&e)),
        fix(|e| integer() + minus(&e) + group(&e)),
        fix(|e| group(&e) + integer() + minus(&e).label("difference")),
    ]
}

fn ones(operands: usize) -> String {
    vec!["1"; operands].join("-")
}

#[test]
fn a_typo_after_many_operands_is_a_syntax_error_at_its_column() {
    for (e, operands) in subtractions().iter().zip([200, 16, 60]) {
        let error = e.parse_complete(&(ones(operands) + ")")).unwrap_err();
        assert_eq!((error.kind(), error.column()), (ErrorKind::NoParse, 2 * operands));
        assert_eq!(error.message(), "expected digit, `-` or end of input, found `)`");

        let error = e.parse_unique(&format!("2-({}", ones(40))).unwrap_err();
        assert_eq!((error.span(), error.opened()), (82..82, Some(2..3)));

        // The same inside a greedy list, where only first results are wanted.
        let input = format!("{0};{0}-;", ones(40));
        let error = (e << char(';')).many().parse_unique(&input).unwrap_err();
        assert_eq!((error.kind(), error.column()), (ErrorKind::NoParse, input.len()));
    }
}

#[test]
fn an_ambiguous_input_is_reported_where_the_readings_part() {
    for (e, operands) in subtractions().iter().zip([200, 40, 40]) {
        let input = format!("(70-80)-{}", ones(operands));
        let error = e.parse_unique(&input).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::Ambiguous, 8..13));
    }
}

#[test]
fn the_first_few_of_very_many_results_take_few_steps() {
    for e in subtractions() {
        let quick = e.with_limits(Limits::default().steps(300_000));
        let input = format!("({})-1", ones(60));
        assert_eq!(quick.parse_at_most(&input, 100).unwrap().len(), 100);
        assert_eq!(
            e.parse_at_most(&ones(10), 3000).unwrap(),
            e.parse_complete(&ones(10)).unwrap()[..3000]
        );
        assert_eq!(e.parse_at_most("1", 0), Ok(vec![]));
    }
}

#[test]
fn alternatives_that_share_a_prefix_need_no_memo() {
    type Choice = fn(Parser<u64>, Parser<u64>) -> Parser<u64>;
    let input = format!("{}2*3{}", "(".repeat(300), ")".repeat(300));
    for or in [(|p, q| p | q) as Choice, |p, q| p + q] {
        let term = fix(|term| {
            let atom = natural() | term.between(char('('), char(')'));
            or((&atom << char('*')).map2(term, |a, b| a * b), atom)
        });
        let quick = term.with_limits(Limits::default().steps(500_000));
        assert_eq!(quick.parse_unique(&input), Ok(6));
        assert_eq!(quick.parse_unique(&input.replace('3', "")).unwrap_err().column(), 303);
    }
}

#[test]
fn a_right_recursive_list_has_a_chart_of_linear_size() {
    on_small_stack(|| {
        let limits = Limits::default().memory(20 << 20).splits(200_000);
        let list = fix(|list| (char('a') >> list).map(|n| n + 1) + pure(0));
        assert_eq!(list.with_limits(limits).count(&"a".repeat(10_000)), Ok(1.into()));

        // With tokens, what follows the list is no help to backtracking.
        let list = fix(|list| (tokens::just('a') >> list).map(|n| n + 1) + tokens::pure(0));
        let input = [vec!['a'; 10_000], vec![';']].concat();
        let parser =
            (tokens::just('?').optional_all() >> list << tokens::just(';')).with_limits(limits);
        assert_eq!(parser.parse_unique(&input), Ok(10_000));
    });
}

#[test]
fn the_limits_of_a_chart_are_errors_that_name_them() {
    let ([e, ..], typo) = (subtractions(), ones(60) + ")");
    let error = e.with_limits(Limits::default().splits(1000)).parse_complete(&typo).unwrap_err();
    assert!(error.message().contains("`Limits::splits`"), "{error}");
    let error = e.with_limits(Limits::default().memory(1000)).count(&ones(60)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::MemoryLimit);
}

thread_local!(static CLONES: Cell<usize> = const { Cell::new(0) });

enum Tree {
    Leaf,
    Node(Box<Tree>, Box<Tree>),
}

impl Clone for Tree {
    fn clone(&self) -> Tree {
        CLONES.set(CLONES.get() + 1);
        match self {
            Tree::Leaf => Tree::Leaf,
            Tree::Node(left, right) => Tree::Node(left.clone(), right.clone()),
        }
    }
}

/// It takes the tree apart, as dropping it would overflow the stack.
fn leaves(tree: Tree) -> usize {
    let (mut count, mut pending) = (0, vec![tree]);
    while let Some(tree) = pending.pop() {
        match tree {
            Tree::Leaf => count += 1,
            Tree::Node(left, right) => pending.extend([*left, *right]),
        }
    }
    count
}

#[test]
fn a_left_recursive_tree_is_moved_and_never_cloned() {
    type Choice = fn(Parser<Tree>, Parser<Tree>) -> Parser<Tree>;
    let choices: [Choice; 6] = [
        |step, base| step + base,
        |step, base| base + step,
        |step, base| step.label("step") + base,
        |step, base| step.spanned().map(|(tree, _)| tree) + base.label("base"),
        |step, base| step.label("step") | base,
        |step, base| (step | base).label("rule"),
    ];
    let input = vec!["1*(1+1)"; 3000].join("+");
    for (index, or) in choices.into_iter().enumerate() {
        let layer = |sign: char, operand: Parser<Tree>| {
            fix(|rule: Parser<Tree>| {
                or(
                    (rule << char(sign))
                        .map2(operand.clone(), |a, b| Tree::Node(a.into(), b.into())),
                    operand,
                )
            })
        };
        let sum = fix(|sum| {
            layer(
                '+',
                layer('*', char('1').map(|_| Tree::Leaf) + sum.between(char('('), char(')'))),
            )
        });
        let tree = sum.with_limits(Limits::default().steps(600_000)).parse_unique(&input);
        assert_eq!((leaves(tree.unwrap()), CLONES.take()), (9000, 0), "choice {index}");
    }
}
