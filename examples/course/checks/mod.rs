//! What each exercise is tried on.
//!
//! A chapter's module takes in its solution as `answer`, and its file of `calls`. A learner's
//! program takes in the same `calls` beside another `answer`.

mod ambiguity;
#[cfg(feature = "audit")]
mod audit;
mod bind;
mod calculator;
mod choice;
mod do_notation;
mod errors;
mod forests;
mod grammars;
mod laws;
mod lists;
mod repetition;
#[cfg(feature = "workbench")]
mod rewriting;

use crate::judge::{Calls, Task};
use crate::program::Withheld;
use crate::wire::show_operand;

pub struct Checks {
    pub tasks: &'static [Task],
    pub solution: Calls,
    pub withheld: Option<Withheld>,
}

/// Each chapter's file, and its checks unless they need a feature that is off.
pub fn all() -> Vec<(&'static str, Option<Checks>)> {
    vec![
        ("01-lists.rs", Some(lists::CHECKS)),
        ("02-bind.rs", Some(bind::CHECKS)),
        ("03-choice.rs", Some(choice::CHECKS)),
        ("04-do.rs", Some(do_notation::CHECKS)),
        ("05-repetition.rs", Some(repetition::CHECKS)),
        ("06-calculator.rs", Some(calculator::CHECKS)),
        ("07-errors.rs", Some(errors::CHECKS)),
        ("08-laws.rs", Some(laws::CHECKS)),
        ("09-ambiguity.rs", Some(ambiguity::CHECKS)),
        ("10-forests.rs", Some(forests::CHECKS)),
        ("11-audit.rs", cfg_select! { feature = "audit" => Some(audit::CHECKS), _ => None }),
        (
            "12-rewriting.rs",
            cfg_select! { feature = "workbench" => Some(rewriting::CHECKS), _ => None },
        ),
    ]
}

/// The Rust for a call of `name` whose arguments are parsers, on the input that ends the case.
fn show_combinator(name: &str, case: &[String]) -> String {
    let (input, parsers) = case.split_last().expect("a case has an input");
    let parsers = Vec::from_iter(parsers.iter().map(|parser| show_operand(parser)));
    format!("{name}({}).parse({input:?})", parsers.join(", "))
}

/// The length of the longest run of digits.
fn longest_number(text: &str) -> usize {
    text.split(|c: char| !c.is_ascii_digit()).map(str::len).max().unwrap_or(0)
}
