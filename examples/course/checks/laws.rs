//! The checks of chapter 8.

#[path = "../../../docs/course/solutions/08-laws.rs"]
mod answer;
#[path = "../calls/08-laws.rs"]
mod calls;

use super::{Checks, show_combinator};
use crate::cases::parsers_and_input;
use crate::hint::Slip;
use crate::judge::{Failure, Judge, Trial, Verdict};

pub const CHECKS: Checks = Checks {
    tasks: &[
        ("order_matters", order_matters),
        ("zero_matters", zero_matters),
        ("factored", factored),
    ],
    solution: calls::call,
    withheld: None,
};

fn order_matters(judge: &mut Judge) -> Verdict {
    let advice = "Both parsers must succeed there, and their first results must differ.";
    counterexample(judge, "order_matters", ["p | q", "q | p"], advice)
}

fn zero_matters(judge: &mut Judge) -> Verdict {
    let advice = "`|` keeps one result, and your `p` has no second one there for it to drop.";
    counterexample(judge, "zero_matters", ["p | zero()", "p"], advice)
}

/// Any counterexample will do, so it is run, and not compared with the solution's.
fn counterexample(judge: &mut Judge, name: &str, sides: [&str; 2], advice: &str) -> Verdict {
    let reply = judge.ask(name)?;
    let [input, left, left_again, right, right_again] = Vec::from_iter(reply.lines())[..] else {
        unreachable!("`calls::sides` writes five lines")
    };
    let [one, other] = sides;
    let problem = if (left, right) != (left_again, right_again) {
        format!("Your parser gives different lists each time it runs on {input}.")
    } else if left != right {
        return Ok(());
    } else if left == "[]" {
        format!(
            "On {input}, both `{one}` and `{other}` fail.\nChoose an input that yours can read."
        )
    } else {
        format!("On {input}, both `{one}` and `{other}` give {left}.\n{advice}")
    };
    Err(Failure::Wrong(problem))
}

fn factored(judge: &mut Judge) -> Verdict {
    let trial = Trial::new("factored", |case| show_combinator("factored", case))
        .cases(parsers_and_input(&mut judge.rng, 3));
    judge.agree(trial.advice(|slip, _| match slip {
        Slip::Refuses => "A reading that `r` needs was dropped. Keep them all until `r` has run.",
        Slip::More => "After `r` has run, keep only the first result.",
        _ => "The readings of `p` come before those of `q`, and the value is that of `r`.",
    }))?;
    match &*judge.ask("places of r")? {
        "0" | "1" => Ok(()),
        places => Err(Failure::Wrong(format!(
            "Yours gives the right lists, but `r` stands in {places} places in it.\n\
             Choose between `p` and `q` first, and follow that with one `r`."
        ))),
    }
}
