//! The shared forest in the user's terms, for drawing.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::Error;
use crate::forest::graph::nodes::{Edge, NodeId};
use crate::forest::graph::sppf::Piece;
use crate::forest::parse::Forest;
use crate::grammar::compile::normal::Mark;

pub(crate) enum Kind<'f> {
    Rule(&'f str),
    /// Some of an alternative of this rule, which can itself be derived in several ways.
    Part(&'f str),
    /// A terminal: the text at the node's span.
    Leaf,
}

pub(crate) struct Packed<'f> {
    pub(crate) kind: Kind<'f>,
    pub(crate) span: Range<usize>,
    /// Each is a list of children, as indices of nodes. A leaf has none.
    pub(crate) derivations: Vec<Vec<usize>>,
}

struct Packer<'f> {
    forest: &'f Forest,
    pieces: Vec<Piece>,
    ids: FxHashMap<Piece, usize>,
}

impl Forest {
    /// Every node that is part of a parse, the root first. A token with one derivation has just
    /// its text as a child. An infinite forest gives a graph with a cycle.
    pub(crate) fn packed(&self) -> Result<Vec<Packed<'_>>, Error> {
        self.need_chart()?;
        let mut packer = Packer { forest: self, pieces: Vec::new(), ids: FxHashMap::default() };
        packer.children(self.root().map(|root| self.sppf().whole(root)).into_iter().collect());
        let (mut nodes, mut bytes): (Vec<Packed<'_>>, usize) = (Vec::new(), 0);
        while let Some(&piece) = packer.pieces.get(nodes.len()) {
            let node = packer.pack(piece);
            bytes += size_of::<Packed<'_>>();
            bytes += node
                .derivations
                .iter()
                .map(|it| size_of_val(it) + size_of_val(&it[..]))
                .sum::<usize>();
            self.budget.check(bytes, "the picture of the forest needs")?;
            nodes.push(node);
        }
        Ok(nodes)
    }
}

impl<'f> Packer<'f> {
    fn pack(&mut self, piece: Piece) -> Packed<'f> {
        let (sppf, input) = (self.forest.sppf(), self.forest.input());
        let span = sppf.span(piece, input);
        let Some(node) = piece.node.some() else {
            return Packed { kind: Kind::Leaf, span, derivations: Vec::new() };
        };
        let mark = sppf.mark(node, sppf.graph()[node].first);
        let kind = match mark {
            Mark::Rule { rule, .. } => Kind::Rule(sppf.grammar()[rule].name()),
            _ => Kind::Part(sppf.grammar()[sppf.owner(node)].name()),
        };
        if matches!(mark, Mark::Rule { is_token: true, .. }) && !sppf.is_ambiguous(node) {
            let text = self.children(vec![Piece { node: NodeId::NONE, ..piece }]);
            return Packed { kind, span, derivations: vec![text] };
        }
        // The splits of a finished item are shown as derivations of its symbol.
        let is_symbol = sppf.graph()[node].label.as_symbol().is_some();
        let splits = |edge: Edge| {
            if is_symbol { sppf.ordered_edges(edge.child) } else { [edge][..].into() }
        };
        let edges = sppf.ordered_edges(node).into_iter().flat_map(splits);
        let derivations = edges.map(|edge| self.children(sppf.parts(piece, edge).rev().collect()));
        Packed { kind, span, derivations: derivations.collect() }
    }

    /// Numbers the pieces in `pending`, which is in reverse order. One that is no rule and has just
    /// one derivation gets no node, and its own parts take its place.
    fn children(&mut self, mut pending: Vec<Piece>) -> Vec<usize> {
        let (sppf, input) = (self.forest.sppf(), self.forest.input());
        let mut children: Vec<usize> = Vec::new();
        while let Some(piece) = pending.pop() {
            match piece.node.some().map(|node| (node, sppf.graph()[node].first)) {
                None if sppf.span(piece, input).is_empty() => {}
                Some((node, edge))
                    if sppf.graph().has_one_edge(node)
                        && !matches!(sppf.mark(node, edge), Mark::Rule { .. }) =>
                {
                    pending.extend(sppf.parts(piece, edge).rev())
                }
                _ => children.push(*self.ids.entry(piece).or_insert_with(|| {
                    self.pieces.push(piece);
                    self.pieces.len() - 1
                })),
            }
        }
        children
    }
}
