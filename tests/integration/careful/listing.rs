//! Listing every result of a chart, against plain backtracking.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ambiparse::prelude::*;
use ambiparse::{ErrorKind, Limits};
use quickcheck::{Arbitrary, Gen};

use super::random::careful;
use crate::model::term::pair;
use crate::support::{below, check};

#[derive(Clone, Debug)]
enum Expr {
    Char(char),
    Empty,
    Rule(usize),
    /// One of the ways to join two parts.
    Sequence(usize, Box<Expr>, Box<Expr>),
    Plus(Box<Expr>, Box<Expr>),
    OrElse(char, Box<Expr>),
    /// One of the combinators with one part.
    Wrapped(usize, Box<Expr>),
}

/// Two rules that are often ambiguous, and call each other on the left.
#[derive(Clone, Debug)]
struct Rules([Vec<Expr>; 2]);

fn generate(g: &mut Gen, depth: usize) -> Expr {
    let part = |g: &mut Gen| Box::new(generate(g, depth - 1));
    let c = *g.choose(&['a', 'a', 'a', 'b']).unwrap();
    match below(g, if depth == 0 { 9 } else { 24 }) {
        0..4 => Expr::Char(c),
        4..7 => Expr::Rule(0),
        7 => Expr::Rule(1),
        8 if below(g, 2) == 0 => Expr::Empty,
        8 => Expr::Rule(1),
        9..18 => Expr::Sequence(below(g, 5), part(g), part(g)),
        18..20 => Expr::Plus(part(g), part(g)),
        20 => Expr::OrElse(c, part(g)),
        _ => Expr::Wrapped(below(g, 4), part(g)),
    }
}

impl Arbitrary for Rules {
    fn arbitrary(g: &mut Gen) -> Rules {
        Rules([(); 2].map(|()| {
            let mut alternatives = Vec::from_iter((0..1 + below(g, 2)).map(|_| {
                Expr::Sequence(below(g, 5), generate(g, 1).into(), generate(g, 1).into())
            }));
            alternatives.insert(below(g, alternatives.len() + 1), Expr::Char('a'));
            alternatives
        }))
    }
}

fn build(expr: &Expr, rules: &[Parser<String>]) -> Parser<String> {
    let part = |expr: &Expr| build(expr, rules);
    match expr {
        Expr::Char(c) => char(*c).map(String::from),
        Expr::Empty => pure("ε".into()),
        Expr::Rule(rule) => rules[*rule].clone(),
        Expr::Sequence(0, a, b) => part(a) << part(b),
        Expr::Sequence(1, a, b) => part(a) >> part(b),
        Expr::Sequence(_, a, b) => part(a).zip(part(b)).map(pair),
        Expr::Plus(a, b) => part(a) + part(b).map(|text| text + "'"),
        Expr::OrElse(c, b) => item() >> (string(&c.to_string()) + string("aa")).or_else(part(b)),
        Expr::Wrapped(0, a) => part(a).label("label"),
        Expr::Wrapped(1, a) => part(a).map_slice(str::to_uppercase),
        Expr::Wrapped(2, a) => part(a).spanned().map(|(text, span)| format!("{text}@{span:?}")),
        Expr::Wrapped(_, a) => item() >> part(a).bind(|text| pure(text.clone()) + pure(text + "!")),
    }
}

#[test]
fn random_ambiguous_rules_are_listed_in_the_order_of_backtracking() {
    static LONG: AtomicUsize = AtomicUsize::new(0);
    fn agrees(Rules(bodies): Rules) {
        let parser = mutual(|rules| {
            let declared = [(); 2].map(|()| rules.declare("rule"));
            for (rule, body) in declared.iter().zip(&bodies) {
                rules.define(rule, choice(body.iter().map(|it| build(it, &declared))));
            }
            declared[0].clone()
        });
        // Behind `bind` no chart can see it.
        let hidden = parser.bind(pure).with_limits(Limits::default().steps(4000).results(400));
        let careful = careful(&parser);
        for input in ["aab", "abaa", "aaaa", "aabaa", "aaaaaa"] {
            let all = match hidden.try_parse(input) {
                Ok(all) => all,
                // Many random grammars have a cycle, or nearly so.
                Err(error) => {
                    use ErrorKind::*;
                    return assert!(matches!(error.kind(), Cycle | StepLimit | ResultLimit));
                }
            };
            assert_eq!(careful.try_parse(input).as_ref(), Ok(&all), "{bodies:?} on {input:?}");
            let complete = all.into_iter().filter(|(_, rest)| rest.is_empty());
            let complete = Vec::from_iter(complete.map(|(value, _)| value));
            assert_eq!(parser.parse_complete(input).unwrap_or_default(), complete, "on {input:?}");
            LONG.fetch_add(usize::from(complete.len() > 8), Relaxed);
        }
    }
    check(400, agrees as fn(Rules));
    assert!(LONG.load(Relaxed) > 80, "too few long lists: {LONG:?}");
}

#[test]
fn a_tree_that_many_results_share_is_built_once() {
    let built = Rc::new(Cell::new(0));
    let counter = Rc::clone(&built);
    let add = move |a: Rc<str>, _, b: Rc<str>| {
        counter.set(counter.get() + 1);
        Rc::from(format!("({a}{b})"))
    };
    let sum = fix(|e| map3(e.clone(), char('+'), e, add) + char('1').to(Rc::from("1")));
    let trees = careful(&sum).parse_complete(&["1"; 8].join("+")).unwrap();
    // There are 9 - n stretches of n operands, each with a Catalan number of trees.
    assert_eq!(
        (trees.len(), built.get()),
        (429, 7 + 6 * 2 + 5 * 5 + 4 * 14 + 3 * 42 + 2 * 132 + 429)
    );
}
