//! A verdict is about the grammars as they were read. This keeps a guess in reading from deciding it.

use std::time::Duration;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::rounds::{self, Question};
use super::verdict::{Comparison, Difference, Extent, Side};
use crate::ambiguity::Search;
use crate::ambiguity::search::clock::Clock;
use crate::grammar::rivals::OtherReading;
use crate::grammar::syntax::charset::is_word_char;
use crate::grammar::{Expr, Rule, Warning, WarningKind};
use crate::hint::Hint;
use crate::support::sort::sorted;
use crate::{Count, Grammar, Layout, Notation};

/// The time for a reading that counts only if it is shown to change the verdict.
const BRIEF: Duration = Duration::from_secs(1);
const MOST_OTHER_READINGS: usize = 4;

/// With this many letters and digits, a grammar may be about names and numbers.
const ALPHABET: usize = 8;

pub(super) fn compare(grammars: [&Grammar; 2], search: &Search, question: Question) -> Comparison {
    let clock = Clock::start(search);
    let comparison = apart_from_spacing(grammars, search, question);
    let briefly = |grammars: [&Grammar; 2]| {
        let search = clock.rest_of(search).shortening(Duration::ZERO);
        apart_from_spacing(grammars, &search.clone().timeout(search.timeout.min(BRIEF)), question)
    };
    let doubt = match &comparison {
        Comparison::Same(_) => doubt_on_proof(grammars, &briefly),
        Comparison::Different(_) => doubt_on_difference(grammars, &briefly),
        Comparison::Unknown(_) => None,
    };
    doubt.map_or(comparison, |doubt| {
        let extent = Extent::stopped_by(doubt.message().into());
        Comparison::Unknown(Extent { doubt: Some(doubt), ..extent })
    })
}

type Briefly<'b> = &'b dyn Fn([&Grammar; 2]) -> Comparison;

fn other_readings(grammar: &Grammar, only_even: bool) -> Vec<OtherReading> {
    let others = grammar.other_readings(only_even).filter(|it| it.hint != Hint::ChooseLayout);
    others.take(MOST_OTHER_READINGS).collect()
}

fn explained(other: &OtherReading, side: Side, outcome: &str) -> Warning {
    let mut doubt = other.doubt.clone();
    doubt.message = format!("in the {side} grammar, {}; {outcome};", doubt.message);
    doubt.ending_with(other.hint.clone())
}

/// If one text alone were misread, it would hardly come out the same as the other. Both may be.
fn doubt_on_proof(grammars: [&Grammar; 2], briefly: Briefly<'_>) -> Option<Warning> {
    let warnings = grammars.iter().flat_map(|it| &it.definition.warnings);
    if let Some(mut code) =
        warnings.into_iter().find(|it| it.kind() == WarningKind::EmbeddedCode).cloned()
    {
        code.message += "; without that code the grammars are the same, but no proof covers code";
        return Some(code);
    }
    if let Some(empty) =
        grammars.iter().find(|it| it.definition.reading.has_guessed_signs && !it.has_sentence())
    {
        let message = "neither grammar has any sentence, so a sign was probably misread or a rule is missing;";
        let notation = empty.definition.reading.notation.clone()?;
        return Some(empty.doubt(message.into()).ending_with(Hint::KeepNotation(notation)));
    }
    let [lefts, rights] = grammars.map(|it| other_readings(it, false));
    for (side, others) in Side::BOTH.into_iter().zip([&lefts, &rights]) {
        if let Some(grave) = others.iter().find(|it| it.grammar.is_none()) {
            return Some(explained(grave, side, "they are the same only as they are read now"));
        }
    }
    let is_alike = |(a, b): &(&OtherReading, &OtherReading)| {
        a.hint == b.hint && (a.hint == Hint::ChooseStart || a.doubt.message == b.doubt.message)
    };
    let differ = |(a, b): &(&OtherReading, &OtherReading)| {
        let both = a.grammar.as_ref().zip(b.grammar.as_ref());
        let terminals = |it: &Grammar| sorted(it.terminals());
        // With other terminals, more has changed in one of them than that one guess.
        both.is_some_and(|(a, b)| {
            terminals(a) == terminals(b) && briefly([a, b]).difference().is_some()
        })
    };
    let (left, _) = lefts.iter().cartesian_product(&rights).filter(is_alike).find(differ)?;
    Some(explained(
        left,
        Side::Left,
        "they are the same as they are read now, but not the other way",
    ))
}

