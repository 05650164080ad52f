#![doc = include_str!("../README.md")]

pub mod algebra;
mod diagnostic;
#[cfg(feature = "laws")]
pub mod laws;
mod parser;
pub mod prelude;
mod stack;
pub mod textbook;

pub use parser::{
    Error, ErrorKind, Input, Limited, Limits, Parser, ParserFamily, Precedence, Rules, choice,
    defer, first_of, fix, longest, look_ahead, map3, map4, map5, map6, map7, map8, mutual,
    not_followed_by, text, tokens,
};

#[cfg(all(doctest, feature = "laws"))]
#[doc = include_str!("../docs/laws.md")]
struct LawsGuide;
