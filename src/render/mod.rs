//! Trees, forests, grammars and traces as text, pictures and pages.

#[cfg(feature = "workbench")]
mod analysis;
#[cfg(feature = "workbench")]
mod derivation;
mod grammar;
mod graphviz;
#[cfg(feature = "cli")]
mod json;
mod page;
mod picture;
#[cfg(any(feature = "cli", feature = "playground"))]
mod railroad;
mod ranges;
pub(crate) mod rust;
mod shared;
mod text;
mod trace;

#[cfg(feature = "workbench")]
pub use self::analysis::{analysis_html, analysis_text, automaton_dot, table_text};
#[cfg(feature = "workbench")]
pub use self::derivation::{leftmost_derivation, rightmost_derivation};
#[cfg(feature = "workbench")]
pub use self::grammar::grammar;
pub use self::grammar::{abnf, wirth};
#[cfg(feature = "cli")]
pub use self::json::{json, json_value};
pub use self::picture::Picture;
#[cfg(any(feature = "cli", feature = "playground"))]
pub use self::railroad::{railroad_html, railroad_svg};
pub use self::rust::rust;
pub use self::shared::forest_dot;
pub use self::text::{Detail, outline, sexp};
pub use self::trace::trace_html;
#[doc(hidden)]
pub use crate::explain::parses;
#[doc(hidden)]
pub use crate::support::escape::is_control;
