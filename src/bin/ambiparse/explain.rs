//! `ambiparse explain`.

use ambiparse::{Error, Forest};

use crate::report::{self, Report};

/// How many causes are shown unless the user asks for more.
pub const CAUSES: usize = 4;

pub fn report(forest: &Forest, limit: usize) -> Result<Report, Error> {
    Ok(report::text(forest.explain()?.display(limit).to_string(), None))
}
