//! A grammar as a monadic parser, in which each choice is `++` or `+++`, and each repetition gives
//! every list or only the longest. It serves the playground, and is no part of the stable interface.
//!
//! With `e = e "-" e | "1" .`, the bar is the switch `e.0`. While it keeps all, the list for `1-1`
//! is `[("[e [e 1] - [e 1]]", ""), ("[e 1]", "-1")]`.

mod build;
mod program;
mod switches;
mod vocabulary;

use self::switches::Switches;
pub use self::switches::{Piece, Switch, SwitchKind};
use crate::render::rust::prepare;
use crate::{Error, Grammar, Parser};

/// One parser in three forms.
#[derive(Debug)]
#[non_exhaustive]
pub struct Monadic {
    /// Its values are labelled brackets. While no switch is on, it has one complete result for each
    /// parse of the grammar.
    pub parser: Parser<String>,
    /// A module whose `parser()` returns the same lists.
    pub rust: String,
    /// A line for each rule in use, with its switches.
    pub rules: Vec<Vec<Piece>>,
}

impl Monadic {
    /// `is_first` says, given the key of a [`Switch`], whether it keeps only the first result.
    ///
    /// # Errors
    ///
    /// As [`render::rust`](crate::render::rust), or for an exception that is not inside a token.
    pub fn new(grammar: &Grammar, is_first: &dyn Fn(&str) -> bool) -> Result<Monadic, Error> {
        let (named, is_token, usage) = prepare(grammar)?;
        let switches = Switches::new(&named, is_first);
        let (parser, body) = build::parser(grammar, &named, &is_token, &switches)?;
        let rules = named.ids().filter(|&id| usage.is_used(id)).map(|id| switches.line(&named[id]));
        Ok(Monadic { parser, rust: program::around(&body), rules: rules.collect() })
    }
}
