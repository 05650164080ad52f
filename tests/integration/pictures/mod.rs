//! Trees, forests and grammars as pictures and pages.

mod browser;
mod graphviz;
mod railroad;
mod terminal;

use std::path::Path;

use ambiparse::render::Picture;
use ambiparse::{Grammar, Tree};
use roxmltree::{Document, Node};

use crate::command::ambiparse;
use crate::support::{on_small_stack, scratch};

const ARITHMETIC: &str = "examples/grammars/arithmetic.ebnf";
const TELESCOPE: [&str; 2] =
    ["examples/grammars/telescope.cfg", "she saw the man with a telescope"];

/// Texts that mean something in SVG, HTML, DOT or a template, each with the label that it should get.
const HOSTILE: [(&str, &str); 8] = [
    ("<script>&\"", "<script>&\""),
    ("]]>", "]]>"),
    ("</script><!--", "</script><!--"),
    ("\\N\\", "\\N\\"),
    ("&lt;", "&lt;"),
    ("{{title}}", "{{title}}"),
    ("\u{1b}", "\"\\u{1b}\""),
    ("\u{ffff}", "\"\\u{ffff}\""),
];

/// An ambiguous grammar's file, in which those texts are the terminals, and its one sentence.
fn hostile(name: &str) -> (String, String) {
    let text = r#"s = a | a . a = '<script>&"' "]]>" "</script><!--" "\N\" "&lt;" "{{title}}" #x1B #xFFFF ."#;
    (scratch(name, text), HOSTILE.map(|(text, _)| text).concat())
}

fn drawn(arguments: &[&str], format: &str) -> String {
    let outcome = ambiparse(&[&["parse", "--format", format], arguments].concat(), "");
    assert_eq!(outcome.status, 0, "{outcome:?}");
    outcome.out
}

fn of_class<'a>(within: Node<'a, 'a>, class: &str) -> Vec<Node<'a, 'a>> {
    let has_class =
        |node: &Node| node.attribute("class").is_some_and(|it| it.split(' ').any(|it| it == class));
    within.descendants().filter(has_class).collect()
}

fn labels(within: Node, class: &str) -> Vec<String> {
    let label = |node: &Node| {
        node.descendants()
            .find(|it| it.has_tag_name("text"))
            .unwrap()
            .text()
            .unwrap()
            .trim()
            .to_string()
    };
    of_class(within, class).iter().map(label).collect()
}

/// The left, top and width of a node's box.
fn place(node: Node) -> [usize; 3] {
    let rect = node.children().find(|it| it.has_tag_name("rect")).unwrap();
    ["x", "y", "width"].map(|name| rect.attribute(name).unwrap().parse().unwrap())
}

#[test]
fn the_picture_in_the_manual_is_what_its_command_draws() {
    let read =
        |path| std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap();
    let [grammar, sentence] = TELESCOPE;
    let command =
        format!("cargo run -- parse {grammar} \"{sentence}\" --format svg > docs/telescope.svg");
    assert!(read("docs/pictures.md").contains(&command));
    assert!(read("docs/telescope.svg") == drawn(&TELESCOPE, "svg"), "out of date; run: {command}");
}

#[test]
fn a_picture_names_its_colours_for_viewers_that_have_no_css_variables() {
    for svg in
        [drawn(&TELESCOPE, "svg"), ambiparse(&["convert", ARITHMETIC, "--to", "svg"], "").out]
    {
        let (light, dark) = svg.split_once("@media").unwrap();
        assert!(!svg.contains("var(") && light.contains("#ffffff") && dark.contains("#14181d"));
    }
}

#[test]
fn only_the_rules_that_differ_are_highlighted() {
    let svg = drawn(&TELESCOPE, "svg");
    let document = Document::parse(&svg).unwrap();
    let trees = of_class(document.root(), "tree");
    assert_eq!(
        Vec::from_iter(trees.iter().map(|it| labels(*it, "differs"))),
        [["VP", "NP"], ["VP", "VP"]]
    );
    assert!(trees.iter().all(|tree| labels(*tree, "leaf").join(" ") == TELESCOPE[1]));
    assert!(!drawn(&[ARITHMETIC, "1+2"], "svg").contains("rule differs"));
}

