//! What errors say, and where.

use ambiparse::prelude::*;
use ambiparse::{Error, ErrorKind, tokens};

use crate::support::check;

fn error<T: Clone + std::fmt::Debug + 'static>(parser: &Parser<T>, input: &str) -> Error {
    parser.parse_complete(input).unwrap_err()
}

fn list() -> Parser<Vec<u64>> {
    token(natural()).sep_by(symb(",")).between(symb("["), symb("]"))
}

#[test]
fn an_error_is_at_the_furthest_point_and_lists_all_that_could_come_there() {
    let found = error(&list(), "[1,\r\n 22 ,\n\t333 oops]");
    assert_eq!(found.to_string(), "line 3, column 6: expected `,` or `]`, found `oops`");
    assert_eq!((found.line(), found.column(), found.span()), (3, 6, 16..20));
    assert_eq!(
        (found.expected(), found.found()),
        (&["`,`".to_string(), "`]`".to_string()][..], Some("`oops`"))
    );
    assert_eq!(error(&list(), "[1,]").message(), "expected number, found `]`");
    assert_eq!(error(&list(), "[").message(), "expected number or `]`, found end of input");
    assert_eq!(error(&list(), "[] []").message(), "expected end of input, found `[`");
    assert_eq!(error(&zero::<()>(), "").message(), "unexpected end of input");
}

#[test]
fn columns_count_characters_and_hidden_ones_are_spelled_out() {
    let found = error(&letter().many(), "añ日\u{1b}[0m");
    assert_eq!(
        found.to_string(),
        "line 1, column 4: expected letter or end of input, found `\\u{1b}`"
    );
    assert!(!found.snippet("input", "añ日\u{1b}[0m").contains('\u{1b}'));
}

#[test]
fn a_class_without_a_label_is_described_by_its_members() {
    assert_eq!(error(&sat(|c| c.is_ascii_hexdigit()), "x").expected(), ["[0-9A-Fa-f]"]);
    assert_eq!(error(&none_of("\"\n"), "\n").expected(), ["[^\\n\"]"]);
    assert_eq!(error(&one_of("+→"), "x").expected(), ["`+`", "`→`"]);
    assert_eq!(error(&(munch(|c| c == ' ').label("") >> digit()), "  x").expected(), ["digit"]);
    assert_eq!(error(&item(), "").expected(), ["any character"]);
}

#[test]
fn what_a_look_ahead_saw_is_no_part_of_a_later_error() {
    let parser = look_ahead(letter().many()) >> not_followed_by(string("a") >> digit()) >> digit();
    assert_eq!(error(&parser, "abc").to_string(), "line 1, column 1: expected digit, found `abc`");
}

#[test]
fn left_recursive_rules_report_what_would_extend_them() {
    let e = fix(|e| (&e >> one_of("+-") >> &e) + natural() + e.between(char('('), char(')')));
    assert_eq!(
        error(&e, "(1+2").to_string(),
        "line 1, column 5: expected digit, `+`, `-` or `)`, found end of input"
    );
    assert_eq!(error(&e, "1+*").to_string(), "line 1, column 3: expected number or `(`, found `*`");
}

#[test]
fn errors_in_bytes_show_bytes() {
    let found = tokens::string(b"GIF").parse_unique(b"\x89PNG").unwrap_err();
    assert_eq!(found.to_string(), "token 1: expected `GIF`, found `\\x89`");
}

#[test]
fn an_error_is_a_standard_error_that_can_cross_threads() {
    let boxed: Box<dyn std::error::Error + Send + Sync> = error(&digit(), "x").into();
    assert_eq!(boxed.downcast_ref::<Error>().unwrap().kind(), ErrorKind::NoParse);
}

#[test]
fn any_text_can_be_drawn_in_a_snippet() {
    fn draws(before: String, after: String, padding: u8, other: String) {
        let before = before.replace('#', "") + &"日\u{301}\t".repeat(padding.into());
        let input = format!("{before}#{}", after.repeat(padding.into()));
        let found = error(&munch(|c| c != '#'), &input);
        assert_eq!(found.span().start, before.len());
        assert!(found.snippet("input", &input).contains('^'));
        assert!(found.snippet("the wrong text", &other).contains(found.message()));
    }
    check(500, draws as fn(String, String, u8, String));
}

#[test]
#[should_panic(expected = "rule `b` is declared but never defined")]
fn a_rule_must_be_defined() {
    let _ = mutual(|rules| rules.declare::<(), str>("b"));
}

#[test]
fn a_rule_that_outlives_its_owner_is_an_error() {
    let mut escaped = None;
    drop(fix(|p| escaped.insert(char('a') >> p).clone() | char('b')));
    assert_eq!(escaped.unwrap().try_parse("ab").unwrap_err().kind(), ErrorKind::Undefined);
}
