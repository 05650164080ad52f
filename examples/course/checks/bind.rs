//! The checks of chapter 2.

#[path = "../../../docs/course/solutions/02-bind.rs"]
mod answer;
#[path = "../calls/02-bind.rs"]
mod calls;

use super::{Checks, show_combinator};
use crate::cases::parsers_and_input;
use crate::hint::Slip;
use crate::judge::{Judge, Trial, Verdict};
use crate::program::Withheld;
use crate::wire::show_operand;

pub const CHECKS: Checks = Checks {
    tasks: &[("bind", bind), ("map", map), ("zip", zip)],
    solution: calls::call,
    withheld: Some(Withheld {
        file: "textbook.rs",
        cfg: None,
        reason: "In this chapter `ambiparse` is little more than `textbook`, and its `Parser` has \
                 no `bind`,\n`map` or `zip`, nor the `<<`, `>>`, `mdo!` and traits that are made \
                 of them: they are\nwhat you are writing.",
    }),
};

fn bind(judge: &mut Judge) -> Verdict {
    let advice = |slip: Slip, _: &str| match slip {
        Slip::Fewer | Slip::Refuses => {
            "Go on from every result of `p`, and keep all that `f` gives."
        }
        Slip::Order => "All that follows from the first result of `p` comes first.",
        Slip::LeavesUnread | Slip::Accepts => "Run `f(value)` on what that result left over.",
        _ => "",
    };
    // Most mistakes show with the simplest function, and are easier to follow there.
    let show =
        |case: &[String]| format!("bind({}, pure).parse({:?})", show_operand(&case[0]), case[1]);
    let trial = Trial::new("bind pure", show)
        .cases([vec!["ab".to_string(), "a".to_string()]])
        .cases(parsers_and_input(&mut judge.rng, 1));
    judge.agree(trial.advice(advice))?;

    let show = |case: &[String]| {
        let [p, after_a, otherwise] = [0, 1, 2].map(|at| show_operand(&case[at]));
        let f = format!("|c| if c == 'a' {{ {after_a} }} else {{ {otherwise} }}");
        format!("bind({p}, {f}).parse({:?})", case[3])
    };
    let trial = Trial::new("bind", show).cases(parsers_and_input(&mut judge.rng, 3));
    judge.agree(trial.advice(advice))
}

fn map(judge: &mut Judge) -> Verdict {
    let show = |case: &[String]| {
        let f = ["u32::from", "|c| u32::from(c == 'a')", "|_| 0"][case[1].len().min(2)];
        format!("map({}, {f}).parse({:?})", show_operand(&case[0]), case[2])
    };
    let cases = parsers_and_input(&mut judge.rng, 1).into_iter().map(|mut case| {
        case.insert(1, "f".repeat(judge.rng.usize(..3)));
        case
    });
    let trial = Trial::new("map", show).cases(cases);
    judge.agree(trial.advice(|slip, _| match slip {
        Slip::Fewer | Slip::Order => "Every result stays in its place. Is your `bind` right yet?",
        Slip::LeavesUnread | Slip::ReadsTooMuch => "Change the value, and not the rest.",
        _ => "",
    }))
}

fn zip(judge: &mut Judge) -> Verdict {
    let trial = Trial::new("zip", |case| show_combinator("zip", case))
        .cases(parsers_and_input(&mut judge.rng, 2));
    judge.agree(trial.advice(|slip, _| match slip {
        Slip::Fewer | Slip::Refuses | Slip::Order => {
            "`q` runs after each result of `p` in turn. Is your `bind` right yet?"
        }
        Slip::Accepts | Slip::LeavesUnread | Slip::Value => "`q` starts where `p` ended.",
        _ => "",
    }))
}
