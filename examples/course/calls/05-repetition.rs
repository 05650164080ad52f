//! Calls the functions of chapter 5.

use super::answer::{comment, list, words};
use crate::wire::Reply;

pub fn call(name: &str, arguments: &[String]) -> Reply {
    match (name, arguments) {
        ("list", [input]) => Reply::results(list().parse(input)),
        ("comment", [input]) => Reply::results(comment().parse(input)),
        ("words", [dictionary, input]) => {
            Reply::results(words(&Vec::from_iter(dictionary.split(' '))).parse(input))
        }
        _ => unreachable!("the checks make no such call"),
    }
}
