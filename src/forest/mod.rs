//! All the parses of an input, shared in polynomial space.
//!
//! Each module imports only those above it in this list.
//!
//! | Module | Job |
//! |---|---|
//! | `budget` | the memory limit, progress and cancelling |
//! | `graph` | the shared packed parse forest (SPPF) |
//! | `cardinality` | `Count`, `Multiplicity` and `Cycle` |
//! | `earley` | fills the chart, which builds the SPPF |
//! | `filter` | prefer, avoid, longest match and first |
//! | `lr` | parses without a chart, where there is never a choice |
//! | `build` | `Tree`, and how trees are made and listed |
//! | `parse` | `Grammar::parse` and `Forest` |
//! | `count`, `trees`, `failure` | what a forest is asked |
//! | `parser` | a grammar as a `Parser` |

mod budget;
pub(crate) mod build;
mod cardinality;
mod count;
pub(crate) mod declared;
mod earley;
mod failure;
mod filter;
pub(crate) mod graph;
mod lr;
mod parse;
mod parser;
pub(crate) mod trees;

pub use self::budget::Progress;
pub use self::build::tree::{Tree, Visit};
pub use self::cardinality::{Count, Cycle, Multiplicity};
pub use self::count::semiring::Semiring;
pub use self::parse::Forest;
pub use self::trees::list::Trees;
