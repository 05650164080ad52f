//! The views that are about the grammar alone.

use ambiparse::ambiguity::Verdict;
use ambiparse::analyse::{Class, ParseTable};
use ambiparse::compare::Comparison;
use ambiparse::render;
use itertools::Itertools;
use serde_json::{Value, json};

use crate::block::{self, Block};
use crate::command::{comparison, rewriting, verdict};
use crate::request::{Failure, Request};

/// Of conflicts, or of rules at fault.
const MOST_LISTED: usize = 100;
const SENTENCES: usize = 40;
const RANDOM_LENGTH: usize = 20;

pub fn verdict(request: &Request) -> Result<Value, Failure> {
    let grammar = request.grammar()?;
    let found = grammar.check(&request.search());
    let witness = found.witness().map(|witness| witness.text.clone());
    let mut blocks = vec![Block::Text(verdict::text(&grammar, &found, None))];
    if let Some(witness) = &witness {
        for (text, view) in [("Show the witness's trees", "trees"), ("Explain it", "explain")] {
            let fields = vec![("input", witness.clone()), ("view", view.into())];
            blocks.insert(blocks.len() - 1, Block::Action(text.into(), fields));
        }
    }
    let is_filtered = !grammar.filters().is_empty();
    let word = match found {
        Verdict::Unambiguous(_) => "unambiguous",
        Verdict::Ambiguous(_) => "ambiguous",
        Verdict::Unknown(_) => "unknown",
    };
    Ok(
        json!({ "verdict": word, "witness": witness, "isFiltered": is_filtered, "blocks": block::to_json(blocks) }),
    )
}

pub fn analysis(request: &Request) -> Result<Vec<Block>, Failure> {
    let analysis = request.grammar()?.analyse(&request.search())?;
    let classes = Class::ALL.iter().filter(|it| it.to_string() == request.field("table"));
    let tables: Vec<ParseTable> = classes.map(|&it| analysis.table(it)).try_collect()?;
    Ok(vec![Block::page(&render::analysis_html(&analysis, &tables, MOST_LISTED), None)])
}

pub fn rewriting(request: &Request) -> Result<Vec<Block>, Failure> {
    let grammar = request.grammar()?;
    let chosen = rewriting::GOALS.iter().find(|it| it.1 == request.field("goal"));
    let goals = [chosen.unwrap_or(&rewriting::GOALS[0]).0];
    let rewritten = grammar.rewrite(&goals, &request.search())?;
    let text = rewriting::in_own_notation(&rewritten.grammar)?;
    let mut report = rewriting::warnings(&grammar, &goals, &rewritten);
    report.extend(rewriting::lines(&grammar, &goals, &rewritten, false));
    let mut blocks = vec![Block::Text(text.clone())];
    if rewritten.left.is_empty() {
        let cleared = ["notation", "start", "filters", "first"].map(|it| (it, String::new()));
        let fields = cleared.into_iter().chain([("grammar", text)]).collect();
        blocks.insert(0, Block::Action("Use this grammar".into(), fields));
    } else {
        blocks
            .insert(0, Block::Problem("The goal was not reached. This is how far it got.".into()));
    }
    blocks.extend(report.into_iter().map(Block::Note));
    if !rewritten.working.is_empty() {
        blocks.extend([Block::Heading("The working"), Block::Text(rewritten.working.join("\n"))]);
    }
    Ok(blocks)
}

pub fn comparison(request: &Request) -> Result<Vec<Block>, Failure> {
    let left = request.grammar()?;
    if request.field("other").trim().is_empty() {
        return Ok(vec![Block::Note(
            "Write a second grammar, to see if it has the same sentences.".into(),
        )]);
    }
    let right = request.other()?;
    let found = left.compare(&right, &request.search());
    let sides = [("your grammar", &left), ("the second grammar", &right)];
    let mut blocks = vec![Block::Text(comparison::text(&found, sides, MOST_LISTED))];
    if let Comparison::Different(difference) = found {
        let fields = vec![("input", difference.witness)];
        blocks.push(Block::Action("Make the witness the input".into(), fields));
    }
    Ok(blocks)
}

pub fn sentences(request: &Request) -> Result<Vec<Block>, Failure> {
    let grammar = request.grammar()?;
    let shortest = grammar.sentences(SENTENCES)?;
    if shortest.is_empty() {
        return Err(Failure("The grammar has no sentence that can be printed.".into()));
    }
    let seed: u64 = request.number("seed", 0);
    let random = grammar.random_sentences(seed, RANDOM_LENGTH).take(SENTENCES / 4);
    Ok(vec![
        Block::Note("Choose one to make it the input.".into()),
        Block::Heading("The shortest"),
        Block::Inputs(shortest),
        Block::Heading("At random"),
        Block::Action("Draw again".into(), vec![("seed", seed.wrapping_add(1).to_string())]),
        Block::Inputs(random.collect()),
    ])
}

pub fn railroad(request: &Request) -> Result<Vec<Block>, Failure> {
    Ok(vec![Block::page(&render::railroad_html(&request.grammar()?), None)])
}
