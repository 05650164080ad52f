//! A grammar as a module of combinators.

pub(crate) mod code;
pub(crate) mod comment;
mod function;
pub(crate) mod names;
mod obstacles;
mod recursion;

use std::collections::BTreeSet;

use itertools::Itertools;

use self::function::Module;
use self::obstacles::Usage;
use crate::{Error, Grammar, Layout};

/// A Rust module with a function for each rule, and `pub fn parser() -> Parser<Tree>`.
///
/// That parser has the results of [`Grammar::parser`], in the order that its combinators find
/// them. The module uses only [`generated`](crate::generated), and can be a file of its own or be
/// `include!`d. Probabilities are left out.
///
/// ```
/// # use ambiparse::{Grammar, render};
/// let grammar: Grammar = r#"sum = sum "+" sum | "1" ."#.parse()?;
/// assert!(render::rust(&grammar)?.contains(r#"sequence([g.call(sum), g.text("+"), g.call(sum)])"#));
///
/// let endless: Grammar = r#"sum = sum | "1" ."#.parse()?;
/// assert!(render::rust(&endless).unwrap_err().message().contains("derives itself"));
/// # Ok::<(), ambiparse::Error>(())
/// ```
///
/// # Errors
///
/// If combinators would give other results: the grammar declares precedence, a rule derives itself
/// without consuming anything, or an exception is not regular or depends on skipped white space.
pub fn rust(grammar: &Grammar) -> Result<String, Error> {
    let (named, is_token, usage) = prepare(grammar)?;
    let mut module = Module {
        grammar,
        named: &named,
        is_token,
        usage,
        names: names::of_functions(grammar),
        is_nesting: recursion::nesting_rules(grammar),
        imports: BTreeSet::new(),
    };
    let functions = grammar.ids().map(|rule| module.function(rule)).join("\n");
    let imports = ["Builder", "Parts"].iter().chain(&module.imports).join(", ");
    let start = module.call("g", grammar.definition.start);
    let layout = grammar.layout();
    Ok(format!(
        "\
// Written by `ambiparse convert --to rust`.

use ambiparse::generated::{{{imports}}};
use ambiparse::{{Layout, Parser, Tree}};

/// Every parse of every prefix of the input.
pub fn parser() -> Parser<Tree> {{
    Builder::build(Layout::{layout:?}, |g| {start})
}}

{functions}"
    ))
}

/// The grammar with a rule for each token in the middle of a rule, which of its rules are tokens,
/// and where each is used. An error if combinators can't stand for the grammar.
pub(crate) fn prepare(grammar: &Grammar) -> Result<(Grammar, Vec<bool>, Usage), Error> {
    obstacles::refuse_filters(grammar)?;
    let named = match grammar.layout() {
        Layout::Exact => grammar.clone(),
        _ => grammar.with_named_tokens(),
    };
    let is_token = token_flags(&named);
    let usage = Usage::new(&named, &is_token);
    obstacles::refuse_rules(grammar, &named, &is_token, &usage)?;
    Ok((named, is_token, usage))
}

fn token_flags(grammar: &Grammar) -> Vec<bool> {
    let mut is_token = vec![false; grammar.rules().len()];
    for id in grammar.tokens().into_iter().filter_map(|rule| grammar.id_of(rule.name())) {
        is_token[id.0] = true;
    }
    is_token
}
