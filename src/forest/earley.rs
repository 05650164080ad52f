//! Fills the chart, by Earley's algorithm (*An Efficient Context-Free Parsing Algorithm*, 1970).
//!
//! Terminals are as long as they like, so there is a set only where one ends. Empty symbols are
//! stepped over at once, so everything that finishes started in an earlier set.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::budget::Budget;
use super::chart::{Chart, Finished, Set, Waiting};
use super::graph::{DotId, Edge, Label, NodeId, SetId};
use super::tables::Tables;
use crate::Error;
use crate::grammar::normal::{Normal, SymbolId};
use crate::grammar::terminal::Position;
use crate::grammar::{Grammar, Layout};

/// Reads as much of `input`, from `offset` on, as any derivation allows.
pub(super) fn fill(
    grammar: &Grammar,
    input: &str,
    offset: usize,
    budget: &mut Budget,
) -> Result<Chart, Error> {
    let tables: &Tables = grammar.tables();
    let mut filler: Filler<'_> = Filler {
        normal: grammar.normal(),
        tables,
        layout: grammar.layout(),
        input,
        chart: Chart {
            grammar: grammar.clone(),
            graph: tables.empties.clone(),
            sets: Vec::new(),
            waiting: Vec::new(),
            finished: Vec::new(),
            predictions: Default::default(),
            shortcuts: Default::default(),
            roots: Vec::new(),
            late_ends: Vec::new(),
        },
        matches: BinaryHeap::new(),
        present: FxHashMap::default(),
        awaited: Vec::new(),
        work: 0,
    };
    let start: Position = Position::start(filler.layout, input, offset);
    filler.chart.roots.extend(tables.empty_start.map(|root| (start, root)));
    filler.awaited.push(filler.normal.start(false));
    filler.close_set(start);
    while let Some(&Reverse((position, ..))) = filler.matches.peek() {
        filler.fill_set(position);
        budget.check_progress(filler.chart.bytes(), filler.work, input, position.offset())?;
    }
    Ok(filler.chart)
}

struct Filler<'g> {
    normal: &'g Normal,
    tables: &'g Tables,
    layout: Layout,
    input: &'g str,
    chart: Chart,
    /// Terminals that have matched: where each ends, and where it starts.
    matches: BinaryHeap<Reverse<(Position, SetId, SymbolId)>>,
    /// The nodes of the set being filled.
    present: FxHashMap<(Label, SetId), NodeId>,
    awaited: Vec<SymbolId>,
    work: u64,
}

