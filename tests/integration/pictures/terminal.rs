//! Trees on a terminal.

use std::process::Command;

use ambiparse::render::Picture;
use ambiparse::{Grammar, Tree};

use super::{TELESCOPE, drawn, hostile};
use crate::support::scratch;

#[test]
fn a_diagram_lines_up_with_wide_and_combining_characters() {
    let grammar = |name, wide, accented| {
        scratch(
            name,
            format!(
                "S -> {wide} B | A B\n{wide} -> '{wide}'\nA -> '{wide}'\nB -> '{accented}' 'x'"
            ),
        )
    };
    let wide =
        drawn(&[&grammar("columns-wide.cfg", "日本", "e\u{301}"), "日本 e\u{301} x"], "diagram");
    let plain = drawn(&[&grammar("columns-plain.cfg", "WXYZ", "q"), "WXYZ q x"], "diagram");
    assert_eq!(wide, plain.replace("WXYZ", "日本").replace('q', "e\u{301}"));
    assert_eq!(
        plain.lines().last().unwrap().split_whitespace().collect::<String>(),
        "WXYZqxWXYZqx"
    );
}

#[test]
fn diagrams_keep_within_the_width_and_lose_no_tree() {
    for (width, rows) in [(100, 1), (50, 2)] {
        let text = drawn(&[TELESCOPE[0], TELESCOPE[1], "--width", &width.to_string()], "diagram");
        assert!(text.lines().all(|line| line.chars().count() <= width));
        assert_eq!(text.lines().filter(|line| line.contains("telescope")).count(), rows);
        assert_eq!(text.matches("telescope").count(), 2);
    }
    let narrow = drawn(&[TELESCOPE[0], TELESCOPE[1], "--width", "10"], "diagram");
    assert_eq!(
        (narrow.matches("as an outline").count(), narrow.matches("telescope").count()),
        (2, 2)
    );
}

#[test]
fn colour_marks_what_differs_and_changes_nothing_else() {
    let grammar: Grammar =
        r#"s = x y . x = p | q . p = "a" . q = "a" . y = "b" ."#.parse().unwrap();
    let trees: Vec<Tree> = grammar.parse("a b").unwrap().trees().collect();
    let (plain, coloured) = (Picture::new(&trees), Picture::new(&trees).coloured(true));
    let bare = |text: String| text.replace("\x1b[1;31m", "").replace("\x1b[0m", "");
    assert_eq!(bare(coloured.outlines().to_string()), plain.outlines().to_string());
    assert_eq!(bare(coloured.diagram(80).to_string()), plain.diagram(80).to_string());
    let text = coloured.outlines().to_string();
    assert_eq!(String::from_iter(text.split("\x1b[1;31m").skip(1).map(|rest| &rest[..1])), "xpxq");
}

#[test]
fn a_pipe_gets_no_escape_codes_even_from_the_input() {
    let (grammar, sentence) = hostile("hostile-terminal.ebnf");
    for format in ["tree", "diagram"] {
        let text = drawn(&[&grammar, &sentence, "--layout", "exact"], format);
        assert!(!text.contains('\x1b') && text.contains(r#""\u{1b}""#), "{text}");
    }
}

#[test]
#[ignore = "needs `script` from util-linux"]
fn a_terminal_gets_colour_unless_no_color_is_set() {
    let line =
        format!("'{}' parse {} '{}'", env!("CARGO_BIN_EXE_ambiparse"), TELESCOPE[0], TELESCOPE[1]);
    for (no_color, is_coloured) in [("", true), ("1", false)] {
        let mut script = Command::new("script");
        script.args(["-qec", &line, "/dev/null"]).current_dir(env!("CARGO_MANIFEST_DIR"));
        let output = script.env("NO_COLOR", no_color).env("TERM", "xterm").output().unwrap();
        let text = String::from_utf8(output.stdout).unwrap();
        assert!(text.contains("2 parses") && text.contains("\x1b[1;31m") == is_coloured, "{text}");
    }
}
