//! The checks of chapter 8.

use ambiparse::laws::{Checker, Outcome};
use ambiparse::prelude::*;

use crate::answer::{factored, order_matters, zero_matters};
use crate::judge::{Task, reject};

pub const TASKS: &[Task] = &[
    ("order_matters", check_order_matters),
    ("zero_matters", check_zero_matters),
    ("factored", check_factored),
];

fn differ(left: Parser<char>, right: Parser<char>, input: &str, why: &str) {
    let results: Vec<(char, &str)> = left.parse(input);
    if results == right.parse(input) {
        reject(format!("On {input:?} both sides give {results:?}.\n{why}"));
    }
}

fn check_order_matters() {
    let (p, q, input): (Parser<char>, Parser<char>, &str) = order_matters();
    differ(&p | &q, &q | &p, input, "Both parsers must succeed there, in different ways.");
}

fn check_zero_matters() {
    let (p, input): (Parser<char>, &str) = zero_matters();
    differ(&p | zero(), p, input, "`|` keeps one result. Give it something to drop.");
}

fn check_factored() {
    let outcome: Outcome =
        Checker::new().equation("factored(p, q, r) = (p >> r) | (q >> r)", |any| {
            let [p, q, r]: [Parser<char>; 3] = ["p", "q", "r"].map(|name| any.action(name));
            (factored(p.clone(), q.clone(), r.clone()), (p >> &r) | (q >> &r))
        });
    if !outcome.holds() {
        reject(format!("{outcome}\nKeep every reading until `r` has run, and only then one."));
    }
}
