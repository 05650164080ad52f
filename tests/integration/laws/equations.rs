//! Users' equations, and the checker's settings.

use std::cell::RefCell;
use std::collections::BTreeSet;

use ambiparse::Limits;
use ambiparse::laws::{Checker, Equality, Law, Outcome, Subject, Verdict};
use ambiparse::prelude::*;

use super::{checker, expect, option, sources, vec};
use crate::support::all_strings;

fn many_is_many1_or_nothing(
    checker: Checker,
    operand: fn(Parser<char>) -> Parser<char>,
) -> Outcome {
    checker.equation("p.many() = p.many1() | pure(vec![])", |any| {
        let p = operand(any.action("p"));
        (p.many(), p.many1() | pure(vec![]))
    })
}

#[test]
fn many_is_many1_or_nothing_only_if_the_item_consumes() {
    let outcome = many_is_many1_or_nothing(checker(), |p| p);
    let found = expect(Verdict::Fails, &outcome);
    assert_eq!((sources(found), &*found.input), (vec!["pure('a')"], r#""""#));
    assert_eq!((&*found.left, &*found.right), (r#"[([], "")]"#, r#"[(['a'], "")]"#));
    many_is_many1_or_nothing(checker(), |p| item() >> p).assert();
}

#[test]
fn an_equation_ranges_over_any_number_of_operands() {
    let outcome = checker().cases(50).equation("map2 is two binds", |any| {
        let (p, q, f) = (any.action("p"), any.action("q"), any.continuation("f"));
        let (j, u) = (any.function("j"), any.operator("u"));
        let left = p.map(j.clone()).map2(q.clone(), u.clone()).bind(f.clone());
        (left, mdo! { use p, q, f, j, u; a <- p; b <- q; f(u(j(a), b)) })
    });
    outcome.assert();
}

#[test]
fn continuations_depend_on_their_argument() {
    let outcome = checker().equation("f('a') = f('b')", |any| {
        (any.continuation("f")('a'), any.continuation("f")('b'))
    });
    assert_eq!(sources(expect(Verdict::Fails, &outcome)), ["|a: char| pure(a)"]);
    let outcome = checker().equation_in(&vec(), "f(0) = f(1)", |any| {
        (any.continuation("f")(0), any.continuation("f")(1))
    });
    assert!(sources(expect(Verdict::Fails, &outcome))[0].ends_with("[a as usize % 2])"));
}

#[test]
fn the_smallest_counterexample_does_not_depend_on_the_seed() {
    for seed in 0..3 {
        let outcome = checker().seed(seed).equation("right distribution", |any| {
            let (p, f, g) = (any.action("p"), any.continuation("f"), any.continuation("g"));
            let right = p.bind(f.clone()) + p.bind(g.clone());
            (p.bind(move |a| f(a) + g(a)), right)
        });
        // The order shows only if `p` has two results, and `f` and `g` differ.
        let smallest = ["pure('a') + pure('a')", "|_: char| pure('a')", "|_: char| pure('b')"];
        assert_eq!(sources(expect(Verdict::Fails, &outcome)), smallest);
    }
}

#[test]
fn a_seed_repeats_its_run_and_another_does_not() {
    let run = |seed| checker().seed(seed).cases(5).monad(&Subject::parser());
    assert_eq!(run(5), run(5));
    assert_ne!(run(5).coverage(), run(6).coverage());
    assert_eq!(run(5)[Law::Interchange].seed, 5);
}

#[test]
fn inputs_are_all_short_strings_some_long_ones_and_the_given_ones() {
    thread_local!(static SEEN: RefCell<BTreeSet<String>> = RefCell::default());
    let spy = munch(|_| true).map(|text| SEEN.with_borrow_mut(|seen| seen.insert(text))).map(drop);
    let checker = checker().alphabet("xé").longest(11).inputs(["given"]);
    checker.equation("spy = spy", |_| (spy.clone(), spy.clone())).assert();
    let seen = SEEN.take();
    assert!(all_strings("xé", 3).iter().all(|input| seen.contains(input)));
    assert!(seen.contains("given"));
    assert_eq!(seen.iter().map(|input| input.chars().count()).max(), Some(11));
}

#[test]
fn coverage_counts_cases_with_one_result_and_with_several() {
    // Over one letter the inputs are "", "a" and "aa", and four random ones that are "aa" too.
    let p = item() + (item() >> item());
    let outcome =
        checker().alphabet("a").longest(2).cases(1).equation("", |_| (p.clone(), p.clone()));
    let coverage = outcome.coverage;
    assert_eq!((coverage.cases, coverage.non_empty, coverage.ambiguous), (7, 6, 5));
    assert_eq!(coverage.to_string(), "7 cases, 85.7% non-empty, 71.4% ambiguous");
}

#[test]
fn unambiguous_operands_have_at_most_one_result() {
    let outcome = checker().unambiguous().equation("p.bind(f) has one result", |any| {
        let both = any.action("p").bind(any.continuation("f"));
        (both.first(), both)
    });
    outcome.assert();
    assert_eq!(outcome.coverage.ambiguous, 0);
}

#[test]
fn a_run_without_results_is_vacuous_unless_that_is_allowed() {
    let annihilates = |checker: Checker| {
        checker.equation("p >> zero() = zero()", |any| (any.action("p") >> zero::<u8>(), zero()))
    };
    assert_eq!(annihilates(checker()).verdict, Verdict::Vacuous);
    annihilates(checker().allow_vacuous()).assert();
    assert_eq!(annihilates(checker().allow_vacuous().cases(0)).verdict, Verdict::Vacuous);

    let nothing = Subject::new(|(): ()| None::<u8>, |option, ()| *option);
    let report = checker().monad_zero(&nothing);
    for law in [Law::FunctorIdentity, Law::MonadAssociativity, Law::LeftZero, Law::RightZero] {
        assert_eq!(report[law].verdict, Verdict::Vacuous, "{law}");
    }
}

#[test]
fn each_equality_ignores_what_it_says_and_no_more() {
    let long = Vec::from_iter(0..100);
    let reversed = Vec::from_iter((0..100).rev());
    let pairs: [(&[u8], &[u8], [bool; 3]); 8] = [
        (&[1, 2], &[1, 2], [true, true, true]),
        (&[1, 2], &[2, 1], [false, true, true]),
        (&[1, 1, 2], &[1, 2, 2], [false, false, true]),
        (&[1, 2, 1], &[2, 1], [false, false, true]),
        (&[1], &[1, 2], [false, false, false]),
        (&[1, 2], &[1], [false, false, false]),
        (&long, &reversed, [false, true, true]),
        (&long[1..], &reversed[1..], [false, false, false]),
    ];
    for (left, right, expected) in pairs {
        let all = [Equality::AsLists, Equality::UpToOrder, Equality::UpToOrderAndDuplicates];
        let found = all.map(|equality| {
            let checker = checker().cases(1).equality(equality);
            checker.equation_in(&vec(), "", |_| (left.to_vec(), right.to_vec())).holds()
        });
        assert_eq!(found, expected, "{left:?} and {right:?}");
    }
}

#[test]
fn a_limit_or_a_panic_leaves_the_question_open_and_names_the_case() {
    let few = checker().limits(Limits::default().results(1));
    let outcome = few.equation("p = p", |any| (any.action("p"), any.action("p")));
    assert!(expect(Verdict::Undecided, &outcome).left.contains("result limit of 1"));

    let outcome = checker().equation_in(&option(), "", |any| {
        let p = any.action("p");
        (Some(p.expect("a value")), p)
    });
    let found = expect(Verdict::Undecided, &outcome);
    assert_eq!((sources(found), &*found.left), (vec!["make(None)"], "panicked: a value"));
}

#[test]
fn a_name_that_could_not_be_printed_as_rust_is_refused() {
    for name in ["", "p q", "fn", "item", "p = 1; let q"] {
        let outcome = checker().equation("", |any| (any.action(name), any.action(name)));
        assert!(expect(Verdict::Undecided, &outcome).left.contains("can't name an operand"));
    }
    let outcome = checker().equation("", |any| (any.action("p"), pure(any.value("p"))));
    assert!(expect(Verdict::Undecided, &outcome).left.contains("two sorts of operand"));
}

#[test]
#[should_panic(expected = "the alphabet is empty")]
fn an_empty_alphabet_is_refused() {
    let _ = checker().alphabet("");
}

#[test]
#[should_panic(expected = "left catch is not in this report")]
fn a_law_that_was_not_checked_has_no_outcome() {
    let _ = &checker().functor(&vec())[Law::LeftCatch];
}

#[test]
#[should_panic(expected = "no law was checked")]
fn a_report_of_no_laws_does_not_pass() {
    let report = checker().only(&[Law::LeftCatch]).functor(&vec());
    assert!(!report.holds());
    report.assert();
}

#[test]
fn the_operands_of_a_users_monad_shrink_to_the_least_values() {
    let report = checker().only(&[Law::LeftDistribution]).monad_plus(&option());
    let mut actions = sources(expect(Verdict::Fails, &report[Law::LeftDistribution]))[..2].to_vec();
    actions.sort();
    // Telling the two values apart may take a table of three or four entries.
    assert!(actions.iter().all(|action| ("make(Some(0))"..="make(Some(3))").contains(action)));
    assert_eq!(actions.concat().len(), 2 * "make(Some(0))".len(), "{actions:?}");
}
