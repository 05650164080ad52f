//! Finds the *sites* of a forest: the smallest places where two readings diverge.
//!
//! An ambiguous node of the SPPF has two or more edges. Below its first two are nodes that both
//! reach, and nodes that only one reaches. The node is a site if none of the latter is ambiguous.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::forest::Forest;
use crate::forest::graph::nodes::{Edge, NodeId};
use crate::forest::graph::order::Order;
use crate::forest::graph::sppf::Piece;
use crate::grammar::RuleId;
use crate::grammar::compile::normal::Mark;

/// A use of a rule, or a decision in a group, an option or a repetition.
#[derive(Clone)]
pub(super) struct Constituent {
    pub(super) mark: Mark,
    pub(super) span: Range<usize>,
}

impl Constituent {
    pub(super) fn alternative(&self) -> Option<(RuleId, usize)> {
        match self.mark {
            Mark::Rule { rule, alternative, .. } => Some((rule, alternative)),
            _ => None,
        }
    }

    pub(super) fn rule(&self) -> Option<RuleId> {
        self.alternative().map(|(rule, _)| rule)
    }
}

/// One of the two readings of a site.
#[derive(Clone)]
pub(super) struct Side {
    /// The production in which it diverges from the other.
    pub(super) top: Constituent,
    /// What only this reading has, parents before children.
    pub(super) parts: Vec<Constituent>,
    /// This reading contains the site again, so it goes round a cycle.
    pub(super) loops: bool,
    /// The offsets at which its symbols start and end, in order, but not inside what both have.
    pub(super) cuts: Vec<usize>,
}

#[derive(Clone)]
pub(super) struct Site {
    pub(super) rule: RuleId,
    pub(super) span: Range<usize>,
    pub(super) sides: [Side; 2],
}

struct Finder<'f> {
    forest: &'f Forest,
    /// Greater for a parent than for its children.
    heights: Vec<u32>,
}

pub(super) fn for_each_site(forest: &Forest, mut visit: impl FnMut(Site)) {
    let Some((root, order)) = forest.root().zip(forest.order()) else { return };
    let sppf = forest.sppf();
    let mut finder = Finder { forest, heights: vec![0; sppf.graph().len()] };
    order.nodes.iter().zip(0..).for_each(|(node, height)| finder.heights[node.index()] = height);
    let choices = || order.nodes.iter().copied().filter(|&node| !sppf.graph().has_one_edge(node));
    let has_empty = choices().any(|node| sppf.graph().is_empty(node));
    let empties: FxHashMap<NodeId, Piece> =
        if has_empty { finder.place_empties(root, order) } else { FxHashMap::default() };
    let pieces =
        || choices().filter_map(|node| sppf.piece(node).or_else(|| empties.get(&node).copied()));
    let going_on = pieces().take_while(|_| !forest.budget.progress.is_cancelled());
    // Where cycles overlap, every ambiguous node may have another below it. Then any will do.
    if going_on.filter_map(|piece| finder.site(piece, true)).map(&mut visit).count() == 0 {
        pieces().take(1).filter_map(|piece| finder.site(piece, false)).for_each(visit);
    }
}

impl Finder<'_> {
    /// A place where each empty node is used.
    fn place_empties(&self, root: NodeId, order: &Order) -> FxHashMap<NodeId, Piece> {
        let sppf = self.forest.sppf();
        let mut places = FxHashMap::from_iter([(root, sppf.whole(root))]);
        for &node in order.nodes.iter().rev() {
            let Some(piece) = sppf.piece(node).or_else(|| places.get(&node).copied()) else {
                continue;
            };
            sppf.for_each_edge(node, |edge| {
                if edge.ends().any(|end| sppf.graph().is_empty(end)) {
                    let empties = sppf.parts(piece, edge).filter(|part| part.start == part.end);
                    places.extend(empties.map(|part| (part.node, part)));
                }
            });
        }
        places
    }

    /// Compares the first two edges of a piece.
    fn site(&self, piece: Piece, must_be_smallest: bool) -> Option<Site> {
        let (sppf, input) = (self.forest.sppf(), self.forest.input());
        let edges: [Edge; 2] = *sppf.ordered_edges(piece.node).first_chunk()?;
        // How often each reading has each piece. All of a piece's parents are taken out before it.
        let mut pending: BTreeMap<(u32, Piece), [u32; 2]> = BTreeMap::new();
        let expand = |pending: &mut BTreeMap<(u32, Piece), [u32; 2]>,
                      piece: Piece,
                      edge: Edge,
                      side: usize,
                      times: u32| {
            for part in sppf.parts(piece, edge).filter(|part| part.node != NodeId::NONE) {
                let uses =
                    &mut pending.entry((self.heights[part.node.index()], part)).or_default()[side];
                *uses = uses.saturating_add(times);
            }
        };
        let span = sppf.span(piece, input);
        let mut sides: [Side; 2] = [0, 1].map(|side: usize| {
            expand(&mut pending, piece, edges[side], side, 1);
            let is_item = sppf.graph()[piece.node].label.as_dot().is_some();
            let mark =
                sppf.production_of(if is_item { piece.node } else { edges[side].child }).mark;
            Side {
                top: Constituent { mark, span: span.clone() },
                parts: Vec::new(),
                loops: false,
                cuts: vec![span.start, span.end],
            }
        });
        while let Some(((_, part), [first, second])) = pending.pop_last() {
            let (side, edge) = (usize::from(second > first), sppf.graph()[part.node].first);
            let cuts = [part.start, part.end].map(|set| sppf.position(set).offset());
            for (side, uses) in sides.iter_mut().zip([first, second]) {
                side.cuts.extend(cuts.into_iter().filter(|_| uses > 0));
            }
            if first == second {
                continue;
            }
            if part.node != piece.node && must_be_smallest && !sppf.graph().has_one_edge(part.node)
            {
                return None;
            }
            let mark = sppf.mark(part.node, edge);
            if matches!(mark, Mark::Rule { .. } | Mark::Choice(_) | Mark::Round) {
                sides[side].parts.push(Constituent { mark, span: sppf.span(part, input) });
            }
            if part.node == piece.node {
                sides[side].loops = true;
            } else {
                expand(&mut pending, part, edge, side, first.abs_diff(second));
            }
        }
        for side in &mut sides {
            side.cuts.sort_unstable();
            side.cuts.dedup();
        }
        if sppf.grammar().definition.has_levels() {
            drop_common_parts(&mut sides);
        }
        Some(Site { rule: sppf.owner(piece.node), span, sides })
    }
}

/// Precedence makes copies of symbols, so what both readings have may be two nodes.
fn drop_common_parts(sides: &mut [Side; 2]) {
    let key = |part: &Constituent| (part.alternative(), part.span.clone());
    let keys = sides.each_ref().map(|side| FxHashSet::from_iter(side.parts.iter().map(key)));
    for (side, others) in sides.iter_mut().zip(keys.iter().rev()) {
        side.parts.retain(|part| part.rule().is_none() || !others.contains(&key(part)));
    }
}
