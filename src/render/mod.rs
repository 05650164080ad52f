//! Trees as text for people and for programs.

#[cfg(feature = "cli")]
mod json;
mod text;

#[cfg(feature = "cli")]
pub use self::json::json;
pub use self::text::{Detail, outline, sexp};
