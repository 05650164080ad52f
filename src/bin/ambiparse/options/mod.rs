//! The options that several subcommands take, and helpers for defining and reading options.

mod filter_flags;
pub mod filters;
pub mod grammar;
pub mod input;
pub mod tokens;
pub mod values;

use clap::{Arg, ArgAction, ArgMatches, value_parser};

/// `--name VALUE`.
pub fn option(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value).help(help)
}

/// `--seed N`, for a search.
pub fn seed() -> Arg {
    option("seed", "N", "The seed of the random sentences")
        .value_parser(value_parser!(u64))
        .default_value("0")
}

/// `--name`, which takes no value.
pub fn switch(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).action(ArgAction::SetTrue).help(help)
}

/// Ends a subcommand's help. The examples use the grammar that the main help writes.
pub fn examples(lines: &[&str]) -> String {
    let lines = lines.iter().map(|line| format!("\n  ambiparse {line}"));
    String::from("Examples:") + &String::from_iter(lines)
}

/// The value of an argument, if it was given.
pub fn given<T: Clone + Send + Sync + 'static>(matches: &ArgMatches, name: &str) -> Option<T> {
    matches.get_one(name).cloned()
}

/// The value of an argument that is required or has a default.
pub fn value<T: Clone + Send + Sync + 'static>(matches: &ArgMatches, name: &str) -> T {
    given(matches, name).expect("the argument is required or has a default")
}

/// The values of an option that may be repeated.
pub fn repeated(matches: &ArgMatches, name: &str) -> Vec<String> {
    matches.get_many(name).into_iter().flatten().cloned().collect()
}
