//! Calls the functions of chapter 1.

use super::answer::{complete, digit, number};
use crate::wire::Reply;

pub fn call(name: &str, arguments: &[String]) -> Reply {
    match name {
        "digit" => Reply::results(digit(&arguments[0])),
        "number" => Reply::results(number(&arguments[0])),
        _ => {
            // It must still take values of any type.
            let _ = || complete(vec![('a', "")]);
            Reply::values(complete(results(&arguments[0])))
        }
    }
}

/// A list of results as an argument has a letter for each.
pub fn results(letters: &str) -> Vec<(i32, &'static str)> {
    let result = |letter: char| match letter {
        'a' => (1, ""),
        'b' => (2, ""),
        'c' => (1, "x"),
        'd' => (3, " "),
        _ => (4, "yz"),
    };
    letters.chars().map(result).collect()
}
