#![doc = include_str!("../README.md")]
//!
//! To learn the library, take the [`course`]. To look something up, start at the [`prelude`].

pub mod algebra;
pub mod ambiguity;
#[cfg(feature = "workbench")]
pub mod analyse;
#[cfg(feature = "workbench")]
pub mod compare;
pub mod compile_time;
#[cfg(doc)]
pub mod course;
mod error;
mod explain;
mod forest;
pub mod generated;
pub mod grammar;
mod hint;
mod input;
#[cfg(feature = "laws")]
pub mod laws;
mod limits;
#[cfg(feature = "playground")]
#[doc(hidden)]
pub mod monadic;
mod notation;
mod parser;
pub mod prelude;
pub mod render;
#[cfg(feature = "workbench")]
pub mod rewrite;
mod support;
pub mod textbook;

pub use error::{Error, ErrorKind};
pub use forest::{Count, Cycle, Forest, Multiplicity, Progress, Semiring, Tree, Trees, Visit};
pub use grammar::{Grammar, Layout};
#[doc(hidden)]
pub use hint::Hint;
pub use input::Input;
pub use limits::Limits;
pub use notation::Notation;
pub use num_bigint::BigUint;
pub use parser::{
    Limited, Parser, ParserFamily, Precedence, Rules, Shared, Step, Trace, bytes, choice, defer,
    first_of, fix, longest, look_ahead, map3, map4, map5, map6, map7, map8, mutual,
    not_followed_by, text, tokens,
};

#[cfg(all(doctest, feature = "laws"))]
#[doc = include_str!("../docs/laws.md")]
struct LawsGuide;

#[cfg(doctest)]
#[doc = include_str!("../docs/programs.md")]
struct ProgramsPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/grammars.md")]
struct GrammarsPage;

#[cfg(all(doctest, feature = "audit"))]
#[doc = include_str!("../docs/ambiguity.md")]
struct AmbiguityPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/notations.md")]
struct NotationsPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/disambiguation.md")]
struct DisambiguationPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/pictures.md")]
struct PicturesPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/tracing.md")]
struct TracingPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/applications.md")]
struct ApplicationsPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/repl.md")]
struct ReplPage;

#[cfg(all(doctest, feature = "tools"))]
#[doc = include_str!("../docs/tokens.md")]
struct TokensPage;

#[cfg(all(doctest, feature = "workbench"))]
#[doc = include_str!("../docs/rewriting.md")]
struct RewritingPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/limits.md")]
struct LimitsPage;