impl Filler<'_> {
    fn fill_set(&mut self, position: Position) {
        let first: NodeId = self.chart.graph.next_id();
        let first_waiting: usize = self.chart.waiting.len();
        while let Some(&Reverse((end, start, terminal))) = self.matches.peek()
            && end == position
        {
            self.matches.pop();
            self.advance(terminal, start, NodeId::NONE);
        }
        // The new nodes are their own work list.
        let mut next: NodeId = first;
        while next < self.chart.graph.next_id() {
            self.process(next, position);
            next.0 += 1;
        }

        let Chart { graph, waiting, finished, .. } = &mut self.chart;
        let nodes = (first.0..next.0).map(NodeId);
        if nodes.clone().any(|node| !graph.is_listed(node)) {
            let start: usize = finished.len();
            let symbols = nodes.filter(|&node| graph[node].label.as_symbol().is_some());
            finished.extend(symbols.map(|node| Finished {
                label: graph[node].label,
                origin: graph[node].origin,
                node,
            }));
            finished[start..].sort_unstable();
        }
        waiting[first_waiting..].sort_unstable();
        self.awaited.extend(waiting[first_waiting..].iter().map(|entry| entry.symbol));
        self.awaited.dedup();
        // Clearing takes time in proportion to the capacity, which one large set would leave large.
        if self.present.capacity() > 16 * self.present.len() + 1024 {
            self.present = FxHashMap::default();
        }
        self.present.clear();
        self.close_set(position);
    }

    /// Predicts from `awaited`, and scans the terminals that are expected.
    fn close_set(&mut self, position: Position) {
        let chart: &mut Chart = &mut self.chart;
        let id: SetId = SetId(chart.sets.len() as u32);
        chart.sets.push(Set {
            position,
            predicted: chart.predictions.of(self.tables, &self.awaited),
            nodes_end: chart.graph.next_id().0,
            waiting_end: chart.waiting.len() as u32,
            finished_end: chart.finished.len() as u32,
        });
        self.awaited.clear();
        let byte: usize =
            self.input.as_bytes().get(position.offset()).map_or(256, |&byte| byte.into());
        for &terminal in
            self.tables.terminals[byte].iter().filter(|&&terminal| chart.is_predicted(id, terminal))
        {
            if let Some((_, end)) =
                self.normal.terminals[terminal.index()].scan(self.layout, self.input, position)
            {
                self.matches.push(Reverse((end, id, terminal)));
            }
        }
    }

    fn process(&mut self, node: NodeId, position: Position) {
        let (label, origin): (Label, SetId) =
            (self.chart.graph[node].label, self.chart.graph[node].origin);
        if let Some(dot) = label.as_dot() {
            let info = &self.tables[dot];
            match (info.next, info.next_empty) {
                (None, _) => self.add(Label::symbol(info.left), origin, Edge::to(node), false),
                (_, Some(child)) => self.add(
                    Label::item(dot.advanced()),
                    origin,
                    Edge { prefix: node, child },
                    false,
                ),
                (Some(symbol), None) => self.chart.waiting.push(Waiting {
                    symbol,
                    dot: dot.advanced(),
                    origin,
                    item: node,
                }),
            }
        } else if let Some(symbol) = label.as_symbol() {
            if symbol == self.normal.start(false) {
                self.chart.roots.push((position, node));
            } else if let Some(top) = self.chart.shortcut(origin, symbol) {
                self.jump(top.dot, top.origin, node);
            } else {
                self.advance(symbol, origin, node);
            }
        }
    }

    /// Moves the dot over `symbol` wherever that was expected in the set `start`.
    fn advance(&mut self, symbol: SymbolId, start: SetId, child: NodeId) {
        let waiting = self.chart.waiting_for(start, symbol);
        self.work += (waiting.len() + self.tables.openings[symbol.index()].len()) as u64;
        for index in waiting {
            let Waiting { dot, origin, item, .. } = self.chart.waiting[index];
            self.add(Label::item(dot), origin, Edge { prefix: item, child }, child != NodeId::NONE);
        }
        for opening in &self.tables.openings[symbol.index()] {
            if self.chart.is_predicted(start, opening.left) {
                self.add(
                    Label::item(opening.dot),
                    start,
                    Edge { prefix: opening.prefix, child },
                    false,
                );
            }
        }
    }

    #[inline]
    fn add(&mut self, label: Label, origin: SetId, edge: Edge, is_split: bool) {
        let graph = &mut self.chart.graph;
        let fresh: NodeId = graph.next_id();
        match *self.present.entry((label, origin)).or_insert(fresh) {
            node if node == fresh => drop(graph.add_node(label, origin, edge)),
            node if is_split => graph.add_split(node, edge),
            node => graph.add_edge(node, edge),
        }
    }

    /// Makes the item at the top of a right-recursive chain, leaving out those on the way to it.
    fn jump(&mut self, dot: DotId, origin: SetId, bottom: NodeId) {
        let graph = &mut self.chart.graph;
        let label: Label = Label::item(dot);
        let top: NodeId = *self
            .present
            .entry((label, origin))
            .or_insert_with(|| graph.add_node(label, origin, Edge::PENDING));
        self.chart.shortcuts.note_jump(top, bottom);
    }
}
