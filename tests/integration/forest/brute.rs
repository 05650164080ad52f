//! Random grammars, and their counts straight from the definition.

use std::collections::{HashMap, HashSet};

use ambiparse::grammar::{Expr, Rule};
use ambiparse::prelude::*;
use ambiparse::{BigUint, Count, Grammar, Layout};
use quickcheck::{Arbitrary, Gen};

use crate::support::below;

/// The rules `0`, `1` and so on, over the characters of [`ALPHABET`].
#[derive(Clone, Debug)]
pub struct Rules(pub Vec<Vec<Expr>>);

pub const ALPHABET: &str = "a→";

fn sequence(g: &mut Gen, rules: usize, depth: usize) -> Expr {
    let length = *g.choose(&[0, 1, 1, 1, 2, 2, 2, 2, 3, 3, 4]).unwrap();
    let item = |g: &mut Gen| match below(g, if depth == 0 { 13 } else { 16 }) {
        0..7 => Expr::literal(g.choose(&["a", "a", "a", "a", "→", "→", "→→"]).unwrap()),
        7..13 => Expr::name(&below(g, rules).to_string()),
        13 => sequence(g, rules, depth - 1).optional(),
        14 => sequence(g, rules, depth - 1).repeat(),
        _ => Expr::choice([sequence(g, rules, depth - 1), sequence(g, rules, depth - 1)]),
    };
    Expr::sequence(Vec::from_iter((0..length).map(|_| item(g))))
}

impl Arbitrary for Rules {
    fn arbitrary(g: &mut Gen) -> Rules {
        let (rules, depth) = (1 + below(g, 4), below(g, 3));
        Rules(
            (0..rules)
                .map(|_| (0..1 + below(g, 3)).map(|_| sequence(g, rules, depth)).collect())
                .collect(),
        )
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Rules>> {
        let mut smaller = Vec::new();
        for (rule, alternatives) in self.0.iter().enumerate() {
            for index in 0..alternatives.len() {
                smaller.push(self.clone());
                smaller.last_mut().unwrap().0[rule].remove(index);
            }
        }
        Box::new(smaller.into_iter())
    }
}

impl Rules {
    pub fn grammar(&self, layout: Layout) -> Grammar {
        let rules =
            self.0.iter().enumerate().map(|(name, all)| Rule::new(&name.to_string(), all.clone()));
        Grammar::new(rules).unwrap().with_layout(layout)
    }

    /// The same grammar, written with `+`.
    pub fn parser(&self) -> Parser<()> {
        fn build(expr: &Expr, rules: &[Parser<()>]) -> Parser<()> {
            match expr {
                Expr::Literal(text) => string(text).to(()),
                Expr::Name(name) => rules[name.parse::<usize>().unwrap()].clone(),
                Expr::Sequence(parts) => {
                    parts.iter().fold(pure(()), |before, part| before >> build(part, rules))
                }
                Expr::Choice(parts) => choice(parts.iter().map(|part| build(part, rules))),
                Expr::Optional(part) => build(part, rules).optional_all().to(()),
                Expr::Repeat(part) => build(part, rules).many_all().to(()),
                _ => unreachable!(),
            }
        }
        mutual(|rules| {
            let declared = Vec::from_iter(self.0.iter().map(|_| rules.declare("rule")));
            for (rule, alternatives) in declared.iter().zip(&self.0) {
                rules.define(rule, choice(alternatives.iter().map(|expr| build(expr, &declared))));
            }
            declared[0].clone()
        })
    }

    pub fn count(&self, input: &str) -> Count {
        let mut brute =
            Brute { rules: self, input, derives: HashSet::new(), counts: HashMap::new() };
        let places = Vec::from_iter((0..=input.len()).filter(|&at| input.is_char_boundary(at)));
        for (index, &from) in places.iter().enumerate().rev() {
            for &to in &places[index..] {
                let is_new = |brute: &Brute, rule: usize| {
                    !brute.derives.contains(&(rule, from, to))
                        && self.0[rule].iter().any(|expr| brute.matches(expr, from, to))
                };
                while let Some(rule) = (0..self.0.len()).find(|&rule| is_new(&brute, rule)) {
                    brute.derives.insert((rule, from, to));
                }
            }
        }
        brute.count(&Expr::name("0"), 0, input.len()).map_or(Count::Infinite, Count::Finite)
    }
}

struct Brute<'a> {
    rules: &'a Rules,
    input: &'a str,
    derives: HashSet<(usize, usize, usize)>,
    /// `None` while it is being counted: to need it then is to have found a cycle.
    counts: HashMap<(usize, usize, usize), Option<BigUint>>,
}

impl Brute<'_> {
    /// The places where `head` can end so that `tail` matches the rest.
    fn splits(&self, head: &Expr, tail: &Expr, from: usize, least: usize, to: usize) -> Vec<usize> {
        let places = (least..=to).filter(|&at| self.input.is_char_boundary(at));
        places.filter(|&at| self.matches(head, from, at) && self.matches(tail, at, to)).collect()
    }

    fn matches(&self, expr: &Expr, from: usize, to: usize) -> bool {
        match expr {
            Expr::Literal(text) => &self.input[from..to] == text,
            Expr::Name(name) => self.derives.contains(&(name.parse().unwrap(), from, to)),
            Expr::Sequence(parts) if parts.is_empty() => from == to,
            Expr::Sequence(parts) => !self
                .splits(&parts[0], &Expr::sequence(parts[1..].to_vec()), from, from, to)
                .is_empty(),
            Expr::Choice(parts) => parts.iter().any(|part| self.matches(part, from, to)),
            Expr::Optional(part) => from == to || self.matches(part, from, to),
            Expr::Repeat(part) => {
                from == to || !self.splits(part, expr, from, from + 1, to).is_empty()
            }
            _ => unreachable!(),
        }
    }

    fn count_splits(
        &mut self,
        head: &Expr,
        tail: &Expr,
        from: usize,
        least: usize,
        to: usize,
    ) -> Option<BigUint> {
        let splits = self.splits(head, tail, from, least, to);
        splits
            .into_iter()
            .map(|at| Some(self.count(head, from, at)? * self.count(tail, at, to)?))
            .sum()
    }

    fn count(&mut self, expr: &Expr, from: usize, to: usize) -> Option<BigUint> {
        match expr {
            _ if !self.matches(expr, from, to) => Some(0_u8.into()),
            Expr::Name(name) => {
                let (key, rules) = ((name.parse().unwrap(), from, to), self.rules);
                if let Some(known) = self.counts.get(&key) {
                    return known.clone();
                }
                self.counts.insert(key, None);
                let count: Option<BigUint> =
                    rules.0[key.0].iter().map(|expr| self.count(expr, from, to)).sum();
                self.counts.insert(key, count.clone());
                count
            }
            Expr::Sequence(parts) if !parts.is_empty() => {
                self.count_splits(&parts[0], &Expr::sequence(parts[1..].to_vec()), from, from, to)
            }
            Expr::Choice(parts) => parts.iter().map(|part| self.count(part, from, to)).sum(),
            Expr::Optional(part) => Some(self.count(part, from, to)? + u8::from(from == to)),
            Expr::Repeat(part) if from < to => self.count_splits(part, expr, from, from + 1, to),
            _ => Some(1_u8.into()),
        }
    }
}
