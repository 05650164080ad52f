//! Folding all the trees at once, in time proportional to the forest (Goodman, *Semiring Parsing*,
//! 1999).

use super::semiring::Semiring;
use crate::forest::cardinality::Cycle;
use crate::forest::graph::nodes::{Edge, NodeId};
use crate::forest::parse::Forest;
use crate::grammar::compile::normal::Mark;
use crate::grammar::compile::tables::DotId;

impl Forest {
    /// The sum of the values of all the trees.
    ///
    /// # Errors
    ///
    /// If there are infinitely many trees.
    pub fn fold<S: Semiring>(&self, semiring: &S) -> Result<S::Value, Cycle> {
        self.cycle().map_or(Ok(()), Err)?;
        Ok(self.fold_unless(semiring, &|| false).expect("nothing stops it"))
    }

    /// The forest must have no cycle.
    pub(crate) fn fold_unless<S: Semiring>(
        &self,
        semiring: &S,
        is_stopped: &dyn Fn() -> bool,
    ) -> Option<S::Value> {
        let Some((root, order)) = self.root().zip(self.order()) else {
            return Some(semiring.zero());
        };
        // A value is dropped after its last use, since big numbers for all nodes may not fit.
        let mut uses: Vec<u32> = vec![0; self.sppf().graph().len()];
        for &node in &order.nodes {
            self.sppf().for_each_edge(node, |edge| {
                edge.ends().for_each(|end| uses[end.index()] = uses[end.index()].saturating_add(1))
            });
        }
        let mut values: Vec<Option<S::Value>> = vec![None; uses.len()];
        for (done, &node) in order.nodes.iter().enumerate() {
            let mut sum: Option<S::Value> = None;
            self.sppf().for_each_edge(node, |edge| {
                let product = self.product(semiring, node, edge, |end| {
                    values[end.index()].as_ref().expect("children come first")
                });
                sum = Some(match sum.take() {
                    Some(sum) => semiring.add(sum, product),
                    None => product,
                });
                for end in edge.ends() {
                    uses[end.index()] -= u32::from(uses[end.index()] < u32::MAX);
                    values[end.index()].take_if(|_| uses[end.index()] == 0);
                }
            });
            values[node.index()] = sum;
            self.budget.progress.set(done, order.nodes.len());
            if is_stopped() {
                return None;
            }
        }
        values.swap_remove(root.index())
    }

    /// The value of one edge of `node`, given those of the nodes that it leads to.
    pub(crate) fn product<'v, S: Semiring<Value: 'v>>(
        &self,
        semiring: &S,
        node: NodeId,
        edge: Edge,
        value_of: impl Fn(NodeId) -> &'v S::Value,
    ) -> S::Value {
        let value = |node: NodeId| node.some().map(&value_of);
        let (left, own) = match self.sppf().graph()[node].label.as_dot() {
            Some(_) if edge.child != NodeId::NONE => {
                let child = value(edge.child).expect("the child is a node");
                return value(edge.prefix)
                    .map_or_else(|| child.clone(), |prefix| semiring.multiply(prefix, child));
            }
            Some(dot) => (
                value(edge.prefix),
                self.terminal_text(node, dot, edge).and_then(|text| semiring.terminal(text)),
            ),
            None => match self.sppf().production_of(edge.child).mark {
                Mark::Rule { rule, alternative, .. } => {
                    (value(edge.child), semiring.rule(&self.sppf().grammar()[rule], alternative))
                }
                _ => (value(edge.child), None),
            },
        };
        match (left, own) {
            (Some(left), Some(own)) => semiring.multiply(left, &own),
            (left, own) => own.or_else(|| left.cloned()).unwrap_or_else(|| semiring.one()),
        }
    }

    /// The text that an item's last symbol matched, if that is a terminal with any.
    fn terminal_text(&self, item: NodeId, dot: DotId, edge: Edge) -> Option<&str> {
        let (sppf, grammar) = (self.sppf(), self.sppf().grammar());
        let terminal = grammar.normal().terminals.get(grammar.tables()[dot].last.index())?;
        let prefix = edge.prefix.some().filter(|&prefix| !sppf.graph().is_empty(prefix));
        let start = prefix.map_or(sppf.graph()[item].origin, |prefix| sppf.end_of(prefix));
        let (span, _) = terminal.scan(sppf.text(&self.input), sppf.position(start))?;
        (!span.is_empty()).then(|| &self.input[span])
    }
}
