//! The checks of chapter 6.

#[path = "../../../docs/course/solutions/06-calculator.rs"]
mod answer;
#[path = "../calls/06-calculator.rs"]
mod calls;

use fastrand::Rng;

use super::Checks;
use crate::cases::{near, pick, rows};
use crate::hint::Slip;
use crate::judge::{Judge, Trial, Verdict};

pub const CHECKS: Checks = Checks {
    tasks: &[("grouping", grouping), ("power", power), ("bars", bars)],
    solution: calls::call,
    withheld: None,
};

fn grouping(judge: &mut Judge) -> Verdict {
    let trial =
        trial(&mut judge.rng, &["8 - 2 - 1", "1+2*(3+4)"], "+-*/", &["()"]).only_texts(is_settled);
    judge.agree(trial.advice(|slip, _| match slip {
        Slip::Value => "All four group to the left, and `*` and `/` bind tighter than `+` and `-`.",
        Slip::Refuses => "Keep the layers, and the parentheses.",
        _ => "",
    }))
}

fn power(judge: &mut Judge) -> Verdict {
    let trial = trial(&mut judge.rng, &["2 ^ 3", "2^(1+2)", "4^0.5"], "^+-*/", &["()"])
        .only_texts(|text| text.contains('^') && is_settled(text));
    judge.agree(trial.advice(|slip, input| match slip {
        Slip::Refuses => "Chain factors with `operator(\"^\", f64::powf)`.",
        Slip::Value if input.matches('^').count() > 1 => "`^` groups to the right.",
        Slip::Value if input.contains(['+', '-', '*', '/']) => {
            "Its layer goes between `term` and `factor`. And is `grouping` right yet?"
        }
        Slip::Value => "`f64::powf` takes any exponent.",
        _ => "",
    }))
}

fn bars(judge: &mut Judge) -> Verdict {
    let examples = ["|1 - 3|", "2 * | 1 - |2 - 6| |", "|2|^|1-3|"];
    let trial = trial(&mut judge.rng, &examples, "+-*/^", &["||", "||", "()"])
        .only_texts(|text| text.contains('|') && is_settled(text));
    judge.agree(trial.advice(|slip, input| match slip {
        Slip::Refuses if input.contains('^') => "Is `power` right yet?",
        Slip::Refuses => {
            "Bars go in `factor`. Like parentheses, they are tokens round an expression."
        }
        Slip::Value => "Bars `map` the value with `f64::abs`. And are the other tasks right yet?",
        Slip::Accepts => "A bar must be closed by a bar.",
        _ => "",
    }))
}

/// Texts near the examples, every row of up to three operators, and random expressions.
fn trial(rng: &mut Rng, examples: &[&str], operators: &str, brackets: &[&str]) -> Trial {
    let operators = Vec::from_iter(operators.chars());
    let with_operands = |row: String| -> String {
        let steps = row.chars().zip(['3', '2', '4']).flat_map(|(sign, digit)| [sign, digit]);
        ['5'].into_iter().chain(steps).collect()
    };
    let slips = String::from_iter(&operators) + &brackets.concat() + " 7";
    Trial::of_text("expression", "expression().parse_complete")
        .texts(examples.iter().copied())
        .texts(rows(&operators, "", 3).into_iter().map(with_operands))
        .texts((0..120).map(|_| expression(rng, &operators, brackets, 2)))
        .texts(near(&examples[..2], &slips))
}

fn expression(rng: &mut Rng, operators: &[char], brackets: &[&str], depth: usize) -> String {
    let mut pieces: Vec<String> = Vec::new();
    for index in 0..rng.usize(1..=depth + 2) {
        if index > 0 {
            pieces.push(pick(rng, operators).to_string());
        }
        if depth > 0 && rng.u8(..3) == 0 {
            let (open, close) = pick(rng, brackets).split_at(1);
            let inside = expression(rng, operators, brackets, depth - 1);
            pieces.extend([open.to_string(), inside, close.to_string()]);
        } else {
            pieces.push(pick(rng, &["1", "2", "3", "7", "10", "0.5", "2.25"]).to_string());
        }
    }
    pieces.into_iter().map(|piece| piece + pick(rng, &["", "", " "])).collect()
}

/// A learner may well add space at the start, or a sign before any operand. And `0^0` has no agreed
/// value.
fn is_settled(text: &str) -> bool {
    let mut is_operand_next = true;
    for c in text.chars() {
        match c {
            '+' | '-' if is_operand_next => return false,
            // A bar opens where an operand is due, and closes where one has ended.
            ' ' | '|' => {}
            _ => is_operand_next = "+-*/^(".contains(c),
        }
    }
    !text.starts_with(' ') && !text.replace(' ', "").contains("0^0")
}
