//! The checks of chapter 1.

use crate::answer::{complete, digit, number};
use crate::judge::{NONE, Task};

pub const TASKS: &[Task] =
    &[("digit", check_digit), ("number", check_number), ("complete", check_complete)];

fn check_digit() {
    expect!(digit("42"), [(4, "2")], "Read one digit, and hand back all that follows it.");
    expect!(digit("0"), [(0, "")], "Zero is a digit too, and the rest may be empty.");
    expect!(digit("x1"), NONE, "A parser reads from the start, and does not search.");
    expect!(digit(""), NONE, "With nothing to read there is no result.");
    expect!(digit("é"), NONE, "A character can be longer than a byte: use `chars()`.");
}

fn check_number() {
    expect!(number("7"), [(7, "")], "One digit is a number.");
    expect!(number("42!"), [(4, "2!"), (42, "!")], "Add a result after every digit.");
    expect!(number("105"), [(1, "05"), (10, "5"), (105, "")], "Each digit shifts the others left.");
    expect!(number("1+2"), [(1, "+2")], "Stop at the first character that is no digit.");
    expect!(number("x"), NONE, "No digits are no number, not even zero.");
}

fn check_complete() {
    expect!(complete(vec![(4, "2"), (42, "")]), [42], "Keep a value only if its rest is empty.");
    expect!(complete(vec![('a', ""), ('b', "!"), ('c', "")]), ['a', 'c'], "There may be several.");
    expect!(complete(vec![(1, " ")]), NONE, "A space left over is still left over.");
}
