//! Trees and grammars as text for people and for programs.

mod grammar;
#[cfg(feature = "cli")]
mod json;
mod text;

pub use self::grammar::{abnf, wirth};
#[cfg(feature = "cli")]
pub use self::json::json;
pub use self::text::{Detail, outline, sexp};
