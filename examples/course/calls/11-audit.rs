//! Calls the functions of chapter 11.

use ambiparse::prelude::*;

use super::answer::{diagnose, duration, file_name};
use crate::wire::{Reply, operand};

// Each is built once, since a learner may well print an audit there, and that is slow.
thread_local! {
    static DURATION: Parser<u64> = duration();
    static FILE_NAME: Parser<(String, String)> = file_name();
}

pub fn call(name: &str, arguments: &[String]) -> Reply {
    match (name, arguments) {
        ("duration", [input]) => DURATION.with(|it| Reply::complete(it.parse(input))),
        ("file_name", [input]) => FILE_NAME.with(|it| Reply::complete(it.parse(input))),
        ("duration", []) => DURATION.with(|_| Reply::Text(String::new())),
        ("file_name", []) => FILE_NAME.with(|_| Reply::Text(String::new())),
        ("diagnose", [p, q, input]) => {
            let (p, q) = (operand!(p), operand!(q));
            Reply::Text(format!("{:?}", diagnose(p.first() >> &q, &p >> &q, input)))
        }
        _ => unreachable!("the checks make no such call"),
    }
}
