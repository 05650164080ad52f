//! The checks of chapter 12.

#[path = "../../../docs/course/solutions/12-rewriting.rs"]
mod answer;
#[path = "../calls/12-rewriting.rs"]
mod calls;

use ambiparse::ambiguity::Search;
use ambiparse::analyse::Class;

use super::{Checks, grammars};
use crate::judge::{Failure, Judge, Verdict};

pub const CHECKS: Checks = Checks {
    tasks: &[("layers", layers), ("predictive", predictive), ("dangling", dangling)],
    solution: calls::call,
    withheld: Some(grammars::WITHOUT_REWRITE),
};

fn layers(judge: &mut Judge) -> Verdict {
    let advice = "Give each operator a rule, which calls itself on one side only.";
    grammars::agree(judge, "layers", "x&|!()", advice).map(drop)
}

fn predictive(judge: &mut Judge) -> Verdict {
    let grammar = grammars::agree(judge, "predictive", "x.()", "Do two alternatives overlap?")?;
    let analysis =
        grammar.analyse(&Search::default()).map_err(|error| Failure::Wrong(error.to_string()))?;
    if analysis.is(Class::Ll1) {
        return Ok(());
    }
    let mut problem = "Yours has the right sentences, but is not LL(1).".to_string();
    if let Some(conflict) = analysis.ll1_conflicts().first() {
        let (tokens, cure) = (conflict.tokens.join(" or "), &conflict.cure);
        problem += &format!("\nWith {tokens} next, it has a choice of alternatives.\nTry: {cure}");
    }
    Err(Failure::Wrong(problem))
}

fn dangling(judge: &mut Judge) -> Verdict {
    let advice = "Between an `i` and its `e`, allow only statements in which every `i` has an `e`.";
    grammars::agree(judge, "dangling", "ieg", advice).map(drop)
}
