//! The playground's answers. The page sends its fields as JSON, and shows the blocks that come back.

mod block;
mod command;
mod filters;
mod hints;
mod host;
mod request;
mod summary;
mod views;

use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use self::command::escape;
use self::request::{Failure, Request};

/// Does one task for the page whose fields are `fields`, a JSON object of strings.
#[wasm_bindgen]
pub fn answer(task: &str, fields: &str) -> String {
    let answer = Request::new(fields).and_then(|request| perform(task, &request));
    answer.unwrap_or_else(|Failure(message)| json!({ "failure": message })).to_string()
}

fn perform(task: &str, request: &Request) -> Result<Value, Failure> {
    let view = match task {
        "read" => return Ok(summary::reading(request)),
        "read-other" => return Ok(summary::other_reading(request)),
        "count" => return summary::count(request),
        "verdict" => return views::verdict(request),
        "trees" => views::trees,
        "explain" => views::explanation,
        "successes" => views::successes,
        "audit" => views::audit,
        "trace" => views::trace,
        "analyse" => views::analysis,
        "rewrite" => views::rewriting,
        "compare" => views::comparison,
        "sentences" => views::sentences,
        "railroad" => views::railroad,
        _ => return Err(Failure(format!("there is no task {task:?}"))),
    };
    Ok(json!({ "blocks": block::to_json(view(request)?) }))
}
