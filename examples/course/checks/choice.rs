//! The checks of chapter 3.

#[path = "../../../docs/course/solutions/03-choice.rs"]
mod answer;
#[path = "../calls/03-choice.rs"]
mod calls;

use super::{Checks, show_combinator};
use crate::cases::{near, parsers_and_input, random_string, strings};
use crate::hint::Slip;
use crate::judge::{Judge, Trial, Verdict};
use crate::program::Withheld;

pub const CHECKS: Checks = Checks {
    tasks: &[("or_else", or_else), ("not", not), ("operator", operator)],
    solution: calls::call,
    withheld: Some(Withheld {
        file: "textbook.rs",
        cfg: Some("sequencing"),
        reason: "In this chapter `ambiparse` is little more than `textbook`. It has no `or_else`,\n\
                 `not_followed_by` or `longest`: they are what you are writing.",
    }),
};

fn or_else(judge: &mut Judge) -> Verdict {
    let trial = Trial::new("or_else", |case| show_combinator("or_else", case))
        .cases(parsers_and_input(&mut judge.rng, 2));
    judge.agree(trial.advice(|slip, _| match slip {
        Slip::Fewer => "Unlike `|`, it keeps all the results of the parser that it takes.",
        Slip::More | Slip::Value => "Unlike `+`, it turns to `q` only if `p` has no result.",
        Slip::Refuses => "If `p` has no result, `q` has its turn on the same input.",
        _ => "",
    }))
}

fn not(judge: &mut Judge) -> Verdict {
    let trial = Trial::new("not", |case| show_combinator("not", case))
        .cases(parsers_and_input(&mut judge.rng, 1));
    judge.agree(trial.advice(|slip, _| match slip {
        Slip::Accepts => "`p` has a result here, and any result is enough to make `not(p)` fail.",
        Slip::Refuses => "`p` has no result here, so `not(p)` succeeds.",
        Slip::ReadsTooMuch => "`not` only looks: it leaves all of the input.",
        _ => "",
    }))
}

fn operator(judge: &mut Judge) -> Verdict {
    let trial = Trial::of_text("operator", "operator().parse")
        .texts(strings("<=1", 5))
        .texts(near(&["<", "<=", "<<", "<<="], "> é"))
        .texts((0..100).map(|_| random_string(&mut judge.rng, "<<<==> a", 10)));
    judge.agree(trial.advice(|slip, _| match slip {
        Slip::LeavesUnread => {
            "`|` keeps the first that matches, so none may follow its own prefix."
        }
        Slip::More => "`+` keeps the shorter operators too. Only the longest is wanted.",
        Slip::Accepts | Slip::ReadsTooMuch => "There are only the four.",
        _ => "",
    }))
}
