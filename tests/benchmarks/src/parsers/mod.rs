//! `Parser` beside other combinator libraries.

mod arithmetic;
mod growth;
mod json;
mod waiting;

use crate::Topic;

pub const TOPICS: &[Topic] = &[
    ("json", json::compare),
    ("arithmetic", arithmetic::compare),
    ("parser-growth", growth::compare),
    ("build", waiting::build),
    ("start-up", waiting::start_up),
];
