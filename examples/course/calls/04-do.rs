//! Calls the functions of chapter 4.

use super::answer::{counted, element, time};
use crate::wire::Reply;

pub fn call(name: &str, arguments: &[String]) -> Reply {
    match (name, arguments) {
        ("time", [input]) => Reply::results(time().parse(input)),
        ("counted", [input]) => Reply::results(counted().parse(input)),
        ("element", [input]) => Reply::results(element().parse(input)),
        _ => unreachable!("the checks make no such call"),
    }
}
