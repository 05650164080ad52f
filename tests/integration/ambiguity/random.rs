//! Verdicts and sentences of random grammars, against trying every short input.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use ambiparse::ambiguity::{Search, Verdict};
use ambiparse::{Grammar, Layout, Multiplicity};
use quickcheck::{Arbitrary, Gen};

use crate::forest::brute::{ALPHABET, Rules};
use crate::forest::grammar;
use crate::support::{all_strings, below, check};

fn multiplicity(grammar: &Grammar, input: &str) -> Multiplicity {
    grammar.parse(input).unwrap().multiplicity()
}

/// Returns the verdict's index: ambiguous, unambiguous or unknown.
fn assert_honest(grammar: &Grammar, inputs: &[String], length: fn(&str) -> usize) -> usize {
    let brief =
        Search::default().timeout(Duration::from_millis(150)).shortening(Duration::from_millis(30));
    let mut ambiguous =
        inputs.iter().filter(|input| multiplicity(grammar, input) == Multiplicity::Many);
    match grammar.check(&brief) {
        Verdict::Ambiguous(witness) => {
            assert_eq!(multiplicity(grammar, &witness.text), Multiplicity::Many);
            let [a, b] = witness.parting();
            assert!(a != b && a.rule() == b.rule());
            let shorter = ambiguous
                .find(|input| witness.is_shortest && length(input) < length(&witness.text));
            assert_eq!(shorter, None, "{:?} is not the shortest", witness.text);
            0
        }
        Verdict::Unambiguous(proof) => {
            assert_eq!(ambiguous.next(), None, "{}", proof.reason);
            1
        }
        Verdict::Unknown(_) => 2,
    }
}

#[test]
fn no_verdict_contradicts_trying_every_input() {
    static SEEN: [AtomicUsize; 3] = [const { AtomicUsize::new(0) }; 3];
    fn is_honest(rules: Rules) {
        let verdict =
            assert_honest(&rules.grammar(Layout::Exact), &all_strings(ALPHABET, 7), |it| {
                it.chars().count()
            });
        SEEN[verdict].fetch_add(1, Relaxed);
    }
    check(250, is_honest as fn(Rules));
    assert!(SEEN[0].load(Relaxed) > 20 && SEEN[1].load(Relaxed) > 20, "{SEEN:?}");
}

/// A small grammar whose tokens overlap, in Wirth's notation.
#[derive(Clone, Debug)]
struct Lexical(String);

impl Arbitrary for Lexical {
    fn arbitrary(g: &mut Gen) -> Lexical {
        let symbols = [
            "\"a\"",
            "\"aa\"",
            "\"a1\"",
            "\"1\"",
            "\".\"",
            "\"..\"",
            "name",
            "number",
            "real",
            "quoted",
            "(\"a\"..\"b\")",
            "s",
        ];
        let mut alternative = || {
            let items = (0..1 + below(g, 3)).map(|_| {
                let symbol = g.choose(&symbols).unwrap();
                [format!("[{symbol}]"), format!("{{{symbol}}}")]
                    .get(below(g, 9))
                    .cloned()
                    .unwrap_or(symbol.to_string())
            });
            Vec::from_iter(items).join(" ")
        };
        let tokens = r#"name = "a".."z" {"a".."z" | "0".."9"} . number = "0".."9" {"0".."9"} .
                        real = number "." [number] . quoted = "'" {"a" | " "} "'" ."#;
        Lexical(format!("s = {} | {} . {tokens}", alternative(), alternative()))
    }
}

#[test]
fn proofs_cover_the_ways_to_cut_a_text_into_tokens() {
    static SEEN: [AtomicUsize; 3] = [const { AtomicUsize::new(0) }; 3];
    fn is_honest(Lexical(text): Lexical, is_words: bool) {
        let read = grammar(&text).with_layout(if is_words { Layout::Words } else { Layout::Skip });
        SEEN[assert_honest(&read, &all_strings("a1. ", 5), |_| 0)].fetch_add(1, Relaxed);
    }
    check(150, is_honest as fn(Lexical, bool));
    assert!(SEEN[0].load(Relaxed) > 10 && SEEN[1].load(Relaxed) > 40, "{SEEN:?}");
}

#[test]
fn sentences_are_the_whole_language_shortest_first_and_random_ones_parse() {
    fn lists(rules: Rules) {
        let read = rules.grammar(Layout::Exact);
        let parses = |input: &String| multiplicity(&read, input) != Multiplicity::None;
        let (sentences, length) =
            (read.sentences(12).unwrap(), |text: &String| text.chars().count());
        assert!(sentences.iter().all(parses) && sentences.is_sorted_by_key(length));
        assert_eq!(
            std::collections::HashSet::<&String>::from_iter(&sentences).len(),
            sentences.len()
        );
        let complete_below = sentences.get(11).map_or(usize::MAX, length);
        let mut due = all_strings(ALPHABET, 6)
            .into_iter()
            .filter(|input| length(input) < complete_below && parses(input));
        assert_eq!(due.find(|input| !sentences.contains(input)), None);

        let random = Vec::from_iter(read.random_sentences(3, 8).take(2));
        assert_eq!(random.len(), if sentences.is_empty() { 0 } else { 2 });
        assert!(
            random.iter().all(|text| parses(text) && length(text) <= length(&sentences[0]).max(8))
        );
        assert_eq!(random, Vec::from_iter(read.random_sentences(3, 8).take(2)));
    }
    check(200, lists as fn(Rules));
}
