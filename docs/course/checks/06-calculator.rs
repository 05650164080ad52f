//! The checks of chapter 6.

use crate::answer::expression;
use crate::judge::Task;

pub const TASKS: &[Task] =
    &[("grouping", check_grouping), ("power", check_power), ("bars", check_bars)];

fn value(input: &str) -> Result<f64, String> {
    expression().parse_unique(input).map_err(|error| error.to_string())
}

fn ok(value: f64) -> Result<f64, String> {
    Ok(value)
}

fn check_grouping() {
    expect!(value("8 - 2 - 1"), ok(5.0), "It means (8 - 2) - 1. Which way does the chain lean?");
    expect!(value("8 / 4 / 2"), ok(1.0), "Division groups to the left as well.");
    expect!(value("1 + 2 * (3 + 4)"), ok(15.0), "Keep the layers, and the parentheses.");
}

fn check_power() {
    expect!(value("2 ^ 3"), ok(8.0), "Chain factors with `operator(\"^\", f64::powf)`.");
    expect!(value("2 ^ 3 ^ 2"), ok(512.0), "It means 2 ^ (3 ^ 2).");
    expect!(value("2 * 3 ^ 2"), ok(18.0), "Its layer goes between `term` and `factor`.");
    expect!(value("3 ^ 2 * 2"), ok(18.0), "Its layer goes between `term` and `factor`.");
}

fn check_bars() {
    expect!(value("|1 - 3|"), ok(2.0), "Bars are like parentheses, with a `map` of `f64::abs`.");
    expect!(value("2 * | 1 - |2 - 6| |"), ok(6.0), "They belong in `factor`, and are tokens.");
}
