//! The Rust around a parser's rules: the imports, and the functions that they call.

use itertools::Itertools;

const VOCABULARY: &str = include_str!("vocabulary.rs");

/// The name of the function that a paragraph defines.
fn defined(paragraph: &str) -> Option<&str> {
    let (_, signature) = paragraph.lines().find(|it| !it.starts_with("//"))?.split_once("fn ")?;
    Some(signature.split_once('(')?.0)
}

/// Whether `name` is taken by a function that the rules may call.
pub(super) fn is_reserved(name: &str) -> bool {
    ["mutual", "rules", "space", "string", "symb", "token", "zero"].contains(&name)
        || VOCABULARY.split("\n\n").any(|paragraph| defined(paragraph) == Some(name))
}

/// The body of the closure that is given to `mutual`.
#[derive(Default)]
pub(super) struct Body {
    pub(super) lines: String,
    /// The functions of the vocabulary that it calls.
    pub(super) calls: Vec<&'static str>,
}

pub(super) fn around(body: &Body) -> String {
    let calls = |name: &str| body.calls.contains(&name);
    let is_needed = |name: &str| match name {
        "seq" | "list" => calls(name) || calls("up_to"),
        "side_by_side" => true,
        _ => calls(name),
    };
    let functions = VOCABULARY.split("\n\n").filter(|it| defined(it).is_some_and(is_needed));
    let imports = [
        ("class", "use std::ops::RangeInclusive;\n\n"),
        ("word", "use ambiparse::{Layout, generated::whole_word};\n"),
    ];
    format!(
        "{}use ambiparse::prelude::*;\n\npub fn parser() -> Parser<String> {{\n    mutual(|rules| {{\n{}    }})\n}}\n\n{}",
        imports.iter().filter(|it| calls(it.0)).map(|it| it.1).join(""),
        body.lines,
        functions.map(|it| it.replace("pub(super) ", "")).join("\n\n"),
    )
}
