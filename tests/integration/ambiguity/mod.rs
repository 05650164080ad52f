//! Witnesses, proofs, warnings and sentences.

#[cfg(feature = "audit")]
mod audit;
mod parsers;
mod random;
mod terms;

use ambiparse::ambiguity::{Search, Verdict};
use ambiparse::grammar::WarningKind;

use crate::forest::grammar;
use crate::support::shared;

const TOKENS: &str = r#" name = "a".."z" {"a".."z"} . number = "0".."9" {"0".."9"} ."#;

fn verdict(text: &str) -> Verdict {
    grammar(&format!("{text}{TOKENS}"))
        .check(&Search::default().shortening(std::time::Duration::from_secs(10)))
}

#[test]
fn grammars_beyond_lr1_and_grammars_with_tokens_are_proved() {
    let proved = [
        r#"e = t {"+" t} . t = name | number | "(" e ")" ."#,
        r#"s = a "x" "y" | b "x" "z" . a = "(" a ")" | "w" . b = "(" b ")" | "w" "w" | "w" ."#,
        r#"s = {r} . r = "A" "=" {"A" | "(" s ")"} ."#,
        r#"p = "a" p "a" | "b" p "b" | ."#,
        r#"s = "let" name "=" number | name ("<" | "<=") number ."#,
    ];
    for text in proved {
        assert!(matches!(verdict(text), Verdict::Unambiguous(_)), "{text}: {:?}", verdict(text));
    }
}

