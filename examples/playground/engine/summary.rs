//! What the page always shows: how the grammar was read, and the count.

use std::ops::Range;

use ambiparse::{Count, Grammar, render};
use serde_json::{Value, json};

use crate::command::verdict;
use crate::hints;
use crate::request::{Failure, Fault, Request};

/// A stretch of `text` in UTF-16 units, as an editor counts. With no stretch it has no place.
fn problem(text: &str, span: Option<Range<usize>>, severity: &str, message: &str) -> Value {
    let units = |offset: usize| text[..text.floor_char_boundary(offset)].encode_utf16().count();
    let span = span.map(|span| [units(span.start), units(span.end)]);
    json!({ "span": span, "severity": severity, "message": message })
}

fn problems(text: &str, grammar: &Result<Grammar, Fault>) -> Vec<Value> {
    match grammar {
        Ok(grammar) => (grammar.lint().into_iter().map(|it| it.reworded(hints::with_flags)))
            .map(|warning| problem(text, warning.span(), "warning", warning.message()))
            .collect(),
        Err(Fault::Text(error)) => {
            vec![problem(text, Some(error.span()), "error", error.message())]
        }
        Err(fault) => vec![problem(text, None, "error", &Failure::from(fault.clone()).0)],
    }
}

fn account(grammar: &Grammar) -> String {
    let tokens: Vec<&str> = grammar.tokens().into_iter().map(|rule| rule.name()).collect();
    match tokens.is_empty() || grammar.has_lexer() {
        true => verdict::reading(grammar),
        false => {
            format!("{}; rules taken as tokens: {}", verdict::reading(grammar), tokens.join(", "))
        }
    }
}

pub fn reading(request: &Request) -> Value {
    let grammar = request.grammar();
    // A start that no longer exists must leave the others to choose from.
    let written = grammar.clone().or_else(|_| request.as_written());
    let rules = written.iter().flat_map(Grammar::rules).map(|rule| rule.name());
    json!({
        "problems": problems(request.field("grammar"), &grammar),
        "account": grammar.as_ref().ok().map(account),
        "rules": Vec::from_iter(rules),
    })
}

pub fn other_reading(request: &Request) -> Value {
    let text = request.field("other");
    if text.trim().is_empty() {
        return json!({ "problems": [], "account": null, "rules": [] });
    }
    let grammar = request.other();
    json!({
        "problems": problems(text, &grammar),
        "account": grammar.as_ref().ok().map(account),
        "rules": [],
    })
}

pub fn count(request: &Request) -> Result<Value, Failure> {
    let input = request.input();
    let count = request.grammar()?.count_with(input, request.limits(), &request.progress())?;
    let mut remark: Option<String> = None;
    if count == Count::Infinite {
        remark = request.forest(input)?.cycle().map(|cycle| cycle.to_string());
    } else if count == Count::from(0) {
        remark = request.forest(input)?.error().map(|error| error.to_string());
    }
    Ok(json!({ "count": count.to_string(), "text": render::parses(&count), "remark": remark }))
}
