//! The checks of chapter 10.

use ambiparse::{Count, Grammar, Layout, Tree};

use crate::answer::{arithmetic, brackets, palindromes};
use crate::judge::{Task, reject};

pub const TASKS: &[Task] = &[
    ("palindromes", check_palindromes),
    ("brackets", check_brackets),
    ("arithmetic", check_arithmetic),
];

/// Counts the parses of every text of up to eight letters, shortest first.
fn recognises(source: &str, letters: [char; 2], belongs: fn(&str) -> bool, why: &str) {
    let grammar: Grammar = match source.parse::<Grammar>() {
        Ok(grammar) => grammar.with_layout(Layout::Exact),
        Err(error) => reject(error.snippet("your grammar", source)),
    };
    for length in 0..=8 {
        for bits in 0..1 << length {
            let text: String = (0..length).map(|at| letters[bits >> at & 1]).collect();
            let count: Count = grammar.count(&text).unwrap_or_else(|error| reject(error));
            match (!text.is_empty() && belongs(&text), count.to_u64()) {
                (true, Some(1)) | (false, Some(0)) => {}
                (true, Some(0)) => reject(format!("{text:?} has no parse, and should have one.")),
                (true, _) => reject(format!("{text:?} has {count} parses, not one.\n{why}")),
                (false, _) => reject(format!("{text:?} is accepted, and should not be.")),
            }
        }
    }
}

fn check_palindromes() {
    let is_palindrome = |text: &str| text.chars().eq(text.chars().rev());
    recognises(palindromes(), ['a', 'b'], is_palindrome, "Do two alternatives overlap?");
}

fn check_brackets() {
    recognises(brackets(), ['(', ')'], is_balanced, "Let a text split only after its first group.");
}

fn is_balanced(text: &str) -> bool {
    let step = |depth: u32, c: char| if c == '(' { Some(depth + 1) } else { depth.checked_sub(1) };
    text.chars().try_fold(0, step) == Some(0)
}

fn check_arithmetic() {
    expect!(readings("1-1-1"), ["((1-1)-1)"], "`-` needs a level with `Associativity::Left`.");
    expect!(readings("1^1^1"), ["(1^(1^1))"], "`^` needs a level with `Associativity::Right`.");
    expect!(readings("1^1-1^1"), ["((1^1)-(1^1))"], "Each level is tighter than those before it.");
}

fn readings(input: &str) -> Vec<String> {
    arithmetic().parse(input).unwrap().trees().map(|tree| bracketed(&tree)).collect()
}

fn bracketed(tree: &Tree) -> String {
    match tree.children() {
        [] | [_] => tree.leaves().collect(),
        children => format!("({})", String::from_iter(children.iter().map(bracketed))),
    }
}
