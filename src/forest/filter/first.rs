//! Finds the parse that an ordered, greedy parser meets first.
//!
//! A parse is a list of *decisions*, made from the top down and from left to right: the number of
//! an alternative, 0 to take an option or to go round a loop again, and more than 0 to stop. The
//! first parse has the least list. For `s = {x} .  x = "a" | "a" "a" .` and the input `aa`:
//!
//! ```text
//! (s (x a) (x a))     again, x#0, again, x#0, stop        first
//! (s (x a a))         again, x#1, stop
//! ```
//!
//! The least list of a node is made of the least lists of one edge's ends, so one pass from the
//! bottom up finds each node's best edge. Lists are never written out. Two are compared by
//! unfolding them side by side, and a node that comes next in both is stepped over.

use std::cmp::Ordering;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Error;
use crate::forest::budget::Budget;
use crate::forest::graph::nodes::{Edge, NodeId, SetId};
use crate::forest::graph::order::Order;
use crate::forest::graph::sppf::{Edges, Sppf};
use crate::grammar::compile::normal::{Mark, Normal, SymbolId};

/// The decisions that follow a symbol: to take it as the beginning of a longer loop, or not.
const AGAIN: usize = 0;
const STOP: usize = usize::MAX;

/// For each node of `order`, by its index, the edge that its first parse takes. They form no cycle.
pub(super) fn best_edges(
    sppf: &Sppf,
    order: &Order,
    budget: &Budget,
) -> Result<Vec<Option<Edge>>, Error> {
    let mut lists = Lists {
        sppf,
        rounds: rounds(sppf.grammar().normal()),
        best: vec![None; sppf.graph().len()],
        compared: FxHashMap::default(),
    };
    // The nodes whose every edge leads round a cycle, to a node that has no best edge yet.
    let mut waiting: Vec<NodeId> = Vec::new();
    let place = |node: NodeId| sppf.piece(node).map(|piece| (piece.start, piece.end));
    for (done, &node) in order.nodes.iter().enumerate() {
        if order.cycle.is_none() && sppf.graph().has_one_edge(node) {
            lists.best[node.index()] = Some(sppf.graph()[node].first);
            continue;
        }
        budget.progress.set(done, order.nodes.len());
        budget.check(sppf.bytes(), "the forest needs")?;
        let mut has_news = lists.settle(node);
        if !has_news {
            waiting.push(node);
        }
        while has_news && !waiting.is_empty() {
            // A cycle stays within one stretch of the input.
            let near = waiting.iter().rev().take_while(|&&it| place(it) == place(node)).count();
            let count = waiting.len();
            let retried = waiting.split_off(count - near);
            waiting.extend(retried.into_iter().filter(|&it| !lists.settle(it)));
            has_news = waiting.len() < count;
        }
    }
    Ok(lists.best)
}

/// The productions whose first symbol is the loop so far. That is `R → R x`, and the helpers that
/// an exception cuts it into.
fn rounds(normal: &Normal) -> FxHashSet<usize> {
    let all = 0..normal.productions.len();
    let mut pending: Vec<usize> =
        all.filter(|&it| normal.productions[it].mark == Mark::Round).collect();
    let mut rounds: FxHashSet<usize> = pending.iter().copied().collect();
    while let Some(round) = pending.pop() {
        let first: Option<&SymbolId> = normal.productions[round].right.first();
        let below = first.into_iter().flat_map(|&symbol| normal.productions_of(symbol));
        pending.extend(
            below.filter(|&&it| normal.productions[it].mark == Mark::None && rounds.insert(it)),
        );
    }
    rounds
}

/// A piece of a list of decisions.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    Decision(usize),
    Node(Folded),
}

/// The least list of a node, and the decision that follows it if it is a marked symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Folded {
    node: NodeId,
    goes_again: bool,
}

/// Two nodes whose lists are being compared, and how many steps lie beyond each.
struct OpenPair {
    pair: [Folded; 2],
    beyond: [usize; 2],
}

struct Lists<'s> {
    sppf: &'s Sppf,
    rounds: FxHashSet<usize>,
    best: Vec<Option<Edge>>,
    /// Earlier results. Without them, a long list would be walked again for each of its items.
    compared: FxHashMap<[Folded; 2], Ordering>,
}

