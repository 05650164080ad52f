//! Traces of random parsers, against `textbook` and `parse`.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ambiparse::prelude::*;
use ambiparse::{ErrorKind, Limits, Step};
use quickcheck::{Arbitrary, Gen};

use crate::model::term::{ALPHABET, Term};
use crate::model::{fast, plain};
use crate::support::{all_strings, below, check, sorted};

fn list<'i>(step: Step<'_>, input: &'i str) -> Vec<(String, &'i str)> {
    step.results().unwrap().into_iter().map(|(value, end)| (value, &input[end..])).collect()
}

#[test]
fn each_labelled_parser_is_called_where_the_definition_says_and_has_the_textbook_list() {
    static AMBIGUOUS: AtomicUsize = AtomicUsize::new(0);
    fn agrees(p: Term, q: Term, r: Term) {
        let terms = [p, q, r];
        let [p, q, r] = [0, 1, 2].map(|n| fast::build(&terms[n], &[]).label(&format!("#{n}")));
        let parser = p.bind(move |_| q.clone()) | r;
        for input in all_strings(ALPHABET, 3) {
            let trace = match parser.with_limits(Limits::default().trace_size(3000)).trace(&input) {
                Ok(trace) => trace,
                Err(error) => return assert_eq!(error.kind(), ErrorKind::SizeLimit),
            };
            assert_eq!(list(trace.steps().next().unwrap(), &input), parser.parse(&input));

            let textbook = terms.each_ref().map(|term| plain::build(term, &[], input.len()));
            let mut expected = vec![(0, &input[..], textbook[0].parse(&input))];
            for (_, rest) in textbook[0].parse(&input) {
                expected.push((1, rest, textbook[1].parse(rest)));
            }
            AMBIGUOUS.fetch_add(usize::from(expected.len() > 2), Relaxed);
            if expected[1..].iter().all(|(_, _, results)| results.is_empty()) {
                expected.push((2, &input, textbook[2].parse(&input)));
            }
            let calls = trace.steps().filter_map(|step| {
                let number = step.label()?.strip_prefix('#')?.parse().unwrap();
                Some((number, &input[step.start()..], list(step, &input)))
            });
            assert_eq!(Vec::from_iter(calls), expected, "on {input:?}");
        }
    }
    check(400, agrees as fn(Term, Term, Term));
    assert!(AMBIGUOUS.load(Relaxed) > 1000, "{AMBIGUOUS:?}");
}

/// For each rule its alternatives. A symbol is the index of a rule, or else a letter.
#[derive(Clone, Debug)]
struct Rules(Vec<Vec<Vec<usize>>>);

impl Arbitrary for Rules {
    fn arbitrary(g: &mut Gen) -> Rules {
        let count = 1 + below(g, 3);
        let symbols = |g: &mut Gen| (0..below(g, 4)).map(|_| below(g, count + 2)).collect();
        Rules((0..count).map(|_| (0..2 + below(g, 2)).map(|_| symbols(g)).collect()).collect())
    }
}

impl Rules {
    fn parser(&self) -> Parser<String> {
        mutual(|rules| {
            let mut symbols = Vec::from_iter(self.0.iter().map(|_| rules.declare("rule")));
            symbols.extend([string("a"), string("b")]);
            for (rule, alternatives) in self.0.iter().enumerate() {
                let body = alternatives.iter().enumerate().map(|(index, parts)| {
                    let open = pure(format!("({rule}.{index} "));
                    let parts = parts.iter().map(|&part| symbols[part].clone());
                    parts.fold(open, |p, q| p.map2(q, |a, b| a + &b)).map(|text| text + ")")
                });
                rules.define(&symbols[rule], choice(body));
            }
            symbols[0].clone()
        })
    }
}

#[test]
fn the_last_round_of_left_recursion_has_the_results_of_parse() {
    static GROWN: AtomicUsize = AtomicUsize::new(0);
    fn agrees(rules: Rules) {
        let parser = rules.parser();
        for input in all_strings("ab", 3) {
            let trace = match parser.with_limits(Limits::default().trace_size(3000)).trace(&input) {
                Ok(trace) => trace,
                Err(error) => {
                    return assert!(matches!(
                        error.kind(),
                        ErrorKind::SizeLimit | ErrorKind::Cycle
                    ));
                }
            };
            let (whole, expected) = (trace.steps().next().unwrap(), parser.parse(&input));
            assert_eq!(list(whole, &input), expected, "on {input:?}");
            if whole.to_string().starts_with("rule: left recursion") {
                let last = trace.steps().filter(|step| step.depth() == 1).last().unwrap();
                GROWN.fetch_add(usize::from(expected.len() > 1), Relaxed);
                assert_eq!(sorted(list(last, &input)), sorted(expected), "on {input:?}");
            }
        }
    }
    check(600, agrees as fn(Rules));
    assert!(GROWN.load(Relaxed) > 200, "{GROWN:?}");
}
