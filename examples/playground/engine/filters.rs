//! The page's line of filters, which is written as the command's flags are.

use ambiparse::Grammar;
use ambiparse::grammar::Filter;
use itertools::Itertools;

use crate::command::filter_flags::FLAGS;

const OTHERS: [&str; 4] = ["first", "no-precedence", "token", "not-token"];

/// The grammar with the filters of `line`, or what is wrong with it.
pub fn apply(mut grammar: Grammar, line: &str) -> Result<Grammar, String> {
    let mut words = shlex::split(line).ok_or("a quotation is not closed")?.into_iter();
    let (mut filters, mut is_first) = (Vec::new(), false);
    while let Some(word) = words.next() {
        let (flag, attached) = word.split_once('=').map_or((&*word, None), |it| (it.0, Some(it.1)));
        let name = flag.strip_prefix("--").unwrap_or_default();
        let mut value = || {
            let value = attached.map(String::from).or_else(|| words.next());
            value.ok_or_else(|| format!("{flag} needs a value"))
        };
        match name {
            "first" => is_first = true,
            "no-precedence" => grammar = grammar.without_filters(),
            "token" | "not-token" => {
                for rule in value()?.split(',') {
                    let marked = grammar.with_token(rule, name == "token");
                    grammar = marked.map_err(|error| error.message().to_string())?;
                }
            }
            _ if let Some(known) = FLAGS.iter().find(|it| it.name == name) => {
                filters.push((known.filter)(&value()?));
            }
            _ => {
                let known = FLAGS.iter().map(|it| it.name).chain(OTHERS).join(", --");
                return Err(format!("there is no filter {flag:?}; there are --{known}"));
            }
        }
    }
    filters.extend(is_first.then_some(Filter::First));
    grammar.with_filters(filters).map_err(|error| error.message().to_string())
}
