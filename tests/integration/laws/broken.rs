//! Every law rejects an instance that was broken on purpose, and is not its twin in disguise.

use std::cell::Cell;

use ambiparse::algebra::{Applicative, Functor, Instance, Monad, MonadPlus, MonadZero, Value};
use ambiparse::laws::Law::*;
use ambiparse::laws::{Equality, Law, Report, Subject, Verdict};

use self::Bug::*;
use super::checker;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Bug {
    Lawful,
    MapReverses,
    PureTwice,
    KeepsFirstCost,
    KeepsLastCost,
    CostsCancel,
    Map2Backwards,
    ApAndMap2Backwards,
    BindComplainsOfNothing,
    BindKeepsComplaints,
    PlusNeedsLeft,
    PlusNeedsRight,
    PlusInterleaves,
    PlusKeepsEarliest,
    PlusKeepsLatest,
    PlusCancels,
}

thread_local!(static BUG: Cell<Bug> = const { Cell::new(Lawful) });

/// Results, each with a cost. `None` is a complaint, which only two of the bugs make.
#[derive(Clone)]
struct Priced<T>(Vec<(Option<T>, u8)>);

struct Family;

impl<T: Value> Instance for Priced<T> {
    type Value = T;
    type Family = Family;
}

fn total(first: u8, second: u8) -> u8 {
    match BUG.get() {
        KeepsFirstCost => first,
        KeepsLastCost => second,
        CostsCancel => first.abs_diff(second),
        _ => first.wrapping_add(second),
    }
}

fn then<A, B>(m: Priced<A>, f: impl Fn(A) -> Priced<B>) -> Priced<B> {
    let results = m.0.into_iter().flat_map(|(value, first)| match value {
        Some(value) => f(value).0.into_iter().map(|(b, cost)| (b, total(first, cost))).collect(),
        None => vec![(None, first)],
    });
    Priced(results.collect())
}

fn each<A, B>(m: Priced<A>, f: impl Fn(A) -> B) -> Priced<B> {
    Priced(m.0.into_iter().map(|(value, cost)| (value.map(&f), cost)).collect())
}

fn pair<A: Value, B: Value>(a: Priced<A>, b: Priced<B>, backwards: bool) -> Priced<(A, B)> {
    if backwards {
        then(b, |b| each(a.clone(), |a| (a, b.clone())))
    } else {
        then(a, |a| each(b.clone(), |b| (a.clone(), b)))
    }
}

impl Functor for Family {
    type Of<T: Value> = Priced<T>;

    fn map<A: Value, B: Value>(mut m: Priced<A>, f: impl Fn(A) -> B + 'static) -> Priced<B> {
        if BUG.get() == MapReverses {
            m.0.reverse();
        }
        each(m, f)
    }
}

impl Applicative for Family {
    fn pure<A: Value>(value: A) -> Priced<A> {
        Priced(vec![(Some(value), 0); if BUG.get() == PureTwice { 2 } else { 1 }])
    }

    fn map2<A: Value, B: Value, C: Value>(
        a: Priced<A>,
        b: Priced<B>,
        f: impl Fn(A, B) -> C + 'static,
    ) -> Priced<C> {
        each(pair(a, b, matches!(BUG.get(), Map2Backwards | ApAndMap2Backwards)), |(a, b)| f(a, b))
    }

    fn ap<A: Value, B: Value, F: Value + Fn(A) -> B>(f: Priced<F>, a: Priced<A>) -> Priced<B> {
        each(pair(f, a, BUG.get() == ApAndMap2Backwards), |(f, a)| f(a))
    }
}

impl Monad for Family {
    fn bind<A: Value, B: Value>(m: Priced<A>, f: impl Fn(A) -> Priced<B> + 'static) -> Priced<B> {
        if BUG.get() == BindComplainsOfNothing && m.0.is_empty() {
            return Priced(vec![(None, 0)]);
        }
        then(m, f)
    }
}

impl MonadZero for Family {
    fn zero<A: Value>() -> Priced<A> {
        Priced(Vec::new())
    }
}

impl MonadPlus for Family {
    fn plus<A: Value>(Priced(a): Priced<A>, Priced(b): Priced<A>) -> Priced<A> {
        Priced(match BUG.get() {
            PlusNeedsLeft if a.is_empty() => a,
            PlusNeedsRight if b.is_empty() => b,
            PlusKeepsEarliest if !a.is_empty() => a,
            PlusKeepsLatest if !b.is_empty() => b,
            PlusCancels if a.len() == b.len() => Vec::new(),
            PlusInterleaves => itertools::interleave(a, b).collect(),
            _ => [a, b].concat(),
        })
    }
}

