//! Graphs for Graphviz.

use std::path::Path;

use roxmltree::Document;

use super::{ARITHMETIC, HOSTILE, TELESCOPE, drawn, hostile};
use crate::command::ambiparse;
use crate::support::{run, scratch};

#[test]
fn each_tree_is_a_cluster_and_each_line_a_graph() {
    let dot = drawn(&TELESCOPE, "dot");
    // Each tree has 13 rules and 7 words.
    assert_eq!((dot.matches("subgraph").count(), dot.matches(" -> ").count()), (2, 2 * 19));
    let lines = ambiparse(&["parse", ARITHMETIC, "--lines", "--format", "dot"], "1\n1+2\n");
    assert_eq!((lines.status, lines.out.matches("digraph").count()), (0, 2));
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_markup_in_a_terminal_as_text() {
    let (grammar, sentence) = hostile("hostile-dot.ebnf");
    for more in [&[][..], &["--shared"]] {
        let dot = drawn(&[&[&grammar, &sentence, "--layout", "exact"], more].concat(), "dot");
        let outcome = run(Path::new("dot"), &["-Tsvg"], dot.as_bytes());
        assert_eq!((outcome.status, &outcome.err[..]), (0, ""));
        let svg = &outcome.out[outcome.out.find("<svg").unwrap()..];
        let document = Document::parse(svg).unwrap();
        let texts = Vec::from_iter(
            document.descendants().filter(|it| it.has_tag_name("text")).filter_map(|it| it.text()),
        );
        assert!(HOSTILE.iter().all(|(_, label)| texts.contains(label)), "{texts:?}");
    }
}

/// The number of ways to unfold the graph from `node`, where a dot is one derivation of several.
fn unfoldings(edges: &[(&str, &str)], node: &str) -> u64 {
    let below = edges.iter().filter(|(from, _)| *from == node).map(|(_, to)| *to);
    let counts = below.clone().map(|child| unfoldings(edges, child));
    let is_choice = below.clone().any(|child| child == format!("{node}_0"));
    if is_choice { counts.sum() } else { counts.product() }
}

#[test]
fn the_shared_forest_unfolds_into_every_parse() {
    let options = scratch("shared.ebnf", r#"s = {a} [a] e . a = "x" | "x" "x" . e = "" ."#);
    // Catalan's fifth number; and the ways to write 4, 3 or 2 as a sum of ones and twos.
    for (grammar, input, count) in
        [(ARITHMETIC, "1+2+3+4+5+6", 42), (&options, "x x x x", 5 + 3 + 2)]
    {
        let dot = drawn(&[grammar, input, "--shared"], "dot");
        let edges = dot.lines().filter_map(|line| line.trim().split_once(" -> "));
        let edges =
            Vec::from_iter(edges.map(|(from, to)| (from, to.split([' ', ';']).next().unwrap())));
        assert_eq!(unfoldings(&edges, "n0"), count, "{dot}");
    }
    let cycle = drawn(&[&scratch("shared-cycle.ebnf", r#"s = s | "x" ."#), "x", "--shared"], "dot");
    assert!(cycle.contains("-> n0;") && cycle.contains("infinite"), "{cycle}");
    let misused = ambiparse(&["parse", ARITHMETIC, "1", "--shared"], "");
    assert!(misused.status == 2 && misused.err.contains("--format dot"));
}
