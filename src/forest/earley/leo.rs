//! Right recursion in linear time, after Leo (*A general context-free parsing algorithm running in
//! linear time on every LR(k) grammar without using lookahead*, 1991).
//!
//! With `L → a L | a`, the end of `aaaa` finishes a whole chain of items, and so does the end of
//! every prefix of it:
//!
//! ```text
//! L 3..4   finishes   L 2..4   finishes   L 1..4   finishes   L 0..4
//! ```
//!
//! Where just one item waits at each step, a *Leo item* records the top of the chain, and the
//! parser jumps there. The nodes left out are made afterwards, for only the chains that are part of
//! a parse.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::prediction::Predictions;
use super::waiting::{Waiting, WaitingItems};
use crate::forest::graph::nodes::{Edge, Label, NodeId, SetId};
use crate::forest::graph::sppf::{Edges, Sppf};
use crate::grammar::compile::normal::SymbolId;
use crate::grammar::compile::tables::Tables;

/// A chain up to this long is cheaper to follow than to jump.
const LONGEST_FOLLOWED: u32 = 4;

#[derive(Default)]
pub(super) struct LeoItems {
    /// The Leo items. For a symbol that starts in a set: the last step of its chain, and its
    /// length.
    chains: FxHashMap<(SetId, SymbolId), (Waiting, u32)>,
    /// For each item that was jumped to and is not yet filled in, the symbols jumped from.
    jumps: FxHashMap<NodeId, SmallVec<[NodeId; 2]>>,
    /// The items whose splits were found from the chart, so that others could be added to them.
    relisted: FxHashSet<NodeId>,
}

/// The nodes that end in one set.
type NodesOfSet = FxHashMap<(Label, SetId), NodeId>;

/// The closed Earley sets, in which chains are looked for.
#[derive(Clone, Copy)]
pub(super) struct EarleySets<'s> {
    pub(super) tables: &'s Tables,
    pub(super) waiting: &'s WaitingItems,
    pub(super) predictions: &'s Predictions,
}

impl EarleySets<'_> {
    /// The only item in `set` that expects `symbol`, if that symbol would finish it.
    fn sole_step(&self, set: SetId, symbol: SymbolId) -> Option<Waiting> {
        let tables = self.tables;
        let waiting = self.waiting.all()[self.waiting.for_symbol(set, symbol)].iter().copied();
        let predicted = (tables.left_corner_uses[symbol.index()].iter())
            .filter(|corner| self.predictions.contains(set, corner.left))
            .map(|corner| Waiting {
                symbol,
                dot: corner.dot,
                origin: set,
                item: NodeId::of_empty(corner.prefix),
            });
        let step = waiting.chain(predicted).exactly_one().ok()?;
        // The nodes of a cycle must be made in order, or their first edges could go round it.
        let may_loop = step.origin == set && tables.heights[symbol.index()].is_none();
        (tables[step.dot].is_tail_empty && !may_loop).then_some(step)
    }
}

impl LeoItems {
    pub(super) fn note_jump(&mut self, top: NodeId, bottom: NodeId) {
        self.jumps.entry(top).or_default().push(bottom);
    }

    pub(super) fn bytes(&self) -> usize {
        self.chains.capacity() * size_of::<((SetId, SymbolId), (Waiting, u32))>()
            + self.jumps.capacity() * size_of::<(NodeId, SmallVec<[NodeId; 2]>)>()
    }

