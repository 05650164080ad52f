//! Trees with all that they record. The compiled parsers and the test both use this file.

use ambiparse::{Error, Tree, Visit};

pub fn describe(tree: &Tree) -> String {
    let visits = tree.walk().map(|visit| match visit {
        Visit::Enter(it) => format!(
            "({:?} {:?} {:?} {:?} {}",
            it.rule().or(it.text()).unwrap(),
            it.alternative(),
            it.choices(),
            it.span(),
            it.is_token()
        ),
        Visit::Leave(_) => ")".to_string(),
    });
    visits.collect()
}

/// Results in an order of their own, each with the length of its rest.
pub fn listed(results: Result<Vec<(Tree, &str)>, Error>) -> String {
    let mut lines = match results {
        Ok(all) => {
            Vec::from_iter(all.iter().map(|(tree, rest)| describe(tree) + &rest.len().to_string()))
        }
        Err(error) => vec![error.to_string()],
    };
    lines.sort();
    lines.join(" ")
}
