//! The integration tests: one binary, with a module for each topic.

mod algebra;
mod combinators;
mod errors;
mod examples;
#[cfg(feature = "laws")]
mod laws;
mod left_recursion;
mod model;
mod robustness;
mod support;
