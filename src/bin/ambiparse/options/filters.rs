//! The options for filters. They are read in the order given, since later levels bind tighter.

use std::collections::BTreeMap;

use ambiparse::grammar::Filter;
use ambiparse::{Error, Grammar};
use clap::{Arg, ArgAction, ArgMatches};

use super::filter_flags::FLAGS;
use super::{option, repeated, switch};

#[derive(Clone)]
pub struct FilterOptions {
    filters: Vec<Filter>,
    no_precedence: bool,
}

impl FilterOptions {
    pub fn arguments() -> Vec<Arg> {
        let filters = FLAGS.iter().map(|flag| {
            option(flag.name, flag.value_name, flag.help)
                .action(ArgAction::Append)
                .allow_hyphen_values(true)
        });
        let first = switch(
            "first",
            "After the other filters, keep only the parse that an ordered, greedy parser meets first",
        );
        let no_precedence =
            switch("no-precedence", "Ignore the precedence that a yacc file declares");
        filters.chain([first, no_precedence]).map(|flag| flag.help_heading("Filters")).collect()
    }

    pub fn read(matches: &ArgMatches) -> FilterOptions {
        let mut by_position = BTreeMap::new();
        for flag in &FLAGS {
            let positions = matches.indices_of(flag.name).into_iter().flatten();
            for (position, value) in positions.zip(repeated(matches, flag.name)) {
                by_position.insert(position, (flag.filter)(&value));
            }
        }
        let first = matches.get_flag("first").then_some(Filter::First);
        FilterOptions {
            filters: by_position.into_values().chain(first).collect(),
            no_precedence: matches.get_flag("no-precedence"),
        }
    }

    pub fn apply(&self, grammar: Grammar) -> Result<Grammar, Error> {
        let grammar = if self.no_precedence { grammar.without_filters() } else { grammar };
        grammar.with_filters(self.filters.clone())
    }
}
