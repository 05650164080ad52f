//! Every law, for each of our four monads. Laws that must fail are asserted to.

use ambiparse::algebra::{Instance, MonadPlus};
use ambiparse::laws::Law::*;
use ambiparse::laws::{Checker, Equality, Law, Report, Subject, Verdict};

use super::{checker, option, vec};

/// The laws that fail. All the others must hold.
#[track_caller]
fn failures(report: &Report) -> Vec<Law> {
    let faults = report.outcomes().iter().filter(|outcome| !outcome.holds());
    faults
        .inspect(|outcome| assert_eq!(outcome.verdict, Verdict::Fails, "{outcome}"))
        .map(|outcome| outcome.law.unwrap())
        .collect()
}

/// A `plus` that appends lists has every law but four, and gains three under weaker equalities.
fn has_the_laws_of_lists<X: Instance<Family: MonadPlus>>(subject: &Subject<X>) -> Report {
    let optional = [RightDistribution, LeftCatch, Commutativity, Idempotence];
    let plus = |checker: Checker| {
        checker.only(&optional).choice(subject, "+", X::Family::plus::<X::Value>)
    };
    let (required, as_lists) = (checker().monad_plus(subject), plus(checker()));
    required.assert();
    assert_eq!(failures(&as_lists), optional);
    let checked = required.outcomes().iter().chain(as_lists.outcomes());
    assert_eq!(Vec::from_iter(checked.flat_map(|outcome| outcome.law)), Law::ALL);

    let weaker = |equality| failures(&plus(checker().equality(equality)));
    assert_eq!(weaker(Equality::UpToOrder), [LeftCatch, Idempotence]);
    assert_eq!(weaker(Equality::UpToOrderAndDuplicates), [LeftCatch]);
    required
}

fn mostly_has_results(report: &Report) {
    let coverage = report.coverage();
    assert!(coverage.non_empty * 2 > coverage.cases, "{coverage}");
    assert!(coverage.ambiguous * 4 > coverage.cases, "{coverage}");
}

#[test]
fn parser_is_a_monad_plus() {
    mostly_has_results(&has_the_laws_of_lists(&Subject::parser()));
}

#[test]
fn textbook_is_a_monad_plus() {
    mostly_has_results(&has_the_laws_of_lists(&Subject::textbook()));
}

#[test]
fn vec_is_a_monad_plus() {
    mostly_has_results(&has_the_laws_of_lists(&vec()));
}

#[test]
fn option_has_left_catch_in_place_of_left_distribution() {
    assert_eq!(failures(&checker().monad_plus(&option())), [LeftDistribution]);
    let report = checker().choice(&option(), "+", ambiparse::algebra::OptionFamily::plus);
    assert_eq!(failures(&report), [LeftDistribution, Commutativity]);
    report[LeftCatch].assert();
    checker().without(&[LeftDistribution]).monad_plus(&option()).assert();
}

#[test]
fn first_choice_loses_most_laws_and_regains_four_without_ambiguity() {
    let both = |checker: Checker| {
        let fast = failures(&checker.choice(&Subject::parser(), "|", |p, q| p | q));
        assert_eq!(fast, failures(&checker.choice(&Subject::textbook(), "|", |p, q| p | q)));
        fast
    };
    let lost = [
        ChoiceLeftIdentity,
        ChoiceRightIdentity,
        LeftDistribution,
        RightDistribution,
        Commutativity,
        Idempotence,
    ];
    assert_eq!(both(checker()), lost);
    assert_eq!(both(checker().unambiguous()), [LeftDistribution, Commutativity]);
}

#[test]
fn or_else_neither_distributes_nor_commutes() {
    let lost = [LeftDistribution, RightDistribution, Commutativity];
    let fast = checker().choice(&Subject::parser(), "or_else", |p, q| p.or_else(q));
    let plain = checker().choice(&Subject::textbook(), "or_else", |p, q| p.or_else(q));
    assert_eq!((failures(&fast), failures(&plain)), (lost.to_vec(), lost.to_vec()));
}
