//! One function for each tab of the page.

mod grammar;
mod monadic;
mod parses;

pub use self::grammar::{analysis, comparison, railroad, rewriting, sentences, verdict};
pub use self::monadic::{audit, successes, trace};
pub use self::parses::{explanation, trees};
