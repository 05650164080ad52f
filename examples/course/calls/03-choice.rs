//! Calls the functions of chapter 3.

use ambiparse::textbook::{char, item, pure, zero};

use super::answer::{not, operator, or_else};
use crate::wire::{Reply, operand};

pub fn call(name: &str, arguments: &[String]) -> Reply {
    // They must still take values of any type.
    let _ = || not(or_else(pure(1), pure(2)));
    match (name, arguments) {
        ("or_else", [p, q, input]) => {
            Reply::results(or_else(operand!(p), operand!(q)).parse(input))
        }
        ("not", [p, input]) => Reply::results(not(operand!(p)).parse(input)),
        ("operator", [input]) => Reply::results(operator().parse(input)),
        _ => unreachable!("the checks make no such call"),
    }
}
