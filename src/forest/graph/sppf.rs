//! The nodes of the SPPF together with their places in the input.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::nodes::{Edge, Graph, Label, NodeId, SetId};
use super::splits::{Half, Halves, Key, Splits};
use crate::grammar::compile::normal::{Mark, Production, SymbolId};
use crate::grammar::tokens::terminal::Position;
use crate::grammar::tokens::text::{Cutting, Text};
use crate::grammar::{Grammar, RuleId};

/// A node at a place in the input. Terminals and empty nodes get a place only from their parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Piece {
    /// [`NodeId::NONE`] for a terminal.
    pub(crate) node: NodeId,
    pub(crate) start: SetId,
    pub(crate) end: SetId,
}

pub(crate) type Edges = SmallVec<[Edge; 4]>;

/// The part of an Earley set that outlasts parsing.
struct Set {
    position: Position,
    /// The id after its last node.
    nodes_end: u32,
}

/// Nodes are numbered in three stretches, so that none has to store where it ends: the empty ones,
/// then those of each Earley set in turn, and then the *late* ones that are made after parsing.
pub(crate) struct Sppf {
    grammar: Grammar,
    cutting: Arc<Cutting>,
    graph: Graph,
    sets: Vec<Set>,
    /// If more than white space is skipped: for each set, where the gap before it starts.
    gap_starts: Vec<usize>,
    /// Where each late node ends.
    late_ends: Vec<SetId>,
    splits: Splits,
}

/// Building.
impl Sppf {
    pub(in crate::forest) fn new(grammar: &Grammar, cutting: &Arc<Cutting>) -> Sppf {
        Sppf {
            grammar: grammar.clone(),
            graph: Graph::of_empty_string(grammar.tables()),
            cutting: Arc::clone(cutting),
            sets: Vec::new(),
            gap_starts: Vec::new(),
            late_ends: Vec::new(),
            splits: Splits::default(),
        }
    }

    /// After [`Self::finish_sets`], nodes may be added only by [`Self::add_late`].
    #[inline]
    pub(in crate::forest) fn graph_mut(&mut self) -> &mut Graph {
        &mut self.graph
    }

    /// Says that the nodes made since the last call end at `position`.
    pub(in crate::forest) fn close_set(&mut self, position: Position) {
        self.sets.push(Set { position, nodes_end: self.graph.next_id().0 });
    }

    /// Says that `terminal` has matched from the set `start` to the one that is being filled.
    pub(in crate::forest) fn note_gap(&mut self, text: Text<'_>, terminal: SymbolId, start: SetId) {
        let terminal = &self.grammar.normal().terminals[terminal.index()];
        if let Some((span, _)) = terminal.scan(text, self.position(start)) {
            self.gap_starts.resize(self.sets.len() + 1, 0);
            self.gap_starts[self.sets.len()] = span.end.max(self.gap_starts[self.sets.len()]);
        }
    }

    /// Indexes the splits that are not listed. `waiting` gives the waiting items of every set.
    pub(in crate::forest) fn finish_sets(&mut self, waiting: Halves<'_>) {
        self.graph.shrink();
        let unlisted =
            || (0..self.graph.next_id().0).map(NodeId).filter(|&it| !self.graph.is_listed(it));
        let ends: FxHashSet<SetId> = unlisted().map(|item| self.end_of(item)).collect();
        if ends.is_empty() {
            return;
        }
        let children = |visit: &mut dyn FnMut(Key, Half)| {
            for &end in &ends {
                for node in self.nodes_in(end) {
                    visit(
                        (self.graph[node].label, end),
                        Half { split: self.graph[node].origin, node },
                    );
                }
            }
        };
        let splits =
            Splits::new(&mut unlisted().map(|item| self.split_keys(item)), waiting, &children);
        self.splits = splits;
    }

    /// Adds a node after the last set has been closed.
    pub(in crate::forest) fn add_late(
        &mut self,
        label: Label,
        origin: SetId,
        end: SetId,
        first: Edge,
    ) -> NodeId {
        self.late_ends.push(end);
        self.graph.add_node(label, origin, first)
    }
}

/// Reading.
impl Sppf {
    #[inline]
    pub(crate) fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// `input` must be the one that was parsed.
    #[inline]
    pub(crate) fn text<'t>(&'t self, input: &'t str) -> Text<'t> {
        self.grammar.text(input, &self.cutting)
    }

    #[inline]
    pub(crate) fn graph(&self) -> &Graph {
        &self.graph
    }

    pub(crate) fn bytes(&self) -> usize {
        self.graph.bytes()
            + size_of_val(&self.sets[..])
            + size_of_val(&self.gap_starts[..])
            + size_of_val(&self.late_ends[..])
            + self.splits.bytes()
    }

    /// The Earley sets, in the order of their positions.
    pub(crate) fn sets(
        &self,
    ) -> impl DoubleEndedIterator<Item = SetId> + ExactSizeIterator + use<> {
        (0..self.sets.len() as u32).map(SetId)
    }

    #[inline]
    pub(crate) fn position(&self, set: SetId) -> Position {
        self.sets[set.0 as usize].position
    }

    /// The nodes that end in a set, other than late ones.
    pub(crate) fn nodes_in(&self, set: SetId) -> impl Iterator<Item = NodeId> + use<> {
        let start = match set.0.checked_sub(1) {
            Some(previous) => self.sets[previous as usize].nodes_end,
            None => self.grammar.tables().empty_count,
        };
        (start..self.sets[set.0 as usize].nodes_end).map(NodeId)
    }

