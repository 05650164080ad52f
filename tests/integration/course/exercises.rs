//! The exercises, checked as a learner checks them.

use super::{course, fresh, path, read, stems};

/// The tasks that a chapter's page sets: the first words of its list of exercises.
fn tasks(stem: &str) -> Vec<String> {
    let page = read(&format!("docs/course/{stem}.md"));
    let (_, list) = page.split_once("\n## Exercises\n").unwrap();
    let names = list.lines().filter_map(|line| line.strip_prefix("- `")?.split('`').next());
    let names = Vec::from_iter(names.map(String::from));
    assert!(names.len() >= 2, "{stem}");
    names
}

/// The tasks in a report that have one of these marks.
fn marked<'a>(report: &'a str, marks: &[&str]) -> Vec<&'a str> {
    let lines = report.lines().filter_map(|line| line.strip_prefix("  ")?.split_once(' '));
    lines.filter(|(mark, _)| marks.contains(mark)).map(|(_, name)| name.trim()).collect()
}

fn answer(folder: &str, stem: &str, text: &str) {
    std::fs::write(path(&format!("{folder}/{stem}.rs")), text).unwrap();
}

#[test]
fn every_solution_passes_without_a_warning() {
    let outcome = course(&["--in", "docs/course/solutions"]);
    let all = Vec::from_iter(stems("docs/course/exercises", ".rs").iter().flat_map(|it| tasks(it)));
    assert_eq!(outcome.status, 0, "{}{}", outcome.out, outcome.err);
    assert_eq!(marked(&outcome.out, &["ok"]), all);
    assert!(!outcome.out.contains("warning"), "{}", outcome.out);
}

#[test]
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
fn an_overflow_a_panic_and_a_flood_of_output_are_each_reported() {
    let folder = fresh("crashing");
    let text = r#"
        pub fn digit(input: &str) -> Vec<(u32, &str)> { digit(input) }
        pub fn number(input: &str) -> Vec<(u32, &str)> { println!("in {input}"); panic!("oh dear") }
        pub fn complete<T>(_: Vec<(T, &str)>) -> Vec<T> { println!("{}", "é".repeat(1 << 20)); vec![] }
    "#;
    answer(&folder, "01-lists", text);
    let out = course(&["1", "--in", &folder]).out;
    assert_eq!(marked(&out, &["wrong"]), ["digit", "number", "complete"], "{out}");
    for words in ["stack overflowed", "in 7\n", "01-lists.rs:3:", "oh dear", "should give  [42]"] {
        assert!(out.contains(words), "{words}: {out}");
    }
    assert!(out.len() < 20_000);
}

#[test]
#[ignore = "waits ten seconds"]
fn an_answer_that_never_returns_is_stopped() {
    let folder = fresh("endless");
    let start = read("docs/course/exercises/01-lists.rs");
    answer(&folder, "01-lists", &start.replacen("todo!()", "loop { std::thread::park() }", 1));
    let out = course(&["1", "--in", &folder]).out;
    assert!(out.contains("Stopped after"), "{out}");
    assert_eq!(marked(&out, &["todo"]), ["number", "complete"]);
}

#[test]
fn bad_usage_exits_with_2_and_says_what_is_allowed() {
    for arguments in [["0"], ["11"], ["three"], ["--in"]] {
        let outcome = course(&arguments);
        assert!(outcome.status == 2 && outcome.err.contains("usage:"), "{outcome:?}");
    }
}
