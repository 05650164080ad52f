//! Generated parsers of random grammars, against the forest.

use ambiparse::grammar::{Expr, Rule};
use ambiparse::{Grammar, Layout, render};
use fastrand::Rng;

use super::harness::assert_agree;
use crate::support::all_strings;

fn sequence(rng: &mut Rng, rules: usize, depth: usize) -> Expr {
    let length = rng.choice([0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3]).unwrap();
    let item = |rng: &mut Rng| match rng.usize(..if depth == 0 { 16 } else { 25 }) {
        0..6 => Expr::literal(rng.choice(["a", "a", "1", "→", "→", "aa", "a 1", " "]).unwrap()),
        6 => Expr::range('a'..='z'),
        7 => Expr::range('0'..='9'),
        8 => Expr::Caseless(rng.choice(["A", "A1", "a A"]).unwrap().into()),
        9..16 => Expr::name(&rng.usize(..rules).to_string()),
        16 | 17 => sequence(rng, rules, depth - 1).optional(),
        18 | 19 => sequence(rng, rules, depth - 1).repeat(),
        20 => Expr::range(rng.choice(['a'..='z', '0'..='9']).unwrap()).repeat(),
        21 => {
            let part = Box::new(sequence(rng, rules, depth - 1));
            Expr::Counted { part, min: rng.usize(..3), max: rng.bool().then(|| rng.usize(..4)) }
        }
        22 => {
            let excluded = [Expr::literal("a"), Expr::literal("a").repeat(), Expr::literal("a1")];
            Expr::Except(Box::new([sequence(rng, rules, depth - 1), rng.choice(excluded).unwrap()]))
        }
        _ => Expr::choice([sequence(rng, rules, depth - 1), sequence(rng, rules, depth - 1)]),
    };
    Expr::sequence(Vec::from_iter((0..length).map(|_| item(rng))))
}

fn grammar(rng: &mut Rng, layout: Layout) -> Grammar {
    let (rules, depth) = (rng.usize(1..5), rng.usize(..3));
    let mut rule = |name: usize| {
        let bodies = Vec::from_iter((0..rng.usize(1..4)).map(|_| sequence(rng, rules, depth)));
        Rule::new(&name.to_string(), bodies)
    };
    let grammar = Grammar::new((0..rules).map(&mut rule)).unwrap().with_layout(layout);
    // Sometimes there is no such rule, and only inferred tokens.
    grammar.clone().with_token(&rng.usize(..6).to_string(), true).unwrap_or(grammar)
}

#[test]
fn random_grammars_have_the_trees_of_their_forests_in_every_layout() {
    let setting = |name, default| std::env::var(name).map_or(default, |v| v.parse().unwrap());
    let mut rng = Rng::with_seed(setting("AMBIPARSE_SEED", 1998));
    let mut cases = Vec::new();
    while cases.len() < 150 * setting("AMBIPARSE_SCALE", 1) as usize {
        let grammar =
            grammar(&mut rng, [Layout::Exact, Layout::Words, Layout::Skip][cases.len() % 3]);
        if let Err(error) = render::rust(&grammar) {
            assert!(error.message().contains("derives itself"), "{error}");
            continue;
        }
        let mut inputs = all_strings("a1→ ", 2);
        let pieces = ["a", "a", "a ", "a ", "1", " 1", "→", "→ ", "aa"];
        let mut text = || (0..rng.usize(2..6)).map(|_| rng.choice(pieces).unwrap()).collect();
        inputs.extend((0..10).map(|_| text()));
        for sentence in grammar.random_sentences(1, 5).take(6).filter(|it| it.len() <= 12) {
            inputs.extend([sentence.replace(' ', ""), sentence]);
        }
        inputs.sort();
        inputs.dedup();
        cases.push((grammar, inputs));
    }
    let agreed = assert_agree("random", 20_000, &cases);
    assert!(agreed.unfinished < 0.02, "{}", agreed.unfinished);
    for layout in 0..3 {
        let counts = || agreed.counts.iter().skip(layout).step_by(3).flatten();
        let seen = [0, 1, 2].map(|kind| counts().filter(|&&count| count.min(2) == kind).count());
        assert!(seen.iter().all(|&inputs| inputs >= 20), "{seen:?}");
    }
    assert_eq!(agreed.unformatted, "", "{}", agreed.unformatted);
}
