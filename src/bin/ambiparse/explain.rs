//! `ambiparse explain`.

use ambiparse::{Error, Forest};

/// How many causes are shown unless the user asks for more.
pub const CAUSES: usize = 4;

pub fn text(forest: &Forest, limit: usize) -> Result<String, Error> {
    Ok(forest.explain()?.display(limit).to_string())
}
