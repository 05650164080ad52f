//! Calls the calculator of chapter 6.

use super::answer::expression;
use crate::wire::Reply;

pub fn call(_: &str, arguments: &[String]) -> Reply {
    let results = expression().parse(&arguments[0]);
    Reply::complete(results.into_iter().map(|(value, rest)| (rounded(value), rest)).collect())
}

/// Right answers may differ in the last digits, and in the sign of a zero.
fn rounded(value: f64) -> f64 {
    format!("{value:.9e}").parse().unwrap_or(value) + 0.0
}
