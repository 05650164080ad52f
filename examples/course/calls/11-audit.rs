//! Calls the functions of chapter 11.

use ambiparse::prelude::*;

use super::answer::{diagnose, duration, file_name};
use crate::wire::{Reply, operand};

pub fn call(name: &str, arguments: &[String]) -> Reply {
    match (name, arguments) {
        ("duration", [input]) => Reply::complete(duration().parse(input)),
        ("file_name", [input]) => Reply::complete(file_name().parse(input)),
        ("diagnose", [p, q, input]) => {
            let (p, q) = (operand!(p), operand!(q));
            Reply::Text(format!("{:?}", diagnose(p.first() >> &q, &p >> &q, input)))
        }
        _ => unreachable!("the checks make no such call"),
    }
}
