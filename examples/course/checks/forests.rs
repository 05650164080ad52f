//! The checks of chapter 10.

#[path = "../../../docs/course/solutions/10-forests.rs"]
mod answer;
#[path = "../calls/10-forests.rs"]
mod calls;

use super::{Checks, grammars};
use crate::cases::{near, random_string, strings};
use crate::hint::Slip;
use crate::judge::{Judge, Trial, Verdict};

pub const CHECKS: Checks = Checks {
    tasks: &[("palindromes", palindromes), ("brackets", brackets), ("arithmetic", arithmetic)],
    solution: calls::call,
    withheld: Some(grammars::WITHOUT_REWRITE),
};

fn palindromes(judge: &mut Judge) -> Verdict {
    grammars::agree(judge, "palindromes", "ab", "Do two alternatives overlap?").map(drop)
}

fn brackets(judge: &mut Judge) -> Verdict {
    grammars::agree(judge, "brackets", "()", "Let a text split only after its first group.")
        .map(drop)
}

fn arithmetic(judge: &mut Judge) -> Verdict {
    let with_operands =
        |row: String| row.chars().fold("1".to_string(), |it, c| format!("{it}{c}1"));
    let random = (0..40).map(|_| random_string(&mut judge.rng, "-^", 12));
    let filtered = Trial::of_text("arithmetic", "the trees of arithmetic().parse")
        .texts(strings("-^", 5).into_iter().chain(random).map(with_operands))
        .texts(near(&["1-1^1"], "12-^+"))
        .in_any_order();
    judge.agree(filtered.advice(|slip, input| {
        match (slip, input.contains('-'), input.contains('^')) {
            (Slip::Accepts, ..) => "Leave the grammar as it is.",
            (_, true, false) => "`-` needs a level with `Associativity::Left`.",
            (_, false, true) => "`^` needs a level with `Associativity::Right`.",
            _ => "Each level is tighter than those before it.",
        }
    }))?;

    let unfiltered =
        Trial::of_text("unfiltered", "the trees of arithmetic().without_filters().parse")
            .texts(strings("-^", 3).into_iter().map(with_operands))
            .in_any_order();
    judge.agree(unfiltered.advice(|_, _| "Leave the rules as they are, and let filters choose."))
}