#[test]
fn labels_never_overlap_and_wide_characters_take_two_columns() {
    let grammar = scratch(
        "wide.cfg",
        "S -> S S | 名詞句名詞句 | 'cafe\u{301}' | 'a'\n名詞句名詞句 -> '日本' | 'a' E\nE -> ",
    );
    let svg = drawn(&[&grammar, "日本 cafe\u{301} a 日本", "--limit", "10"], "svg");
    let document = Document::parse(&svg).unwrap();
    let trees = of_class(document.root(), "tree");
    assert_eq!(trees.len(), 10);
    for tree in trees {
        let [wide, accented, narrow, _] =
            <[_; 4]>::try_from(of_class(tree, "leaf")).unwrap().map(|it| place(it)[2]);
        assert!(wide == accented && wide == narrow + 3 * 9);
        let boxes = Vec::from_iter(tree.children().filter(Node::is_element).map(place));
        for (index, [x, y, width]) in boxes.iter().enumerate() {
            assert!(
                boxes[index + 1..]
                    .iter()
                    .all(|[later, level, _]| level != y || *later >= x + width)
            );
        }
    }
}

#[test]
fn markup_in_a_terminal_stays_text_in_svg() {
    let (grammar, sentence) = hostile("hostile-svg.ebnf");
    let svg = drawn(&[&grammar, &sentence, "--layout", "exact"], "svg");
    let document = Document::parse(&svg).unwrap();
    assert_eq!(
        labels(of_class(document.root(), "tree")[0], "leaf"),
        HOSTILE.map(|(_, label)| label)
    );
}

#[test]
fn a_picture_says_when_it_shows_only_some_trees_or_none() {
    for format in ["svg", "dot", "html", "diagram"] {
        let some = drawn(&[ARITHMETIC, "1+2+3+4+5", "--limit", "2"], format);
        assert!(some.contains("14 parses; showing the first 2"), "{format}");
        let none = ambiparse(&["parse", ARITHMETIC, "1+", "--format", format], "");
        assert!(none.status == 1 && none.out.contains("0 parses"), "{format}");
        assert!(format != "svg" || Document::parse(&none.out).is_ok());
    }
}

#[test]
fn several_lines_do_not_make_one_document() {
    for format in ["svg", "html"] {
        let arguments = ["parse", ARITHMETIC, "--lines", "--format", format];
        let outcome = ambiparse(&arguments, "1\n2\n");
        assert!(outcome.status == 2 && outcome.out.is_empty() && outcome.err.contains("--lines"));
        assert_eq!(ambiparse(&arguments, "1\n").out, drawn(&[ARITHMETIC, "1"], format));
    }
}

#[test]
fn a_very_deep_tree_is_drawn_whole_on_a_small_stack() {
    on_small_stack(|| {
        const DEPTH: usize = 10_000;
        let grammar: Grammar = r#"s = "(" s | "." ."#.parse().unwrap();
        let forest = grammar.parse(&("(".repeat(DEPTH) + ".")).unwrap();
        let trees: Vec<Tree> = forest.trees().collect();
        let picture = Picture::new(&trees);
        let svg = picture.svg().to_string();
        assert_eq!(of_class(Document::parse(&svg).unwrap().root(), "leaf").len(), DEPTH + 1);
        assert_eq!(picture.html(&forest).unwrap().matches(r#"class="leaf""#).count(), DEPTH + 1);
        assert_eq!(picture.dot().to_string().matches("->").count(), 2 * DEPTH + 1);
        assert_eq!(picture.diagram(80).to_string().matches(r#""(""#).count(), DEPTH);
    });
}
