//! Careful runs of random parsers, against plain backtracking.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ambiparse::algebra::Value;
use ambiparse::prelude::*;
use ambiparse::{Count, ErrorKind, Limits};

use crate::left_recursion::random::Grammar;
use crate::model::fast;
use crate::model::term::{ALPHABET, Term};
use crate::support::{Skips, all_strings, check, sorted};

/// The same results. Backtracking meets a cycle that is in no parse, so every run is a careful one.
pub(super) fn careful<T: Value>(parser: &Parser<T>) -> Parser<T> {
    let cycle = fix(|cycle| cycle + pure(()));
    ((cycle >> not_followed_by(pure(()))) + pure(())) >> parser
}

/// Returns the number of complete results.
fn compare(
    parser: &Parser<String>,
    careful: &Parser<String>,
    all: &[(String, &str)],
    input: &str,
) -> usize {
    assert_eq!(careful.try_parse(input).as_deref(), Ok(all), "on {input:?}");
    // Under a step limit, the chart guides a search in place of being listed.
    let guided = careful.with_limits(Limits::default().steps(u64::MAX));
    assert_eq!(guided.try_parse(input).as_deref(), Ok(all), "on {input:?}");
    assert_eq!(careful.parse_first(input).as_ref(), all.first(), "on {input:?}");
    let complete = all.iter().filter(|(_, rest)| rest.is_empty());
    let complete = Vec::from_iter(complete.map(|(value, _)| value.clone()));
    assert_eq!(parser.count(input), Ok(Count::from(complete.len() as u64)), "on {input:?}");
    if complete.is_empty() {
        let [plain, careful] = [parser, careful].map(|it| it.parse_complete(input).unwrap_err());
        assert_eq!(careful.kind(), ErrorKind::NoParse);
        let expected = |error: &ambiparse::Error| sorted(error.expected().to_vec());
        assert_eq!(
            (careful.span(), expected(&careful)),
            (plain.span(), expected(&plain)),
            "on {input:?}"
        );
    } else {
        assert_eq!(careful.parse_complete(input).as_ref(), Ok(&complete), "on {input:?}");
        assert_eq!(careful.parse_at_most(input, 2).unwrap(), complete[..complete.len().min(2)]);
    }
    complete.len()
}

#[test]
fn random_parsers_give_the_same_lists_and_errors() {
    static AMBIGUOUS: AtomicUsize = AtomicUsize::new(0);
    static SKIPS: Skips = Skips::new();
    fn agrees(term: Term) {
        let parser = fast::build(&term, &[]);
        let (careful, bounded) =
            (careful(&parser), parser.with_limits(Limits::default().steps(3000).results(300)));
        for input in
            all_strings(ALPHABET, 2).iter().chain(&["aaaa", "abab", "aéa"].map(String::from))
        {
            let Some(all) = SKIPS.unless_too_large(bounded.try_parse(input)) else { break };
            AMBIGUOUS.fetch_add(usize::from(compare(&parser, &careful, &all, input) > 1), Relaxed);
        }
    }
    check(600, agrees as fn(Term));
    SKIPS.assert_few();
    assert!(AMBIGUOUS.load(Relaxed) > 200, "{AMBIGUOUS:?}");
}

#[test]
fn random_left_recursive_grammars_give_the_same_lists_in_the_same_order() {
    static AMBIGUOUS: AtomicUsize = AtomicUsize::new(0);
    fn agrees(grammar: Grammar) {
        let parser = grammar.context_free().parser();
        // Behind `bind` no chart can see it, so this is always plain backtracking.
        let hidden = parser.bind(pure).with_limits(Limits::default().steps(3000).results(300));
        let careful = careful(&parser);
        for input in all_strings("aé", 4) {
            match hidden.try_parse(&input) {
                Ok(all) => AMBIGUOUS
                    .fetch_add(usize::from(compare(&parser, &careful, &all, &input) > 1), Relaxed),
                // Many random grammars have a cycle, or nearly so.
                Err(error) => {
                    return assert!(matches!(
                        error.kind(),
                        ErrorKind::Cycle | ErrorKind::StepLimit | ErrorKind::ResultLimit
                    ));
                }
            };
        }
    }
    check(600, agrees as fn(Grammar));
    assert!(AMBIGUOUS.load(Relaxed) > 500, "{AMBIGUOUS:?}");
}
