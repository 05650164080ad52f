//! The alternatives of a choice, looked up by the next byte.

use std::ops::Range;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::Warm;
use crate::parser::engine::{Keep, Part, Run, Shape, Wrapper};
use crate::support::byte_set::{ByteSet, NextByte};
use crate::support::stack::Deep;

pub(crate) struct Choices {
    parts: SmallVec<[Part; 2]>,
    keep: Keep,
    table: Warm<Box<DispatchTable>>,
}

/// For each byte, the alternatives that can start with it.
pub(crate) struct DispatchTable {
    /// Stretches of `indices` and of `parts`.
    rows: Rows,
    /// Indices into the [flattened](flatten) alternatives.
    indices: Vec<usize>,
    parts: Deep<Vec<Part>>,
}

/// For each byte, where its candidates stand in a list.
#[derive(Clone)]
pub(crate) struct Rows([Range<u32>; ByteSet::END + 1]);

impl Rows {
    #[inline]
    pub(crate) fn of(&self, next: NextByte) -> Range<usize> {
        self.0[next].start as usize..self.0[next].end as usize
    }

    /// For each byte, where its candidate stands if it has just one, and otherwise `u32::MAX`.
    pub(crate) fn only(&self) -> [u32; 256] {
        std::array::from_fn(|next| match &self.0[next] {
            row if row.len() == 1 => row.start,
            _ => u32::MAX,
        })
    }
}

impl Choices {
    pub(crate) fn new(parts: SmallVec<[Part; 2]>, keep: Keep) -> Choices {
        Choices { parts, keep, table: Warm::new() }
    }

    #[inline]
    pub(crate) fn parts(&self) -> &[Part] {
        &self.parts
    }

    #[inline]
    pub(crate) fn keep(&self) -> Keep {
        self.keep
    }

    /// Counts a run, and returns the table if there is one by now. A new table must be used at
    /// once, or each of the choices nested in this one would make its own.
    #[inline]
    pub(crate) fn table(&self, run: &Run<'_>) -> Option<&DispatchTable> {
        self.table
            .get_for(run, &|| Some(DispatchTable::new(&self.flattened())))
            .map(|table| &**table)
    }

    /// The alternatives that can match at `at`.
    #[inline]
    pub(crate) fn candidates(&self, run: &Run<'_>, at: usize) -> &[Part] {
        match run.peek(at).and_then(|next| Some((next, self.table(run)?))) {
            Some((next, table)) => &table.parts[table.rows.of(next)],
            None => &self.parts,
        }
    }

    pub(crate) fn flattened(&self) -> Vec<&Part> {
        let mut flat: Vec<&Part> = Vec::new();
        let inside: fn(&Part) -> &[Part] = |part| choices_in(part).map_or(&[], Self::parts);
        flatten(&self.parts, self.keep, |part| part, inside, &mut |part| flat.push(part));
        flat
    }
}

/// The choice that `part` is, if it is a `+` or a `|`.
pub(super) fn choices_in(part: &Part) -> Option<&Choices> {
    match part.shape() {
        Shape::Choice(choices) if choices.keep != Keep::Earliest => Some(choices),
        Shape::Same(inner, Wrapper::Checkpoint) => choices_in(inner),
        _ => None,
    }
}

/// Opens up nested choices, as far as that keeps the meaning: a `|` inside a `+` stays whole.
/// `P` is a parser with or without its types, and `inside` gives the alternatives of a choice.
pub(crate) fn flatten<'p, P>(
    alternatives: &'p [P],
    keep: Keep,
    part: fn(&P) -> &Part,
    inside: fn(&P) -> &[P],
    found: &mut dyn FnMut(&'p P),
) {
    let mut pending = vec![alternatives];
    let mut opened: FxHashSet<usize> = FxHashSet::default();
    while let Some(remaining) = pending.pop() {
        let [next, others @ ..] = remaining else { continue };
        pending.push(others);
        if opens(part(next), keep, &mut opened) {
            pending.push(inside(next));
        } else {
            found(next);
        }
    }
}

/// A choice that is shared is opened once, or `p = &p + &p` in a loop would fill the memory.
fn opens(part: &Part, around: Keep, opened: &mut FxHashSet<usize>) -> bool {
    choices_in(part).is_some_and(|inner| inner.keep == Keep::All || around == Keep::First)
        && opened.insert(part.id())
}

impl DispatchTable {
    fn new(alternatives: &[&Part]) -> Box<DispatchTable> {
        let guards: Vec<ByteSet> = alternatives.iter().map(|part| part.guard()).collect();
        let mut indices: Vec<usize> = Vec::new();
        let mut distinct: Vec<Range<usize>> = Vec::new();
        let rows = std::array::from_fn(|next: NextByte| {
            let from = indices.len();
            indices.extend((0..guards.len()).filter(|&index| guards[index].contains(next)));
            let known =
                distinct.iter().find(|&row| indices[row.clone()] == indices[from..]).cloned();
            let row = known.unwrap_or_else(|| {
                distinct.push(from..indices.len());
                from..indices.len()
            });
            indices.truncate(row.end.max(from));
            row.start as u32..row.end as u32
        });
        let parts = indices.iter().map(|&index| alternatives[index].clone()).collect();
        Box::new(DispatchTable { rows: Rows(rows), indices, parts: Deep::new(parts) })
    }

    pub(crate) fn rows(&self) -> &Rows {
        &self.rows
    }

    pub(crate) fn indices(&self) -> &[usize] {
        &self.indices
    }
}
