//! Counting, outlines and ambiguity for parsers written in Rust.

use std::time::Duration;

use ambiparse::Count;
use ambiparse::ambiguity::{Search, Verdict};
use ambiparse::prelude::*;

use crate::forest::brute::{ALPHABET, Rules};
use crate::support::{all_strings, check};

#[test]
fn the_outline_of_a_context_free_parser_has_its_counts() {
    fn agrees(rules: Rules) {
        let outline = rules.parser().grammar();
        assert_eq!(outline.approximations, [""; 0]);
        for input in all_strings(ALPHABET, 3) {
            assert_eq!(
                outline.grammar.parse(&input).unwrap().count(),
                rules.count(&input),
                "on {input:?}"
            );
        }
    }
    check(150, agrees as fn(Rules));
}

#[test]
fn counting_builds_no_value_and_keeps_the_meaning_of_greedy_left_recursion() {
    let a = char('a').map(|_| -> () { panic!("built a value") });
    let count = (&a + &a).many_all().count(&"a".repeat(200)).unwrap();
    assert_eq!(count, Count::Finite(ambiparse::BigUint::from(2_u8).pow(200)));
    let greedy = fix(|e| ((&e << char('-') << digit()) | (&e << char('!'))) + digit() + digit());
    assert_eq!(
        greedy.count("1-2!"),
        Ok((greedy.parse_complete("1-2!").unwrap().len() as u64).into())
    );
    assert_eq!(fix(|p| p + char('a')).count("a"), Ok(Count::Infinite));
}

#[test]
fn labels_and_declared_rules_name_the_rules_of_the_outline() {
    let sum = mutual(|rules| {
        let sum = rules.declare("sum");
        rules.define(
            &sum,
            (&sum << char('+') << &sum) + (one_of("xy") | char('z')).label("atom").bind(pure),
        );
        sum
    });
    let outline = sum.grammar();
    assert!(outline.grammar.rule("sum").is_some() && outline.grammar.rule("atom").is_some());
    assert!(
        outline.approximations[0].starts_with("in `atom`")
            && outline.approximations[1].contains("`bind`")
    );
}

#[test]
fn a_witness_is_one_for_the_real_parser() {
    let brief = Search::default().timeout(Duration::from_millis(500));
    // The outline is ambiguous on "aa", but `munch1` takes both letters.
    let runs = munch1(|c| c == 'a').many_all();
    assert!(matches!(runs.find_ambiguity_with(&brief), Verdict::Unknown(_)));
    let spaced =
        ((munch1(|c| c == 'a') + string("aa b")) << space() << char('b').optional()).many_all();
    let text = spaced.find_ambiguity().witness().unwrap().text.clone();
    assert!(spaced.parse_complete(&text).unwrap().len() > 1);

    let nested = fix(|p| p.between(char('('), char(')')).many_all().to(()));
    assert!(matches!(nested.find_ambiguity(), Verdict::Unambiguous(_)));
    nested.assert_unambiguous();
}

#[test]
#[should_panic(expected = "input:  \"if if x else x\"")]
fn the_assertion_finds_a_dangling_else_behind_bind() {
    fn statement() -> Parser<String> {
        let long = mdo! { string("if "); a <- statement(); string(" else "); b <- statement(); pure(format!("[{a} {b}]")) };
        (mdo! { string("if "); a <- statement(); pure(format!("[{a}]")) }) + long + string("x")
    }
    statement().assert_unambiguous();
}
