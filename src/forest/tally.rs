//! Counts trees with all the numbers in one array, and products added in place.
//!
//! A very ambiguous forest has millions of edges and numbers of a few words each, so a general big
//! integer would spend its time in the allocator.

use num_bigint::BigUint;

use super::Forest;
use super::graph::NodeId;

/// Longer numbers are left to `BigUint`, which multiplies them faster and frees them after use.
const MOST_WORDS: usize = 64;

/// Where the number one is in the array.
const ONE: u32 = 0;

impl Forest {
    /// The number of trees in a forest without a cycle; `None` if it is too large for this method,
    /// or if the work is stopped.
    pub(super) fn tally(&self, is_stopped: &dyn Fn() -> bool) -> Option<BigUint> {
        let (root, order) = self.root.zip(self.order())?;
        let most_words: usize = (self.budget.memory / size_of::<u64>() / 2).min(u32::MAX as usize);
        // Each number is its length and then its words, least first.
        let mut words: Vec<u64> = vec![1, 1];
        let mut places: Vec<u32> = vec![ONE; self.chart.graph.len()];
        let place = |places: &[u32], node: NodeId| places.get(node.index()).copied().unwrap_or(ONE);
        let mut sum: Sum = Sum { words: [0; 2 * MOST_WORDS + 2], length: 0 };
        for (done, &node) in order.nodes.iter().enumerate() {
            let first = self.chart.graph[node].first;
            if self.chart.graph.has_one_edge(node)
                && let (ONE, same) | (same, ONE) =
                    (place(&places, first.prefix), place(&places, first.child))
            {
                places[node.index()] = same;
                continue;
            }
            self.chart.for_each_edge(node, |edge| {
                sum.add_product(
                    number(&words, place(&places, edge.prefix)),
                    number(&words, place(&places, edge.child)),
                );
            });
            let length: usize =
                sum.words[..sum.length + 1].iter().rposition(|&word| word != 0)? + 1;
            if length > MOST_WORDS || words.len() + length >= most_words || is_stopped() {
                return None;
            }
            places[node.index()] = words.len() as u32;
            words.push(length as u64);
            words.extend(sum.words[..length].iter_mut().map(std::mem::take));
            sum.length = 0;
            self.budget.progress.set(done, order.nodes.len());
        }
        let bytes = number(&words, places[root.index()]).iter().flat_map(|word| word.to_le_bytes());
        Some(BigUint::from_bytes_le(&Vec::from_iter(bytes)))
    }
}

#[inline]
fn number(words: &[u64], place: u32) -> &[u64] {
    &words[place as usize + 1..][..words[place as usize] as usize]
}

struct Sum {
    words: [u64; 2 * MOST_WORDS + 2],
    /// That of the longest product so far. Carries reach one word further at most.
    length: usize,
}

impl Sum {
    #[inline]
    fn add_product(&mut self, a: &[u64], b: &[u64]) {
        let (short, long): (&[u64], &[u64]) = if a.len() < b.len() { (a, b) } else { (b, a) };
        // What does not fit the top word of one row goes into the top word of the next.
        let mut overflow: bool = false;
        for (shift, &factor) in short.iter().enumerate() {
            let (top, row) =
                self.words[shift..=shift + long.len()].split_last_mut().expect("it has a word");
            let mut carry: u64 = 0;
            for (word, &other) in row.iter_mut().zip(long) {
                (*word, carry) = factor.carrying_mul_add(other, *word, carry);
            }
            (*top, overflow) = top.carrying_add(carry, overflow);
        }
        let mut next: usize = a.len() + b.len();
        self.length = self.length.max(next);
        while overflow {
            (self.words[next], overflow) = self.words[next].overflowing_add(1);
            next += 1;
        }
    }
}
