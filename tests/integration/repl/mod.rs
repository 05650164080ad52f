//! `ambiparse repl`, on a pipe.

mod terminal;

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::command::ambiparse;
use crate::support::{Outcome, run, scratch};

const PROGRAM: &str = env!("CARGO_BIN_EXE_ambiparse");
const ARITHMETIC: &str = "examples/grammars/arithmetic.ebnf";

fn session(arguments: &[&str], lines: &[&str]) -> Outcome {
    let outcome = ambiparse(&[&["repl"], arguments].concat(), &lines.join("\n"));
    assert_eq!(outcome.status, 0, "{outcome:?}");
    outcome
}

/// The lines that give a count.
fn counts(outcome: &Outcome) -> Vec<&str> {
    let is_count = |line: &&str| line.starts_with(char::is_numeric) && line.contains(" parse");
    outcome.out.lines().filter(is_count).collect()
}

#[test]
fn an_input_gets_what_parse_and_explain_print() {
    let alone = |command| ambiparse(&[command, ARITHMETIC, "1+2*3"], "").out;
    let outcome = session(&[ARITHMETIC], &["1+2*3", "", ":explain", ":quit", "4"]);
    assert_eq!((outcome.out, outcome.err), (alone("parse") + &alone("explain"), String::new()));
}

#[test]
fn the_session_in_the_manual_prints_what_it_shows() {
    let (_, rest) = include_str!("../../../docs/repl.md").split_once("```text\n").unwrap();
    let lines = rest.lines().take_while(|line| *line != "```");
    let typed = Vec::from_iter(lines.clone().filter_map(|line| line.strip_prefix("expression> ")));
    let shown = Vec::from_iter(lines.filter(|line| !line.starts_with("expression> ")));
    assert_eq!(Vec::from_iter(session(&[ARITHMETIC], &typed).out.lines()), shown);
}

#[test]
fn more_shows_each_tree_once_and_in_order() {
    let outcome =
        session(&[ARITHMETIC], &[":format sexp", "1+2+3+4+5", ":more 2", ":m 99", ":more"]);
    let (heads, trees): (Vec<_>, Vec<_>) = outcome.out.lines().partition(|it| it.starts_with(';'));
    let all =
        ambiparse(&["parse", ARITHMETIC, "1+2+3+4+5", "--format", "sexp", "--limit", "14"], "");
    assert_eq!(trees, Vec::from_iter(all.out.lines().skip(1)));
    assert_eq!(
        heads,
        [
            "; 14 parses; showing the first 5 (:more shows more)",
            "; 14 parses; showing 6 to 7 (:more shows more)",
            "; 14 parses; showing 8 to 14",
            "; 14 parses; all have been shown",
        ]
    );
}

#[test]
fn filters_are_added_and_dropped_and_show_their_effect_at_once() {
    // Once `+` groups to the left, `1+2` is an operand, and only the place of `*4` is open.
    let lines = ["1+2+3*4", ":left + -", "--left '* /'", ":settings", ":drop 1", ":drop", ":drop"];
    let outcome = session(&[ARITHMETIC, "--layout", "skip"], &lines);
    assert_eq!(
        counts(&outcome),
        ["5 parses", "2 parses", "1 parse", "1 parse", "2 parses", "5 parses"]
    );
    assert!(outcome.out.contains("1  --layout skip\n2  --left '+ -'\n3  --left '* /'\n"));
}