    pub(crate) fn is_late(&self, node: NodeId) -> bool {
        node.index() >= self.graph.len() - self.late_ends.len()
    }

    #[inline]
    fn split_keys(&self, item: NodeId) -> (Key, Key) {
        let (label, origin) = (self.graph[item].label, self.graph[item].origin);
        let dot = label.as_dot().expect("only items have splits");
        ((label, origin), (Label::symbol(self.grammar.tables()[dot].last), self.end_of(item)))
    }

    /// The set in which a node ends. It must not be empty.
    pub(crate) fn end_of(&self, node: NodeId) -> SetId {
        match node.index().checked_sub(self.graph.len() - self.late_ends.len()) {
            Some(late) => self.late_ends[late],
            None => SetId(self.sets.partition_point(|set| set.nodes_end <= node.0) as u32),
        }
    }

    #[inline]
    pub(crate) fn production_of(&self, item: NodeId) -> &Production {
        let dot = self.graph[item].label.as_dot().expect("a symbol's edges lead to items");
        &self.grammar.normal().productions[self.grammar.tables()[dot].production]
    }

    /// Calls `visit` with each edge of a node, in no particular order.
    #[inline]
    pub(crate) fn for_each_edge(&self, node: NodeId, visit: impl FnMut(Edge)) {
        if self.graph.is_listed(node) {
            self.graph.listed(node).filter(|&edge| edge != Edge::PENDING).for_each(visit);
        } else {
            self.splits.for_each(self.split_keys(node), visit);
        }
    }

    /// The edges of a node in the order of the trees: earlier productions first, then longer
    /// prefixes.
    pub(crate) fn ordered_edges(&self, node: NodeId) -> Edges {
        let mut edges = Edges::new();
        self.for_each_edge(node, |edge| edges.push(edge));
        let tables = self.grammar.tables();
        if self.graph[node].label.as_symbol().is_some() {
            // Always taking the first edge must give a finite tree. Where there may be a cycle,
            // only the edge that made the node is sure to, so that one stays in front.
            let production = |edge: &Edge| {
                self.graph[edge.child].label.as_dot().map(|dot| tables[dot].production)
            };
            edges[usize::from(tables.has_cycle)..].sort_by_key(production);
        } else if edges.len() > 1 {
            edges.sort_by_key(|edge| std::cmp::Reverse(edge.prefix));
        }
        edges
    }

    /// Whether there is more than one tree below `root`.
    pub(crate) fn is_ambiguous(&self, root: NodeId) -> bool {
        let mut is_seen = vec![false; self.graph.len()];
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            if !self.graph.has_one_edge(node) {
                return true;
            }
            let ends = self.graph[node].first.ends();
            pending.extend(ends.filter(|end| !std::mem::replace(&mut is_seen[end.index()], true)));
        }
        false
    }

    /// `None` for an empty node, which may be anywhere.
    pub(crate) fn piece(&self, node: NodeId) -> Option<Piece> {
        (!self.graph.is_empty(node)).then(|| Piece {
            node,
            start: self.graph[node].origin,
            end: self.end_of(node),
        })
    }

    /// The piece of a root, which starts at the beginning even if it is empty.
    pub(crate) fn whole(&self, root: NodeId) -> Piece {
        self.piece(root).unwrap_or(Piece { node: root, start: SetId(0), end: SetId(0) })
    }

    /// What one of its edges divides a piece into, from left to right.
    pub(crate) fn parts(
        &self,
        piece: Piece,
        edge: Edge,
    ) -> impl DoubleEndedIterator<Item = Piece> + use<> {
        let Piece { start, end, .. } = piece;
        let non_empty = edge.prefix.some().filter(|&it| !self.graph.is_empty(it));
        let middle = non_empty.map_or(start, |prefix| self.end_of(prefix));
        let prefix = edge.prefix.some().map(|node| Piece { node, start, end: middle });
        let has_child = edge.child != NodeId::NONE || middle != end;
        prefix.into_iter().chain(has_child.then_some(Piece {
            node: edge.child,
            start: middle,
            end,
        }))
    }

    /// The bytes of `input` that a piece covers, without what was skipped after it.
    pub(crate) fn span(&self, piece: Piece, input: &str) -> Range<usize> {
        let [start, end] = [piece.start, piece.end].map(|set| self.position(set));
        if let Some(&gap) = self.gap_starts.get(piece.end.0 as usize) {
            return start.offset()..gap.max(start.offset());
        }
        let text = &input[start.offset()..end.offset()];
        let kept = if end.is_between_tokens() { text.trim_end() } else { text };
        start.offset()..start.offset() + kept.len()
    }

    /// The rule that a node is, or is part of.
    pub(crate) fn owner(&self, node: NodeId) -> RuleId {
        let symbol = self.graph[node].label.as_symbol();
        self.grammar.normal().owner(symbol.unwrap_or_else(|| self.production_of(node).left))
    }

    /// What taking `edge` means in a tree. Only a symbol's edges mean anything.
    pub(crate) fn mark(&self, node: NodeId, edge: Edge) -> Mark {
        self.graph[node]
            .label
            .as_symbol()
            .map_or(Mark::None, |_| self.production_of(edge.child).mark)
    }
}
