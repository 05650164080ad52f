//! Calls the functions of chapter 7.

use std::fmt::Debug;

use ambiparse::Parser;
use ambiparse::algebra::Value;

use super::answer::{byte, colour, setting};
use crate::wire::Reply;

pub fn call(name: &str, arguments: &[String]) -> Reply {
    match (name, arguments) {
        ("colour", [input]) => Reply::results(colour().parse(input)),
        ("colour error", [input]) => complete_or_error(colour(), input),
        ("byte", [input]) => Reply::results(byte().parse(input)),
        ("byte error", [input]) => complete_or_error(byte(), input),
        ("setting", [input]) => Reply::results(setting().parse(input)),
        _ => unreachable!("the checks make no such call"),
    }
}

fn complete_or_error<T: Value + Debug>(parser: Parser<T>, input: &str) -> Reply {
    match parser.parse_complete(input) {
        Ok(values) => Reply::values(values),
        Err(error) => Reply::Error(error.message().to_string()),
    }
}
