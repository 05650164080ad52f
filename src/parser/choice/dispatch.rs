//! Looks a choice's candidates up by the next byte.

use std::collections::{HashMap, HashSet};

use crate::algebra::Value;
use crate::parser::engine::{Keep, Part, Symbol, Symbols, Warm};
use crate::parser::{Input, Parser};
use crate::stack::Deep;

pub(super) struct Dispatch<T, I: ?Sized>(Warm<Deep<Box<Table<T, I>>>>);

struct Table<T, I: ?Sized> {
    /// For each symbol, its range of `candidates`.
    rows: [(u32, u32); Symbols::END + 1],
    candidates: Vec<Parser<T, I>>,
}

impl<T: Value, I: Input + ?Sized> Dispatch<T, I> {
    pub(super) fn new() -> Self {
        Dispatch(Warm::new())
    }

    /// The alternatives that can start with `symbol`, or `None` while there is no table.
    #[inline]
    pub(super) fn candidates(
        &self,
        symbol: Symbol,
        alternatives: &[Parser<T, I>],
        keep: Keep,
    ) -> Option<&[Parser<T, I>]> {
        let table: &Table<T, I> =
            self.0.get(|| Some(Deep::new(Box::new(Table::new(&flatten(alternatives, keep))))))?;
        let (start, end) = table.rows[symbol];
        table.candidates.get(start as usize..end as usize)
    }
}

/// Opens up nested choices, as far as that keeps the meaning: a `|` inside a `+` stays whole.
fn flatten<T: Value, I: Input + ?Sized>(
    alternatives: &[Parser<T, I>],
    keep: Keep,
) -> Vec<Parser<T, I>> {
    let mut flat: Vec<Parser<T, I>> = Vec::new();
    let mut pending: Vec<&Parser<T, I>> = alternatives.iter().rev().collect();
    // A choice that is shared is opened once, or `p = &p + &p` in a loop would fill the memory.
    let mut opened: HashSet<usize> = HashSet::new();
    while let Some(parser) = pending.pop() {
        match parser.node.combinator.alternatives() {
            Some((inner, kind))
                if (kind == Keep::All || keep == Keep::First) && opened.insert(parser.id()) =>
            {
                pending.extend(inner.iter().rev());
            }
            _ => flat.push(parser.clone()),
        }
    }
    flat
}

impl<T: Value, I: Input + ?Sized> Table<T, I> {
    fn new(alternatives: &[Parser<T, I>]) -> Self {
        let starts: Vec<Symbols> =
            alternatives.iter().map(|parser| parser.as_part().guard()).collect();
        let mut candidates: Vec<Parser<T, I>> = Vec::new();
        let mut known: HashMap<Vec<usize>, (u32, u32)> = HashMap::new();
        let rows = std::array::from_fn(|symbol: Symbol| {
            let row = (0..starts.len()).filter(|&index| starts[index].contains(symbol));
            *known.entry(row.collect()).or_insert_with_key(|row: &Vec<usize>| {
                let start: usize = candidates.len();
                candidates.extend(row.iter().map(|&index| alternatives[index].clone()));
                let narrow = |index: usize| {
                    u32::try_from(index).expect("a choice has under 2^24 alternatives")
                };
                (narrow(start), narrow(candidates.len()))
            })
        });
        Table { rows, candidates }
    }
}
