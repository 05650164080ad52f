//! Calls the functions of chapter 8.

use ambiparse::prelude::*;

use super::answer::{factored, order_matters, zero_matters};
use crate::wire::{Reply, operand};

pub fn call(name: &str, arguments: &[String]) -> Reply {
    match (name, arguments) {
        ("order_matters", []) => {
            let (p, q, input) = order_matters();
            sides(&p | &q, &q | &p, input)
        }
        ("zero_matters", []) => {
            let (p, input) = zero_matters();
            sides(&p | zero(), p, input)
        }
        ("factored", [p, q, r, input]) => {
            Reply::results(factored(operand!(p), operand!(q), operand!(r)).parse(input))
        }
        ("places of r", []) => Reply::Text(places_of_r().to_string()),
        _ => unreachable!("the checks make no such call"),
    }
}

/// The input, and then each side's list twice over.
fn sides(left: Parser<char>, right: Parser<char>, input: &str) -> Reply {
    let lists = [&left, &left, &right, &right].map(|side| format!("{:?}\n", side.parse(input)));
    Reply::Text(format!("{input:?}\n{}", lists.concat()))
}

/// How many steps of a trace call `r`, when it fails after both `p` and `q`.
fn places_of_r() -> usize {
    let parser = factored(pure('p'), pure('q'), char('r').label("r"));
    let trace = parser.trace("").expect("the trace is short");
    let steps = Vec::from_iter(trace.steps());
    let caller = |at: usize| steps[..at].iter().rposition(|it| it.depth() < steps[at].depth());
    let calls = (0..steps.len()).filter(|&at| steps[at].label() == Some("r"));
    std::collections::BTreeSet::from_iter(calls.map(caller)).len()
}
