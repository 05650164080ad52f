//! `Parser` against its specification: random parsers give the textbook's list, in its order.

mod blocks;
pub mod fast;
mod lexical;
pub mod plain;
mod predictive;
mod primitives;
mod recovery;
pub mod term;
mod tokens;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ambiparse::prelude::*;
use ambiparse::{ErrorKind, Limits};

use self::term::{ALPHABET, Term};
use crate::support::{Skips, all_strings, check, no_parse_as_value};

#[test]
fn random_parsers_give_the_textbook_list_however_they_are_run() {
    static RUNS: [AtomicUsize; 3] = [const { AtomicUsize::new(0) }; 3];
    static SKIPS: Skips = Skips::new();
    fn agrees(term: Term) {
        // One parser reads all the inputs, so its choices run both with and without their tables.
        let parser = fast::build(&term, &[]);
        let valueless = parser.to(());
        let bounded = parser.with_limits(Limits::default().steps(3000).results(300));
        let longer = ["aaaa", "abab", "aéaab", "aabbé"].map(String::from);
        for input in all_strings(ALPHABET, 3).iter().chain(&longer) {
            // The textbook computes even what it throws away, so it can't take the largest cases.
            let Some(all) = SKIPS.unless_too_large(bounded.try_parse(input)) else { break };
            let expected = plain::build(&term, &[], input.len()).parse(input);
            RUNS[expected.len().min(2)].fetch_add(1, Relaxed);
            assert_eq!(all, expected, "on {input:?}");
            assert_eq!(parser.parse_first(input), expected.first().cloned(), "on {input:?}");
            let rests = Vec::from_iter(expected.iter().map(|(_, rest)| ((), *rest)));
            assert_eq!(valueless.parse(input), rests, "without values, on {input:?}");

            let complete = expected.into_iter().filter(|(_, rest)| rest.is_empty());
            let complete = Vec::from_iter(complete.map(|(value, _)| value));
            let lazily = (&parser << not_followed_by(item())).parse_first(input);
            assert_eq!(lazily.map(|(value, _)| value).as_ref(), complete.first(), "on {input:?}");
            let kind = |error: ambiparse::Error| {
                assert!(
                    input.get(error.span()).is_some()
                        && error.snippet("input", input).contains('^')
                );
                error.kind()
            };
            let (several, unique) = match &complete[..] {
                [] => (Err(ErrorKind::NoParse), Err(ErrorKind::NoParse)),
                [only] => (Ok(complete.clone()), Ok(only.clone())),
                _ => (Ok(complete.clone()), Err(ErrorKind::Ambiguous)),
            };
            assert_eq!(parser.parse_complete(input).map_err(kind), several, "on {input:?}");
            assert_eq!(parser.parse_unique(input).map_err(kind), unique, "on {input:?}");
        }
    }
    check(1200, agrees as fn(Term));
    SKIPS.assert_few();
    let [failed, single, ambiguous] = [0, 1, 2].map(|count| RUNS[count].load(Relaxed));
    assert!(failed.min(single).min(ambiguous) > 5000, "too few of a kind: {RUNS:?}");
}

#[test]
fn counting_agrees_with_the_list() {
    static SKIPS: Skips = Skips::new();
    fn agrees(term: Term) {
        let parser = fast::build(&term, &[]);
        let bounded = parser.with_limits(Limits::default().steps(3000).results(300));
        for input in all_strings(ALPHABET, 3) {
            let Some(all) = SKIPS.unless_too_large(bounded.try_parse(&input)) else { break };
            let complete = all.iter().filter(|(_, rest)| rest.is_empty()).count() as u64;
            assert_eq!(parser.count(&input), Ok(complete.into()), "{term:?} on {input:?}");
        }
    }
    check(600, agrees as fn(Term));
    SKIPS.assert_few();
}

#[test]
fn an_error_does_not_depend_on_whether_tables_and_scanners_have_been_built() {
    static SKIPS: Skips = Skips::new();
    fn is_stable(term: Term) {
        let limits = Limits::default().steps(3000).results(300);
        // No step limit here, since one would keep the scanners from being used.
        let used = fast::build(&term, &[]).to(());
        for input in all_strings(ALPHABET, 3).iter().rev() {
            let fresh = fast::build(&term, &[]).with_limits(limits).parse_complete(input);
            if let Some(fresh) = SKIPS.unless_too_large(no_parse_as_value(fresh)) {
                assert_eq!(used.parse_complete(input).err(), fresh.err(), "{term:?} on {input:?}");
            }
        }
    }
    check(400, is_stable as fn(Term));
    SKIPS.assert_few();
}
