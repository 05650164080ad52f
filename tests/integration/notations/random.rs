//! Random grammars with every kind of expression, against the definition and through `convert`.

use ambiparse::grammar::{Expr, Rule};
use ambiparse::{Grammar, Layout, render};
use quickcheck::{Arbitrary, Gen};

use super::{count, read};
use crate::support::{all_strings, below, check};

/// Names that collide or are not allowed in one notation or the other.
const NAMES: [&str; 3] = ["digit", "DIGIT", "2 b'"];

#[derive(Clone, Debug)]
struct Rules(Vec<Vec<Expr>>);

/// A rule uses an earlier one only after a letter, so counts are finite.
fn expression(g: &mut Gen, rule: usize, depth: usize, is_excluded: bool) -> Expr {
    let part = |g: &mut Gen| expression(g, rule, depth - 1, is_excluded);
    match below(g, if depth == 0 { 5 } else { 12 }) {
        0 | 1 => Expr::literal(g.choose(&["a", "b", "1", "ab", ""]).unwrap()),
        2 => g
            .choose(&[Expr::range('a'..='b'), Expr::range('0'..='z'), Expr::Caseless("A".into())])
            .unwrap()
            .clone(),
        3 if rule < 2 && !is_excluded => Expr::name(NAMES[rule + 1]),
        4 if !is_excluded => Expr::sequence([Expr::literal("a"), Expr::name(NAMES[below(g, 3)])]),
        3 | 4 => Expr::literal("a"),
        5 | 6 => Expr::sequence([part(g), part(g)]),
        7 => Expr::choice([part(g), part(g)]),
        8 => part(g).optional(),
        9 => part(g).repeat(),
        10 => Expr::Counted {
            part: Box::new(part(g)),
            min: below(g, 3),
            max: *g.choose(&[None, Some(1), Some(3)]).unwrap(),
        },
        _ => Expr::Except(Box::new([part(g), expression(g, rule, depth, true)])),
    }
}

impl Arbitrary for Rules {
    fn arbitrary(g: &mut Gen) -> Rules {
        Rules(Vec::from_iter(
            (0..3).map(|rule| vec![expression(g, rule, 2, false), expression(g, rule, 1, false)]),
        ))
    }
}

impl Rules {
    fn grammar(&self, layout: Layout) -> Grammar {
        let rules = NAMES.iter().zip(&self.0).map(|(name, bodies)| Rule::new(name, bodies.clone()));
        Grammar::new(rules).unwrap().with_layout(layout)
    }

    fn splits(&self, first: &Expr, rest: &Expr, text: &str, shortest: usize) -> u128 {
        let at = |cut| match self.count(first, &text[..cut]) {
            0 => 0,
            ways => ways * self.count(rest, &text[cut..]),
        };
        (shortest..=text.len()).map(at).sum()
    }

    fn count(&self, expr: &Expr, text: &str) -> u128 {
        let empty = u128::from(text.is_empty());
        match expr {
            Expr::Literal(literal) => u128::from(literal == text),
            Expr::Caseless(literal) => u128::from(literal.eq_ignore_ascii_case(text)),
            Expr::Class(set) => u128::from(text.parse().is_ok_and(|c| set.contains(c))),
            Expr::Name(name) => {
                let bodies = &self.0[NAMES.iter().position(|it| it == name).unwrap()];
                bodies.iter().map(|body| self.count(body, text)).sum()
            }
            Expr::Sequence(parts) if parts.is_empty() => empty,
            Expr::Sequence(parts) => {
                self.splits(&parts[0], &Expr::sequence(parts[1..].to_vec()), text, 0)
            }
            Expr::Choice(parts) => parts.iter().map(|part| self.count(part, text)).sum(),
            Expr::Optional(part) => self.count(part, text) + empty,
            Expr::Repeat(part) => self.splits(part, expr, text, 1) + empty,
            Expr::Counted { part, min, max } => {
                let copies = |n| Expr::sequence(vec![(**part).clone(); n]);
                match max {
                    Some(max) => (*min..=*max).map(|n| self.count(&copies(n), text)).sum(),
                    None => self.splits(&copies(*min), &part.clone().repeat(), text, 0),
                }
            }
            Expr::Except(sides) if self.count(&sides[1], text) > 0 => 0,
            Expr::Except(sides) => self.count(&sides[0], text),
            other => panic!("{other:?} is not generated"),
        }
    }
}

#[test]
fn exceptions_and_counted_repetitions_have_the_counts_of_the_definition() {
    fn agrees(rules: Rules) {
        let grammar = rules.grammar(Layout::Exact);
        for input in all_strings("ab", 4) {
            let expected = rules.count(&Expr::name(NAMES[0]), &input);
            assert_eq!(count(&grammar, &input), expected.to_string(), "on {input:?}");
        }
    }
    check(200, agrees as fn(Rules));
}

#[test]
fn a_converted_grammar_reads_back_with_the_same_counts() {
    fn agrees(rules: Rules) {
        for layout in [Layout::Exact, Layout::Skip, Layout::Words] {
            let grammar = rules.grammar(layout);
            let inputs = all_strings("ab1 ", 3);
            let counts =
                |grammar: &Grammar| Vec::from_iter(inputs.iter().map(|it| count(grammar, it)));
            let expected = counts(&grammar);
            for written in [render::wirth(&grammar), render::abnf(&grammar)] {
                match written {
                    Ok(text) => assert_eq!(counts(&read(&text)), expected, "{text}"),
                    Err(error) => assert!(format!("{rules:?}").contains("Except"), "{error}"),
                }
            }
        }
    }
    check(60, agrees as fn(Rules));
}
