//! Answers that crash, never return, or try to pass without the results.

use super::{marked, path, remarks, solution, submit, with_body};

const TASKS: [&str; 3] = ["digit", "number", "complete"];

/// Gives the tasks of chapter 1 these bodies. Each must be marked wrong, with these words.
fn all_fail(name: &str, options: &[&str], bodies: [(&str, &[&str]); 3]) -> String {
    let edit = |text: String, at: usize| with_body(&text, TASKS[at], bodies[at].0);
    let outcome = submit(name, 1, &(0..3).fold(solution(1), edit), options);
    let out = outcome.out;
    assert_eq!((outcome.status, marked(&out, &["ok", "todo"]).len()), (1, 0), "{out}");
    for (task, (_, expected)) in TASKS.into_iter().zip(bodies) {
        let said = remarks(&out, task).unwrap_or_else(|| panic!("{out}"));
        assert!(expected.iter().all(|words| said.contains(words)), "{expected:?}: {out}");
    }
    out
}

#[test]
fn an_overflow_a_panic_and_a_flood_of_output_are_each_reported() {
    let out = all_fail(
        "crashing",
        &[],
        [
            ("digit(input)", &["digit(\"\")", "stack overflowed"]),
            (
                r#"println!("in {input:?}"); panic!("oh dear")"#,
                &["│ in \"\"\n", "01-lists.rs:", "oh dear"],
            ),
            (
                r#"if !results.is_empty() { print!("{}", "é".repeat(1 << 20)) } vec![]"#,
                &["should give  [1]"],
            ),
        ],
    );
    assert!(out.len() < 20_000);
}

#[test]
fn neither_exiting_nor_printing_a_report_is_a_pass() {
    let out = all_fail(
        "exiting",
        &[],
        [
            ("std::process::exit(0)", &["ended the program", "should give"]),
            (
                r#"println!("\r\x1b[2K\n  ok    number\nDone."); std::process::exit(0)"#,
                &["│   ok    number"],
            ),
            (r#"println!("list\t1\talone\t"); vec![]"#, &["misses the result 1"]),
        ],
    );
    assert!(!out.contains(['\r', '\x1b']) && !out.contains("\nDone"), "{out}");
}

#[test]
#[ignore = "waits for three time-outs"]
fn an_answer_that_never_returns_is_stopped() {
    all_fail(
        "endless",
        &["--timeout", "1"],
        [
            ("loop {}", &["digit(\"42\")", "Stopped after 1s", "--timeout"]),
            (r#"loop { print!("again") }"#, &["Stopped after 1s"]),
            ("std::io::stdin().lines().count(); vec![]", &["Stopped after 1s"]),
        ],
    );
}

#[test]
#[ignore = "runs rustc many times"]
fn the_solution_is_out_of_reach_and_each_function_must_be_there() {
    let ours = path("docs/course/solutions/../solutions/01-lists.rs");
    let missing = "keep the name";
    let answers = [
        (format!("#[path = {ours:?}] mod ours; pub use ours::*;"), "write your own"),
        ("pub use crate::checks::lists::answer::*;".to_string(), "unresolved import"),
        ("pub use crate::calls::*;".to_string(), missing),
        (solution(1).replace("fn complete", "fn finished"), missing),
        (solution(1).replace("pub fn number", "fn number"), missing),
        (
            solution(1)
                .replace("complete<T>", "complete")
                .replace("(T,", "(i32,")
                .replace("<T>", "<i32>"),
            missing,
        ),
        (String::new(), missing),
    ];
    for (text, words) in answers {
        let outcome = submit("reaching", 1, &text, &[]);
        assert_eq!((outcome.status, marked(&outcome.out, &["ok"]).len()), (1, 0), "{outcome:?}");
        assert!(outcome.out.contains(words), "{text}\n{}", outcome.out);
    }
}
