//! Counts parses, and folds them in other semirings.
//!
//! There are three ways to count. The first two are quicker, and give up where the next is needed.
//!
//! 1. [`lr`](super::lr) needs no chart, but only tells one parse from none.
//! 2. [`inside`] keeps a number for each Earley item, and no SPPF.
//! 3. [`fold`] adds up over the SPPF, and works for every finite forest.

mod fold;
mod inside;
mod numbers;
pub(super) mod semiring;
mod total;
