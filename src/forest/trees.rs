//! Lists the trees, one at a time.

use rustc_hash::FxHashMap;

use super::budget::Budget;
use super::build::build;
use super::chart::{Chart, Edges};
use super::graph::NodeId;
use super::{Forest, Tree};
use crate::Error;

/// A tree is the list of its decisions, and the next tree comes by turning them like an odometer.
#[derive(Default)]
pub(super) struct Odometer {
    /// For each node that has a choice: the edge taken, and how many there are.
    wheels: Vec<(usize, usize)>,
    edges: FxHashMap<NodeId, Edges>,
    is_done: bool,
}

impl Odometer {
    pub(super) fn next(
        &mut self,
        chart: &Chart,
        input: &str,
        budget: &Budget,
        root: NodeId,
    ) -> Result<Option<Tree>, Error> {
        if std::mem::replace(&mut self.is_done, true) {
            return Ok(None);
        }
        let mut wheel: usize = 0;
        let tree: Tree = build(chart, input, budget, (root, ()), |node, ()| {
            if chart.graph.has_one_edge(node) {
                return (chart.graph[node].first, (), ());
            }
            let edges: &Edges = self.edges.entry(node).or_insert_with(|| chart.ordered_edges(node));
            if wheel == self.wheels.len() {
                self.wheels.push((0, edges.len()));
            }
            wheel += 1;
            (edges[self.wheels[wheel - 1].0], (), ())
        })?;
        while self.wheels.pop_if(|(taken, count)| *taken + 1 == *count).is_some() {}
        if let Some((taken, _)) = self.wheels.last_mut() {
            *taken += 1;
            self.is_done = false;
        }
        Ok(Some(tree))
    }
}

/// The trees of a [`Forest`], each made when it is asked for.
pub struct Trees<'f> {
    forest: &'f Forest,
    odometer: Odometer,
}

impl Forest {
    /// All the trees, in a stable order: earlier alternatives first, and within one, the readings
    /// whose last part is shortest. So `1-2-3` is first read as `(1-2)-3`.
    ///
    /// The first comes at once, however many there are. If the grammar has a cycle, each rule's
    /// first reading is one that avoids it; an infinite list then repeats the last cycle it meets.
    pub fn trees(&self) -> Trees<'_> {
        Trees { forest: self, odometer: Odometer::default() }
    }
}

impl Trees<'_> {
    /// [`Iterator::next`], with an error in place of the panic.
    ///
    /// # Errors
    ///
    /// If the tree would pass the [memory limit](crate::Limits::memory).
    pub fn try_next(&mut self) -> Result<Option<Tree>, Error> {
        let Forest { chart, input, budget, root, .. } = self.forest;
        root.map_or(Ok(None), |root| self.odometer.next(chart, input, budget, root))
    }
}

impl Iterator for Trees<'_> {
    type Item = Tree;

    /// # Panics
    ///
    /// If the tree would pass the [memory limit](crate::Limits::memory).
    fn next(&mut self) -> Option<Tree> {
        self.try_next().unwrap_or_else(|error| panic!("{error}"))
    }
}
