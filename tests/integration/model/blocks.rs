//! `mdo!` blocks, whose steps are run as they are reached where the parser is predictive.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ambiparse::algebra::MonadPlus;
use ambiparse::prelude::*;
use ambiparse::{ErrorKind, Limits, ParserFamily, textbook};
use quickcheck::{Arbitrary, Gen};

use super::term::{ALPHABET, Term, Unary, is_chosen};
use super::{fast, plain};
use crate::support::{Skips, all_strings, below, check, on_small_stack};

/// Which of the forms in `block`, and the parsers of its steps.
#[derive(Clone, Debug)]
struct Case(usize, [Term; 3]);

impl Arbitrary for Case {
    fn arbitrary(g: &mut Gen) -> Case {
        let step = |g: &mut Gen| match below(g, 10) {
            0 => Term::arbitrary(g),
            1 => Term::Unary(Unary::OptionalAll, Box::new(Term::Item)),
            2 => Term::Munch('a'),
            3 => Term::Unary(Unary::Optional, Box::new(Term::Char('b'))),
            4 => Term::NoneOf('a'),
            5 => Term::Char('a'),
            _ => Term::Item,
        };
        Case(below(g, 6), [(); 3].map(|()| step(g)))
    }
}

/// The same block in any monad. For `textbook`, each step is a plain `bind`.
fn block<M: MonadPlus>(form: usize, [p, q, r]: [M::Of<String>; 3]) -> M::Of<String> {
    match form {
        0 => mdo! { use q, r; a <- p; b <- q; c <- r; pure(format!("{a},{b},{c}")) },
        1 => mdo! { use q, r; a <- p; q; r; pure(a) },
        2 => mdo! { use q; a <- p; b <- q; guard(is_chosen(&b)); let c = b + &a; pure(c) },
        3 => mdo! { use q, r; a <- p; b <- if is_chosen(&a) { q } else { r }; pure(a + &b) },
        4 => mdo! { use q, r; p; true <- M::map(q, |b: String| is_chosen(&b)); r },
        _ => {
            let inner = mdo! { use q, r; b <- q; c <- r; pure(c + &b) };
            mdo! { use inner, q; a <- p; b <- inner; q; pure(a + &b) }
        }
    }
}

#[test]
fn random_blocks_give_the_textbook_list() {
    static PARSED: AtomicUsize = AtomicUsize::new(0);
    static SKIPS: Skips = Skips::new();
    fn agrees(Case(form, terms): Case) {
        let parser = block::<ParserFamily>(form, terms.each_ref().map(|it| fast::build(it, &[])));
        let bounded = parser.with_limits(Limits::default().steps(3000).results(300));
        for input in all_strings(ALPHABET, 3).iter().chain(&["abab", "aabé"].map(String::from)) {
            let Some(_) = SKIPS.unless_too_large(bounded.try_parse(input)) else { break };
            let steps = terms.each_ref().map(|it| plain::build(it, &[], input.len()));
            let expected = block::<textbook::Family>(form, steps).parse(input);
            assert_eq!(parser.parse(input), expected, "on {input:?}");
            assert_eq!(parser.parse_first(input).as_ref(), expected.first(), "on {input:?}");
            let complete = parser.parse_complete(input);
            assert_eq!(complete, bounded.parse_complete(input), "on {input:?}");
            let expected = expected.into_iter().filter(|(_, rest)| rest.is_empty());
            let expected = Vec::from_iter(expected.map(|(value, _)| value));
            PARSED.fetch_add(expected.len().min(1), Relaxed);
            assert_eq!(complete.unwrap_or_default(), expected, "on {input:?}");
        }
    }
    check(300, agrees as fn(Case));
    SKIPS.assert_few();
    assert!(PARSED.load(Relaxed) > 1000, "{PARSED:?}");
}

#[test]
fn a_step_is_evaluated_each_time_it_is_reached() {
    let counter = Rc::new(Cell::new(0));
    let numbered = mdo! { use counter; letter(); n <- pure(counter.replace(counter.get() + 1)); char(';'); pure(n) };
    assert_eq!(numbered.many().parse_unique(&"a;".repeat(40)), Ok(Vec::from_iter(0..40)));
}

#[test]
fn a_step_may_leave_its_block_early() {
    let halved = mdo! { n <- Some(6); let half = (n % 2 == 0).then_some(n / 2)?; m <- Some(1); pure(half + m) };
    assert_eq!(halved, Some(4));
    let short = mdo! {
        a <- item();
        b <- item();
        let c = if a == b { return digit() } else { b };
        item();
        pure(c)
    };
    assert_eq!(["aa1", "ab1"].map(|input| short.parse_unique(input)), [Ok('1'), Ok('b')]);
}

#[test]
fn a_block_is_one_level_of_the_depth_limit() {
    fn nested() -> Parser<usize> {
        mdo! { char('('); space(); n <- nested(); char(')'); pure(n + 1) }.or_value(0)
    }
    let parse = |depth: usize| {
        let input = "(".repeat(depth) + &")".repeat(depth);
        nested().with_limits(Limits::default().depth(9)).parse_unique(&input)
    };
    assert_eq!((parse(9), parse(10).unwrap_err().kind()), (Ok(9), ErrorKind::DepthLimit));
}

#[test]
fn lists_and_chains_that_a_long_fold_has_nested_run_on_a_small_stack() {
    on_small_stack(|| {
        let layers: [fn(Parser<u64>) -> Parser<u64>; 2] = [
            |p| p.sep_by(char(',')).map(|all| all.iter().sum()),
            |p| p.chainl1(char(',').to(u64::wrapping_add)),
        ];
        for layer in layers {
            let parser = (0..5000).fold(natural(), |inner, _| layer(inner));
            assert_eq!(parser.parse_first("1,2"), Some((3, "")));
        }
    });
}
