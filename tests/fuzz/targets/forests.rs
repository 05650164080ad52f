//! A grammar, filters and an input: every way to count agrees, and trees, errors, explanations and
//! pictures can be made.
//!
//! The text is the input, a line end, the filters, a line end, and the grammar. A filter is a word:
//! a sign from `<>=+-*!` and then what it is about.

#![no_main]

use ambiparse::grammar::{Associativity, Filter};
use ambiparse::render::{Picture, forest_dot};
use ambiparse::{BigUint, Count, Forest, Grammar, Layout, Limits, Progress, Semiring, Tree};

struct Plain;

impl Semiring for Plain {
    type Value = BigUint;

    fn zero(&self) -> BigUint {
        0_u8.into()
    }

    fn one(&self) -> BigUint {
        1_u8.into()
    }

    fn add(&self, a: BigUint, b: BigUint) -> BigUint {
        a + b
    }

    fn multiply(&self, a: &BigUint, b: &BigUint) -> BigUint {
        a * b
    }
}

fn with_filter(grammar: Grammar, word: &str) -> Option<Grammar> {
    let (sign, name) = word.split_at_checked(1)?;
    let filter: Filter = match sign {
        "<" => Filter::level(Associativity::Left, name),
        ">" => Filter::level(Associativity::Right, name),
        "=" => Filter::level(Associativity::None, name),
        "+" => Filter::Prefer(name.into()),
        "-" => Filter::Avoid(name.into()),
        "*" => Filter::Longest(name.into()),
        "!" => Filter::Reject(name.into(), Vec::new()),
        "e" => return Some(grammar.with_layout(Layout::Exact)),
        "w" => return Some(grammar.with_layout(Layout::Words)),
        "s" => return Some(grammar.with_layout(Layout::Skip)),
        "t" => return grammar.with_token(name, true).ok(),
        _ => return None,
    };
    grammar.with_filters([filter]).ok()
}

fn exercise(text: &str) -> Option<()> {
    let (input, rest) = text.split_once('\n').filter(|(input, _)| input.len() <= 48)?;
    let (filters, source) = rest.split_once('\n')?;
    let (limits, progress) =
        (Limits::default().grammar_size(2_000).memory(8 << 20), Progress::default());
    let grammar: Grammar = Grammar::read_with("fuzz", source, None, limits).ok()?;
    let grammar: Grammar = filters.split_whitespace().take(4).try_fold(grammar, with_filter)?;
    let forest: Forest = grammar.parse_with(input, limits, &progress).ok()?;
    let count: Count = forest.fold(&Plain).map_or(Count::Infinite, Count::Finite);
    assert_eq!(forest.count(), count);
    assert_eq!(grammar.count_with(input, limits, &progress).ok()?, count);
    assert_eq!(
        forest.error().map(|error| error.snippet("fuzz", input)).is_some(),
        count == 0.into()
    );

    let mut all = forest.trees();
    let trees: Vec<Tree> =
        (0..6).map_while(|_| all.try_next().transpose()).collect::<Result<_, _>>().ok()?;
    assert_eq!(Count::from(trees.len() as u64), count.clone().min(6.into()));
    assert_eq!(forest.tree(4_u8).ok()?.as_ref(), trees.get(4));
    let explanation = forest.explain().ok()?;
    assert_eq!(explanation.causes.is_empty(), count <= 1.into());
    let picture: Picture<'_> = Picture::new(&trees[..trees.len().min(2)]);
    drop(format!(
        "{explanation}{}{}{}",
        picture.svg(),
        picture.diagram(80),
        forest_dot(&forest).ok()?
    ));
    Some(())
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    exercise(text);
});
