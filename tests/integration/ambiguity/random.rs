//! Verdicts and sentences of random grammars, against trying every short input.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use ambiparse::ambiguity::{Search, Verdict};
use ambiparse::{Grammar, Layout, Multiplicity, Tree};
use quickcheck::{Arbitrary, Gen};

use crate::forest::brute::{ALPHABET, Rules};
use crate::forest::grammar;
use crate::support::{all_strings, below, check};

fn multiplicity(grammar: &Grammar, input: &str) -> Multiplicity {
    grammar.parse(input).unwrap().multiplicity()
}

/// How many tokens a tree has. One that is spelled out in the middle of a rule counts as several.
fn most_tokens(tree: &Tree) -> usize {
    if tree.is_token() || tree.rule().is_none() {
        1
    } else {
        tree.children().iter().map(most_tokens).sum()
    }
}

/// Whether the sentence `input` is sure to be shorter than `witness`: in characters with the layout
/// `exact`, and otherwise in tokens, between which a witness has spaces.
fn is_shorter(grammar: &Grammar, input: &str, witness: &str) -> bool {
    if grammar.layout() == Layout::Exact {
        return input.chars().count() < witness.chars().count();
    }
    let tree = grammar.parse(input).unwrap().trees().next().unwrap();
    most_tokens(&tree) < witness.split_whitespace().count()
}

/// How often each verdict was given.
#[derive(Debug)]
struct Seen {
    ambiguous: AtomicUsize,
    /// Of those, how many were said to be the shortest, though some sentence is shorter.
    shortest: AtomicUsize,
    unambiguous: AtomicUsize,
}

impl Seen {
    const fn new() -> Seen {
        Seen {
            ambiguous: AtomicUsize::new(0),
            shortest: AtomicUsize::new(0),
            unambiguous: AtomicUsize::new(0),
        }
    }

    fn assert_more_than(&self, ambiguous: usize, shortest: usize, unambiguous: usize) {
        assert!(self.ambiguous.load(Relaxed) > ambiguous, "{self:?}");
        assert!(self.shortest.load(Relaxed) > shortest, "{self:?}");
        assert!(self.unambiguous.load(Relaxed) > unambiguous, "{self:?}");
    }
}

fn assert_honest(grammar: &Grammar, inputs: &[String], seen: &Seen) {
    let brief =
        Search::default().timeout(Duration::from_millis(150)).shortening(Duration::from_millis(30));
    let mut ambiguous =
        inputs.iter().filter(|input| multiplicity(grammar, input) == Multiplicity::Many);
    match grammar.check(&brief) {
        Verdict::Ambiguous(witness) => {
            assert_eq!(multiplicity(grammar, &witness.text), Multiplicity::Many);
            let [a, b] = witness.parting();
            assert!(a != b && a.rule() == b.rule());
            seen.ambiguous.fetch_add(1, Relaxed);
            if witness.is_shortest {
                let is_shorter = |input: &&String| is_shorter(grammar, input, &witness.text);
                assert_eq!(
                    ambiguous.find(is_shorter),
                    None,
                    "{:?} is not the shortest",
                    witness.text
                );
                let mut sentences =
                    inputs.iter().filter(|it| multiplicity(grammar, it) != Multiplicity::None);
                seen.shortest.fetch_add(usize::from(sentences.any(|it| is_shorter(&it))), Relaxed);
            }
        }
        Verdict::Unambiguous(proof) => {
            assert_eq!(ambiguous.next(), None, "{}", proof.reason);
            seen.unambiguous.fetch_add(1, Relaxed);
        }
        Verdict::Unknown(_) => {}
    }
}

#[test]
fn no_verdict_contradicts_trying_every_input() {
    static SEEN: Seen = Seen::new();
    fn is_honest(rules: Rules) {
        assert_honest(&rules.grammar(Layout::Exact), &all_strings(ALPHABET, 7), &SEEN);
    }
    check(250, is_honest as fn(Rules));
    SEEN.assert_more_than(20, 10, 20);
}

#[test]
fn one_thread_gives_the_same_verdicts_as_two() {
    static SEEN: Seen = Seen::new();
    fn agrees(rules: Rules) {
        let grammar = rules.grammar(Layout::Exact);
        let searches = [Search::default(), Search::default().on_one_thread()];
        let within = |time: Duration| {
            searches.clone().map(|search| grammar.check(&search.timeout(time).shortening(time)))
        };
        if let [Verdict::Unknown(_), Verdict::Unknown(_)] = within(Duration::from_millis(100)) {
            return;
        }
        // There is an answer, so both get time enough to find it.
        match within(Duration::from_secs(60)) {
            [Verdict::Ambiguous(two), Verdict::Ambiguous(one)] => {
                assert_eq!((&two.text, two.is_shortest), (&one.text, one.is_shortest));
                SEEN.ambiguous.fetch_add(1, Relaxed);
                let has_shorter = grammar.sentences(1).unwrap()[0].len() < two.text.len();
                SEEN.shortest.fetch_add(usize::from(two.is_shortest && has_shorter), Relaxed);
            }
            [Verdict::Unambiguous(two), Verdict::Unambiguous(one)] => {
                assert_eq!(two.reason, one.reason);
                SEEN.unambiguous.fetch_add(1, Relaxed);
            }
            [two, one] => panic!("on two threads: {two}\non one: {one}"),
        }
    }
    check(120, agrees as fn(Rules));
    SEEN.assert_more_than(10, 4, 10);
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
    static SEEN: Seen = Seen::new();
    fn is_honest(Lexical(text): Lexical, is_words: bool) {
        let read = grammar(&text).with_layout(if is_words { Layout::Words } else { Layout::Skip });
        assert_honest(&read, &all_strings("a1. ", 5), &SEEN);
    }
    check(150, is_honest as fn(Lexical, bool));
    SEEN.assert_more_than(10, 3, 40);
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
