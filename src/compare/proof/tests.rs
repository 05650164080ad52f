//! Each method alone, against the strings of random grammars. In a comparison the search comes first,
//! and would hide a proof of something false.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::network::Network;
use super::outline::outline;
use super::summaries::Inclusion;
use super::{Outcome, bounded, counter, include};
use crate::ambiguity::Search;
use crate::ambiguity::model::weighted::WeightedCfg;
use crate::ambiguity::search::clock::Clock;
use crate::grammar::RuleId;
use crate::grammar::analysis::cfg::{Cfg, CfgProduction, Symbol};

const WORK: usize = 100_000;
const LONGEST: usize = 7;

/// The terminals are 0 and 1, and the start is 2.
fn random_pair(random: &mut Rng) -> [WeightedCfg; 2] {
    let rules = random.usize(1..3);
    let mut production = |left: Symbol, symbols: usize| CfgProduction {
        left,
        right: (0..random.usize(1..4)).map(|_| random.usize(..symbols)).collect(),
        rule: RuleId(0),
    };
    let mut first = Vec::from_iter((2..2 + rules).map(|it| production(it, 2)));
    first.extend([2, 1 + rules].map(|it| production(it, 2 + rules)));
    let mut second = first.clone();
    let mut added = production(2, 2 + rules);
    // Half of the time it follows from two others, and adds no string.
    let (outer, inner) = (&first[rules + random.usize(..2)], &first[random.usize(..first.len())]);
    if let Some(at) = outer.right.iter().position(|&it| it == inner.left).filter(|_| random.bool())
    {
        let right = [&outer.right[..at], &inner.right, &outer.right[at + 1..]].concat();
        added = CfgProduction { right: right.into(), ..outer.clone() };
    }
    second.push(added);
    [first, second].map(|it| WeightedCfg::new(vec![1, 1], it, 2))
}

fn strings(cfg: &Cfg) -> BTreeSet<Vec<Symbol>> {
    let mut sets = vec![BTreeSet::new(); cfg.symbol_count()];
    (sets[0], sets[1]) = (BTreeSet::from([vec![0]]), BTreeSet::from([vec![1]]));
    loop {
        let before = sets.clone();
        for production in cfg.productions() {
            let made = production.right.iter().fold(BTreeSet::from([vec![]]), |heads, &part| {
                let pairs = itertools::iproduct!(&heads, &before[part]);
                pairs
                    .filter(|(a, b)| a.len() + b.len() <= LONGEST)
                    .map(|(a, b)| [&a[..], b].concat())
                    .collect()
            });
            sets[production.left].extend(made);
        }
        if sets == before {
            return sets.swap_remove(2);
        }
    }
}

fn network(cfg: &WeightedCfg, is_mirrored: bool, clock: &Clock) -> Option<Network> {
    Network::new(cfg, 2, &|_| None, is_mirrored, &mut clock.meter(WORK))
}

fn random_pairs() -> impl Iterator<Item = [WeightedCfg; 2]> {
    (0..300).map(|seed| random_pair(&mut Rng::with_seed(seed)))
}

#[test]
fn a_summary_proves_or_refutes_only_what_is_so() {
    let (mut proved, mut refuted) = (0, 0);
    for pair in random_pairs() {
        let clock = Clock::start(&Search::default());
        let [large, small] =
            pair.each_ref().map(|cfg| [false, true].map(|it| network(cfg, it, &clock)));
        let [in_large, in_small] = pair.each_ref().map(|it| strings(it));
        match include(&small, &large, &clock, WORK) {
            Inclusion::Holds => {
                assert_eq!(in_small, in_large, "{:?}", pair[1].productions());
                proved += 1;
            }
            Inclusion::FailsOn(string) if string.len() <= LONGEST => {
                assert!(in_small.contains(&string) && !in_large.contains(&string), "{string:?}");
                refuted += 1;
            }
            _ => {}
        }
    }
    assert!(proved > 50 && refuted > 50, "{proved} proved, {refuted} refuted");
}

#[test]
fn counting_runs_proves_or_refutes_only_what_is_so() {
    let (mut proved, mut refuted) = (0, 0);
    for pair in random_pairs() {
        let clock = Clock::start(&Search::default());
        let [a, b] = pair.each_ref().map(|cfg| network(cfg, false, &clock).unwrap());
        let sets = pair.each_ref().map(|it| strings(it));
        match bounded::decide([&a, &b], &mut clock.meter(10 * WORK)) {
            Some(Outcome::Proved(_)) => {
                assert_eq!(sets[0], sets[1], "{:?}", pair[1].productions());
                proved += 1;
            }
            Some(Outcome::Refuted(side, string)) if string.len() <= LONGEST => {
                assert_eq!(
                    [side, side.other()].map(|it| sets[it.index()].contains(&string)),
                    [true, false]
                );
                refuted += 1;
            }
            _ => {}
        }
    }
    assert!(proved > 20 && refuted > 20, "{proved} proved, {refuted} refuted");
}

#[test]
fn a_network_has_the_strings_of_its_grammar_and_a_counter_loses_none() {
    let mut enclosed = 0;
    for [_, cfg] in random_pairs() {
        let clock = Clock::start(&Search::default());
        let (own, expected) = (network(&cfg, false, &clock).unwrap(), strings(&cfg));
        assert_eq!(strings(&own.to_cfg(2)), expected);
        let Some(outline) = outline(&[&own], &mut clock.meter(WORK)) else { continue };
        for weights in counter::candidates(&own) {
            if let Some(wider) = counter::enclose(&own, &outline, &weights, &mut clock.meter(WORK))
            {
                assert!(
                    expected.is_subset(&strings(&wider.to_cfg(2))),
                    "{weights:?} {:?}",
                    cfg.productions()
                );
                enclosed += 1;
            }
        }
    }
    assert!(enclosed > 100, "{enclosed}");
}
