//! Wirth's and NLTK's notations, and what is said about a grammar.

use ambiparse::grammar::WarningKind;
use ambiparse::{Grammar, Layout};

use super::{count, grammar};

#[test]
fn wirth_has_groups_comments_ranges_and_quotes() {
    let text = "(* a comment *) s = ( | \"a\" ) () [\"b\"] /* another */ {\"0\" … \"9\"} q | . // a third\n q = \"\"\"\" | 'it''s' | #x21 .";
    let read = grammar(text).with_layout(Layout::Exact);
    assert_eq!(
        ["", "\"", "ab42it's", "!", "a"].map(|input| count(&read, input)),
        ["1", "1", "1", "1", "0"]
    );
}

#[test]
fn nltk_has_a_start_probabilities_and_continued_lines() {
    let read = grammar(
        "# comment\r\n%start S\r\nA->'a' [0.25] | [.75] # more\r\nS -> A \\\r\n  NP/x-y\r\nS -> \"b\"\r\nNP/x-y -> '#'",
    );
    assert_eq!(["a #", "#", "b", "a"].map(|input| count(&read, input)), ["1", "1", "1", "0"]);
    assert_eq!(read.rule("A").unwrap().alternatives()[1].probability(), Some(0.75));
    assert_eq!(read.start().line(), Some(4));
}

#[test]
fn a_mistake_in_a_grammar_is_an_error_at_its_place() {
    let deep = format!("s = {}\"a\"{} .", "(".repeat(100_000), ")".repeat(100_000));
    let mistakes = [
        ("s = [\"a\" .", (1, 10), "`]`"),
        ("s = \"a .\nt = \"b\" .", (1, 9), "closing"),
        ("s = \"z\"..\"a\" .", (1, 5), "backwards"),
        ("s = \"a\" . (* open", (1, 11), "comment"),
        ("s = t .\nt = \"a\"\nu = \"b\" .", (3, 1), "`.`"),
        ("S -> 'a' [1.5]", (1, 6), "between 0 and 1"),
        ("%start Sentense\nSentence -> 'a' [1]", (1, 8), "did you mean `Sentence`"),
        ("", (1, 1), "no rules"),
    ];
    for (text, place, cause) in mistakes {
        let error = text.parse::<Grammar>().unwrap_err();
        assert!(
            (error.line(), error.column()) == place && error.message().contains(cause),
            "{text}: {error}"
        );
    }
    assert!(deep.parse::<Grammar>().unwrap_err().message().contains("nest"));
}

#[test]
fn an_undefined_name_is_a_token_and_a_near_one_is_suggested() {
    let read = grammar(
        "s = TYPE type expresion | enum .\ntype = \"t\" . expression = \"e\" . enumeration = \"n\" .",
    );
    assert_eq!(count(&read, "TYPE t expresion"), "1");
    let warnings = read.warnings();
    let names = warnings
        .iter()
        .filter(|it| matches!(it.kind(), WarningKind::Undefined | WarningKind::Misspelt));
    let found = Vec::from_iter(names.map(|it| (it.subject(), it.message().split("mean ").nth(1))));
    assert_eq!(
        found,
        [("TYPE", None), ("expresion", Some("`expression`?")), ("enum", Some("`enumeration`?"))]
    );
    assert!(warnings.iter().any(|it| it.snippet().contains("grammar:1:15")));
    assert_eq!(count(&read.define(r#"expresion = "x" . type = "u" ."#).unwrap(), "TYPE u x"), "1");
}