fn doubt_on_difference(grammars: [&Grammar; 2], briefly: Briefly<'_>) -> Option<Warning> {
    Side::BOTH.into_iter().find_map(|side| {
        let makes_same = |other: &&OtherReading| {
            let mut changed = grammars;
            other.grammar.as_ref().is_some_and(|it| {
                changed[side.index()] = it;
                matches!(briefly(changed), Comparison::Same(_))
            })
        };
        let others = other_readings(grammars[side.index()], false);
        let outcome = "they differ as they are read now, but are the same the other way";
        let explained = others.iter().find(makes_same).map(|other| explained(other, side, outcome));
        explained
            .or_else(|| stray_sign(grammars[side.index()], grammars[side.other().index()], side))
    })
}

/// A doubt about a sign that is a terminal of `grammar` alone, and so makes it differ for certain.
fn stray_sign(grammar: &Grammar, other: &Grammar, side: Side) -> Option<Warning> {
    let known: FxHashSet<char> =
        other.definition.words().flat_map(|it| Vec::from_iter(it.chars())).collect();
    let is_stray = |c: char| c.is_ascii_punctuation() && !known.contains(&c);
    let signs =
        Vec::from_iter(grammar.definition.words().filter(|word| word.chars().all(is_stray)));
    let is_about_one = |warning: &&Warning| {
        let text = warning.location.as_ref().map_or("", |it| &it.source.text[it.span.start..]);
        let line = text.lines().next().unwrap_or_default();
        warning.kind() == WarningKind::Doubtful && signs.iter().any(|it| line.contains(it.as_str()))
    };
    let doubts =
        grammar.definition.warnings.iter().filter(|_| grammar.definition.reading.has_guessed_signs);
    let mut doubt = doubts.into_iter().find(is_about_one)?.clone().without_hint();
    doubt.message =
        format!("in the {side} grammar, {}; as it is read now, they differ;", doubt.message);
    Some(doubt.ending_with(Hint::KeepNotation(grammar.definition.reading.notation.clone()?)))
}

/// In an exercise such as `S -> 0 S | 1 S | ε`, white space means nothing. But its rules may be
/// taken for a token, inside which none is allowed, where another answer's are not.
pub(crate) fn is_about_characters(grammars: [&Grammar; 2]) -> bool {
    let is_guessed = |it: &&Grammar| {
        !it.definition.has_chosen_spacing() && !it.has_token_layer() && !it.has_lexer()
    };
    // Without quotes, `ab` may well be two letters.
    let is_informal =
        grammars.iter().any(|it| matches!(it.notation(), Some(Notation::Textbook | Notation::Bnf)));
    let (mut letters, mut has_words): (Vec<char>, bool) = Default::default();
    for grammar in grammars {
        for part in grammar.rules().iter().flat_map(Rule::bodies).flat_map(Expr::walk) {
            match part {
                Expr::Name(name) if grammar.rule(name).is_some() => {}
                Expr::Literal(text) | Expr::Caseless(text) | Expr::Name(text) => {
                    letters.extend(text.chars().filter(|&c| is_word_char(c)));
                    has_words |= text.contains(char::is_whitespace)
                        || text.chars().count() > 1 && !is_informal;
                }
                Expr::Class(set) => letters.extend(set.chars().take(ALPHABET)),
                _ => {}
            }
        }
    }
    let is_one_token =
        |it: &&Grammar| it.tokens().iter().any(|rule| rule.name() == it.start().name());
    grammars.iter().all(is_guessed)
        && (is_informal || grammars.iter().all(|it| it.layout() == Layout::Skip))
        && !has_words
        && (letters.into_iter().unique().count() < ALPHABET || grammars.iter().any(is_one_token))
}

fn apart_from_spacing(grammars: [&Grammar; 2], search: &Search, question: Question) -> Comparison {
    if !is_about_characters(grammars) {
        return rounds::compare(grammars, search, question);
    }
    let clock = Clock::start(search);
    let exact = grammars.map(|it| it.clone().with_layout(Layout::Exact));
    let mut difference = match rounds::compare(exact.each_ref(), search, question) {
        Comparison::Different(difference) => difference,
        Comparison::Same(mut proof) => {
            proof.reason += "; white space is left aside";
            return Comparison::Same(proof);
        }
        unknown => return unknown,
    };
    // The grammars as they are may need spaces to accept the text.
    let respelled = |text: &str, side: Side| {
        let shows_it = |text: &String| {
            let [own, other] = [side, side.other()].map(|it| grammars[it.index()].count(text).ok());
            other.as_ref().is_some_and(|it| *it == Count::from(0) || question == Question::Counts)
                && own > other
        };
        [text.to_string(), text.chars().join(" ")].into_iter().find(shows_it)
    };
    difference
        .faults
        .retain_mut(|it| respelled(&it.witness, it.side).map(|text| it.witness = text).is_some());
    match respelled(&difference.witness, difference.accepted_by) {
        Some(witness) => Comparison::Different(Difference { witness, ..difference }),
        None => rounds::compare(grammars, &clock.rest_of(search), question),
    }
}
