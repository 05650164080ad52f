//! Any text, as a grammar in any notation: it is read or refused, and what is read can be used.

#![no_main]

use ambiparse::{Grammar, Limits, Notation, Progress, render};

const NOTATIONS: [&str; 8] = ["wirth", "nltk", "iso", "yacc", "bnf", "w3c", "abnf", "textbook"];

fn exercise(text: &str, notation: Option<Notation>) {
    let limits: Limits = Limits::default().grammar_size(5_000).memory(32 << 20);
    let grammar: Grammar = match Grammar::read_with("fuzz", text, notation, limits) {
        Ok(grammar) => grammar,
        Err(error) => return assert!(error.snippet("fuzz", text).contains("error")),
    };
    assert!(grammar.lint().iter().all(|warning| warning.snippet().contains("warning")));
    let count = |grammar: &Grammar, input: &str| {
        grammar.count_with(input, limits, &Progress::default()).ok()
    };
    let plain: Grammar = grammar.without_filters();
    for written in [render::wirth(&plain), render::abnf(&plain)].into_iter().flatten() {
        let again: Grammar = written.parse().unwrap_or_else(|error| panic!("{written}\n{error}"));
        for input in ["", "a", "a b"] {
            if let Some((before, after)) = count(&plain, input).zip(count(&again, input)) {
                assert_eq!(before, after, "on {input:?}, written as\n{written}");
            }
        }
    }
    drop(render::rust(&plain));
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    // The length picks the notation, so that grammar files can be seeds as they are.
    exercise(text, NOTATIONS.get(text.len() % 16).and_then(|name| name.parse().ok()));
});
