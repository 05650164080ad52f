//! `ambiparse repl`.

use crate::arguments::GrammarOptions;
use crate::outcome::{Answer, Failure};

pub fn run(_: &GrammarOptions) -> Result<Answer, Failure> {
    Err(Failure::new("not built yet"))
}
