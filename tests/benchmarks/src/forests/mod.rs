//! `Grammar` and `Forest` beside other general parsers.

mod antlr;
mod commandtalk;
mod counts;
mod lark;
mod one_tree;
mod peer;
mod script;
mod trees;

use crate::Topic;

pub const TOPICS: &[Topic] = &[
    ("ambiguous", counts::ambiguous),
    ("unambiguous", counts::unambiguous),
    ("trees", trees::compare),
    ("trees-growth", trees::growth),
    ("one-tree", one_tree::compare),
    ("one-tree-growth", one_tree::growth),
    ("lua", |session| antlr::LUA.compare(session)),
    ("lua-growth", |session| antlr::LUA.growth(session)),
    ("sqlite", |session| antlr::SQLITE.compare(session)),
    ("sqlite-growth", |session| antlr::SQLITE.growth(session)),
    ("java", |session| antlr::JAVA.compare(session)),
    ("java-growth", |session| antlr::JAVA.growth(session)),
    ("lark", lark::compare),
    ("lark-growth", lark::growth),
    ("commandtalk", commandtalk::compare),
];
