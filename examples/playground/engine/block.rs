//! What a view consists of. `page/blocks.ts` draws each kind.

use serde_json::{Value, json};

/// More than this many bytes in one block would keep the browser busy for too long.
const LARGEST: usize = 1_500_000;

pub enum Block {
    Heading(&'static str),
    /// A sentence or two.
    Note(String),
    Problem(String),
    /// Text whose lines and columns matter.
    Text(String),
    /// Markup from the library, which has escaped the user's text, and the name of its script.
    Markup(String, Option<&'static str>),
    /// A button, and the fields that it sets.
    Action(String, Vec<(&'static str, String)>),
    /// Texts that a click makes the input.
    Inputs(Vec<String>),
    /// Rules, each a list of texts and switches.
    Rules(Value),
    /// A list of successes.
    Results(Value),
}

impl Block {
    /// The main part of one of the library's pages.
    pub fn page(html: &str, script: Option<&'static str>) -> Block {
        let main = html.split_once("<main>").and_then(|(_, rest)| rest.rsplit_once("</main>"));
        Block::Markup(main.expect("every page has the same frame").0.into(), script)
    }
}

pub fn to_json(blocks: Vec<Block>) -> Vec<Value> {
    blocks.into_iter().map(one).collect()
}

fn one(block: Block) -> Value {
    let value = match block {
        Block::Heading(text) => json!({ "kind": "heading", "text": text }),
        Block::Note(text) => json!({ "kind": "note", "text": text }),
        Block::Problem(text) => json!({ "kind": "problem", "text": text }),
        Block::Text(text) => json!({ "kind": "text", "text": text.trim_end() }),
        Block::Markup(html, script) => json!({ "kind": "markup", "html": html, "script": script }),
        Block::Action(text, fields) => {
            json!({ "kind": "action", "text": text, "fields": Value::from_iter(fields) })
        }
        Block::Inputs(texts) => json!({ "kind": "inputs", "texts": texts }),
        Block::Rules(rules) => json!({ "kind": "rules", "rules": rules }),
        Block::Results(results) => json!({ "kind": "results", "results": results }),
    };
    match value.to_string().len() {
        ..=LARGEST => value,
        size => one(Block::Problem(format!(
            "This takes {size} bytes, and the page draws at most {LARGEST}. The command has no such limit."
        ))),
    }
}
