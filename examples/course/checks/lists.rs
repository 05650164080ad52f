//! The checks of chapter 1.

#[path = "../../../docs/course/solutions/01-lists.rs"]
mod answer;
#[path = "../calls/01-lists.rs"]
mod calls;

use super::{Checks, longest_number};
use crate::cases::{near, random_string, strings};
use crate::hint::Slip;
use crate::judge::{Judge, Trial, Verdict};
use crate::program::Withheld;

pub const CHECKS: Checks = Checks {
    tasks: &[("digit", digit), ("number", number), ("complete", complete)],
    solution: calls::call,
    withheld: Some(Withheld {
        file: "textbook.rs",
        cfg: None,
        reason: "In this chapter a parser is a plain function, and the library's own parsers of \
                 numbers\nare left out: they are what you are writing.",
    }),
};

/// The digits, their neighbours in ASCII, and what other tests than `to_digit(10)` take for digits.
const CHARACTERS: &str = "0123456789/:afx+-. é٣²";

fn digit(judge: &mut Judge) -> Verdict {
    let longer = Vec::from_iter((0..100).map(|_| random_string(&mut judge.rng, CHARACTERS, 12)));
    let trial = Trial::of_text("digit", "digit").texts(["42"]).texts(strings(CHARACTERS, 2));
    judge.agree(trial.texts(longer).advice(|slip, _| match slip {
        Slip::Accepts => "Only the first character counts, and only if it is one of 0 to 9.",
        Slip::LeavesUnread | Slip::ReadsTooMuch => "Hand back all that follows the one digit.",
        _ => "",
    }))
}

fn number(judge: &mut Judge) -> Verdict {
    let rng = &mut judge.rng;
    let longer =
        (0..200).map(|_| random_string(rng, "0123456789", 9) + &random_string(rng, CHARACTERS, 3));
    let trial = Trial::of_text("number", "number")
        .texts(near(&["42!", "999999999"], CHARACTERS))
        .texts(strings("019x", 4))
        .texts(longer)
        // The exercise does not say what becomes of a number that is too large.
        .only_texts(|text| longest_number(text) <= 9);
    judge.agree(trial.advice(|slip, _| match slip {
        Slip::Accepts => "No digits are no number, not even zero.",
        Slip::Fewer => "Add a result after every digit.",
        Slip::More => "Stop at the first character that is no digit.",
        Slip::Order => "The shortest comes first.",
        Slip::Value => "Each digit shifts those before it one place to the left.",
        _ => "",
    }))
}

fn complete(judge: &mut Judge) -> Verdict {
    let longer = (0..100).map(|_| random_string(&mut judge.rng, "abcde", 20));
    let show = |case: &[String]| format!("complete(vec!{:?})", calls::results(&case[0]));
    let trial = Trial::new("complete", show).without_input();
    let trial = trial.texts(strings("abcde", 4)).texts(longer);
    judge.agree(trial.advice(|slip, _| match slip {
        Slip::More => {
            "Keep a value only if its rest is empty. Even a space is something left over."
        }
        Slip::Fewer => "Keep every value whose rest is empty, wherever it stands in the list.",
        _ => "",
    }))
}
