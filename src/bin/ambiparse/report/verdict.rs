//! The verdict of `check`, as text and as JSON.

use ambiparse::ambiguity::{Cause, Edit, Effort, Verdict, Witness};
use ambiparse::grammar::Warning;
use ambiparse::render::{self, Detail};
use ambiparse::{Grammar, Layout, Limits, Notation, Progress};
use itertools::Itertools;
use serde_json::{Value, json};

use super::names::some_of;
use crate::hints;

/// Why there is no verdict, if the search did not even say "unknown" in time.
pub const LATE: &str = "the time ran out while the grammar was being analysed";

/// One line on how the grammar was read, which every verdict rests on.
pub fn reading(grammar: &Grammar) -> String {
    const MOST_TERMINALS: usize = 24;
    let terminals = match &grammar.terminals()[..] {
        [] => "no terminals".into(),
        terminals => format!("terminals {}", some_of(terminals, MOST_TERMINALS)),
    };
    format!(
        "read as: notation {}, layout {}{}, start `{}`, {terminals}",
        grammar.notation().iter().format(""),
        grammar.layout(),
        if grammar.has_lexer() { ", longest match" } else { "" },
        grammar.start().name()
    )
}

pub fn reading_object(grammar: &Grammar) -> Value {
    json!({
        "notation": grammar.notation().map(|it| it.to_string()),
        "layout": grammar.layout().to_string(),
        "longest_match": grammar.has_lexer(),
        "start": grammar.start().name(),
        "terminals": grammar.terminals(),
    })
}

/// The first cause that `explain` gives for a witness.
pub fn cause(grammar: &Grammar, text: &str, memory: usize, progress: &Progress) -> Option<Cause> {
    let forest = grammar.parse_with(text, Limits::default().memory(memory), progress).ok()?;
    forest.explain().ok()?.causes.into_iter().next()
}

fn remedy(Cause { remedy, advice, .. }: &Cause) -> String {
    if remedy.is_empty() {
        advice.clone()
    } else {
        format!("{}  ({advice})", remedy.iter().format(" "))
    }
}

/// For a yacc file, the lines to add; otherwise the flags.
fn remedy_or_edits(cause: &Cause) -> String {
    if cause.edits.is_empty() { remedy(cause) } else { cause.edits.iter().join("\n        ") }
}

fn edit_object(Edit { line, is_new, text, .. }: &Edit) -> Value {
    json!({ "line": line, "new": is_new, "text": text })
}

fn doubt(effort: &Effort) -> Option<Warning> {
    effort.doubt.clone().map(|doubt| doubt.reworded(hints::with_flags))
}

pub fn text(grammar: &Grammar, verdict: &Verdict, cause: Option<&Cause>) -> String {
    match verdict {
        Verdict::Unambiguous(proof) => format!("unambiguous\nproof: {}\n", proof.reason),
        Verdict::Ambiguous(witness) => {
            let cause = cause
                .map(|it| format!("\ncause: {}\nremedy: {}\n", it.summary, remedy_or_edits(it)));
            ambiguous(grammar, witness) + &cause.unwrap_or_default()
        }
        Verdict::Unknown(effort) => match doubt(effort) {
            Some(doubt) => {
                let line = doubt.line().map(|line| format!("line {line}: ")).unwrap_or_default();
                format!(
                    "unknown\nthe verdict depends on how the grammar is read\n{line}{}\n",
                    doubt.message()
                )
            }
            None => unknown(grammar, effort),
        },
    }
}

fn ambiguous(grammar: &Grammar, witness: &Witness) -> String {
    let Witness { text, is_shortest, .. } = witness;
    let subtrees = witness.parting().map(Clone::clone);
    let rule = subtrees[0].rule().unwrap_or_default();
    let line = grammar.rule(rule).and_then(|it| it.line());
    let line = line.map(|line| format!(" (line {line})")).unwrap_or_default();
    let detail = Detail::to_tell_apart(&subtrees);
    let [first, second] = subtrees.each_ref().map(|tree| render::outline(tree, detail));
    format!(
        "ambiguous\nwitness: {text:?}{}\nIts readings part in rule `{}`{line}, over {:?}:\n\n{first}\n{second}",
        if *is_shortest { " (no sentence is shorter and ambiguous)" } else { "" },
        rule.escape_debug(),
        &text[subtrees[0].span()],
    )
}

fn unknown(grammar: &Grammar, effort: &Effort) -> String {
    const MOST_CONFLICTS: usize = 10;
    let Effort { length, random_sentences, conflicts, obstacle, .. } = effort;
    let has_tokens = grammar.has_lexer()
        || grammar.notation() == Some(Notation::Lark)
        || !grammar.tokens().is_empty();
    let is_exact = grammar.layout() == Layout::Exact && !has_tokens;
    let unit = if is_exact { "characters" } else { "tokens" };
    let mut text = format!(
        "unknown\nno witness among the sentences of up to {length} {unit}, nor {random_sentences} random ones\n"
    );
    if let Some(obstacle) = obstacle {
        text += &format!("in the way of a proof: {obstacle}\n");
    }
    for conflict in conflicts.iter().take(MOST_CONFLICTS) {
        text += &format!("conflict: {conflict}\n");
    }
    if conflicts.len() > MOST_CONFLICTS {
        text += &format!("and {} more conflicts\n", conflicts.len() - MOST_CONFLICTS);
    }
    text
}

/// With no `verdict`, the search was [`LATE`].
pub fn object(verdict: Option<&Verdict>, cause: Option<&Cause>) -> Value {
    let Some(verdict) = verdict else {
        return json!({
            "verdict": "unknown",
            "length": 0,
            "random_sentences": 0,
            "conflicts": [],
            "obstacle": LATE,
        });
    };
    match verdict {
        Verdict::Unambiguous(proof) => json!({ "verdict": "unambiguous", "proof": proof.reason }),
        Verdict::Ambiguous(witness) => json!({
            "verdict": "ambiguous",
            "witness": witness.text,
            "shortest": witness.is_shortest,
            "cause": cause.map(|it| &it.summary),
            "remedy": cause.map(remedy),
            "edits": Vec::from_iter(cause.iter().flat_map(|it| &it.edits).map(edit_object)),
            "rule": witness.parting()[0].rule(),
            "trees": witness.readings.each_ref().map(|tree| render::sexp(tree, Detail::to_tell_apart(&witness.readings)).to_string()),
        }),
        Verdict::Unknown(effort) => json!({
            "verdict": "unknown",
            "length": effort.length,
            "random_sentences": effort.random_sentences,
            "conflicts": effort.conflicts,
            "obstacle": doubt(effort).map(|it| it.message().to_string()).or(effort.obstacle.clone()),
        }),
    }
}
