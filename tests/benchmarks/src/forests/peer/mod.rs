//! Grammars of single characters in gearley, with `lookahead_hint`.

pub mod counter;
pub mod edges;

use std::collections::HashMap;

use cfg::Symbol;
use gearley::forest::Forest;
use gearley::grammar::InternalGrammar;
use gearley::recognizer::Recognizer;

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
}
