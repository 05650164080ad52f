//! Trees and grammars as text for people and for programs.

mod grammar;
#[cfg(feature = "cli")]
mod json;
#[cfg(feature = "cli")]
mod railroad;
mod rust;
mod text;

pub use self::grammar::{abnf, wirth};
#[cfg(feature = "cli")]
pub use self::json::json;
#[cfg(feature = "cli")]
pub use self::railroad::{railroad_html, railroad_svg};
pub use self::rust::rust;
pub use self::text::{Detail, outline, sexp};
