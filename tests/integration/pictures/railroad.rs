//! Railroad diagrams.

use ambiparse::grammar::{Expr, Rule};
use ambiparse::{Grammar, render};
use roxmltree::Document;

use super::{ARITHMETIC, HOSTILE, hostile, labels};
use crate::command::ambiparse;
use crate::support::{on_small_stack, scratch};

fn converted(grammar: &str) -> String {
    let outcome = ambiparse(&["convert", grammar, "--to", "svg"], "");
    assert_eq!(outcome.status, 0, "{outcome:?}");
    outcome.out
}

#[test]
fn each_rule_has_a_diagram_and_each_name_links_to_its_rule() {
    let svg = converted(ARITHMETIC);
    let document = Document::parse(&svg).unwrap();
    assert_eq!(labels(document.root(), "heading"), ["expression", "operator", "number"]);
    assert_eq!(
        labels(document.root(), "terminal"),
        ["(", ")", "+", "-", "*", "/", "[0-9]", "[0-9]"]
    );
    let links = Vec::from_iter(document.descendants().filter(|node| node.has_tag_name("a")));
    assert_eq!(links.len(), 5);
    for link in links {
        let id = &link.attribute(("http://www.w3.org/1999/xlink", "href")).unwrap()[1..];
        let rule = document.descendants().find(|node| node.attribute("id") == Some(id)).unwrap();
        assert_eq!(labels(rule, "heading"), labels(link, "nonterminal"));
    }
}

#[test]
fn counts_case_prose_and_exceptions_are_spelled_out() {
    let remarks = |name, text| {
        let svg = converted(&scratch(name, text));
        labels(Document::parse(&svg).unwrap().root(), "comment")
    };
    let mut found = remarks("rail.abnf", "s = 2*3%x61 / 4%x62 / 2*%x63 / \"if\" / <some prose>\n");
    found.extend(remarks("rail.ebnf", "s ::= [a-z]+ - 'if'\n"));
    assert_eq!(
        found,
        ["2 to 3 times", "4 times", "2 or more times", "any case", "some prose", "except"]
    );
}

#[test]
fn markup_in_a_terminal_stays_text_in_a_railroad_diagram() {
    let svg = converted(&hostile("hostile-railroad.ebnf").0);
    assert_eq!(
        labels(Document::parse(&svg).unwrap().root(), "terminal"),
        HOSTILE.map(|(_, label)| label)
    );
}

#[test]
fn a_deeply_nested_rule_is_drawn_on_a_small_stack() {
    let nest = |inner: Expr, _| Expr::sequence([Expr::literal("x"), inner]).repeat();
    let grammar =
        Grammar::new([Rule::new("s", [(0..200).fold(Expr::literal("x"), nest)])]).unwrap();
    let shared = grammar.clone();
    on_small_stack(move || {
        assert_eq!(render::railroad_svg(&shared).matches("data-kind=\"literal\"").count(), 201)
    });
}
