//! Builds the values of each match, in the order of their indices.
//!
//! A value is cloned for each of its users but the last, who moves it.

use super::graph::{Graph, MatchId, Way};
use crate::input::Source;
use crate::parser::engine::{Column, Join, Mode, Operand, Operands, Shape, Wrapper};
use crate::support::stack::with_room;

/// The values of the `wanted` matches, one match after another. `None` if there is no match.
pub(super) fn build(graph: &mut Graph, wanted: &[MatchId], input: &Source<'_>) -> Option<Column> {
    let columns = Vec::from_iter((0..graph.match_count()).map(|_| None));
    let mut table = Table { users: vec![0; graph.match_count()], graph, input, columns };
    table.count_users(wanted.to_vec());
    wanted.iter().for_each(|&found| table.build(found));
    let mut all: Option<Column> = None;
    wanted.iter().for_each(|&found| append(&mut all, table.take(found)));
    all
}

fn append(column: &mut Option<Column>, more: Column) {
    match column {
        Some(column) => column.append(more),
        None => *column = Some(more),
    }
}

struct Table<'t> {
    graph: &'t mut Graph,
    input: &'t Source<'t>,
    columns: Vec<Option<Column>>,
    /// For each match, how many ways still need its values. The final list counts as one.
    users: Vec<u32>,
}

impl Table<'_> {
    /// The parts of `way` whose values are needed.
    fn operands(&self, way: &Way) -> [Option<MatchId>; 2] {
        let is_built = |part: &MatchId| self.graph[self.graph[*part].call].mode == Mode::Build;
        [way.first.filter(is_built), Some(way.last).filter(is_built)]
    }

    fn count_users(&mut self, mut used: Vec<MatchId>) {
        while let Some(found) = used.pop() {
            self.users[found.index()] += 1;
            if self.users[found.index()] == 1 {
                used.extend(
                    self.graph.ways(found).iter().flat_map(|it| self.operands(it)).flatten(),
                );
            }
        }
    }

    fn build(&mut self, found: MatchId) {
        if self.columns[found.index()].is_some() {
            return;
        }
        let ways = self.graph.ways(found);
        for way in &ways {
            for operand in self.operands(way).into_iter().flatten() {
                with_room(|| self.build(operand));
            }
        }
        let call = &self.graph[self.graph[found].call];
        let (part, span) = (call.part.clone(), call.start..self.graph[found].end);
        let mut column: Option<Column> = None;
        for value in self.graph.take_values(found) {
            column.get_or_insert_with(|| part.column()).push_boxed(value.finish(self.input));
        }
        for way in &ways {
            let count = |part: MatchId| self.graph[part].count as usize;
            let (firsts, lasts) = (way.first.map_or(1, count), count(way.last));
            let [first, last] = self.operands(way);
            let first = first.map(|first| self.spread(first, lasts, 1));
            let last = last.map(|last| self.spread(last, 1, firsts));
            let mut sides = first.into_iter().chain(last);
            if let Shape::Sequence(.., Join::Both(_))
            | Shape::Same(_, Wrapper::Map | Wrapper::Replace) = part.shape()
            {
                let mut next = || sides.next().map_or(Operand::Absent, Operand::Many);
                let (left, right, span) = (next(), next(), span.clone());
                let operands = &mut Operands { left, right, span, input: self.input };
                let column = column.get_or_insert_with(|| part.column());
                part.combine_all(firsts * lasts, operands, column);
            } else {
                sides.for_each(|only| append(&mut column, only));
            }
        }
        self.columns[found.index()] = column;
    }

    fn spread(&mut self, found: MatchId, repeats: usize, passes: usize) -> Column {
        let mut column = self.take(found);
        column.spread(repeats, passes);
        column
    }

    /// The values of `found` for one of its users.
    fn take(&mut self, found: MatchId) -> Column {
        let (users, slot) = (&mut self.users[found.index()], &mut self.columns[found.index()]);
        *users -= 1;
        let column = if *users == 0 { slot.take() } else { slot.as_ref().map(|it| it.duplicate()) };
        column.expect("a match is built before its users")
    }
}
