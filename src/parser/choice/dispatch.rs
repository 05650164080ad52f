//! Looks a choice's candidates up by the next byte.

use std::cell::{Cell, OnceCell};
use std::collections::{HashMap, HashSet};

use crate::algebra::Value;
use crate::parser::engine::{Keep, Part, Symbol, Symbols};
use crate::parser::{Input, Parser};
use crate::stack::Deep;

/// A choice made inside `bind` runs once, and a table would cost far more than it saves.
const RUNS_BEFORE_TABLE: u8 = 16;

pub(super) struct Dispatch<T, I: ?Sized> {
    runs: Cell<u8>,
    table: OnceCell<Deep<Box<Table<T, I>>>>,
}

struct Table<T, I: ?Sized> {
    /// For each symbol, its range of `candidates`.
    rows: [(u32, u32); Symbols::END + 1],
    candidates: Vec<Parser<T, I>>,
}

impl<T: Value, I: Input + ?Sized> Dispatch<T, I> {
    pub(super) fn new() -> Self {
        Dispatch { runs: Cell::new(0), table: OnceCell::new() }
    }

    /// The alternatives that can start with `symbol`, or `None` while there is no table.
    #[inline]
    pub(super) fn candidates(
        &self,
        symbol: Symbol,
        alternatives: &[Parser<T, I>],
        keep: Keep,
    ) -> Option<&[Parser<T, I>]> {
        let table: &Table<T, I> = match self.table.get() {
            Some(table) => table,
            None => self.warm_up(alternatives, keep)?,
        };
        let (start, end) = table.rows[symbol];
        table.candidates.get(start as usize..end as usize)
    }

    /// The table is used as soon as it is built, so the choices it opens up never build theirs.
    #[cold]
    fn warm_up(&self, alternatives: &[Parser<T, I>], keep: Keep) -> Option<&Table<T, I>> {
        self.runs.set(self.runs.get().saturating_add(1));
        let build = || Deep::new(Box::new(Table::new(&flatten(alternatives, keep))));
        (self.runs.get() >= RUNS_BEFORE_TABLE).then(|| &***self.table.get_or_init(build))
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
        let starts: Vec<Symbols> = alternatives.iter().map(|parser| worth_trying(parser)).collect();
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

/// The symbols before which `part` must be run.
fn worth_trying(part: &dyn Part) -> Symbols {
    // The order of a left-recursive rule's results depends on when it first calls itself, and must
    // be the same with a table as without.
    if part.start().unconditional || part.is_entangled() {
        Symbols::ALL
    } else {
        part.start().symbols
    }
}
