//! What a tree is, and how one is made from a derivation or from the nodes of the SPPF.

pub(crate) mod arena;
pub(super) mod builder;
pub(super) mod derivation;
pub(super) mod listing;
pub(super) mod tree;
