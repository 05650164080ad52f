//! The checks of chapter 11.

#[path = "../../../docs/course/solutions/11-audit.rs"]
mod answer;
#[path = "../calls/11-audit.rs"]
mod calls;

use super::{Checks, longest_number};
use crate::cases::{near, parsers_and_input, pick, random_string, rows, strings};
use crate::hint::Slip;
use crate::judge::{Judge, Trial, Verdict};
use crate::wire::show_operand;

pub const CHECKS: Checks = Checks {
    tasks: &[("duration", duration), ("file_name", file_name), ("diagnose", diagnose)],
    solution: calls::call,
    withheld: None,
};

// A cure may reorder or may keep all, and those differ in the results that leave something over.
// So only the complete results are compared.

fn duration(judge: &mut Judge) -> Verdict {
    let rng = &mut judge.rng;
    let random = (0..100).map(|_| {
        let parts = (0..rng.usize(1..7))
            .map(|_| format!("{}{}", rng.u16(..1000), pick(rng, &["m", "min", "ms", "s"])));
        parts.collect::<String>()
    });
    let trial = Trial::of_text("duration", "duration().parse_complete")
        .texts(rows(&["2m", "3ms", "5min", "7s"], "", 3))
        .texts(near(&["1min30s", "5ms"], "1msinh "))
        .texts(strings("1ms", 4))
        .texts(random)
        .only_texts(|text| longest_number(text) <= 9);
    agree_once_built(
        judge,
        "duration",
        trial.advice(|slip, _| match slip {
            Slip::Refuses => {
                "Print the audit. Both `|` and `many1` keep a first result, and `m` must not be it."
            }
            Slip::Accepts => "It is one or more parts, each a number and one of the four units.",
            _ => "",
        }),
    )
}

fn file_name(judge: &mut Judge) -> Verdict {
    let trial = Trial::of_text("file_name", "file_name().parse_complete")
        .texts(near(&["notes.tar.gz"], ".é1 "))
        .texts(strings("a.", 7))
        .texts((0..150).map(|_| random_string(&mut judge.rng, "abcXY..", 16)));
    agree_once_built(
        judge,
        "file_name",
        trial.advice(|slip, _| match slip {
            Slip::Refuses => "Print the audit. The stem must leave the last word, and only that.",
            Slip::Accepts => {
                "It needs a stem and an extension, with one dot between each two words."
            }
            Slip::Value | Slip::More => "The extension is the last word alone.",
            _ => "",
        }),
    )
}

/// What is shown is what the answer printed while it built its parser.
fn agree_once_built(judge: &mut Judge, name: &str, trial: Trial) -> Verdict {
    judge.ask(name)?;
    let while_building = judge.printed.clone();
    let verdict = judge.agree(trial);
    if !while_building.is_empty() {
        judge.printed = while_building;
    }
    verdict
}

fn diagnose(judge: &mut Judge) -> Verdict {
    let show = |case: &[String]| {
        let [p, q] = [0, 1].map(|at| match case[at].len() {
            0 | 1 => show_operand(&case[at]),
            _ => format!("({})", show_operand(&case[at])),
        });
        format!("diagnose({p}.first() >> {q}, {p} >> {q}, {:?})", case[2])
    };
    let trial = Trial::new("diagnose", show).cases(parsers_and_input(&mut judge.rng, 2));
    judge.agree(trial.advice(|_, _| {
        "Count the complete results of each parser, equal or not, and look them up in the table."
    }))
}
