//! Grammars of single characters in gearley, with `lookahead_hint`.

use std::collections::HashMap;

use cfg::Symbol;
use gearley::forest::{Bocage, Forest};
use gearley::grammar::InternalGrammar;
use gearley::item::CompletedItem;
use gearley::recognizer::Recognizer;
use num_bigint::BigUint;

/// Productions in which a capital is a rule, and any other character a terminal.
pub type Productions = &'static [(char, &'static str)];

pub struct Peer {
    grammar: InternalGrammar,
    symbols: [Option<Symbol>; 128],
}

impl Peer {
    pub fn new(productions: Productions) -> Peer {
        let mut grammar = cfg::earley::Grammar::new();
        let mut known: HashMap<char, Symbol> = HashMap::new();
        for (left, right) in productions {
            let mut symbol = |c: char| *known.entry(c).or_insert_with(|| grammar.sym());
            let (left, right): (Symbol, Vec<Symbol>) =
                (symbol(*left), right.chars().map(symbol).collect());
            grammar.rule(left).rhs(right);
        }
        grammar.set_start(known[&productions[0].0]);
        let symbols = std::array::from_fn(|byte| known.get(&char::from(byte as u8)).copied());
        Peer { grammar: InternalGrammar::from_grammar(&grammar), symbols }
    }

    pub fn parse<F: Forest<LeafValue = u32>>(
        &self,
        input: &str,
        forest: F,
    ) -> Option<(F::NodeRef, F)> {
        let mut recognizer: Recognizer<'_, F> = Recognizer::new(&self.grammar, forest);
        let symbol =
            |at: usize| input.as_bytes().get(at).and_then(|&byte| self.symbols[usize::from(byte)]);
        for at in 0..input.len() {
            recognizer.begin_earleme();
            recognizer.scan(symbol(at)?, at as u32);
            recognizer.lookahead_hint(symbol(at + 1));
            recognizer.end_earleme().then_some(())?;
        }
        Some((recognizer.finished_node()?, recognizer.forest))
    }

    pub fn has_forest(&self, input: &str) -> bool {
        self.parse(input, Bocage::new(&self.grammar)).is_some()
    }

    pub fn count(&self, input: &str) -> Option<BigUint> {
        let counter: Counter = Counter { numbers: vec![1_u8.into()], first: None, sum: None };
        let (root, mut counter) = self.parse(input, counter)?;
        Some(counter.numbers.swap_remove(root as usize))
    }
}

/// A forest whose nodes are indices of counts. A node with one derivation shares its child's.
struct Counter {
    numbers: Vec<BigUint>,
    first: Option<[u32; 2]>,
    sum: Option<BigUint>,
}

const ONE: u32 = 0;

impl Counter {
    fn product(&self, [left, right]: [u32; 2]) -> BigUint {
        &self.numbers[left as usize] * &self.numbers[right as usize]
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
            self.sum = Some(self.sum.take().unwrap_or_default() + self.product(factors));
        }
    }

    fn sum(&mut self, _: Symbol, _: u32) -> u32 {
        match (self.first.take().expect("a sum has a summand"), self.sum.take()) {
            ([ONE, same] | [same, ONE], None) => same,
            (first, others) => {
                self.numbers.push(others.unwrap_or_default() + self.product(first));
                self.numbers.len() as u32 - 1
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
