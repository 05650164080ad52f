//! The one parse that an LR parser has found, kept without a chart at four bytes for each step.

use std::sync::Arc;

use super::arena::Source;
use super::builder::Builder;
use super::tree::Tree;
use crate::forest::budget::Budget;
use crate::grammar::compile::normal::{Normal, SymbolId};
use crate::grammar::tokens::terminal::Position;
use crate::grammar::tokens::text::Cutting;
use crate::{Error, Grammar};

pub(crate) struct Derivation {
    /// The productions of the leftmost derivation. An empty symbol has only one, so it is left out.
    productions: Vec<u32>,
    cutting: Arc<Cutting>,
}

impl Derivation {
    /// `reductions` has children before their parents, and is reordered in place.
    ///
    /// Read backwards it has each parent first, and its children from right to left. Writing each
    /// backwards once its children are written gives parents first, and children from left to right.
    pub(crate) fn new(
        normal: &Normal,
        mut reductions: Vec<u32>,
        cutting: Arc<Cutting>,
    ) -> Derivation {
        let arities: Vec<u32> = (normal.productions.iter())
            .map(|it| normal.non_nullable(it).filter(|&it| !normal.is_terminal(it)).count() as u32)
            .collect();
        // Productions, and how many children each still lacks.
        let mut open: Vec<(u32, u32)> = Vec::new();
        let mut written = reductions.len();
        for read in (0..reductions.len()).rev() {
            let (mut production, mut lacking) =
                (reductions[read], arities[reductions[read] as usize]);
            while lacking == 0 {
                written -= 1;
                reductions[written] = production;
                let Some(parent) = open.pop() else { break };
                (production, lacking) = (parent.0, parent.1 - 1);
            }
            open.push((production, lacking));
        }
        reductions.shrink_to_fit();
        Derivation { productions: reductions, cutting }
    }

    pub(crate) fn cutting(&self) -> &Arc<Cutting> {
        &self.cutting
    }

    /// `source` must be the whole input.
    pub(crate) fn tree(
        &self,
        grammar: &Grammar,
        source: &Source,
        budget: &Budget,
    ) -> Result<Tree, Error> {
        /// Stands among the symbols to derive for the end of a rule.
        const CLOSE: SymbolId = SymbolId(u32::MAX);
        let (normal, text) = (grammar.normal(), grammar.text(&source.text, &self.cutting));
        let mut builder = Builder::new(grammar, text, source, budget, Position::start(text, 0))?;
        let mut productions = self.productions.iter();
        let (mut symbol, mut pending): (SymbolId, Vec<SymbolId>) =
            (normal.start(false), Vec::new());
        loop {
            if let Some(terminal) = normal.terminals.get(symbol.index()) {
                builder.read(terminal);
            } else if symbol != CLOSE {
                let is_empty = normal.is_empty(symbol);
                let production = &normal.productions[match is_empty {
                    true => normal.productions_of(symbol)[0],
                    false => *productions.next().expect("each symbol was reduced") as usize,
                }];
                if builder.enter(production.mark, is_empty)? {
                    pending.push(CLOSE);
                }
                if let Some((&first, rest)) = production.right.split_first() {
                    rest.iter().rev().for_each(|&later| pending.push(later));
                    symbol = first;
                    continue;
                }
            } else if builder.close() {
                return Ok(Tree::in_arena(&builder.finish().0, 0));
            }
            symbol = pending.pop().expect("the start rule closes last");
        }
    }
}
