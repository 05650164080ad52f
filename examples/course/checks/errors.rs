//! The checks of chapter 7.

#[path = "../../../docs/course/solutions/07-errors.rs"]
mod answer;
#[path = "../calls/07-errors.rs"]
mod calls;

use itertools::iproduct;

use super::{Checks, longest_number};
use crate::cases::{near, random_string, strings};
use crate::hint::Slip;
use crate::judge::{Judge, Trial, Verdict};

pub const CHECKS: Checks = Checks {
    tasks: &[("colour", colour), ("byte", byte), ("setting", setting)],
    solution: calls::call,
    withheld: None,
};

fn colour(judge: &mut Judge) -> Verdict {
    let rng = &mut judge.rng;
    let mut texts = near(&["#ff8800", "red"], "#09afgAFG !é");
    texts
        .extend((0..150).map(|_| format!("#{}", random_string(rng, "0123456789abcdefABCDEFx", 8))));
    let reads = Trial::of_text("colour", "colour().parse").texts(texts.clone());
    judge.agree(reads.advice(|_, _| "Labels must not change what it reads."))?;

    let errors = Trial::of_text("colour error", "colour().parse_complete").texts(texts);
    judge.agree(errors.advice(|_, input| match input.starts_with('#') {
        true => "Give the parser of one digit a `label`.",
        false => "Give the whole parser a `label`.",
    }))
}

fn byte(judge: &mut Judge) -> Verdict {
    let edges = [511, 512, 1000, 65_536, 65_540, 1 << 32, (1 << 32) + 7, 1 << 63, u64::MAX];
    let random = (0..100).map(|_| judge.rng.u64(..) >> judge.rng.u32(..56));
    let numbers = Vec::from_iter((0..=310).chain(edges).chain(random).map(|it| it.to_string()));
    let reads = Trial::of_text("byte", "byte().parse")
        .texts(numbers.clone())
        .texts(near(&["255", "7 x"], "09-+ x"));
    judge.agree(reads.advice(|slip, _| match slip {
        Slip::Accepts => "`as` wraps round. Give a `natural` to `try_map` and `u8::try_from`.",
        Slip::Refuses => "Every number from 0 to 255 is a byte, whatever follows it.",
        _ => "",
    }))?;

    // The exercise words only the error for a number that is too large.
    let errors = Trial::of_text("byte error", "byte().parse_complete")
        .texts(numbers)
        .only_texts(|text| longest_number(text) == text.len() && text.starts_with(|c| c != '0'));
    judge.agree(errors.advice(|_, _| "The `Err` of `try_map` becomes the message."))
}

fn setting(judge: &mut Judge) -> Verdict {
    let sides = ["size", "É", "12", "007", "a1", "1a", "123456789012345678901", ""];
    let rng = &mut judge.rng;
    let random = (0..100).map(|_| {
        let values = if rng.bool() { "abcXYZ" } else { "0123456789" };
        format!("{}={}", random_string(rng, "abcXYZ", 8), random_string(rng, values, 8))
    });
    let trial = Trial::of_text("setting", "setting().parse")
        .texts(near(&["size=12", "size=big"], "=a1- "))
        .texts(strings("a1=", 5))
        .texts(iproduct!(sides, sides).map(|(name, value)| format!("{name}={value}")))
        .texts(random);
    judge.agree(trial.advice(|slip, input| match slip {
        Slip::Refuses if input.ends_with(|c: char| c.is_ascii_digit()) => {
            "Print the trace. What does `word` return on a number, and what does `|` do then?"
        }
        Slip::Refuses => "A word is still a value.",
        Slip::Accepts if input.starts_with('=') || input.ends_with('=') => {
            "A word has at least one letter."
        }
        Slip::Accepts => "The value is one word or one number, and nothing follows it.",
        _ => "",
    }))
}
