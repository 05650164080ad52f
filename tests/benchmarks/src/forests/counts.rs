//! Counts and forests, beside gearley. Both sides get the same productions, ready compiled.

use ambiparse::grammar::{Expr, Rule};
use ambiparse::{BigUint, Count, Grammar, Layout, Semiring};

use super::peer::{Peer, Productions, counter, edges};
use crate::contest::Session;

pub const SUM: Productions = &[('E', "E+E"), ('E', "1")];
const TRIPLES: Productions = &[('S', "SSS"), ('S', "SS"), ('S', "b")];
const LIST: Productions = &[('S', "aS"), ('S', "a")];
#[rustfmt::skip]
pub const ARITHMETIC: Productions = &[
    ('E', "E+T"), ('E', "E-T"), ('E', "T"),
    ('T', "T*F"), ('T', "T/F"), ('T', "F"),
    ('F', "(E)"), ('F', "N"),
    ('N', "ND"), ('N', "D"),
    ('D', "0"), ('D', "1"), ('D', "2"), ('D', "3"), ('D', "4"),
    ('D', "5"), ('D', "6"), ('D', "7"), ('D', "8"), ('D', "9"),
];

pub fn ours(productions: Productions) -> Result<Grammar, String> {
    let part = |c: char| {
        if c.is_ascii_uppercase() { Expr::Name(c.into()) } else { Expr::Literal(c.into()) }
    };
    let rule = |(left, right): &(char, &str)| {
        Rule::new(&left.to_string(), [Expr::sequence(right.chars().map(part))])
    };
    let grammar: Grammar =
        Grammar::new(productions.iter().map(rule)).map_err(|it| it.to_string())?;
    Ok(grammar.with_layout(Layout::Exact))
}

fn finite(count: Count) -> Option<BigUint> {
    if let Count::Finite(count) = count { Some(count) } else { None }
}

/// Counts modulo 2⁶⁴. That depends on every edge of a forest, and costs next to nothing for each.
struct Wrapping;

impl Semiring for Wrapping {
    type Value = u64;

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        1
    }

    fn add(&self, a: u64, b: u64) -> u64 {
        a.wrapping_add(b)
    }

    fn multiply(&self, a: &u64, b: &u64) -> u64 {
        a.wrapping_mul(*b)
    }
}

pub fn ambiguous(session: &Session) -> Result<(), String> {
    for (work, productions, input) in [
        ("E + E, 400 operands", SUM, ["1"; 400].join("+")),
        ("S S S, 200 items", TRIPLES, "b".repeat(200)),
    ] {
        let (grammar, peer): (Grammar, Peer) = (ours(productions)?, Peer::new(productions));
        session.race(
            &format!("count: {work}"),
            &[
                ("ambiparse", &|| grammar.count(&input).ok().and_then(finite)),
                ("gearley", &|| counter::count(&peer, &input)),
            ],
        )?;
        session.race(
            &format!("forest, and one traversal: {work}"),
            &[
                ("ambiparse", &|| grammar.parse(&input).ok()?.fold(&Wrapping).ok()),
                ("gearley", &|| edges::wrapping_count(&peer, &input)),
            ],
        )?;
    }
    Ok(())
}

/// A sentence of [`ARITHMETIC`].
pub fn arithmetic(megabytes: usize) -> String {
    const TERM: &str = "12*(345-6)/78+9-";
    TERM.repeat(megabytes * 1_000_000 / TERM.len()) + "0"
}

pub fn unambiguous(session: &Session) -> Result<(), String> {
    for (scale, size) in [(1, "1"), (10, "10")] {
        for (work, productions, input) in [
            (format!("{size} MB of arithmetic"), ARITHMETIC, arithmetic(scale)),
            (format!("{size} million right-recursive items"), LIST, "a".repeat(scale * 1_000_000)),
        ] {
            let (grammar, peer): (Grammar, Peer) = (ours(productions)?, Peer::new(productions));
            session.race(
                &work,
                &[
                    ("ambiparse", &|| grammar.count(&input).ok().and_then(finite)),
                    ("gearley", &|| counter::count(&peer, &input)),
                    ("ambiparse, with a forest", &|| finite(grammar.parse(&input).ok()?.count())),
                ],
            )?;
        }
    }
    Ok(())
}
