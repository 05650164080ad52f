//! The check of every exercise whose answer is the text of a grammar.

use std::time::Duration;

use ambiparse::ambiguity::{self, Search};
use ambiparse::{Grammar, Layout};
use itertools::Itertools;

use crate::cases::{near, shrink, strings};
use crate::judge::{Failure, Judge, contrast};
use crate::program::Withheld;

pub const WITHOUT_REWRITE: Withheld = Withheld {
    file: "rewriting.rs",
    cfg: None,
    reason: "In this chapter the library has no module `rewrite`: the rewriting is yours to do.",
};

/// Every text is tried up to the length at which there would be more than this many.
const SHORT_TEXTS: usize = 600;

/// Requires the solution's sentences, each with one parse, and returns the learner's grammar.
/// `advice` is for one that is ambiguous.
pub fn agree(
    judge: &mut Judge,
    name: &str,
    alphabet: &str,
    advice: &str,
) -> Result<Grammar, Failure> {
    let yours = read(&judge.ask(name)?)?;
    let ours = read(&judge.solution(name))?;
    let refute = |texts: Vec<String>| {
        let differ = |text: &str| parses(&yours, text) != parses(&ours, text);
        let Some(text) = texts.into_iter().unique().find(|text| differ(text)) else {
            return Ok(());
        };
        let text = shrink(vec![text], |case| differ(&case[0])).remove(0);
        Err(Failure::Wrong(describe(name, &text, [&yours, &ours], advice)))
    };

    refute(strings(alphabet, SHORT_TEXTS.ilog(alphabet.len()) as usize))?;
    for grammar in [&yours, &ours] {
        let seed = judge.rng.u64(..);
        let random = |length| grammar.random_sentences(seed, length).take(12);
        refute(grammar.covering_sentences().unwrap_or_default())?;
        refute([8, 11, 16, 25, 40].into_iter().flat_map(random).collect())?;
        refute(random(9).take(3).flat_map(|text| near(&[&text], alphabet)).collect())?;
    }

    // These find what testing is unlikely to, or prove that there is nothing to find.
    let search = Search::default().timeout(Duration::from_secs(1));
    let verdict = yours.check(&search);
    refute(Vec::from_iter(verdict.witness().map(|witness| witness.text.clone())))?;
    let is_same = cfg_select! {
        feature = "workbench" => {{
            let comparison = yours.compare(&ours, &search);
            refute(Vec::from_iter(comparison.difference().map(|it| it.witness.clone())))?;
            matches!(comparison, ambiparse::compare::Comparison::Same(_))
        }}
        _ => { false }
    };
    let basis = |is_proved: bool| if is_proved { "proved" } else { "tested" };
    let is_unambiguous = matches!(verdict, ambiguity::Verdict::Unambiguous(_));
    judge.notes.push(format!(
        "the right sentences: {}; one parse each: {}",
        basis(is_same),
        basis(is_unambiguous)
    ));
    Ok(yours)
}

/// The rules must do the work, so declarations of precedence don't count.
fn read(source: &str) -> Result<Grammar, Failure> {
    match source.parse::<Grammar>() {
        Ok(grammar) => Ok(grammar.without_filters().with_layout(Layout::Exact)),
        Err(error) => Err(Failure::Wrong(error.snippet("your grammar", source))),
    }
}

/// How many there are, in words.
fn parses(grammar: &Grammar, text: &str) -> String {
    grammar.count(text).map_or_else(|error| error.to_string(), |count| count.to_string())
}

fn describe(name: &str, text: &str, grammars: [&Grammar; 2], advice: &str) -> String {
    let [yours, ours] = grammars.map(|grammar| parses(grammar, text));
    let hint = match (&*yours, &*ours) {
        (_, "0") => format!("Yours accepts {text:?}, which it should refuse."),
        ("0", _) => format!("Yours refuses {text:?}, which it should accept."),
        _ => {
            let forest = grammars[0].parse(text);
            let trees = forest.iter().flat_map(|forest| forest.trees().take(2));
            format!("Yours is ambiguous:\n  {}\n{advice}", trees.format("\n  "))
        }
    };
    contrast(&format!("the count of {text:?} in {name}()"), &yours, &ours, &[&hint])
}
