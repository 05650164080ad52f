//! Semilinear sets: finite unions of sets `base + k₁·period₁ + … + kₙ·periodₙ` of vectors.
//!
//! Equality is decided on automata that read a vector in binary, the lowest bits first. For one
//! linear set the automaton guesses the bits of each `k`, and its state is the carry.

use std::collections::{BTreeMap, BTreeSet};

use crate::compare::meter::Meter;
use crate::grammar::analysis::partition::Numbering;

/// At most 64 numbers, so that one bit of each fits in a word.
pub(super) type Vector = Vec<usize>;

const MOST_PERIODS: usize = 10;
/// Far enough below a word's end that a sum of many such numbers still fits.
const LARGEST: usize = 1 << (usize::BITS * 5 / 8);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Linear {
    base: Vector,
    /// None is zero.
    periods: BTreeSet<Vector>,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Semilinear(Vec<Linear>);

fn sum(a: &Vector, b: &Vector) -> Option<Vector> {
    a.iter().zip(b).map(|(a, b)| a.checked_add(*b).filter(|&it| it < LARGEST)).collect()
}

fn difference(a: &Vector, b: &Vector) -> Option<Vector> {
    a.iter().zip(b).map(|(a, b)| a.checked_sub(*b)).collect()
}

fn is_zero(vector: &Vector) -> bool {
    vector.iter().all(|&it| it == 0)
}

/// Whether `vector` is a sum of `periods`. It gives up, and says no, if that takes long to find.
fn is_sum(vector: &Vector, periods: &[&Vector]) -> bool {
    const MOST_STEPS: usize = 200;
    let mut pending = vec![(vector.clone(), 0)];
    for _ in 0..MOST_STEPS {
        let Some((rest, first)) = pending.pop() else { break };
        if is_zero(&rest) {
            return true;
        }
        pending.extend(
            (first..periods.len()).filter_map(|it| Some((difference(&rest, periods[it])?, it))),
        );
    }
    false
}

impl Linear {
    fn new(base: Vector, mut periods: BTreeSet<Vector>) -> Linear {
        for period in periods.clone() {
            if is_sum(&period, &Vec::from_iter(periods.iter().filter(|it| **it != period))) {
                periods.remove(&period);
            }
        }
        Linear { base, periods }
    }

    /// The union, if it is plainly one linear set.
    fn joined(&self, other: &Linear) -> Option<Linear> {
        let step = difference(&other.base, &self.base)?;
        let periods = Vec::from_iter(&self.periods);
        if other.periods.iter().chain([&step]).all(|it| is_sum(it, &periods)) {
            return Some(self.clone());
        }
        let mut wider = self.periods.clone();
        (wider.insert(step) && wider == other.periods)
            .then(|| Linear { base: self.base.clone(), periods: wider })
    }
}

impl Semilinear {
    pub(super) fn of(base: Vector) -> Semilinear {
        Semilinear(vec![Linear { base, periods: BTreeSet::new() }])
    }

    fn add(&mut self, mut new: Linear, meter: &mut Meter<'_>) -> Option<()> {
        loop {
            meter.spend(50 * (self.0.len() + 1)).filter(|()| new.periods.len() <= MOST_PERIODS)?;
            let join = |(index, old): (usize, &Linear)| {
                Some((index, old.joined(&new).or_else(|| new.joined(old))?))
            };
            let Some((index, joined)) = self.0.iter().enumerate().find_map(join) else {
                self.0.push(new);
                return Some(());
            };
            self.0.swap_remove(index);
            new = joined;
        }
    }

    pub(super) fn unite(&mut self, other: &Semilinear, meter: &mut Meter<'_>) -> Option<()> {
        other.0.iter().try_for_each(|it| self.add(it.clone(), meter))
    }

    /// The sums of a member of each.
    pub(super) fn plus(&self, other: &Semilinear, meter: &mut Meter<'_>) -> Option<Semilinear> {
        let mut sums = Semilinear::default();
        for (a, b) in itertools::iproduct!(&self.0, &other.0) {
            sums.add(Linear::new(sum(&a.base, &b.base)?, &a.periods | &b.periods), meter)?;
        }
        Some(sums)
    }

    /// The sums of any number of members.
    pub(super) fn star(&self, zero: &Vector, meter: &mut Meter<'_>) -> Option<Semilinear> {
        self.0.iter().try_fold(Semilinear::of(zero.clone()), |sums, Linear { base, periods }| {
            let mut repeated = Semilinear::of(zero.clone());
            let periods = periods.iter().chain([base]).filter(|it| !is_zero(it)).cloned().collect();
            repeated.add(Linear::new(base.clone(), periods), meter)?;
            sums.plus(&repeated, meter)
        })
    }
}

/// A vector that only the set with this index has, if there is one; `None` if the work runs out.
pub(super) fn distinguish(
    sets: [&Semilinear; 2],
    meter: &mut Meter<'_>,
) -> Option<Option<(usize, Vector)>> {
    /// For each way to read on: its set, its linear part of that, and its carry.
    type State = BTreeSet<(usize, usize, Vector)>;
    let parts = || {
        (0..2).flat_map(|side| {
            sets[side].0.iter().enumerate().map(move |(index, it)| (side, index, it))
        })
    };
    let Some(zero) = parts().next().map(|(.., it)| vec![0; it.base.len()]) else {
        return Some(None);
    };
    let mut states: Numbering<State> = Numbering::default();
    states.number(parts().map(|(side, index, it)| (side, index, it.base.clone())).collect());
    // For each state, the vector of the bits that first led to it, and how many those are.
    let mut read: Vec<(Vector, u32)> = vec![(zero, 0)];
    let mut done = 0;
    while let Some(state) = states.values().get(done).cloned() {
        let (vector, length) = read[done].clone();
        let has = [0, 1].map(|side| state.iter().any(|it| it.0 == side && is_zero(&it.2)));
        if has[0] != has[1] {
            return Some(Some((usize::from(has[1]), vector)));
        }
        let mut moves: BTreeMap<u64, State> = BTreeMap::new();
        for (side, index, carry) in state {
            let mut totals = vec![carry];
            for period in &sets[side].0[index].periods {
                totals.extend(
                    totals.iter().map(|it| sum(it, period)).collect::<Option<Vec<Vector>>>()?,
                );
            }
            meter.spend(totals.len() * (40 + 4 * vector.len()))?;
            for total in totals {
                let bits = total.iter().rfold(0, |bits, it| bits << 1 | (it & 1) as u64);
                moves.entry(bits).or_default().insert((
                    side,
                    index,
                    total.iter().map(|it| it / 2).collect(),
                ));
            }
        }
        for (bits, next) in moves {
            if states.number(next) == read.len() {
                let bit = |place: usize| {
                    ((bits >> place & 1) as usize).checked_shl(length).filter(|_| length < 40)
                };
                let longer = vector.iter().enumerate().map(|(place, it)| Some(it | bit(place)?));
                read.push((longer.collect::<Option<Vector>>()?, length + 1));
            }
        }
        done += 1;
    }
    Some(None)
}
