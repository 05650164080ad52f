//! `Parser` beside other combinator libraries.

mod json;

use crate::Topic;

pub const TOPICS: &[Topic] = &[("json", json::compare)];
