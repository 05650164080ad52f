//! Small pieces that every layer uses, and that know nothing of parsing.

pub(crate) mod accents;
pub(crate) mod byte_set;
pub(crate) mod escape;
pub(crate) mod graph;
pub(crate) mod letters;
pub(crate) mod sort;
pub(crate) mod stack;
pub(crate) mod wording;

#[cfg(not(feature = "playground"))]
pub(crate) use std::time::Instant;

// In a browser the standard clock panics.
#[cfg(feature = "playground")]
pub(crate) use web_time::Instant;
