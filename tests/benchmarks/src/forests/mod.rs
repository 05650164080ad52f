//! `Grammar` and `Forest` beside other general parsers.

mod commandtalk;
mod counts;
mod peer;
mod trees;

use crate::Topic;

pub const TOPICS: &[Topic] = &[
    ("ambiguous", counts::ambiguous),
    ("unambiguous", counts::unambiguous),
    ("trees", trees::compare),
    ("commandtalk", commandtalk::compare),
];
