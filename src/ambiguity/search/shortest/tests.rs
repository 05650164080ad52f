//! The search against counting the derivations of every short text.

use std::collections::BTreeMap;

use fastrand::Rng;
use itertools::iproduct;

use super::ShortestSearch;
use crate::ambiguity::model::weighted::WeightedCfg;
use crate::grammar::RuleId;
use crate::grammar::analysis::cfg::{CfgProduction, Symbol};

const LONGEST: usize = 7;

/// Texts, each with its number of derivations: 1, or 2 for any more.
type Texts = BTreeMap<Vec<Symbol>, usize>;

/// The sentences up to [`LONGEST`]. The counts grow until none changes, so cycles do no harm.
fn sentences(cfg: &WeightedCfg) -> Texts {
    let mut table: Vec<Texts> = vec![Texts::new(); cfg.symbol_count()];
    loop {
        let texts_of = |symbol: Symbol| {
            let mut texts = Texts::from_iter(cfg.is_terminal(symbol).then(|| (vec![symbol], 1)));
            for right in cfg.alternatives(symbol) {
                let mut heads = vec![(Vec::new(), 1)];
                for &part in right {
                    heads = iproduct!(&heads, &table[part])
                        .filter(|((head, _), (tail, _))| head.len() + tail.len() <= LONGEST)
                        .map(|((head, m), (tail, n))| ([&head[..], tail].concat(), m * n))
                        .collect();
                }
                for (text, count) in heads.into_iter().filter(|it| cfg.length(&it.0) <= LONGEST) {
                    let total = texts.entry(text).or_default();
                    *total = (*total + count).min(2);
                }
            }
            texts
        };
        let next = Vec::from_iter((0..cfg.symbol_count()).map(texts_of));
        if next == table {
            return table.swap_remove(cfg.start());
        }
        table = next;
    }
}

fn random_cfg(random: &mut Rng) -> WeightedCfg {
    let (weights, count) = (vec![1, 1, random.usize(1..3)], random.usize(5..9));
    let production = |index: usize| CfgProduction {
        left: 3 + index % 3,
        right: (0..random.usize(1..4)).map(|_| random.usize(..6)).collect(),
        rule: RuleId(0),
    };
    WeightedCfg::new(weights, (0..count).map(production).collect(), 3)
}

#[test]
fn the_first_sentence_is_ambiguous_and_no_shorter_one_is() {
    let setting = |name, default| std::env::var(name).map_or(default, |it| it.parse().unwrap());
    let (seed, cases): (u64, u64) =
        (setting("AMBIPARSE_SEED", 0), 1000 * setting("AMBIPARSE_SCALE", 1));
    let (mut ambiguous, mut after_others) = (0, 0);
    for case in 0..cases {
        let cfg = random_cfg(&mut Rng::with_seed(seed << 32 | case));
        if cfg.productions().is_empty() {
            continue;
        }
        let sentences = sentences(&cfg);
        let twice = sentences.iter().filter(|(_, count)| **count > 1);
        let shortest = twice.map(|(text, _)| cfg.length(text)).min();

        let mut search = ShortestSearch::new(&cfg, &|_| true).unwrap();
        let mut found = None;
        while search.queue.peek().is_some_and(|next| next.0.0 <= LONGEST) {
            found = search.step();
        }
        assert_eq!(found.as_ref().map(|it| cfg.length(it)), shortest, "{:?}", cfg.productions());
        if let Some(found) = found {
            assert_eq!(sentences.get(&found), Some(&2), "{:?}", cfg.productions());
            ambiguous += 1;
            after_others += u64::from(cfg.length(&found) > cfg.shortest_length(cfg.start()));
        }
    }
    assert!(ambiguous > cases / 5 && after_others > cases / 10, "{ambiguous}, {after_others}");
}
