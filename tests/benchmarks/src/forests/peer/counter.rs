//! Exact counts for gearley. As ours do, its sums grow in place and its numbers share one vector.

use std::ops::Range;

use cfg::Symbol;
use gearley::forest::Forest;
use gearley::item::CompletedItem;
use num_bigint::BigUint;

use super::Peer;

/// A forest whose nodes are indices of counts. A node with one derivation shares its child's.
struct Counter {
    /// The words of all the numbers, least significant first.
    words: Vec<u64>,
    /// Each number lies between two neighbours of these.
    bounds: Vec<usize>,
    /// The first summand, which is multiplied out only if it has to be.
    first: Option<[u32; 2]>,
    /// The sum of the others.
    sum: Vec<u64>,
}

const ONE: u32 = 0;

pub fn count(peer: &Peer, input: &str) -> Option<BigUint> {
    let counter = Counter { words: vec![1], bounds: vec![0, 1], first: None, sum: Vec::new() };
    let (root, counter) = peer.parse(input, counter)?;
    let bytes = counter.words[counter.place(root)].iter().flat_map(|word| word.to_le_bytes());
    Some(BigUint::from_bytes_le(&Vec::from_iter(bytes)))
}

impl Counter {
    fn place(&self, number: u32) -> Range<usize> {
        self.bounds[number as usize]..self.bounds[number as usize + 1]
    }

    fn add_product(&mut self, factors: [u32; 2]) {
        let [a, b] = factors.map(|factor| self.place(factor)).map(|place| &self.words[place]);
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        // The one word more than a product needs takes the carries of any number of summands.
        if self.sum.len() <= a.len() + b.len() {
            self.sum.resize(a.len() + b.len() + 1, 0);
        }
        for (shift, &factor) in short.iter().enumerate() {
            let (row, above) = self.sum[shift..].split_at_mut(long.len());
            let mut carry: u64 = 0;
            for (word, &other) in row.iter_mut().zip(long) {
                (*word, carry) = factor.carrying_mul_add(other, *word, carry);
            }
            for word in above {
                let has_wrapped: bool;
                (*word, has_wrapped) = word.overflowing_add(carry);
                if !has_wrapped {
                    break;
                }
                carry = 1;
            }
        }
    }
}

impl Forest for Counter {
    type NodeRef = u32;
    type LeafValue = u32;

    const FOREST_BYTES_PER_RECOGNIZER_BYTE: usize = 2;

    fn begin_sum(&mut self) {}

    fn push_summand(&mut self, item: CompletedItem<u32>) {
        let factors: [u32; 2] = [item.left_node, item.right_node.unwrap_or(ONE)];
        if self.first.is_none() {
            self.first = Some(factors);
        } else {
            self.add_product(factors);
        }
    }

    fn sum(&mut self, _: Symbol, _: u32) -> u32 {
        match self.first.take().expect("a sum has a summand") {
            [ONE, same] | [same, ONE] if self.sum.is_empty() => same,
            first => {
                self.add_product(first);
                let top = self.sum.iter().rposition(|&word| word != 0).expect("no count is zero");
                self.words.extend_from_slice(&self.sum[..=top]);
                self.sum.clear();
                self.bounds.push(self.words.len());
                self.bounds.len() as u32 - 2
            }
        }
    }

    fn leaf(&mut self, _: Symbol, _: u32, _: u32) -> u32 {
        ONE
    }

    fn nulling(&self, _: Symbol) -> u32 {
        ONE
    }
}
