//! White space, words and tokens.

use ambiparse::grammar::WarningKind;
use ambiparse::{Grammar, Layout};

use super::{count, grammar};
use crate::support::shared;

const LEXICON: &str = r#"
    ident = letter {letter | digit} .  number = digit {digit} .
    letter = "a".."z" | "A".."Z" .  digit = "0".."9" .
"#;

#[track_caller]
fn assert_counts(rules: &str, cases: &[(&str, u64)]) {
    let grammar = grammar(&format!("{rules}{LEXICON}"));
    for &(input, expected) in cases {
        assert_eq!(count(&grammar, input), expected.to_string(), "{rules} on {input:?}");
    }
}

#[test]
fn white_space_is_free_between_tokens_and_nowhere_else() {
    assert_counts(
        r#"s = number {"+" number} ."#,
        &[("1 + 2", 1), ("\n 12\t+3 \r\n", 1), ("1 2", 0), ("1\u{a0}+ 2", 1)],
    );
    assert_counts("s = {number} .", &[("12 345", 1), ("12345", 1), ("  ", 1)]);
    assert_counts(r#"s = IF ident | ident ."#, &[("IF x", 1), ("IFx", 1), ("I F x", 0)]);
    assert_counts(
        r#"s = "if" ident "then" ident ."#,
        &[("if x then y", 1), ("ifx then y", 0), ("if xthen y", 0)],
    );
    assert_counts(r#"s = ident ":=" number ident ."#, &[("x1:=2y", 1), ("x : = 2 y", 0)]);
    assert_counts(r#"s = "a" s "b" | ."#, &[("aabb", 1), ("a a b b", 1)]);
    assert_counts(r#"s = t t . t = "a" {"a"} ."#, &[("aaa", 2), ("a a a", 2)]);
}

#[test]
fn tokens_are_recognised_however_they_are_spelled() {
    let numbers = [("12 + 3", 1), ("1 2", 0)];
    assert_counts(r#"e = f {"+" f} . f = digit {digit} | "(" e ")" ."#, &numbers);
    assert_counts(r#"e = digit {digit} {"+" digit {digit}} ."#, &numbers);
    assert_counts(r#"e = n | e "+" n . n = digit | n digit ."#, &numbers);
    assert_counts(r#"e = n {"+" n} . n = digit [n] ."#, &numbers);
    assert_counts(r#"e = n {"+" n} . n = digit rest . rest = digit rest | ."#, &numbers);
    assert_counts(r#"e = digit {"+" digit} ."#, &[("1 + 2", 1)]);
    assert_counts(
        r#"s = {r} . r = number "." number ["e" ["-"] number] ."#,
        &[("1.5 2.5e-3", 1), ("1 . 5", 0)],
    );
    assert_counts(
        r#"s = {h} . h = "0" "x" d . d = (digit | "A".."F") {digit | "A".."F"} ."#,
        &[("0xFF 0x1", 1), ("0 x F", 0)],
    );
    assert_counts(
        r#"s = "let" letter {letter} "=" digit {digit} ."#,
        &[("let ab = 12", 1), ("let a b = 1", 0)],
    );
    assert_counts(r#"s = [ident "."] ident ."#, &[("a . b", 1), ("a.b", 1)]);
    assert_counts(r#"s = "say" {q} . q = '"' {" " | letter} '"' ."#, &[(r#"say " a b"  """#, 1)]);
    assert_counts(r#"s = {"L" | "R"} ."#, &[("L R", 1), ("LR", 1)]);
}

#[test]
fn ambiguity_inside_a_token_counts_and_an_empty_token_adds_nothing() {
    assert_counts(r#"s = n "!" . n = digit {digit} | digit digit ."#, &[("12 !", 2), ("123!", 1)]);
    assert_counts(r#"s = "(" n ")" . n = {digit} ."#, &[("(  )", 1), ("( 12 )", 1), ("(1 2)", 0)]);
}

#[test]
fn the_user_can_overrule_which_rules_are_tokens() {
    let time = grammar(&format!(r#"time = number ":" number .{LEXICON}"#));
    assert_eq!(Vec::from_iter(time.tokens().iter().map(|rule| rule.name())), ["ident", "number"]);
    assert_eq!(count(&time, "12 : 30"), "1");
    assert_eq!(count(&time.clone().with_token("time", true).unwrap(), "12 : 30"), "0");
    assert_eq!(count(&time.with_token("number", false).unwrap(), "1 2:30"), "1");
}

#[test]
fn the_layout_follows_from_the_notation_and_from_white_space_in_the_grammar() {
    assert_eq!(grammar(r#"s = "a" "b" ."#).layout(), Layout::Skip);
    assert_eq!(grammar(r#"s = "a" #xA ."#).layout(), Layout::Exact);
    assert_eq!(grammar(r#"s = {" ".."~"} ."#).layout(), Layout::Exact);
    let words = grammar("N -> D N | D \n D -> '1' | '2' | 'twenty one'");
    assert_eq!(words.layout(), Layout::Words);
    assert_eq!(["1 2 twenty  one", "12"].map(|input| count(&words, input)), ["1", "0"]);
    let with_token = words.define(r#"D = "0".."9" {"0".."9"} ."#).unwrap();
    assert_eq!(["12 345", "12x"].map(|input| count(&with_token, input)), ["1", "0"]);
    let forced = grammar(r#"s = "a" [" "] "b" ."#).with_layout(Layout::Skip);
    assert_eq!(
        (count(&forced, "a b"), forced.warnings()[0].kind()),
        ("1".into(), WarningKind::Doubtful)
    );
}

fn published(name: &str) -> Grammar {
    grammar(&std::fs::read_to_string(shared(&format!("notations/wirth/{name}.ebnf"))).unwrap())
}

#[test]
#[ignore = "needs ../shared"]
fn pl0_reads_a_program() {
    let pl0 = published("pl0").define(LEXICON).unwrap();
    let program = "const limit = 100;\nvar n, total;\n\nprocedure step;\nbegin\n\tif odd n then total := total + n*(n-1);\n\tn:=n+1\nend;\n\nbegin\n  n := 0;\n  while n <= limit do call step\nend.\n";
    assert_eq!(count(&pl0, program), "1");
    for (right, wrong) in
        [("100", "1 00"), ("call step", "callstep"), ("n:=n", "n: =n"), ("end.", "end")]
    {
        assert_eq!(count(&pl0, &program.replace(right, wrong)), "0", "{wrong}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn oberon_reads_a_module() {
    let oberon = published("oberon").define(r##"character = " ".."!" | "#".."~" ."##).unwrap();
    let module = r#"
MODULE Lists;
  IMPORT Out, M := Math;
  CONST mask = 0FFH; half = 5.0E-1; greeting = "hello,  world"; newline = 0AX;
  TYPE List* = POINTER TO Node;
       Node = RECORD key: INTEGER; next: List END;
  VAR table: ARRAY 16 OF List; bits: SET;

  PROCEDURE Length*(list: List): INTEGER;
    VAR n: INTEGER;
  BEGIN
    n := 0;
    WHILE list # NIL DO n := n+1; list := list^ . next END;
    IF (n > 10) & ~(n IN {1, 3 .. 5}) THEN n := n DIV 2 ELSIF n=0 THEN n := -1 END;
    RETURN n
  END Length;

BEGIN
  bits := {}; table[0] := NIL
END Lists.
"#;
    // `NIL` is also an `ident`, and occurs twice; `RETURN n` has no other reading.
    assert_eq!(count(&oberon, module), "4");
    for (right, wrong) in
        [("0FFH", "0 FFH"), ("MODULE Lists", "MODULELists"), ("5.0E-1", "5. 0E-1")]
    {
        assert_eq!(count(&oberon, &module.replace(right, wrong)), "0", "{wrong}");
    }
}
