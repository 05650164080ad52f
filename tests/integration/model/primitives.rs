//! The fast paths of single primitives, against what the standard library says.

use ambiparse::Limits;
use ambiparse::prelude::*;
use quickcheck::{Arbitrary, Gen};

use crate::support::{below, check};

/// Up to `most` pieces, one after another.
fn text(g: &mut Gen, pieces: &[&str], most: usize) -> String {
    (0..below(g, most + 1)).map(|_| *g.choose(pieces).unwrap()).collect()
}

/// The edges of the blocks of characters that share a first byte, and some from inside them.
const CHARS: [char; 16] = [
    'a', '\u{7f}', '\u{80}', '\u{bf}', '\u{c0}', 'é', '\u{7ff}', '\u{800}', '\u{fff}', '\u{1000}',
    '\u{1fff}', '\u{3fff}', 'あ', '\u{d7ff}', '\u{ffff}', '😀',
];

/// A class of all but some characters, and texts.
#[derive(Clone, Debug)]
struct Runs(Vec<char>, Vec<String>);

impl Arbitrary for Runs {
    fn arbitrary(g: &mut Gen) -> Runs {
        let mut some =
            |most| Vec::from_iter((0..below(g, most)).map(|_| *g.choose(&CHARS).unwrap()));
        Runs(some(4), (0..40).map(|_| String::from_iter(some(12))).collect())
    }
}

#[test]
fn a_run_of_a_class_ends_at_the_first_character_outside_it() {
    fn agrees(Runs(excluded, texts): Runs) {
        let outside = excluded.clone();
        let run = munch(move |c| !outside.contains(&c));
        for text in &texts {
            let (taken, rest) = text.split_at(text.find(&excluded[..]).unwrap_or(text.len()));
            assert_eq!(run.parse(text), [(taken.to_string(), rest)]);
        }
    }
    check(60, agrees as fn(Runs));
}

/// Texts of signs, digits and white space.
#[derive(Clone, Debug)]
struct Texts(Vec<String>);

impl Arbitrary for Texts {
    fn arbitrary(g: &mut Gen) -> Texts {
        let pieces =
            ["-", "0", "7", "92233720", "99999999", ":", "/", " ", "\n", "     ", "\u{a0}"];
        Texts((0..60).map(|_| text(g, &pieces, 6)).collect())
    }
}

#[test]
fn numbers_have_the_values_of_the_standard_library_and_the_errors_of_their_syntax() {
    fn agrees(Texts(texts): Texts) {
        let (natural, integer) = (natural(), integer());
        let split = |text: &str, from: usize| {
            text.len() - text[from..].trim_start_matches(|c: char| c.is_ascii_digit()).len()
        };
        for text in texts.iter().chain(&["9999999999999999999".to_string()]) {
            let (digits, rest) = text.split_at(split(text, 0));
            assert_eq!(natural.parse_first(text), digits.parse().ok().zip(Some(rest)));
            let (digits, rest) = text.split_at(split(text, usize::from(text.starts_with('-'))));
            assert_eq!(integer.parse_first(text), digits.parse().ok().zip(Some(rest)));
            // A step limit keeps the fast path from being used.
            let refused = integer.many().map(drop) << look_ahead(zero::<()>());
            let plain = refused.with_limits(Limits::default().steps(1000));
            assert_eq!(refused.parse_unique(text), plain.parse_unique(text), "on {text:?}");
        }
    }
    check(30, agrees as fn(Texts));
}

#[test]
fn a_sign_is_skipped_with_just_the_run_that_follows_it() {
    fn agrees(Texts(texts): Texts) {
        let tests: [fn(char) -> bool; 3] = [char::is_whitespace, |c| c == ' ', |c| c == '\n'];
        for test in tests {
            let sign = (one_of("-:\n") >> munch(test)).to(());
            for text in &texts {
                let rest =
                    text.strip_prefix(['-', ':', '\n']).map(|it| it.trim_start_matches(test));
                assert_eq!(sign.parse_first(text), rest.map(|rest| ((), rest)));
            }
        }
    }
    check(60, agrees as fn(Texts));
}

#[derive(Clone, Debug)]
struct Words(Vec<(String, String)>);

impl Arbitrary for Words {
    fn arbitrary(g: &mut Gen) -> Words {
        let word = |g: &mut Gen| text(g, &["\0", "\u{1}", "a", "é", " ", "aaaaaaa"], 4);
        Words((0..8).map(|_| (word(g), word(g))).collect())
    }
}

#[test]
fn a_primitive_made_while_parsing_is_like_one_made_before() {
    fn agrees(Words(words): Words) {
        let makers: [fn(&str) -> Parser<String>; 6] = [
            string,
            symb,
            keyword,
            |text| one_of(text).map(String::from),
            |text| none_of(text).map(String::from),
            |text| char(text.chars().next().unwrap_or('a')).map(String::from),
        ];
        // A thread of its own starts with no primitive kept.
        let compare = || {
            for (make, (word, more)) in words.iter().flat_map(|it| makers.map(|make| (make, it))) {
                let (input, own) = (format!("{word}{more}"), word.clone());
                let late = pure(()).bind(move |()| make(&own));
                assert_eq!(late.parse(&input), make(word).parse(&input), "{word:?}");
            }
        };
        std::thread::scope(|scope| scope.spawn(compare).join().unwrap());
    }
    check(40, agrees as fn(Words));
}