impl Lists<'_> {
    /// Picks the best of the node's edges whose ends have theirs. False if there is none.
    fn settle(&mut self, node: NodeId) -> bool {
        let mut edges = Edges::new();
        self.sppf.for_each_edge(node, |edge| {
            if edge.ends().all(|end| self.best[end.index()].is_some()) {
                edges.push(edge);
            }
        });
        let best = edges.into_iter().min_by(|&one, &other| self.compare(node, [one, other]));
        self.best[node.index()] = best;
        best.is_some()
    }

    fn compare(&mut self, node: NodeId, edges: [Edge; 2]) -> Ordering {
        if self.compared.len() > self.best.len() {
            self.compared.clear();
        }
        // Each list is a stack, with its next step on top.
        let mut stacks: [Vec<Step>; 2] = Default::default();
        for (stack, edge) in stacks.iter_mut().zip(edges) {
            self.unfold(Folded { node, goes_again: false }, edge, stack);
        }
        let mut open: Vec<OpenPair> = Vec::new();
        let ordering = loop {
            let heights = [stacks[0].len(), stacks[1].len()];
            while let Some(OpenPair { pair, beyond }) =
                open.pop_if(|it| heights[0] <= it.beyond[0] || heights[1] <= it.beyond[1])
            {
                self.compared.extend((beyond == heights).then_some((pair, Ordering::Equal)));
            }
            let known = match (stacks[0].last(), stacks[1].last()) {
                (None, None) => break Ordering::Equal,
                (Some(one), Some(other)) if one == other => Some(Ordering::Equal),
                (Some(Step::Decision(one)), Some(Step::Decision(other))) => Some(one.cmp(other)),
                (Some(&Step::Node(one)), Some(&Step::Node(other))) => {
                    let pair = [one, other];
                    let known = self.compared.get(&pair).copied();
                    if known.is_none() {
                        open.push(OpenPair { pair, beyond: heights.map(|height| height - 1) });
                    }
                    known
                }
                (Some(Step::Node(_)), _) | (_, Some(Step::Node(_))) => None,
                (one, other) => break one.is_some().cmp(&other.is_some()),
            };
            match known {
                Some(Ordering::Equal) => stacks.iter_mut().for_each(|it| it.truncate(it.len() - 1)),
                Some(different) => break different,
                None => self.unfold_longer(&mut stacks),
            }
        };
        self.compared.extend(open.into_iter().map(|it| (it.pair, ordering)));
        ordering
    }

    /// Unfolds the node on top of a stack. Of two it takes the longer, which may begin with the other.
    fn unfold_longer(&self, stacks: &mut [Vec<Step>; 2]) {
        let end = |stack: &Vec<Step>| -> Option<Option<SetId>> {
            let Some(Step::Node(top)) = stack.last() else { return None };
            Some(self.sppf.piece(top.node).map(|piece| piece.end))
        };
        let ends = [end(&stacks[0]), end(&stacks[1])];
        for (stack, end) in stacks.iter_mut().zip(ends) {
            if end == ends[0].max(ends[1])
                && let Some(Step::Node(top)) = stack.pop()
            {
                let edge = self.best[top.node.index()].expect("a best edge has settled ends");
                self.unfold(top, edge, stack);
            }
        }
    }

    /// Pushes the steps that `edge` makes of a node, the last first.
    fn unfold(&self, Folded { node, goes_again }: Folded, edge: Edge, stack: &mut Vec<Step>) {
        let folded = |node: NodeId, goes_again: bool| {
            node.some().map(|node| Step::Node(Folded { node, goes_again }))
        };
        if let Some(dot) = self.sppf.graph()[node].label.as_dot() {
            let production = self.sppf.grammar().tables()[dot].production;
            let is_first = edge.prefix == NodeId::NONE;
            let operator =
                is_first.then(|| self.operator(self.sppf.production_of(node).mark)).flatten();
            let goes_again = operator.is_some() || (is_first && self.rounds.contains(&production));
            stack.extend(operator.map(Step::Decision));
            stack.extend(folded(edge.child, goes_again));
            return stack.extend(folded(edge.prefix, false));
        }
        let mark = self.sppf.mark(node, edge);
        let decision = match mark {
            Mark::Rule { alternative: number, .. } | Mark::Choice(number) => Some(number),
            _ => None,
        };
        if decision.is_some() || mark == Mark::Round {
            stack.push(Step::Decision(if goes_again { AGAIN } else { STOP }));
        }
        stack.extend(folded(edge.child, false));
        stack.extend(decision.filter(|_| self.operator(mark).is_none()).map(Step::Decision));
    }

    /// ANTLR reads an operand and then goes round a loop of operators, so the decision for one comes
    /// after its left operand. This is that decision. It tries the infix ones before the postfix.
    #[cfg_attr(not(feature = "tools"), expect(unused_variables))]
    fn operator(&self, mark: Mark) -> Option<usize> {
        #[cfg(feature = "tools")]
        if let Mark::Rule { rule, alternative, .. } = mark
            && let Some(all) = self.sppf.grammar().definition.operands.get(&rule)
            && all[alternative].left.is_some()
        {
            return Some(
                alternative + if all[alternative].right.is_some() { 0 } else { all.len() },
            );
        }
        None
    }
}
