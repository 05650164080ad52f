//! Takes trees out of a forest: all in order, the k-th, a random one, or the most probable.

pub(super) mod list;
pub(crate) mod packed;
mod select;
