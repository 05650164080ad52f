//! Calls the functions of chapter 10.

use ambiparse::{Grammar, Tree};

use super::answer::{arithmetic, brackets, palindromes};
use crate::wire::Reply;

pub fn call(name: &str, arguments: &[String]) -> Reply {
    match (name, arguments) {
        ("palindromes", []) => Reply::Text(palindromes().to_string()),
        ("brackets", []) => Reply::Text(brackets().to_string()),
        ("arithmetic", [input]) => readings(&arithmetic(), input),
        ("unfiltered", [input]) => readings(&arithmetic().without_filters(), input),
        _ => unreachable!("the checks make no such call"),
    }
}

fn readings(grammar: &Grammar, input: &str) -> Reply {
    // The solution has far fewer, and a grammar with a cycle has no end of them.
    const MOST: usize = 1000;
    match grammar.parse(input) {
        Ok(forest) => Reply::values(forest.trees().take(MOST).map(|tree| bracketed(&tree))),
        Err(_) => Reply::List(Vec::new()),
    }
}

fn bracketed(tree: &Tree) -> String {
    match tree.children() {
        [] => tree.leaves().collect(),
        [only] => bracketed(only),
        children => format!("({})", String::from_iter(children.iter().map(bracketed))),
    }
}