    /// The last step of the chain that `symbol` finishes when it starts in `set`, if that chain is
    /// long.
    pub(super) fn top_of_chain(
        &mut self,
        sets: EarleySets<'_>,
        set: SetId,
        symbol: SymbolId,
    ) -> Option<Waiting> {
        let mut path: SmallVec<[(SetId, SymbolId); 8]> = SmallVec::new();
        let mut key = (set, symbol);
        let (mut top, mut length): (Option<Waiting>, u32) = (None, 0);
        while let Some(step) = sets.sole_step(key.0, key.1) {
            if let Some(&(known, above)) = self.chains.get(&key) {
                (top, length) = (Some(known), above);
                break;
            }
            path.push(key);
            top = Some(step);
            key = (step.origin, sets.tables[step.dot].left);
        }
        let top = top?;
        for key in path.into_iter().rev() {
            length += 1;
            if length > LONGEST_FOLLOWED {
                self.chains.insert(key, (top, length));
            }
        }
        (length > LONGEST_FOLLOWED).then_some(top)
    }

    /// Makes the nodes that jumps left out, wherever `root` leads to them.
    pub(super) fn fill_in(&mut self, sets: EarleySets<'_>, sppf: &mut Sppf, root: NodeId) {
        if self.jumps.is_empty() {
            return;
        }
        // Chains with different tops share no node, so only the last set's index is worth keeping.
        let mut indexed: Option<SetId> = None;
        let mut nodes = NodesOfSet::default();
        let mut is_seen: Vec<bool> = Vec::new();
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            let is_item = sppf.graph()[node].label.as_dot().is_some();
            if is_item && let Some(bottoms) = self.jumps.remove(&node) {
                let set = sppf.end_of(node);
                if indexed.replace(set) != Some(set) {
                    nodes = sppf
                        .nodes_in(set)
                        .map(|id| ((sppf.graph()[id].label, sppf.graph()[id].origin), id))
                        .collect();
                }
                bottoms.into_iter().for_each(|bottom| self.climb(sets, sppf, bottom, &mut nodes));
            }
            is_seen.resize(sppf.graph().len(), false);
            sppf.for_each_edge(node, |edge| {
                pending.extend(
                    edge.ends().filter(|end| !std::mem::replace(&mut is_seen[end.index()], true)),
                );
            });
        }
    }

    /// Follows a chain up from `child` until it joins a node that already exists.
    fn climb(
        &mut self,
        sets: EarleySets<'_>,
        sppf: &mut Sppf,
        mut child: NodeId,
        nodes: &mut NodesOfSet,
    ) {
        let end = sppf.end_of(child);
        loop {
            let symbol =
                sppf.graph()[child].label.as_symbol().expect("a chain goes from symbol to symbol");
            let step = sets
                .sole_step(sppf.graph()[child].origin, symbol)
                .expect("the chain ends at a node");
            let (mut label, mut edge) = (Label::item(step.dot), Edge { prefix: step.item, child });
            loop {
                if let Some(&node) = nodes.get(&(label, step.origin)) {
                    return self.join(sppf, node, edge);
                }
                child = sppf.add_late(label, step.origin, end, edge);
                nodes.insert((label, step.origin), child);
                let Some(dot) = label.as_dot() else { break };
                (label, edge) = match sets.tables[dot].next_empty {
                    Some(empty) => {
                        (Label::item(dot.advanced()), Edge { prefix: child, child: empty.into() })
                    }
                    None => (Label::symbol(sets.tables[dot].left), Edge::to(child)),
                };
            }
        }
    }

    /// Gives a node that already exists an edge from a chain, unless it has that edge.
    fn join(&mut self, sppf: &mut Sppf, node: NodeId, edge: Edge) {
        if sppf.graph().is_listed(node) && sppf.graph()[node].first != Edge::PENDING {
            // An item that was not listed has been given all its splits from the chart already.
            let is_known = self.relisted.contains(&node) && !sppf.is_late(edge.child);
            if !is_known {
                sppf.graph_mut().add_edge(node, edge);
            }
            return;
        }
        let mut edges = Edges::new();
        sppf.for_each_edge(node, |edge| edges.push(edge));
        if !edges.contains(&edge) {
            edges.push(edge);
        }
        if !sppf.graph().is_listed(node) {
            self.relisted.insert(node);
        }
        sppf.graph_mut().set_edges(node, &edges);
    }
}
