//! The chapters' links to the playground. The page need not be built.

use std::collections::BTreeMap;

use ambiparse::Grammar;
use ambiparse::ambiguity::Search;

use super::{PLAYGROUND, chapters, definitions, read};

const VIEWS: &str = "trees explain verdict successes analyse rewrite compare sentences railroad";

/// Only letters, digits and `-._~` may stand for themselves, so that Markdown takes the whole link.
fn decode(encoded: &str) -> String {
    assert!(encoded.chars().all(|c| c.is_ascii_alphanumeric() || "-._~%".contains(c)), "{encoded}");
    let mut pieces = encoded.split('%');
    let mut bytes = pieces.next().unwrap().as_bytes().to_vec();
    for piece in pieces {
        bytes.push(u8::from_str_radix(&piece[..2], 16).unwrap());
        bytes.extend(piece[2..].bytes());
    }
    String::from_utf8(bytes).unwrap()
}

#[test]
fn each_link_has_a_grammar_that_parses_its_input_as_the_chapter_says() {
    let mut checked = 0;
    for page in chapters().map(|page| read(&page)) {
        for (label, target) in definitions(&page) {
            let Some(fragment) = target.strip_prefix(PLAYGROUND) else { continue };
            let pairs = fragment.split('&').map(|pair| pair.split_once('=').unwrap());
            let mut keys = BTreeMap::from_iter(pairs.map(|(key, value)| (key, decode(value))));
            let [source, input, view] =
                ["grammar", "input", "view"].map(|it| keys.remove(it).unwrap());
            let other = keys.remove("other");
            assert!(keys.is_empty() && VIEWS.split(' ').any(|it| it == view), "{target}");
            assert_eq!(other.is_some(), view == "compare", "{target}");

            let grammar: Grammar = source.parse().unwrap();
            assert!(grammar.warnings().is_empty(), "{source}: {:?}", grammar.warnings());
            let count = grammar.count(&input).unwrap().to_u64().unwrap() as usize;
            let in_words = ["no", "one", "two", "three", "four", "five"][count];
            let paragraph =
                page.split("\n\n").find(|it| it.contains(&format!("][{label}]"))).unwrap();
            let paragraph = paragraph.replace('\n', " ");
            for words in [format!("`{input}`"), format!("{in_words} parse")] {
                assert!(paragraph.contains(&words), "{words}: {paragraph}");
            }
            if let Some(other) = other {
                let comparison = grammar.compare(&other.parse().unwrap(), &Search::default());
                assert_eq!(comparison.difference().unwrap().witness, input);
            }
            checked += 1;
        }
    }
    assert!(checked >= 9);
}
