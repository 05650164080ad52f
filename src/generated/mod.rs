//! What the modules written by [`render::rust`](crate::render::rust) are made of.
//!
//! Each function here is an ordinary combinator whose value also records what a
//! [`Tree`](crate::Tree) shows: the text, and which way each choice went. All of them keep every
//! result.
//!
//! | In a grammar | Here | Made with |
//! |---|---|---|
//! | `a b` | [`sequence`] | [`map2`](Parser::map2) |
//! | `(a \| b)` | [`group`] | [`choice`] |
//! | `[a]` | [`optional`] | [`choice`] |
//! | `{a}`, `2*4a` | [`many`], [`counted`] | [`many_all`](Parser::many_all) |
//! | `a - b` | [`except`] | a filter |
//! | `"a"`, `"a".."z"` | [`Builder::text`], [`Builder::class`] | [`string`], [`sat`] |
//! | a rule's name | [`Builder::call`] | [`mutual`] |
//!
//! ```
//! use ambiparse::generated::{Builder, Parts, sequence};
//! use ambiparse::{Layout, Parser};
//!
//! // sum = sum "+" sum | "1" .
//! fn sum(g: &Builder) -> Parser<Parts> {
//!     g.rule("sum", [sequence([g.call(sum), g.text("+"), g.call(sum)]), g.text("1")])
//! }
//!
//! let parser = Builder::build(Layout::Skip, |g| g.call(sum));
//! assert_eq!(parser.parse_unique("1 + 1")?.to_string(), r#"(sum (sum "1") "+" (sum "1"))"#);
//! assert_eq!(parser.parse_complete("1 + 1 + 1 + 1")?.len(), 5);
//! # Ok::<(), ambiparse::Error>(())
//! ```

mod builder;
mod combinators;
mod guard;
mod parts;

pub use self::builder::Builder;
pub use self::combinators::{counted, except, group, many, optional, sequence};
pub use self::guard::whole_word;
pub use self::parts::Parts;
#[cfg(doc)]
use crate::prelude::*;
