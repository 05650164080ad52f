//! The part of a parser that does not depend on its types, and so is compiled once.
//!
//! A parser is a graph of [`Part`]s, and each shows its [`Shape`]. From shapes alone the engine
//! works out facts (`analysis`), prepares fast paths (`fast`), and finds results (`search`).
//! Where that takes too long, it first works out which results are worth finding (`chart`), and
//! if all of those are wanted it makes them with no search (`listing`).
//! `docs/architecture.md` gives the overview.

mod analysis;
pub(crate) mod chart;
mod column;
mod context;
mod failures;
pub(crate) mod fast;
mod halt;
mod listing;
mod operands;
mod part;
mod patience;
mod position;
mod rule;
mod run;
pub(crate) mod search;
mod shape;
mod value;
mod want;

pub(crate) use self::analysis::{PlainFacts, Recursion};
pub(crate) use self::column::Column;
pub(crate) use self::context::Context;
pub(crate) use self::failures::{Failures, Mark};
pub(crate) use self::halt::Halt;
pub(crate) use self::listing::Listing;
pub(crate) use self::operands::{Operand, Operands};
pub(crate) use self::part::{Construct, Header, Node, Part};
pub(crate) use self::patience::Patience;
pub(crate) use self::position::is_real;
pub(crate) use self::rule::{Rule, RuleRef};
pub(crate) use self::run::Run;
pub(crate) use self::shape::{
    Check, Compound, Continuation, Deferred, Foreign, Join, Keep, Listed, Note, Pieces, Refusal,
    Shape, Spelled, Tail, Terminal, Wrapper,
};
pub(crate) use self::value::{Boxed, Lazy, Promise};
pub(crate) use self::want::{Flow, Found, Mode, Sink, Want};
