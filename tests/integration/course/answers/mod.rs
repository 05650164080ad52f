//! Wrong answers that must fail with a fitting hint, and right ones that must pass.
//!
//! Each is an edit of the solution. To save runs of rustc, a file has edits for several tasks, where
//! they do not call each other.

mod right;
mod wrong;

use super::{marked, remarks, solution, submit, with_body};

enum Edit {
    /// A new body for the task's function.
    Body(&'static str),
    /// This text, which the solution has once, becomes that.
    Swap(&'static str, &'static str),
}

fn edited(text: String, task: &str, edit: &Edit) -> String {
    match edit {
        Edit::Body(body) => with_body(&text, task, body),
        Edit::Swap(old, new) => {
            assert_eq!(text.matches(old).count(), 1, "{old}");
            text.replace(old, new)
        }
    }
}

fn wrong_answers_fail(chapters: std::ops::RangeInclusive<usize>) {
    let mut faults: Vec<String> = Vec::new();
    for chapter in chapters {
        let files = Vec::from_iter(wrong::FILES.iter().filter(|(it, _)| *it == chapter));
        assert!(files.len() >= 3, "chapter {chapter}");
        for (_, edits) in files {
            let text =
                edits.iter().fold(solution(chapter), |it, (task, edit, _)| edited(it, task, edit));
            let outcome = submit(&format!("wrong-{chapter}"), chapter, &text, &[]);
            for (task, _, words) in *edits {
                let said = remarks(&outcome.out, task).unwrap_or_default();
                if outcome.status != 1 || !said.contains(words) {
                    faults.push(format!(
                        "{task} should be told: {words}\n{}{}",
                        outcome.out, outcome.err
                    ));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "runs rustc many times"]
fn wrong_answers_to_the_first_six_chapters_fail_with_a_fitting_hint() {
    wrong_answers_fail(1..=6);
}

#[test]
#[ignore = "runs rustc many times"]
fn wrong_answers_to_the_last_six_chapters_fail_with_a_fitting_hint() {
    wrong_answers_fail(7..=12);
}

#[test]
#[ignore = "runs rustc many times"]
fn other_right_answers_pass() {
    let mut faults: Vec<String> = Vec::new();
    for (seed, &(chapter, edits)) in right::FILES.iter().enumerate() {
        let text = edits.iter().fold(solution(chapter), |it, (task, edit)| edited(it, task, edit));
        let outcome = submit("right", chapter, &text, &["--seed", &seed.to_string()]);
        if (outcome.status, marked(&outcome.out, &["ok"]).len()) != (0, 3) {
            faults.push(outcome.out + &outcome.err);
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
