//! Compares large grammars one rule at a time.
//!
//! Rules of one name are taken to be equal, and each is compared with the other such rules read as
//! letters. If all agree, so do the grammars, by induction on the size of a derivation. A rule that
//! does not agree stops being a letter, and is compared as a part of those that use it.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::network::Network;
use super::{Outcome, by_networks};
use crate::ambiguity::search::clock::Clock;
use crate::compare::pair::Pair;
use crate::compare::verdict::Side;
use crate::grammar::analysis::cfg::Symbol;
use crate::grammar::compile::normal::{Mark, SymbolId};
use crate::support::graph::closure;

/// So many rules may turn out to differ.
const MOST_GIVEN_UP: usize = 40;

/// The symbol of each rule in a model. Of several copies it takes the first, as any guess will do.
fn symbols<'p>(pair: &Pair<'p>, side: Side) -> BTreeMap<&'p str, Symbol> {
    let (grammar, cfg) = (pair.grammars[side.index()], pair.cfg(side));
    let mut symbols: BTreeMap<&str, Symbol> = BTreeMap::new();
    for production in &grammar.normal().productions {
        let SymbolId(number) = production.left;
        let symbol = cfg.terminal_count() + number as usize;
        if let Mark::Rule { rule, .. } = production.mark
            && symbol < cfg.symbol_count()
            && !cfg.productions_of(symbol).is_empty()
        {
            symbols.entry(grammar[rule].name()).or_insert(symbol);
        }
    }
    symbols
}

pub(super) fn prove(pair: &Pair<'_>, clock: &Clock, work: usize) -> Option<Outcome> {
    let cfgs = Side::BOTH.map(|side| pair.cfg(side));
    let [left, right] = Side::BOTH.map(|side| symbols(pair, side));
    let mut rules: Vec<[Symbol; 2]> =
        left.iter().filter_map(|(name, &a)| Some([a, *right.get(name)?])).collect();
    // Each root that has been proved, with the letters that it had then.
    let mut proved: FxHashSet<([Symbol; 2], Vec<[Symbol; 2]>)> = FxHashSet::default();
    for _ in 0..MOST_GIVEN_UP {
        let letters: [FxHashMap<Symbol, usize>; 2] = [0, 1]
            .map(|side| rules.iter().enumerate().map(|(index, it)| (it[side], index)).collect());
        let used_by = |root: [Symbol; 2]| {
            let used = [0, 1].into_iter().flat_map(|side| {
                let is_open = |it: &Symbol| *it == root[side] || !letters[side].contains_key(it);
                let parts = |it: Symbol| {
                    cfgs[side].alternatives(it).flatten().copied().filter(move |_| is_open(&it))
                };
                Vec::from_iter(
                    closure([root[side]], parts).iter().filter_map(|it| letters[side].get(it)),
                )
            });
            let used: std::collections::BTreeSet<&usize> = used.collect();
            Vec::from_iter(used.into_iter().map(|&index| rules[index]))
        };
        let mut agrees = |root: &[Symbol; 2]| {
            let key = (*root, used_by(*root));
            let network = |side: usize, is_mirrored: bool| {
                let opaque =
                    |it: Symbol| Some(cfgs[side].terminal_count() + letters[side].get(&it)?);
                Network::new(cfgs[side], root[side], &opaque, is_mirrored, &mut clock.meter(work))
            };
            let is_proved = proved.contains(&key) || {
                let networks = [0, 1].map(|side| [false, true].map(|it| network(side, it)));
                matches!(
                    by_networks(&networks, &mut [false; 2], clock, work / 8),
                    Outcome::Proved(_)
                )
            };
            proved.extend(is_proved.then_some(key));
            is_proved
        };
        let starts = cfgs.map(|it| it.start());
        let mut roots = Vec::from_iter(closure([starts], used_by));
        roots.sort_unstable();
        roots.retain(|it| clock.is_late() || !agrees(it));
        if roots.is_empty() {
            return Some(Outcome::Proved(
                "the rules of each name have the same sentences, given that the others do".into(),
            ));
        }
        let count = rules.len();
        rules.retain(|it| !roots.contains(it));
        if rules.len() == count || rules.is_empty() || clock.is_late() {
            return None;
        }
    }
    None
}
