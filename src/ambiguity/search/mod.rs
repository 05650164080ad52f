//! The search for a witness or a proof.
//!
//! Two workers share a [`state`]. One tries every sentence, shortest first ([`enumerate`]), beside
//! a search that goes straight for the [`shortest`] witness; and then random sentences. The other
//! takes turns ([`schedule`]) between the proofs ([`prove`]), two directed searches ([`conflicts`],
//! [`alternatives`]) and [`random`] sentences. All of them work on a model of the grammar, so a
//! sentence counts only once the real parser has confirmed it.

pub(super) mod alternatives;
pub(crate) mod clock;
pub(crate) mod conflicts;
mod enumerate;
pub(crate) mod incremental;
pub(super) mod options;
mod prove;
pub(crate) mod random;
mod schedule;
mod shortest;
mod stacks;
pub(super) mod state;
pub(crate) mod strings;
