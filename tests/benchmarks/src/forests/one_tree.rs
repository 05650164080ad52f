//! The one tree of a long input. That of arithmetic is timed here, beside our own count.

use std::hint::black_box;
use std::path::Path;

use ambiparse::{Grammar, Limits, Progress, Tree};

use super::counts::{ARITHMETIC, arithmetic, ours};
use crate::contest::{Session, Unchecked};

/// The default limit is too low for a tree of 10 MB.
const MOST_BYTES: usize = 16 << 30;

/// Reads a grammar's file, and those that it names.
pub fn read(path: &Path) -> Result<Grammar, String> {
    let name: &str = &path.to_string_lossy();
    let load = |path: &Path| std::fs::read_to_string(path);
    let text: String = load(path).map_err(|error| format!("{name}: {error}"))?;
    Grammar::read_with_files(name, &text, None, Limits::default(), &load)
        .map_err(|error| format!("{name}: {error}"))
}

pub fn tree(grammar: &Grammar, input: &str) -> Option<Tree> {
    let limits: Limits = Limits::default().memory(MOST_BYTES);
    grammar.parse_with(input, limits, &Progress::default()).ok()?.trees().next()
}

/// The handles of a tree's children are made on first use. This makes them all.
pub fn walked_tree(grammar: &Grammar, input: &str) -> Option<Tree> {
    tree(grammar, input).inspect(|tree| _ = black_box(tree.walk().count()))
}

/// Times the tree of `input(1)` and of `input(10)`, without and with a walk.
pub fn grow(
    session: &Session,
    work: &str,
    grammar: &Grammar,
    input: impl Fn(usize) -> String,
) -> Result<(), String> {
    let (large, small): (String, String) = (input(10), input(1));
    let grow = |work: &str, run: fn(&Grammar, &str) -> Option<Tree>| {
        let (large, small) = (|| run(grammar, &large), || run(grammar, &small));
        session.grow(work, [("10 times", &large), ("once", &small)])
    };
    grow(work, tree)?;
    grow(&format!("{work}, walked"), walked_tree)
}

const WORK: &str = "the tree of 1 MB of arithmetic";

pub fn compare(session: &Session) -> Result<(), String> {
    let (grammar, input): (Grammar, String) = (ours(ARITHMETIC)?, arithmetic(1));
    let count = || grammar.count(&input).ok()?.to_u64();
    let text = || Some(String::from_iter(tree(&grammar, &input)?.leaves()));
    if session.is_reporting() && (count() != Some(1) || text().as_ref() != Some(&input)) {
        return Err("the arithmetic must have one tree, whose leaves are its text".into());
    }
    let race = |work: &str, run: fn(&Grammar, &str) -> Option<Tree>| {
        session.race(
            work,
            &[
                ("ambiparse", &|| Unchecked((run(&grammar, &input), None))),
                ("our own count", &|| Unchecked((None, count()))),
            ],
        )
    };
    race(WORK, tree)?;
    race(&format!("{WORK}, walked"), walked_tree)?;
    Ok(())
}

pub fn growth(session: &Session) -> Result<(), String> {
    grow(session, WORK, &ours(ARITHMETIC)?, arithmetic)
}
