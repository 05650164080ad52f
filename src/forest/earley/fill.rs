//! The completer that makes each item a node of the SPPF.

use std::sync::Arc;

use super::chart::Chart;
use super::item_bits::{self, ItemBitSets};
use super::leo::{EarleySets, LeoItems};
use super::node_index::NodeIndex;
use super::prediction::Predictions;
use super::scanner::{self, Completer};
use super::waiting::{Waiting, WaitingItems};
use crate::Error;
use crate::forest::budget::Budget;
use crate::forest::graph::nodes::{Edge, Graph, Label, NodeId, SetId};
use crate::forest::graph::sppf::Sppf;
use crate::grammar::Grammar;
use crate::grammar::compile::lookahead::Upcoming;
use crate::grammar::compile::normal::SymbolId;
use crate::grammar::compile::tables::{DotId, Tables};
use crate::grammar::tokens::terminal::Position;
use crate::grammar::tokens::text::{Cutting, Text};

/// Reads as much of `input`, from `offset` on, as any derivation allows.
///
/// Before `thorough_from`, items that the next byte rules out are not made. So only from there on
/// does the chart know the parses of prefixes, and all that was expected.
pub(crate) fn fill(
    grammar: &Grammar,
    input: &str,
    cutting: &Arc<Cutting>,
    (offset, thorough_from): (usize, usize),
    budget: &mut Budget,
) -> Result<Chart, Error> {
    let text = grammar.text(input, cutting);
    let start = Position::start(text, offset);
    let mut filler = Filler {
        tables: grammar.tables(),
        goal: grammar.normal().start(false),
        text,
        thorough_from,
        budget,
        sppf: Sppf::new(grammar, cutting),
        waiting: WaitingItems::default(),
        predictions: Predictions::default(),
        leo: LeoItems::default(),
        roots: Vec::from_iter(grammar.tables().empty_start.map(|root| (start, root.into()))),
        index: NodeIndex::new(),
        bit_sets: ItemBitSets::default(),
        unprocessed: NodeId(0),
        upcoming: None,
        work: 0,
    };
    // The first set has only predicted items.
    filler.waiting.close_set();
    filler.sppf.close_set(start);
    scanner::read(grammar, text, start, &mut filler)?;
    cutting.check(input)?;
    Ok(Chart::new(filler.sppf, filler.waiting, filler.predictions, filler.leo, filler.roots))
}

struct Filler<'g> {
    tables: &'g Tables,
    goal: SymbolId,
    text: Text<'g>,
    thorough_from: usize,
    budget: &'g mut Budget,
    sppf: Sppf,
    waiting: WaitingItems,
    predictions: Predictions,
    leo: LeoItems,
    roots: Vec<(Position, NodeId)>,
    index: NodeIndex,
    bit_sets: ItemBitSets,
    /// The nodes from this one on are the work list.
    unprocessed: NodeId,
    /// What comes next, if items are to be ruled out by it.
    upcoming: Option<Upcoming>,
    work: u64,
}

/// Gives the node with this label and origin the edge, making it if need be.
#[inline]
fn add(graph: &mut Graph, index: &mut NodeIndex, label: Label, origin: SetId, edge: Edge) {
    match index.find_or_reserve(graph, label, origin) {
        None => drop(graph.add_node(label, origin, edge)),
        Some(node) => graph.add_edge(node, edge),
    }
}

/// Moves a waiting item over a symbol node. True if the item that this makes is still listed.
#[inline]
fn add_split(graph: &mut Graph, index: &mut NodeIndex, waiting: Waiting, child: NodeId) -> bool {
    let (label, edge) = (Label::item(waiting.dot), Edge { prefix: waiting.item, child });
    let Some(node) = index.find_or_reserve(graph, label, waiting.origin) else {
        graph.add_node(label, waiting.origin, edge);
        return true;
    };
    graph.add_split(node, edge);
    graph.is_listed(node)
}