#[test]
fn the_start_rule_and_the_rules_can_be_changed() {
    let lines =
        [":start operator", "%", r#":define operator = "%" ."#, ":start number", "42", ":grammar"];
    let outcome = session(&[ARITHMETIC], &lines);
    assert_eq!(counts(&outcome), ["0 parses", "1 parse", "0 parses", "1 parse"]);
    assert!(outcome.out.contains(r#"= "%""#), "{outcome:?}");
}

#[test]
fn generated_sentences_parse_and_a_witness_becomes_the_input() {
    let sentences = session(&[ARITHMETIC], &[":generate 3", ":random 2", ":random 2"]).out;
    let sentences = Vec::from_iter(sentences.lines());
    assert!(sentences.len() == 7 && sentences[3..5] != sentences[5..]);
    assert_eq!(ambiparse(&["count", ARITHMETIC, "--lines"], &sentences.join("\n")).status, 0);
    let checked = session(&[ARITHMETIC], &[":check 60", ":parse"]);
    assert!(checked.out.starts_with("ambiguous\n") && counts(&checked) == ["2 parses"]);
}

#[test]
fn save_writes_what_parse_prints() {
    for format in ["svg", "html", "dot", "json"] {
        let path = scratch(&format!("saved.{format}"), "");
        session(&[ARITHMETIC], &["1+2+3", &format!(":save {path}")]);
        let printed = ambiparse(&["parse", ARITHMETIC, "1+2+3", "--format", format], "").out;
        assert_eq!(std::fs::read_to_string(path).unwrap(), printed);
    }
}

#[test]
fn parse_reads_texts_that_can_not_be_typed_bare() {
    let grammar = scratch("repl-odd.ebnf", r#"s = "" | ":q" | "a" #xA "b" | "--7" ."#);
    let outcome = session(&[&grammar], &[r#":parse """#, ":parse :q", r#":parse "a\nb""#, "--7"]);
    assert_eq!(counts(&outcome), ["1 parse"; 4]);
}

#[test]
fn every_error_is_reported_and_survived() {
    let long = ["1"; 300].join("+");
    let faults = [
        (":more", "no input yet"),
        (":drop", "no such setting"),
        (":frobnicate", "no command"),
        (":g", "could be :generate or :grammar"),
        (":more many", "whole number"),
        (":check -1", "seconds"),
        (":start numbr", "did you mean `number`"),
        (":start", "value is required"),
        (":layout diagonal", "possible values"),
        (":define a = ( .", "--define:1:7"),
        (":prefer nothing#9", "nothing"),
        ("--left '+", "quote is not closed"),
        ("1+", "end of input"),
        (":save no/such/folder.svg", "can't write"),
        (":save picture.png", ".svg"),
        (&format!(":max-memory 64K\n{long}"), ":max-memory"),
    ];
    for (line, complaint) in faults {
        let before = if line.starts_with(":save") { "1+" } else { "" };
        let outcome = session(&[ARITHMETIC], &[before, line, "7", ":settings"]);
        assert!(outcome.err.contains(complaint), "{line}: {outcome:?}");
        assert!(outcome.out.ends_with("number \"7\"\nno settings\n"), "{line}: {outcome:?}");
    }
    let outcome = run(Path::new(PROGRAM), &["repl", ARITHMETIC], b"\xff\r\n7\r\n");
    assert!(outcome.err.contains("UTF-8") && outcome.out.starts_with("1 parse"), "{outcome:?}");
}

#[test]
fn a_changed_file_is_read_again_and_a_broken_one_leaves_the_grammar_as_it_was() {
    let write = |text: &str| scratch("repl-changing.ebnf", text);
    let path = write(r#"s = "x" | t ."#);
    let mut command = Command::new(PROGRAM);
    command.args(["repl", &path, "-q"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut lines = BufReader::new(output).lines().map(Result::unwrap);
    let mut ask = |line: &str| {
        writeln!(input, "{line}").unwrap();
        lines.find(|line| line.contains("parse")).unwrap()
    };
    assert_eq!(ask("x"), "1 parse");
    assert_eq!(ask(r#":define t = "x" ."#), "2 parses");
    write(r#"s = "x" | t | t ."#);
    assert_eq!(ask("x"), "3 parses");
    write(r#"s = ( "x" ."#);
    assert_eq!(ask("x"), "3 parses");
    std::fs::remove_file(&path).unwrap();
    assert_eq!(ask("x"), "3 parses");
    write("s = t .");
    assert_eq!(ask(":more"), "1 parse");
    drop(input);
    let output = child.wait_with_output().unwrap();
    let notes = String::from_utf8(output.stderr).unwrap();
    assert_eq!((output.status.code(), notes.matches("keeping the grammar").count()), (Some(0), 2));
}
