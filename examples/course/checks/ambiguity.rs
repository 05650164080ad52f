//! The checks of chapter 9.

#[path = "../../../docs/course/solutions/09-ambiguity.rs"]
mod answer;
#[path = "../calls/09-ambiguity.rs"]
mod calls;

use fastrand::Rng;
use itertools::Itertools;

use super::Checks;
use crate::cases::{near, pick, random_string, rows, strings};
use crate::hint::Slip;
use crate::judge::{Failure, Judge, Trial, Verdict};

pub const CHECKS: Checks = Checks {
    tasks: &[("binary", binary), ("values", values), ("statement", statement)],
    solution: calls::call,
    withheld: None,
};

// The order of the alternatives is the learner's choice, so the results may come in any order.

fn binary(judge: &mut Judge) -> Verdict {
    let trial = Trial::of_text("binary", "binary().parse")
        .texts(strings("012", 5))
        .texts(near(&["110"], " -b"))
        .texts((0..40).map(|_| random_string(&mut judge.rng, "01", 64)))
        .texts(["1".repeat(64)])
        .in_any_order();
    judge.agree(trial.advice(|slip, _| match slip {
        Slip::Fewer => "With `+`, every shorter number is a result too.",
        Slip::Value => "Double the number so far, and add the bit.",
        Slip::Refuses | Slip::Accepts => "One bit is the rule's way out.",
        Slip::More => "Only the left side of the rule calls the rule.",
        _ => "",
    }))?;
    if judge.ask("binary trace")?.contains("recursive call") {
        return Ok(());
    }
    Err(Failure::Wrong(
        "Yours gives the right lists, but its trace has no left recursion.\n\
         Write `fix(|binary| ..)`, and begin an alternative with `binary`."
            .to_string(),
    ))
}

fn values(judge: &mut Judge) -> Verdict {
    let rng = &mut judge.rng;
    let random = (0..60).map(|_| {
        let first = rng.u8(..100).to_string();
        let steps =
            (0..rng.usize(..6)).map(|_| format!("{}{}", pick(rng, &['+', '*']), rng.u8(..13)));
        first + &steps.collect::<String>()
    });
    let trial = Trial::of_text("values", "values().parse_complete")
        .texts(near(&["2*3+4", "12"], "+*-0"))
        .texts(strings("23+*", 4))
        .texts(random)
        .in_any_order();
    judge.agree(trial.advice(|slip, _| match slip {
        Slip::Fewer => {
            "Put `e` on both sides of each operator, and join the alternatives with `+`."
        }
        Slip::Refuses => "Both operators are alternatives, and a `natural` is the way out.",
        Slip::More => "Each bracketing counts once. Do two alternatives read the same thing?",
        _ => "",
    }))
}

fn statement(judge: &mut Judge) -> Verdict {
    const WORDS: [&str; 3] = ["if", "go", "else"];
    let trial = Trial::of_text("statement", "statement().parse_complete")
        .texts(rows(&WORDS, " ", 5))
        .texts((0..80).map(|_| random_statement(&mut judge.rng, 4)))
        .in_any_order()
        // `symb` and `keyword` differ on words that run together.
        .only_texts(|text| text.split(' ').all(|word| WORDS.contains(&word)));
    judge.agree(trial.advice(|slip, _| match slip {
        Slip::Fewer | Slip::Refuses => {
            "An inner `if` must offer both to take the `else` and to leave it."
        }
        Slip::More | Slip::Accepts => "The rule has just three alternatives.",
        _ => "",
    }))
}

fn random_statement(rng: &mut Rng, depth: usize) -> String {
    let branches = if depth == 0 { 0 } else { pick(rng, &[0, 1, 1, 1, 2, 2]) };
    match (0..branches).map(|_| random_statement(rng, depth - 1)).join(" else ") {
        inside if inside.is_empty() => "go".to_string(),
        inside => format!("if {inside}"),
    }
}
