//! A forest for gearley that keeps every edge. Its own `Bocage` does too, but can't be timed: a
//! traversal of it prints each node.

use cfg::Symbol;
use gearley::forest::Forest;
use gearley::item::CompletedItem;

use super::Peer;

/// Nodes are numbered as they are finished, so children come before their parents.
struct Edges {
    edges: Vec<[u32; 2]>,
    /// For each node, where its edges end. They start where those of the node before end.
    ends: Vec<u32>,
}

const LEAF: u32 = 0;

/// Builds the forest, and then goes through it to count the trees modulo 2⁶⁴.
pub fn wrapping_count(peer: &Peer, input: &str) -> Option<u64> {
    let (root, forest) = peer.parse(input, Edges { edges: Vec::new(), ends: vec![0] })?;
    let mut counts: Vec<u64> = vec![1];
    for &[start, end] in forest.ends.array_windows() {
        let products = forest.edges[start as usize..end as usize]
            .iter()
            .map(|&[left, right]| counts[left as usize].wrapping_mul(counts[right as usize]));
        counts.push(products.fold(0, u64::wrapping_add));
    }
    Some(counts[root as usize])
}

impl Forest for Edges {
    type NodeRef = u32;
    type LeafValue = u32;

    const FOREST_BYTES_PER_RECOGNIZER_BYTE: usize = 2;

    fn begin_sum(&mut self) {}

    fn push_summand(&mut self, item: CompletedItem<u32>) {
        self.edges.push([item.left_node, item.right_node.unwrap_or(LEAF)]);
    }

    fn sum(&mut self, _: Symbol, _: u32) -> u32 {
        self.ends.push(self.edges.len() as u32);
        self.ends.len() as u32 - 1
    }

    fn leaf(&mut self, _: Symbol, _: u32, _: u32) -> u32 {
        LEAF
    }

    fn nulling(&self, _: Symbol) -> u32 {
        LEAF
    }
}
