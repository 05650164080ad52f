//! What chapters 10 and 12 get as `ambiparse`: all of it but the module `rewrite`.

pub use whole::*;

/// This hides the real one. With no `Goal` to name, `Grammar::rewrite` can be given nothing to do.
pub mod rewrite {}
