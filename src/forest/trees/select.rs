//! Picks one tree without listing the others: the k-th, a random one, or the most probable.

use num_bigint::BigUint;
use num_traits::Zero;

use crate::forest::build::builder::{Chooser, Site, build};
use crate::forest::build::tree::Tree;
use crate::forest::cardinality::Count;
use crate::forest::count::semiring::{Counting, Number, Semiring};
use crate::forest::graph::nodes::{Edge, NodeId, SetId};
use crate::forest::parse::Forest;
use crate::grammar::Rule;
use crate::{Error, ErrorKind};

/// The logarithm of the best probability. Long sentences would underflow without it.
struct Viterbi;

impl Semiring for Viterbi {
    type Value = f64;

    fn zero(&self) -> f64 {
        f64::NEG_INFINITY
    }

    fn one(&self) -> f64 {
        0.0
    }

    fn add(&self, a: f64, b: f64) -> f64 {
        a.max(b)
    }

    fn multiply(&self, a: &f64, b: &f64) -> f64 {
        a + b
    }

    fn rule(&self, rule: &Rule, alternative: usize) -> Option<f64> {
        rule.alternatives()[alternative].probability().map(f64::ln)
    }
}

impl Forest {
    /// The tree that [`Forest::trees`] would give after `index` others, if there is one.
    ///
    /// ```
    /// # use ambiparse::{BigUint, Grammar};
    /// let forest = r#"S = S S | "a" ."#.parse::<Grammar>()?.parse(&"a".repeat(100))?;
    /// let tree = forest.tree(BigUint::from(10_u8).pow(50))?.unwrap();
    /// assert_eq!(tree.leaves().count(), 100);
    /// assert_eq!(forest.tree(BigUint::from(10_u8).pow(60))?, None);
    /// # Ok::<(), ambiparse::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the tree, or the counts needed to find it, would pass the
    /// [memory limit](crate::Limits::memory).
    pub fn tree(&self, index: impl Into<BigUint>) -> Result<Option<Tree>, Error> {
        let index: BigUint = index.into();
        if self.derivation().is_some() {
            return if index.is_zero() { self.trees().try_next() } else { Ok(None) };
        }
        let Some(root) = self.root() else { return Ok(None) };
        let counts = self.counts_up_to(&Number::new(&index + 1_u8))?;
        let count = |node: NodeId| {
            BigUint::from(node.some().map_or(Counting.one(), |it| counts[it.index()].clone()))
        };
        if index >= count(root) {
            return Ok(None);
        }
        let mut choose = |node: NodeId, mut rank: BigUint| {
            for edge in self.sppf().ordered_edges(node) {
                let per_prefix = count(edge.child);
                let trees = count(edge.prefix) * &per_prefix;
                if rank < trees {
                    return (edge, &rank / &per_prefix, rank % per_prefix);
                }
                rank -= trees;
            }
            unreachable!("a rank is below its node's count")
        };
        self.build((root, index), &mut choose).map(Some)
    }

    /// Each node's count, or `cap` if that is less. To find the tree with a rank below `cap`, these
    /// serve as well as the true counts, and they are finite even where there is a cycle.
    fn counts_up_to(&self, cap: &Number) -> Result<Vec<Number>, Error> {
        let zero = Counting.zero();
        let mut counts = vec![zero.clone(); self.sppf().graph().len()];
        let mut bytes = 0;
        for &node in self.order().map_or(&[][..], |order| &order.nodes) {
            // A child that has no count yet lies on a cycle through this node.
            let count =
                |it: NodeId| if counts[it.index()] == zero { cap } else { &counts[it.index()] };
            let mut sum = Counting.zero();
            self.sppf().for_each_edge(node, |edge| {
                if sum < *cap {
                    let product = self.product(&Counting, node, edge, count);
                    sum = Counting.add(std::mem::replace(&mut sum, Counting.zero()), product);
                }
            });
            counts[node.index()] = if sum < *cap { sum } else { cap.clone() };
            bytes += counts[node.index()].bits().div_ceil(8) as usize;
            self.budget.check(bytes, "the counts that find this tree need")?;
        }
        Ok(counts)
    }

    /// A tree drawn at random, each as likely as any other. The same seed gives the same tree.
    ///
    /// # Errors
    ///
    /// If there are infinitely many trees; and as [`Forest::tree`].
    pub fn sample(&self, seed: u64) -> Result<Option<Tree>, Error> {
        let Count::Finite(count) = self.count() else {
            let cycle = self.cycle().expect("an infinite count has a cycle");
            let message = format!("no sample of infinitely many trees is uniform: {cycle}");
            return Err(Error::new(&*self.input, ErrorKind::Cycle, message, cycle.span()));
        };
        let mut random = fastrand::Rng::with_seed(seed);
        let words: u64 = count.bits().div_ceil(32);
        let draw = || {
            BigUint::new((0..words).map(|_| random.u32(..)).collect())
                >> (32 * words - count.bits())
        };
        let index = std::iter::repeat_with(draw)
            .take_while(|_| !count.is_zero())
            .find(|index| *index < count);
        index.map_or(Ok(None), |index| self.tree(index))
    }

    /// The most probable tree, and the natural logarithm of its probability.
    ///
    /// A tree's probability is the product of those of the alternatives that it uses; one without
    /// a probability counts as 1. Cycles are no obstacle, as going round one gains nothing.
    ///
    /// ```
    /// # use ambiparse::Grammar;
    /// let grammar: Grammar = "S -> A [0.2] | B [0.8] \n A -> 'x' [1] \n B -> 'x' [0.5] | 'y' [0.5]".parse()?;
    /// let (tree, logarithm) = grammar.parse("x")?.most_probable()?.unwrap();
    /// assert_eq!(tree.to_string(), r#"(S (B "x"))"#);
    /// assert!((logarithm.exp() - 0.4).abs() < 1e-12);
    /// # Ok::<(), ambiparse::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the tree would pass the [memory limit](crate::Limits::memory).
    pub fn most_probable(&self) -> Result<Option<(Tree, f64)>, Error> {
        self.need_chart()?;
        let Some((root, order)) = self.root().zip(self.order()) else { return Ok(None) };
        let graph = self.sppf().graph();
        let mut scores = vec![Viterbi.zero(); graph.len()];
        // An edge is replaced only by a strictly better one, so the best edges form no cycle.
        let mut best: Vec<Edge> =
            (0..graph.len()).map(|index| graph[NodeId(index as u32)].first).collect();
        let mut is_unsettled = true;
        while std::mem::take(&mut is_unsettled) {
            for &node in &order.nodes {
                self.sppf().for_each_edge(node, |edge| {
                    let score = self.product(&Viterbi, node, edge, |it| &scores[it.index()]);
                    if score > scores[node.index()] {
                        (scores[node.index()], best[node.index()]) = (score, edge);
                        is_unsettled = order.cycle.is_some();
                    }
                });
            }
        }
        let tree = self.build((root, ()), &mut |node: NodeId, ()| (best[node.index()], (), ()))?;
        Ok(Some((tree, scores[root.index()])))
    }

    fn build<S>(&self, root: (NodeId, S), chooser: &mut impl Chooser<S>) -> Result<Tree, Error> {
        let site = Site {
            sppf: self.sppf(),
            input: &self.input,
            source: &self.source(),
            budget: &self.budget,
        };
        let (arena, _) = build(site, self.sppf().position(SetId(0)), root, chooser)?;
        Ok(Tree::in_arena(&arena, 0))
    }
}
