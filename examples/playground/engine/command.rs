//! The command's own wording and flags, so that the page says what the command says.
#![expect(dead_code, reason = "the page has no use for the command's other formats")]

#[path = "../../../src/bin/ambiparse/report/comparison.rs"]
pub mod comparison;
#[path = "../../../src/bin/ambiparse/escape.rs"]
pub mod escape;
#[path = "../../../src/bin/ambiparse/options/filter_flags.rs"]
pub mod filter_flags;
#[path = "../../../src/bin/ambiparse/report/names.rs"]
mod names;
#[path = "../../../src/bin/ambiparse/report/rewriting.rs"]
pub mod rewriting;
#[path = "../../../src/bin/ambiparse/report/verdict.rs"]
pub mod verdict;
