//! `Parser` beside other combinator libraries.

mod arithmetic;
mod growth;
mod json;
pub(crate) mod trees;
mod waiting;

use crate::Topic;

pub const TOPICS: &[Topic] = &[
    ("json", json::compare),
    ("json-lto", json::compare_with_lto),
    ("arithmetic", arithmetic::compare),
    ("fix-trees", trees::compare),
    ("parser-growth", growth::compare),
    ("build", waiting::build),
    ("start-up", waiting::start_up),
];
