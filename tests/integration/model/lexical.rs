//! Parsers that only look at bytes, which run as automata and byte tables once they are warm.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ambiparse::Limits;
use ambiparse::prelude::*;
use quickcheck::{Arbitrary, Gen};

use super::term::{Binary, Term, Unary};
use super::{fast, plain};
use crate::support::{Skips, all_strings, below, check, no_parse_as_value};

/// A term with no closure on values, and some inputs with long runs in them.
#[derive(Clone, Debug)]
struct Case(Term, Vec<String>);

fn generate(g: &mut Gen, depth: usize) -> Term {
    use {Binary::*, Unary::*};
    let c = *g.choose(&['a', 'a', 'b', 'b', 'c', 'é']).unwrap();
    let part = |g: &mut Gen| Box::new(generate(g, depth - 1));
    match below(g, if depth == 0 { 2 } else { 10 }) {
        0 => Term::Char(c),
        1 => {
            let text = Term::Text(g.choose(&["ab", "abc", "éa"]).unwrap());
            let leaves = [Term::Pure, Term::NoneOf(c), Term::Munch(c), Term::Munch1(c), text];
            g.choose(&leaves).unwrap().clone()
        }
        2..5 => {
            let all = [Many, Many1, Twice, SkipMany, Optional, Optional, OptionalAll, Slice, Label];
            Term::Unary(*g.choose(&all).unwrap(), part(g))
        }
        _ => {
            let all = [Zip, Left, Right, Right, Or, Or, Plus, SepBy1, SepBy];
            Term::Binary(*g.choose(&all).unwrap(), part(g), part(g))
        }
    }
}

impl Arbitrary for Case {
    fn arbitrary(g: &mut Gen) -> Case {
        let run = |g: &mut Gen| {
            let length = *g.choose(&[1, 1, 2, 7, 8, 9, 18]).unwrap();
            g.choose(&["a", "b", "c", "é", "ab"]).unwrap().repeat(length)
        };
        let inputs = (0..12).map(|_| (0..3).map(|_| run(g)).collect()).collect();
        Case(generate(g, 3), inputs)
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Case>> {
        let inputs = self.1.clone();
        Box::new(self.0.shrink().map(move |term| Case(term, inputs.clone())))
    }
}

#[test]
fn scanning_gives_the_textbook_list_and_the_errors_of_the_combinators() {
    static LONG: AtomicUsize = AtomicUsize::new(0);
    static SKIPS: Skips = Skips::new();
    fn agrees(Case(term, long): Case) {
        let parser = fast::build(&term, &[]);
        let slices = parser.map_slice(str::to_string);
        for input in all_strings("abcé", 3).iter().chain(&long) {
            // A step limit keeps the automata from being used.
            let unscanned = slices.with_limits(Limits::default().steps(2000));
            let outcome = no_parse_as_value(unscanned.parse_complete(input));
            let Some(outcome) = SKIPS.unless_too_large(outcome) else { continue };
            assert_eq!(slices.parse_complete(input), outcome, "{term:?} on {input:?}");
            let expected = plain::build(&term, &[], input.len()).parse(input);
            assert_eq!(parser.parse(input), expected, "on {input:?}");
            let consumed = |rest: &str| input[..input.len() - rest.len()].to_string();
            let expected = Vec::from_iter(expected.iter().map(|(_, rest)| (consumed(rest), *rest)));
            assert_eq!(slices.parse(input), expected, "on {input:?}");
            LONG.fetch_add(expected.iter().filter(|(text, _)| text.len() > 8).count(), Relaxed);
        }
    }
    check(400, agrees as fn(Case));
    SKIPS.assert_few();
    assert!(LONG.load(Relaxed) > 200, "too few long matches: {LONG:?}");
}

#[test]
fn a_literal_too_long_for_an_automaton_still_matches() {
    for length in [61, 62, 123, 124, 300] {
        let word = "a".repeat(length);
        let count = (string(&word) >> string(&word)).to(()).many().map(|all| all.len());
        assert_eq!(count.parse(&word.repeat(41)), [(20, word.as_str())]);
    }
}
