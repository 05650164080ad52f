//! The exercises, checked as a learner checks them.

use std::path::Path;

use super::{body, course, fresh, marked, path, read, stem, stems, submit, with_body};
use crate::support::run;

/// The tasks that a chapter's page sets: the first words of its list of exercises.
fn tasks(stem: &str) -> Vec<String> {
    let page = read(&format!("docs/course/{stem}.md"));
    let (_, list) = page.split_once("\n## Exercises\n").unwrap();
    let names = list.lines().filter_map(|line| line.strip_prefix("- `")?.split('`').next());
    let names = Vec::from_iter(names.map(String::from));
    assert!(names.len() >= 2, "{stem}");
    names
}

fn answer(folder: &str, stem: &str, text: &str) {
    std::fs::write(path(&format!("{folder}/{stem}.rs")), text).unwrap();
}

#[test]
#[ignore = "runs rustc for each chapter"]
fn every_solution_passes_without_a_warning() {
    let outcome = course(&["--in", "docs/course/solutions"]);
    let all = Vec::from_iter(stems("docs/course/exercises", ".rs").iter().flat_map(|it| tasks(it)));
    assert_eq!(outcome.status, 0, "{}{}", outcome.out, outcome.err);
    assert_eq!(marked(&outcome.out, &["ok"]), all);
    assert!(!outcome.out.contains("warning"), "{}", outcome.out);
}

#[test]
#[ignore = "runs rustc for each chapter"]
fn every_starting_point_compiles_and_fails_each_of_its_tasks() {
    let folder = fresh("starting");
    let chapters = stems("docs/course/exercises", ".rs");
    assert_eq!(stems("docs/course", ".md"), [&chapters[..], &["README".to_string()]].concat());
    for (index, stem) in chapters.iter().enumerate() {
        let outcome = course(&[&(index + 1).to_string(), "--in", &folder]);
        assert_eq!(outcome.status, 1, "{outcome:?}");
        assert_eq!(marked(&outcome.out, &["todo", "wrong"]), tasks(stem), "{}", outcome.out);
        assert!(!outcome.out.contains("warning"), "{}", outcome.out);
    }
}

#[test]
fn an_answer_that_does_not_compile_is_kept_and_holds_up_no_other_chapter() {
    let folder = fresh("broken");
    answer(&folder, "02-bind", "pub fn bind(");
    answer(&folder, "01-lists", &read("docs/course/solutions/01-lists.rs"));

    let outcome = course(&["--in", &folder]);
    assert_eq!((outcome.status, marked(&outcome.out, &["ok"]).len()), (1, 3), "{outcome:?}");
    assert!(outcome.out.contains("02-bind.rs:1:") && outcome.out.contains("docs/mistakes.md"));
    assert!(!outcome.out.contains("3. "), "{}", outcome.out);
    assert_eq!(read(&format!("{folder}/02-bind.rs")), "pub fn bind(");
}

#[test]
#[ignore = "runs rustc for each chapter, and needs the history in Git"]
fn a_working_copy_from_the_first_release_still_passes() {
    let released = |file: String| {
        let shown =
            run(Path::new("git"), &["show", &format!("cf6e8e9:docs/course/{file}.rs")], b"");
        assert_eq!(shown.status, 0, "{}", shown.err);
        shown.out
    };
    let folder = fresh("released");
    for stem in (1..=10).map(stem) {
        // The learner has filled in the released starting point, function by function.
        let solved = released(format!("solutions/{stem}"));
        let mut copy = released(format!("exercises/{stem}"));
        let heads =
            solved.lines().filter_map(|line| line.trim_start_matches("pub ").strip_prefix("fn "));
        for head in heads {
            let function = head.split(['(', '<']).next().unwrap();
            if body(&copy, function).is_none() {
                copy += &format!("\nfn {head}\n\n}}\n");
            }
            copy = with_body(&copy, function, &solved[body(&solved, function).unwrap()]);
        }
        answer(&folder, &stem, &copy);
    }
    let out = course(&["--in", &folder]).out;
    let all = Vec::from_iter((1..=10).flat_map(|chapter| tasks(&stem(chapter))));
    assert_eq!(marked(&out, &["ok"]), all, "{out}");
    assert!(out.ends_with("11-audit.rs, and run this again.\n"), "{out}");
}

#[test]
#[ignore = "runs an audit in a debug build"]
fn an_audit_that_an_answer_prints_is_shown_once() {
    let start = read("docs/course/exercises/11-audit.rs");
    let printing = r#"println!("{}", part.many1().audit()); part.many1()"#;
    let text = start.replace("part.many1()", printing);
    let out = submit("audit", 11, &text, &["--timeout", "60"]).out;
    assert_eq!(out.matches(r#"│ lost: "0ms" is refused"#).count(), 1, "{out}");
    assert!(out.contains(r#"Yours refuses "0ms""#), "{out}");
}

#[test]
fn bad_usage_exits_with_2_and_says_what_is_allowed() {
    for arguments in ["0", "13", "three", "--in", "--seed x", "--timeout 0", "--timeout -1"] {
        let outcome = course(&Vec::from_iter(arguments.split(' ')));
        assert!(outcome.status == 2 && outcome.err.contains("usage:"), "{outcome:?}");
    }
}