impl Completer for Filler<'_> {
    type Stop = Error;

    fn predictions(&mut self) -> &mut Predictions {
        &mut self.predictions
    }

    fn open_set(&mut self, position: Position) {
        let looks_ahead = position.offset() < self.thorough_from;
        self.upcoming = looks_ahead.then(|| Upcoming::at(self.text, position));
        self.unprocessed = self.sppf.graph().next_id();
        self.index.start(self.unprocessed);
        self.bit_sets.start(SetId(self.sppf.sets().len() as u32));
    }

    fn shift(&mut self, terminal: SymbolId, start: SetId) -> Result<(), Error> {
        if !self.text.is_plain() {
            self.sppf.note_gap(self.text, terminal, start);
        }
        self.advance(terminal, start, NodeId::NONE);
        Ok(())
    }

    fn close_set(&mut self, position: Position, awaited: &mut Vec<SymbolId>) -> Result<(), Error> {
        while self.unprocessed < self.sppf.graph().next_id() {
            self.process(self.unprocessed, position);
            self.unprocessed.0 += 1;
        }
        awaited.extend(self.waiting.close_set().iter().map(|item| item.symbol));
        self.sppf.close_set(position);
        let bytes = self.sppf.bytes()
            + self.waiting.bytes()
            + self.predictions.bytes()
            + self.leo.bytes()
            + self.bit_sets.bytes();
        self.budget.check_progress(bytes, self.work, self.text.input, position.offset())
    }
}

impl Filler<'_> {
    fn process(&mut self, node: NodeId, position: Position) {
        let (graph, index) = (self.sppf.graph_mut(), &mut self.index);
        let (label, origin) = (graph[node].label, graph[node].origin);
        if let Some(dot) = label.as_dot() {
            let info = &self.tables[dot];
            match (info.next, info.next_empty) {
                (None, _) => add(graph, index, Label::symbol(info.left), origin, Edge::to(node)),
                (_, Some(empty)) => {
                    let edge = Edge { prefix: node, child: empty.into() };
                    add(graph, index, Label::item(dot.advanced()), origin, edge);
                }
                (Some(symbol), None) => {
                    self.waiting.push(Waiting { symbol, dot: dot.advanced(), origin, item: node });
                }
            }
        } else if let Some(symbol) = label.as_symbol() {
            // A chain that ends with the input is followed only once, so a jump would save nothing.
            let may_jump = self.tables.is_right_recursive[symbol.index()]
                && position.offset() < self.text.input.len();
            let sets = EarleySets {
                tables: self.tables,
                waiting: &self.waiting,
                predictions: &self.predictions,
            };
            if symbol == self.goal {
                self.roots.push((position, node));
            } else if may_jump && let Some(top) = self.leo.top_of_chain(sets, origin, symbol) {
                self.jump(top.dot, top.origin, node);
            } else {
                self.advance(symbol, origin, node);
            }
        }
    }

    #[inline]
    fn may_go_on(&self, dot: DotId) -> bool {
        self.upcoming.is_none_or(|upcoming| upcoming.fits(self.tables.lookahead(dot)))
    }

    /// Moves the dot over `symbol` wherever that was expected in the set `start`.
    fn advance(&mut self, symbol: SymbolId, start: SetId, child: NodeId) {
        let mut rest = self.waiting.for_symbol(start, symbol);
        let corner_uses = &self.tables.left_corner_uses[symbol.index()];
        self.work += (rest.len() + corner_uses.len()) as u64;
        while !rest.is_empty() {
            let waiting = &self.waiting.all()[rest.clone()];
            let Waiting { dot, origin, item, .. } = waiting[0];
            let is_wanted = self.may_go_on(dot);
            let (graph, index) = (self.sppf.graph_mut(), &mut self.index);
            if child != NodeId::NONE
                && waiting.get(item_bits::SMALLEST - 1).is_some_and(|it| it.dot == dot)
            {
                let advance = |waiting: Waiting| add_split(graph, index, waiting, child);
                rest.start += self.bit_sets.advance(rest.start, waiting, is_wanted, advance);
                continue;
            }
            if is_wanted && child == NodeId::NONE {
                add(graph, index, Label::item(dot), origin, Edge { prefix: item, child });
            } else if is_wanted {
                add_split(graph, index, waiting[0], child);
            }
            rest.start += 1;
        }
        for corner in corner_uses {
            if self.predictions.contains(start, corner.left) && self.may_go_on(corner.dot) {
                let edge = Edge { prefix: NodeId::of_empty(corner.prefix), child };
                add(self.sppf.graph_mut(), &mut self.index, Label::item(corner.dot), start, edge);
            }
        }
    }

    /// Makes the item at the top of a right-recursive chain, leaving out those on the way to it.
    fn jump(&mut self, dot: DotId, origin: SetId, bottom: NodeId) {
        if self.may_go_on(dot) {
            let (graph, label) = (self.sppf.graph_mut(), Label::item(dot));
            let known = self.index.find_or_reserve(graph, label, origin);
            let top = known.unwrap_or_else(|| graph.add_node(label, origin, Edge::PENDING));
            self.leo.note_jump(top, bottom);
        }
    }
}
