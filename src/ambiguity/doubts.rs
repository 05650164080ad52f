//! A verdict is about the grammar as it was read. Where the reading was a guess, the other reading
//! is checked too, and the verdict stands only if they agree.

use std::time::Duration;

use super::search::clock::Clock;
use super::search::options::Search;
use super::verdict::{Effort, Verdict};
use crate::Grammar;
use crate::grammar::rivals::OtherReading;
use crate::grammar::{Warning, WarningKind};
use crate::hint::Hint;
use crate::support::wording::quote;

/// The time for a reading that counts only if it is shown to differ.
const BRIEF: Duration = Duration::from_secs(2);

/// Checks one reading.
type Check<'c> = &'c dyn Fn(&Grammar, &Search) -> Verdict;

/// The verdict for `grammar`, or "unknown" if it rests on a guess.
pub(super) fn weigh(grammar: &Grammar, search: &Search, check: Check<'_>) -> Verdict {
    let clock = Clock::start(search);
    let verdict = check(grammar, search);
    let is_proved = match verdict {
        Verdict::Unknown(_) => return verdict,
        Verdict::Unambiguous(_) => true,
        Verdict::Ambiguous(_) => false,
    };
    let code = grammar.definition.warnings.iter().find(|it| it.kind() == WarningKind::EmbeddedCode);
    if let Some(mut code) = code.filter(|_| is_proved).cloned() {
        code.message += "; without that code the grammar is unambiguous, but no proof covers code";
        return unknown(code);
    }
    let reading = &grammar.definition.reading;
    if let Some(notation) = reading.notation.clone().filter(|_| reading.has_guessed_signs)
        && !grammar.has_sentence()
    {
        let message = format!(
            "rule {} has no sentence at all, so a sign was probably misread or a rule is missing, such as one that ends a recursion;",
            quote(grammar.start().name())
        );
        return unknown(grammar.doubt(message).ending_with(Hint::KeepNotation(notation)));
    }
    for other in grammar.other_readings(!is_proved) {
        let search = clock.rest_of(search).shortening(Duration::ZERO);
        if let Some(difference) = difference(&other, is_proved, search, check) {
            let OtherReading { mut doubt, hint, .. } = other;
            doubt.message = format!("{}; {difference};", doubt.message);
            return unknown(doubt.ending_with(hint));
        }
    }
    verdict
}

/// How the verdict for the `other` reading differs, if it does.
fn difference(
    other: &OtherReading,
    is_proved: bool,
    search: Search,
    check: Check<'_>,
) -> Option<String> {
    let Some(grammar) = &other.grammar else {
        return Some("the grammar is unambiguous only as it is read now".into());
    };
    if !grammar.has_sentence() {
        return None;
    }
    // A witness holds in its own right, and a proof over tokens is what most authors ask for.
    let needs_evidence = !is_proved || other.hint == Hint::ChooseLayout;
    let time = if needs_evidence { search.timeout.min(BRIEF) } else { search.timeout };
    let (own, others) = match check(grammar, &search.timeout(time)) {
        Verdict::Ambiguous(_) if is_proved => ("unambiguous", "ambiguous"),
        Verdict::Unknown(_) if !needs_evidence => ("unambiguous", "undecided"),
        Verdict::Unambiguous(_) if !is_proved => ("ambiguous", "unambiguous"),
        _ => return None,
    };
    Some(format!("the grammar is {own} as it is read now, but {others} the other way"))
}

fn unknown(doubt: Warning) -> Verdict {
    let effort = Effort::stopped_by(doubt.message().into());
    Verdict::Unknown(Effort { doubt: Some(doubt), ..effort })
}
