//! The grammar as a monadic parser: its list of successes, its audit and its trace.

use ambiparse::ambiguity::Finding;
use ambiparse::monadic::{Monadic, Piece, SwitchKind};
use ambiparse::{ErrorKind, Grammar, render};
use itertools::Itertools;
use serde_json::{Value, json};

use crate::block::Block;
use crate::request::{Failure, Request};

/// A longer list is an error.
const MOST_RESULTS: usize = 20_000;
const MOST_SHOWN: usize = 200;
/// Of calls and results in a trace.
const LARGEST_TRACE: usize = 20_000;
const AUDIT_WORK: u64 = 1_000_000;

fn unfiltered(request: &Request) -> Result<Grammar, Failure> {
    Ok(request.grammar()?.without_filters())
}

/// The field `first` has the key of a switch on each line.
fn switched(request: &Request) -> Result<Monadic, Failure> {
    let is_first = |key: &str| request.field("first").lines().contains(key);
    Ok(Monadic::new(&unfiltered(request)?, &is_first)?)
}

fn piece(piece: &Piece) -> Value {
    match piece {
        Piece::Text(text) => json!(text),
        Piece::Switch(it) => {
            json!({ "key": it.key, "isChoice": it.kind == SwitchKind::Choice, "isFirst": it.is_first })
        }
    }
}

type Success<'i> = (String, &'i str);

fn results(list: &[Success<'_>]) -> Vec<Block> {
    let shown = list.iter().take(MOST_SHOWN).map(|(value, rest)| {
        json!({ "text": format!("({value:?}, {rest:?})"), "isComplete": rest.is_empty() })
    });
    let more = (list.len() > MOST_SHOWN).then(|| format!("The first {MOST_SHOWN} are shown."));
    [Block::Results(shown.collect())].into_iter().chain(more.map(Block::Note)).collect()
}

fn tally(list: &[Success<'_>]) -> String {
    let complete = list.iter().filter(|(_, rest)| rest.is_empty()).count();
    let plural = if list.len() == 1 { "" } else { "s" };
    format!("{} result{plural}, {complete} with no input left", list.len())
}

/// The members of `all` that are not in `kept`, which may hold a value several times.
fn dropped<'i>(mut all: Vec<Success<'i>>, kept: &[Success<'i>]) -> Vec<Success<'i>> {
    let mut unmatched = kept.iter().cloned().counts();
    all.retain(|success| match unmatched.get_mut(success) {
        Some(count) if *count > 0 => {
            *count -= 1;
            false
        }
        _ => true,
    });
    all
}

fn lists(request: &Request, monadic: &Monadic) -> Result<Vec<Block>, Failure> {
    let limits = request.limits().results(MOST_RESULTS);
    let list_of = |it: &Monadic| {
        it.parser.with_limits(limits).try_parse(request.input()).map_err(|error| {
            match error.kind() {
                ErrorKind::ResultLimit => {
                    Failure(format!("The list has more than {MOST_RESULTS} results."))
                }
                _ => error.into(),
            }
        })
    };
    let kept = list_of(monadic)?;
    let mut blocks = results(&kept);
    blocks.insert(0, Block::Note(format!("{}.", tally(&kept))));
    let is_on = |piece: &Piece| matches!(piece, Piece::Switch(it) if it.is_first);
    if monadic.rules.iter().flatten().any(is_on) {
        blocks.push(Block::Heading("Dropped by the switches"));
        match list_of(&Monadic::new(&unfiltered(request)?, &|_| false)?) {
            Ok(all) => {
                let lost = dropped(all, &kept);
                blocks.push(Block::Note(format!("{}.", tally(&lost))));
                blocks.extend(if lost.is_empty() { Vec::new() } else { results(&lost) });
            }
            Err(Failure(why)) => blocks.push(Block::Note(format!("With every switch off: {why}"))),
        }
    }
    Ok(blocks)
}

pub fn successes(request: &Request) -> Result<Vec<Block>, Failure> {
    let (grammar, monadic) = (request.grammar()?, switched(request)?);
    let rules = monadic.rules.iter().map(|rule| Value::from_iter(rule.iter().map(piece)));
    let mut blocks = vec![Block::Rules(rules.collect())];
    if !grammar.filters().is_empty() || !grammar.levels().is_empty() {
        blocks.push(Block::Note("This parser leaves out precedence and filters.".into()));
    }
    blocks.push(Block::Heading("The list of successes"));
    // The switches must stay in view, since one of them may make a long list short.
    blocks.extend(lists(request, &monadic).unwrap_or_else(|Failure(it)| vec![Block::Problem(it)]));
    Ok(blocks)
}

/// The audit's words for Rust's combinators, and the page's for its switches.
const SWITCH_NAMES: [(&str, &str); 7] = [
    ("the `|`", "the `+++`"),
    ("the `+`", "the `++`"),
    ("use `+`", "use `++`"),
    ("the `many`", "the greedy repetition"),
    ("the `optional`", "the greedy option"),
    ("use `many_all` (or `many1_all`)", "use `all`"),
    ("use `optional_all`", "use `all`"),
];

fn in_terms_of_switches(line: &str) -> String {
    let is_advice = line.starts_with("  part:") || line.starts_with("  cure:");
    let names = SWITCH_NAMES.iter().filter(|_| is_advice);
    names.fold(line.into(), |line, (rust, switch)| line.replace(rust, switch))
}

/// A finding as the audit prints it, less its place in the library's source.
fn finding(finding: &Finding) -> Vec<Block> {
    let text = finding.to_string().replace(&format!(" at {}", finding.location()), "");
    let text = text.lines().map(in_terms_of_switches).join("\n");
    let fields = vec![("input", finding.input().to_string())];
    vec![Block::Text(text), Block::Action(format!("Try {:?}", finding.input()), fields)]
}

pub fn audit(request: &Request) -> Result<Vec<Block>, Failure> {
    let audit = switched(request)?
        .parser
        .audit_with(&request.search().work(AUDIT_WORK), &[request.input()]);
    let mut blocks = vec![Block::Heading("The audit")];
    blocks.extend(audit.findings().iter().flat_map(finding));
    let report = audit.to_string();
    // Without findings the report is all there is to show. With some, what follows them is.
    let after = audit.findings().last().and_then(|last| report.rsplit_once(&last.to_string()));
    blocks
        .extend(after.map_or(&*report, |it| it.1).trim().lines().map(|it| Block::Note(it.into())));
    Ok(blocks)
}

pub fn trace(request: &Request) -> Result<Vec<Block>, Failure> {
    let monadic = switched(request)?;
    let limited = monadic.parser.with_limits(request.limits().trace_size(LARGEST_TRACE));
    let steps = match limited.trace(request.input()) {
        Ok(trace) => Block::page(&render::trace_html(&trace), Some("trace")),
        Err(error) => Block::Problem(format!("There is no trace: {}.", error.message())),
    };
    Ok(vec![
        Block::Heading("The trace"),
        steps,
        Block::Heading("In Rust"),
        Block::Text(monadic.rust),
    ])
}
