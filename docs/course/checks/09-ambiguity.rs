//! The checks of chapter 9.

use ambiparse::Parser;
use ambiparse::algebra::Value;

use crate::answer::{binary, statement, values};
use crate::judge::{NONE, Task};

pub const TASKS: &[Task] =
    &[("binary", check_binary), ("values", check_values), ("statement", check_statement)];

/// The complete readings, sorted, so that the order of the alternatives does not matter.
fn readings<T: Value + Ord>(parser: Parser<T>, input: &str) -> Vec<T> {
    let complete = parser.parse(input).into_iter().filter(|(_, rest)| rest.is_empty());
    let mut values: Vec<T> = complete.map(|(value, _)| value).collect();
    values.sort();
    values
}

fn check_binary() {
    expect!(readings(binary(), "1"), [1], "One bit is the rule's way out.");
    expect!(readings(binary(), "110"), [6], "Double the number so far, and add the bit.");
    expect!(readings(binary(), "12"), NONE, "2 is not a bit.");
    expect!(binary().parse("110").len(), 3, "With `+`, each of 1, 11 and 110 is a result.");
}

fn check_values() {
    expect!(readings(values(), "12"), [12], "A number is the rule's way out.");
    expect!(readings(values(), "2*3+4"), [10, 14], "Put `e` on both sides of each operator.");
    expect!(readings(values(), "1+2+3"), [6, 6], "Two bracketings are two results, equal or not.");
    expect!(readings(values(), "1+2*3+4"), [11, 11, 13, 15, 21], "Join the alternatives with `+`.");
}

fn check_statement() {
    expect!(readings(statement(), "if go else go"), ["(if go else go)"], "This has one reading.");
    expect!(
        readings(statement(), "if if go else go"),
        ["(if (if go else go))", "(if (if go) else go)"],
        "The inner `if` must offer both to take the `else` and to leave it."
    );
}
