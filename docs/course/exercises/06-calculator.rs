//! Chapter 6: a calculator.
//!
//! - `grouping`: `8 - 2 - 1` is 5.
//! - `power`: `^` binds tighter than `*`, and groups to the right. It needs a layer of its own.
//! - `bars`: `|1 - 3|` is 2, and can stand wherever a number can.

use ambiparse::prelude::*;

type Operation = fn(f64, f64) -> f64;

fn operator(symbol: &str, operation: Operation) -> Parser<Operation> {
    symb(symbol).to(operation)
}

pub fn expression() -> Parser<f64> {
    term().chainr1(operator("+", |a, b| a + b) | operator("-", |a, b| a - b))
}

fn term() -> Parser<f64> {
    factor().chainr1(operator("*", |a, b| a * b) | operator("/", |a, b| a / b))
}

fn factor() -> Parser<f64> {
    token(float()) | defer(expression).between(symb("("), symb(")"))
}
