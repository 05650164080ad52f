//! The integration tests: one binary, with a module for each topic.

mod algebra;
mod ambiguity;
mod combinators;
#[cfg(feature = "cli")]
mod command;
mod errors;
mod examples;
mod forest;
#[cfg(feature = "laws")]
mod laws;
mod left_recursion;
mod model;
mod notations;
mod robustness;
mod support;