fn subject() -> Subject<Priced<u8>> {
    let result = |(value, cost): (u8, u8)| {
        let complains = BUG.get() == BindKeepsComplaints && value % 2 == 1;
        ((!complains).then_some(value), cost)
    };
    Subject::new(
        move |results: Vec<(u8, u8)>| Priced(results.into_iter().map(result).collect()),
        |priced, ()| priced.0.clone(),
    )
}

fn required(bug: Bug, laws: &[Law]) -> Report {
    BUG.set(bug);
    checker().only(laws).monad_plus(&subject())
}

/// Lists have three of the optional laws as sets, so here it is the bug that breaks them.
fn optional(bug: Bug, laws: &[Law]) -> Report {
    BUG.set(bug);
    checker().only(laws).equality(Equality::UpToOrderAndDuplicates).choice(
        &subject(),
        "+",
        Family::plus,
    )
}

/// A bug, laws that must reject it, and similar laws that must not.
type Row = (Bug, &'static [Law], &'static [Law]);

const REQUIRED: &[Row] = &[
    (MapReverses, &[FunctorIdentity, FunctorComposition, MapAgreesWithAp], &[Homomorphism]),
    (PureTwice, &[Homomorphism], &[FunctorIdentity, MonadAssociativity]),
    (
        KeepsFirstCost,
        &[ApplicativeIdentity, MonadLeftIdentity, KleisliLeftIdentity],
        &[MonadRightIdentity, KleisliRightIdentity],
    ),
    (
        KeepsLastCost,
        &[Interchange, MonadRightIdentity, KleisliRightIdentity],
        &[ApplicativeIdentity, MonadLeftIdentity, KleisliLeftIdentity],
    ),
    (
        CostsCancel,
        &[ApplicativeComposition, MonadAssociativity, KleisliAssociativity],
        &[MonadLeftIdentity, MonadRightIdentity, ApAgreesWithBind],
    ),
    (Map2Backwards, &[Map2AgreesWithAp], &[ApAgreesWithBind]),
    (ApAndMap2Backwards, &[ApAgreesWithBind], &[Map2AgreesWithAp, ApplicativeComposition]),
    (BindComplainsOfNothing, &[LeftZero], &[MonadLeftIdentity]),
    (BindKeepsComplaints, &[RightZero], &[LeftZero]),
    (PlusNeedsLeft, &[ChoiceLeftIdentity], &[ChoiceRightIdentity]),
    (PlusNeedsRight, &[ChoiceRightIdentity], &[ChoiceLeftIdentity]),
    (PlusInterleaves, &[ChoiceAssociativity], &[ChoiceLeftIdentity, ChoiceRightIdentity]),
    (PlusKeepsEarliest, &[LeftDistribution], &[ChoiceAssociativity]),
];

const OPTIONAL: &[Row] = &[
    (Lawful, &[LeftCatch], &[RightDistribution, Commutativity, Idempotence]),
    (PlusKeepsEarliest, &[RightDistribution, Commutativity], &[LeftCatch, Idempotence]),
    (PlusKeepsLatest, &[LeftCatch], &[Idempotence]),
    (PlusCancels, &[Idempotence], &[Commutativity]),
];

fn check_rows(rows: &[Row], check: fn(Bug, &[Law]) -> Report) {
    for &(bug, rejecting, accepting) in rows {
        let report = check(bug, &[rejecting, accepting].concat());
        for (laws, verdict) in [(rejecting, Verdict::Fails), (accepting, Verdict::Holds)] {
            for &law in laws {
                assert_eq!(report[law].verdict, verdict, "{bug:?}: {}", report[law]);
            }
        }
    }
}

#[test]
fn without_a_bug_the_instance_is_lawful() {
    required(Lawful, Law::ALL).assert();
}

#[test]
fn each_required_law_rejects_its_own_bug() {
    check_rows(REQUIRED, required);
}

#[test]
fn each_optional_law_rejects_its_own_bug() {
    check_rows(OPTIONAL, optional);
}

#[test]
fn no_law_is_without_a_bug_to_reject() {
    for law in Law::ALL {
        let mut bugs = REQUIRED.iter().chain(OPTIONAL).filter(|row| row.0 != Lawful);
        assert!(bugs.any(|row| row.1.contains(law)), "{law}");
    }
}
