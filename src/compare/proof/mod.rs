//! Proofs that two models have the same strings.
//!
//! | Method | Settles |
//! |---|---|
//! | [`network`]: write each as minimal automata that call each other | regular languages; operators in any layers |
//! | [`summaries`]: follow one grammar's derivations with the other's stack | brackets; LL grammars; most rewritings |
//! | [`bounded`]: count the letters | languages such as aⁱbʲcᵏ with conditions on i, j and k |
//! | [`counter`]: put one inside a language that a counter defines | a dangling `else`; as many `a` as `b` |
//! | [`by_rule`]: all of those, on one rule at a time | large grammars that share most of their rules |

mod bounded;
mod by_rule;
mod counter;
mod machine;
mod network;
mod outline;
mod semilinear;
mod summaries;
#[cfg(test)]
mod tests;

use self::network::Network;
use self::summaries::Inclusion;
use super::pair::Pair;
use super::verdict::Side;
use crate::ambiguity::search::clock::Clock;
use crate::grammar::analysis::cfg::Symbol;

pub(super) enum Outcome {
    /// The reason, in words.
    Proved(String),
    /// Only the model of this side has this string.
    Refuted(Side, Vec<Symbol>),
    Open,
}

pub(super) struct Prover<'p> {
    pair: &'p Pair<'p>,
    /// For each side, whether it is proved that the other has all its strings.
    is_included: [bool; 2],
}

/// The networks of a grammar, for reading from the left and from the right.
type Networks = [Option<Network>; 2];

impl<'p> Prover<'p> {
    pub(super) fn new(pair: &'p Pair<'p>) -> Prover<'p> {
        Prover { pair, is_included: [false; 2] }
    }

    pub(super) fn has_included(&self, side: Side) -> bool {
        self.is_included[side.index()]
    }

    /// Gives each method about `work`.
    pub(super) fn attempt(&mut self, clock: &Clock, work: usize) -> Outcome {
        let cfgs = Side::BOTH.map(|side| self.pair.cfg(side));
        if let Some(empty) =
            Side::BOTH.into_iter().find(|it| cfgs[it.index()].productions().is_empty())
        {
            let other = cfgs[empty.other().index()];
            return match other.expand(&[other.start()]) {
                _ if other.productions().is_empty() => {
                    Outcome::Proved("neither has a sentence that is not empty".into())
                }
                Some(sentence) => Outcome::Refuted(empty.other(), sentence),
                None => Outcome::Open,
            };
        }
        let networks = cfgs.map(|cfg| {
            [false, true].map(|is_mirrored| {
                Network::new(cfg, cfg.start(), &|_| None, is_mirrored, &mut clock.meter(work))
            })
        });
        match by_networks(&networks, &mut self.is_included, clock, work) {
            Outcome::Open => by_rule::prove(self.pair, clock, work).unwrap_or(Outcome::Open),
            outcome => outcome,
        }
    }
}

/// `is_included` is what is known already, and is kept up to date.
fn by_networks(
    networks: &[Networks; 2],
    is_included: &mut [bool; 2],
    clock: &Clock,
    work: usize,
) -> Outcome {
    let [left, right] = networks;
    if let Some((network, _)) =
        left.iter().zip(right).filter_map(|(a, b)| a.as_ref().zip(b.as_ref())).find(|(a, b)| a == b)
    {
        return Outcome::Proved(match network.is_regular() {
            true => "both are regular, with the same minimal automaton".into(),
            false => "both come to the same minimal automata, one for each rule that nests".into(),
        });
    }
    let plain = left[0].as_ref().zip(right[0].as_ref());
    if let Some(outcome) = plain.and_then(|(a, b)| bounded::decide([a, b], &mut clock.meter(work)))
    {
        return outcome;
    }
    for side in Side::BOTH {
        if is_included[side.index()] {
            continue;
        }
        let (small, large) = (&networks[side.index()], &networks[side.other().index()]);
        match include(small, large, clock, work) {
            Inclusion::Holds => is_included[side.index()] = true,
            Inclusion::FailsOn(sentence) => return Outcome::Refuted(side, sentence),
            Inclusion::Open => {
                is_included[side.index()] = is_included_by_counter(small, large, clock, work)
            }
        }
    }
    match is_included {
        [true, true] => Outcome::Proved(
            "each has all the sentences of the other, by induction on their derivations".into(),
        ),
        _ => Outcome::Open,
    }
}

fn include(small: &Networks, large: &Networks, clock: &Clock, work: usize) -> Inclusion {
    for (depth, mirror) in itertools::iproduct!(1..=machine::DEEPEST, [0, 1]) {
        let (Some(small), Some(large)) = (&small[mirror], &large[mirror]) else { continue };
        match summaries::include(small, large, depth, clock, work / 8) {
            Inclusion::FailsOn(sentence) if mirror == 1 => {
                return Inclusion::FailsOn(sentence.into_iter().rev().collect());
            }
            Inclusion::Open => {}
            settled => return settled,
        }
    }
    Inclusion::Open
}

fn is_included_by_counter(small: &Networks, large: &Networks, clock: &Clock, work: usize) -> bool {
    const MOST_DEPTH: usize = 4;
    let mut meter = clock.meter(work);
    let mut both = small.iter().zip(large).filter_map(|(a, b)| a.as_ref().zip(b.as_ref()));
    both.any(|(small, large)| {
        let Some(outline) = outline::outline(&[small], &mut meter) else { return false };
        counter::candidates(small).iter().any(|weights| {
            let Some(enclosing) = counter::enclose(small, &outline, weights, &mut meter) else {
                return false;
            };
            let mut outcomes = (1..=MOST_DEPTH)
                .map(|it| summaries::include(&enclosing, large, it, clock, work / 8));
            matches!(outcomes.find(|it| !matches!(it, Inclusion::Open)), Some(Inclusion::Holds))
        })
    })
}
