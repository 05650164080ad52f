//! Calls the functions of chapter 9.

use super::answer::{binary, statement, values};
use crate::wire::Reply;

pub fn call(name: &str, arguments: &[String]) -> Reply {
    match (name, arguments) {
        ("binary", [input]) => Reply::results(binary().parse(input)),
        ("binary trace", []) => {
            Reply::Text(binary().trace("10").expect("the trace is short").to_string())
        }
        ("values", [input]) => Reply::complete(values().parse(input)),
        ("statement", [input]) => Reply::complete(statement().parse(input)),
        _ => unreachable!("the checks make no such call"),
    }
}