#[test]
fn ambiguity_is_found_in_rules_in_tokens_and_between_tokens() {
    let cases = [
        (r#"s = "if" s | "if" s "else" s | "x" ."#, "if if x else x", "s"),
        (r#"s = "(" v ")" . v = "nil" | name ."#, "( nil )", "v"),
        (r#"s = "<=" | "<" "=" ."#, "<=", "s"),
        (r#"s = "[" n "]" . n = "0".."9" {"0".."9"} ["0".."9"] ."#, "[ 00 ]", "n"),
        (r#"s = "a" t . t = ["b"] | ."#, "a", "t"),
        (r#"s = "a" t . t = t | "b" ."#, "a b", "t"),
    ];
    for (text, expected, rule) in cases {
        let verdict = verdict(text);
        let witness = verdict.witness().unwrap_or_else(|| panic!("{text}: {verdict:?}"));
        assert_eq!(witness.text.replace(' ', ""), expected.replace(' ', ""));
        assert_eq!(witness.parting()[0].rule(), Some(rule));
    }
}

#[test]
fn a_witness_too_long_to_enumerate_is_found() {
    // The two counters first agree after 7 * 11 pairs of brackets.
    let rule = |name: &str, step: usize| {
        let (open, close) = ("'(' ".repeat(step), "')' ".repeat(step));
        format!("{name} -> {open} {name} {close} | {open} 'x' {close}\n")
    };
    let noise = "S -> A | B | N \n N -> 'y' N | 'z' N | 'w' N | 'y'\n";
    let verdict =
        grammar(&(noise.to_string() + &rule("A", 7) + &rule("B", 11))).check(&Search::default());
    assert_eq!(verdict.witness().unwrap().text.matches('(').count(), 77);
}

#[test]
fn a_witness_is_shown_to_be_the_shortest_amid_too_many_sentences_to_try() {
    // The lists have 4³⁰ sentences that are shorter than the witness.
    let text = format!(
        "S -> {} E | L \n E -> E '+' E | 'x' \n L -> 'a' L | 'b' L | 'c' L | 'd' L | 'e'",
        "'(' ".repeat(27)
    );
    let patient = Search::default().shortening(std::time::Duration::from_secs(10));
    for search in [patient.clone(), patient.on_one_thread()] {
        let verdict = grammar(&text).check(&search);
        let witness = verdict.witness().unwrap();
        assert_eq!(witness.text, "( ".repeat(27) + "x + x + x");
        assert!(witness.is_shortest);
    }
}

#[test]
fn a_proof_says_when_the_grammar_matches_less_than_it_seems_to() {
    for (text, remark) in [("s = 'a', s ;", "no sentence"), ("s = 'a' | ? any letter ? ;", "prose")]
    {
        let verdict = grammar(text).check(&Search::default());
        assert!(
            matches!(&verdict, Verdict::Unambiguous(proof) if proof.reason.contains(remark)),
            "{verdict:?}"
        );
    }
}

#[test]
fn each_kind_of_warning_names_its_rule_and_line() {
    let text = "s = a | b | {c} | (d | d) .\na = a \"x\" .\nb = [\"y\"] b | \"z\" .\nc = [\"w\"] .\nlost = \"v\" .";
    let warnings = grammar(text).lint();
    let found =
        Vec::from_iter(warnings.iter().map(|it| (it.kind(), it.subject(), it.line().unwrap())));
    let expected = [
        (WarningKind::Undefined, "d", 1),
        (WarningKind::EmptyRepetition, "s", 1),
        (WarningKind::RepeatedAlternative, "s", 1),
        (WarningKind::Unproductive, "a", 2),
        (WarningKind::Cycle, "b", 3),
        (WarningKind::Unreachable, "lost", 5),
    ];
    assert_eq!(found, expected);
}

#[test]
fn sentences_spell_tokens_out_and_end_with_a_finite_language() {
    assert_eq!(
        grammar(r#"s = n "+" n . n = "0".."1" {"0".."1"} ."#).sentences(4).unwrap(),
        ["0 + 0", "0 + 1", "1 + 0", "1 + 1"]
    );
    assert_eq!(grammar("S -> 'long' | 'a' 'b' | 'long'").sentences(9).unwrap(), ["long", "a b"]);
}

#[cfg(feature = "cli")]
#[test]
fn check_and_generate_print_and_exit_as_documented() {
    use crate::command::ambiparse;
    use crate::support::scratch;

    let found = ambiparse(&["check", "examples/grammars/arithmetic.ebnf", "--format", "json"], "");
    let object: serde_json::Value = serde_json::from_str(&found.out).unwrap();
    assert_eq!(
        (found.status, &object["verdict"], &object["shortest"]),
        (1, &"ambiguous".into(), &true.into())
    );
    assert_eq!(
        ambiparse(
            &["count", "examples/grammars/arithmetic.ebnf", object["witness"].as_str().unwrap()],
            ""
        )
        .out,
        "2\n"
    );
    let proved = ambiparse(&["check", &scratch("proved.ebnf", r#"s = "a" s | ."#)], "");
    assert!(proved.status == 0 && proved.out.starts_with("unambiguous\n"), "{proved:?}");
    let unknown = ambiparse(
        &["check", &scratch("late.ebnf", r#"s = "a" s | "a" s "b" | "c" ."#), "--timeout", "0"],
        "",
    );
    assert!(unknown.status == 3 && unknown.out.starts_with("unknown\n"), "{unknown:?}");

    let random = ambiparse(
        &[
            "generate",
            "examples/grammars/telescope.cfg",
            "--random",
            "--seed",
            "4",
            "--limit",
            "20",
        ],
        "",
    )
    .out;
    let counted = ambiparse(&["count", "examples/grammars/telescope.cfg", "--lines"], &random);
    assert_eq!((counted.status, counted.out.lines().count()), (0, 20));
}

#[test]
#[ignore = "needs ../shared"]
fn the_ambiguities_of_json_and_uris_are_found_unaided() {
    for name in ["rfc8259-json", "rfc3986-uri"] {
        let read = grammar(
            &std::fs::read_to_string(shared(&format!("notations/abnf/{name}.abnf"))).unwrap(),
        );
        let verdict = read.check(&Search::default().timeout(std::time::Duration::from_secs(300)));
        assert!(read.parse(&verdict.witness().unwrap().text).unwrap().count() > 1.into());
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_published_grammars_get_their_verdicts() {
    // An unoptimised build is slower, so it gets longer where there is an answer to find.
    let seconds = std::time::Duration::from_secs;
    let table = std::fs::read_to_string(shared("ambiguity/verdicts.tsv")).unwrap();
    for line in table.lines().skip(1) {
        let fields = Vec::from_iter(line.split('\t'));
        let is_known = matches!(fields[1], "ambiguous" | "unambiguous");
        let search = Search::default().timeout(seconds(if is_known { 300 } else { 2 }));
        let text = std::fs::read_to_string(shared(&format!("ambiguity/{}", fields[0]))).unwrap();
        match grammar(&text).check(&search) {
            Verdict::Ambiguous(witness) => {
                assert_eq!(fields[1], "ambiguous", "{line}");
                let shortest = fields
                    .get(2)
                    .and_then(|length| length.parse().ok())
                    .filter(|_| witness.is_shortest);
                assert!(
                    shortest.is_none_or(
                        |length: usize| length == witness.text.split_whitespace().count()
                    ),
                    "{line}"
                );
            }
            Verdict::Unambiguous(_) => assert_ne!(fields[1], "ambiguous", "{line}"),
            Verdict::Unknown(_) => assert!(!is_known, "{line}"),
        }
    }
    assert_eq!(table.lines().count(), 81);
}

#[test]
fn a_token_any_distance_ahead_can_decide() {
    let text = "%%\nclause: term '.' | ID args '=' term '.';\nterm: ID | term args;\n\
                args: '(' ')' | '(' terms ')';\nterms: term | terms ',' term;";
    let verdict = text
        .parse::<ambiparse::Grammar>()
        .unwrap()
        .check(&Search::default().timeout(std::time::Duration::from_secs(60)));
    assert!(
        matches!(&verdict, Verdict::Unambiguous(it) if it.reason.contains("noncanonical")),
        "{verdict}"
    );
}
