//! The leaves of a parser. `text` and `tokens` give them their public names.

pub mod bytes;
mod class;
mod foreign;
mod number;
pub(super) mod reuse;
pub(super) mod terminals;
pub mod text;
pub mod tokens;
pub(super) mod words;
