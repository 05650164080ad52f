//! The views of the input's parses.

use ambiparse::ambiguity::{Edit, Explanation};
use ambiparse::grammar::Filter;
use ambiparse::render::{self, Picture};
use ambiparse::{Count, Forest, Multiplicity, Tree, Visit};
use itertools::Itertools;

use crate::block::Block;
use crate::request::{Failure, Request};

const MOST_TREES: usize = 50;
/// In all the trees together. With more, the page would lag behind the keys.
const MOST_NODES: usize = 4_000;

fn refusal(forest: &Forest) -> Option<Vec<Block>> {
    let error = forest.error()?;
    Some(vec![Block::Text(error.snippet("input", forest.input()))])
}

pub fn trees(request: &Request) -> Result<Vec<Block>, Failure> {
    let forest = request.forest(request.input())?;
    if let Some(blocks) = refusal(&forest) {
        return Ok(blocks);
    }
    let (mut all, mut trees, mut nodes) = (forest.trees(), Vec::<Tree>::new(), 0);
    while trees.len() < MOST_TREES
        && let Some(tree) = all.try_next()?
    {
        nodes += tree.walk().filter(|visit| matches!(visit, Visit::Enter(_))).count();
        if nodes > MOST_NODES {
            break;
        }
        trees.push(tree);
    }
    if trees.is_empty() {
        return Err(Failure(format!(
            "A tree has {nodes} nodes, and the page draws at most {MOST_NODES}. \
             `ambiparse parse --format svg` draws it."
        )));
    }
    let count = forest.try_count()?;
    let mut blocks: Vec<Block> = Vec::new();
    if count > Count::from(trees.len() as u64) {
        blocks.push(Block::Note(format!(
            "{}; showing the first {}.",
            render::parses(&count),
            trees.len()
        )));
    }
    blocks.push(Block::Markup(Picture::new(&trees).readings_html(forest.input()), Some("parses")));
    Ok(blocks)
}

/// `text` with these lines added or replaced.
fn edited(text: &str, edits: &[Edit]) -> String {
    let mut lines: Vec<String> = Vec::new();
    for (number, old) in (1..).zip(text.split('\n')) {
        let here = || edits.iter().filter(move |edit| edit.line == number);
        lines.extend(here().filter(|edit| edit.is_new).map(|edit| edit.text.clone()));
        let indent = &old[..old.len() - old.trim_start().len()];
        let new = here().find(|edit| !edit.is_new).map(|edit| format!("{indent}{}", edit.text));
        lines.push(new.unwrap_or_else(|| old.into()));
    }
    lines.join("\n")
}

fn remedies(request: &Request, explanation: &Explanation) -> Vec<Block> {
    let Explanation { remedy, edits, lost_by_edits, .. } = explanation;
    if !edits.is_empty() && lost_by_edits.is_none() {
        let fields = vec![("grammar", edited(request.field("grammar"), edits))];
        return vec![Block::Action("Apply the remedy to the grammar's text".into(), fields)];
    }
    if remedy.is_empty() {
        return Vec::new();
    }
    let added = remedy.iter().join(" ");
    // A remedy may repeat a level, to move it after a new one.
    let without = |line: String, filter: &Filter| line.replace(&format!(" {filter} "), " ");
    let kept = remedy.iter().fold(format!(" {} ", request.field("filters")), without);
    let line = format!("{kept}{added}").trim().to_string();
    let rewrite = [("filters", line.as_str()), ("view", "rewrite"), ("goal", "unambiguous")];
    vec![
        Block::Action(format!("Apply the remedy: {added}"), vec![("filters", line.clone())]),
        Block::Action(
            "Build it into the rules".into(),
            rewrite.map(|it| (it.0, it.1.into())).into(),
        ),
    ]
}

pub fn explanation(request: &Request) -> Result<Vec<Block>, Failure> {
    let forest = request.forest(request.input())?;
    if forest.multiplicity() != Multiplicity::Many {
        let only = || vec![Block::Note("The input has one parse, so no readings part.".into())];
        return Ok(refusal(&forest).unwrap_or_else(only));
    }
    let explanation = forest.explain()?;
    let mut blocks = remedies(request, &explanation);
    blocks.push(Block::Text(explanation.display(usize::MAX).to_string()));
    Ok(blocks)
}
