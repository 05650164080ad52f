//! Parses without a chart, where an LR(1) parser never has a choice on the input at hand (Knuth,
//! *On the translation of languages from left to right*, 1965).
//!
//! Every move that could lead to a parse is among those considered. So if each step has just one,
//! the input has one parse at most. The grammar may have any conflicts that the input does not
//! meet, and only the states that it reaches are built. The item sets are those of
//! `grammar/analysis`.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::forest::budget::Progress;
use crate::grammar::Grammar;
use crate::grammar::analysis::lookahead::Lookahead;
use crate::grammar::analysis::lr::{ItemSet, ItemSetBuilder, Kernel};
use crate::grammar::compile::lookahead::{ByteLookahead, byte_after_token, byte_at};
use crate::grammar::compile::normal::SymbolId;
use crate::grammar::compile::tables::Tables;
use crate::grammar::tokens::terminal::Position;
use crate::grammar::tokens::text::Text;
use crate::support::byte_set::{ByteSet, NextByte};

/// The offset of a state's row in the table.
type State = u32;

#[derive(Clone, Copy)]
enum Action {
    Shift(SymbolId),
    Reduce {
        left: SymbolId,
        length: u32,
        production: u32,
    },
    /// Reduce a production that has several derivations of its own, or may lead round a cycle.
    GiveUp,
}

#[derive(Clone, Copy)]
struct Move {
    action: Action,
    /// If the move is possible only where a token ends, the index of its lookahead among the
    /// guards.
    guard: Option<u32>,
}

const UNKNOWN: u32 = u32::MAX;

/// The column of the first symbol in a row of the table.
const FIRST_GOTO: usize = ByteSet::END + 1;

/// An LR(1) table over bytes, whose entries are worked out when they are first needed.
struct LazyTable<'g> {
    tables: &'g Tables,
    builder: ItemSetBuilder<'g, ByteLookahead>,
    /// A row has for each byte an index into `moves`, and then for each symbol the next state.
    table: Vec<u32>,
    width: usize,
    item_sets: Vec<ItemSet<ByteLookahead>>,
    states: FxHashMap<Kernel<ByteLookahead>, State>,
    moves: Vec<SmallVec<[Move; 2]>>,
    guards: Vec<ByteLookahead>,
    /// Building states must not cost much more than a chart would.
    budget: usize,
}

/// Whether `text` has one parse or none; `None` if the chart has to tell. `reduced` is told each
/// production in turn, and gives up by returning false.
pub(crate) fn accepts(
    grammar: &Grammar,
    text: Text<'_>,
    memory: usize,
    progress: &Progress,
    mut reduced: impl FnMut(u32) -> bool,
) -> Option<bool> {
    const LEAST_BUDGET: usize = 2000;
    let (normal, input) = (grammar.normal(), text.input);
    let (mut at, goal) = (Position::start(text, 0), normal.start(false));
    if at.offset() == input.len() || normal.productions.len() > LEAST_BUDGET + input.len() {
        return None;
    }
    let tables = grammar.tables();
    let mut automaton = LazyTable {
        tables,
        builder: ItemSetBuilder::new(&tables.cfg, &tables.first),
        table: Vec::new(),
        width: FIRST_GOTO + normal.symbol_count(),
        item_sets: Vec::new(),
        states: FxHashMap::default(),
        moves: Vec::new(),
        guards: Vec::new(),
        budget: (LEAST_BUDGET + input.len()).min(memory / 256).min(1 << 24),
    };
    let mut state = automaton.state(automaton.builder.start())?;
    let mut stack = vec![state];
    let mut byte = byte_at(text, at);
    // Worked out when a guard first asks.
    let mut after_token: Option<Option<usize>> = None;
    loop {
        let mut chosen: Option<(Action, Position)> = None;
        let row = automaton.moves_on(state, byte);
        for &Move { action, guard } in &automaton.moves[row] {
            if guard.is_some_and(|guard| {
                let byte = *after_token.get_or_insert_with(|| byte_after_token(text, at));
                !automaton.guards[guard as usize].allows_after_token(byte)
            }) {
                continue;
            }
            let next = match action {
                Action::Shift(terminal) => {
                    match normal.terminals[terminal.index()].scan(text, at) {
                        Some((_, next)) => next,
                        None => continue,
                    }
                }
                _ => at,
            };
            if chosen.replace((action, next)).is_some() {
                return None;
            }
        }
        let symbol = match chosen {
            None => return Some(false),
            Some((Action::GiveUp, _)) => return None,
            Some((Action::Reduce { left, length, production }, _)) => {
                if !reduced(production) {
                    return None;
                }
                if left == goal {
                    return Some(true);
                }
                stack.truncate(stack.len() - length as usize);
                state = stack[stack.len() - 1];
                left
            }
            Some((Action::Shift(terminal), next)) => {
                if (at.offset() ^ next.offset()) >> 16 != 0 {
                    progress.set(next.offset(), input.len());
                    if progress.is_cancelled() {
                        return None;
                    }
                }
                if size_of_val(&stack[..]) > memory / 2 {
                    return None;
                }
                (at, byte, after_token) = (next, byte_at(text, next), None);
                terminal
            }
        };
        state = automaton.after(state, symbol)?;
        stack.push(state);
    }
}

impl LazyTable<'_> {
    /// The state with this kernel; `None` if making it passes the budget.
    fn state(&mut self, kernel: Kernel<ByteLookahead>) -> Option<State> {
        if let Some(&known) = self.states.get(&kernel) {
            return Some(known);
        }
        let set = self.builder.closure(kernel.clone());
        self.budget =
            self.budget.checked_sub(set.items(&self.tables.cfg).len() + self.width / 32)?;
        let state = self.table.len() as State;
        self.item_sets.push(set);
        self.table.resize(self.table.len() + self.width, UNKNOWN);
        self.states.insert(kernel, state);
        Some(state)
    }

    #[inline]
    fn after(&mut self, state: State, symbol: SymbolId) -> Option<State> {
        match self.table[state as usize + FIRST_GOTO + symbol.index()] {
            UNKNOWN => self.find_next(state, symbol),
            known => Some(known),
        }
    }

    #[cold]
    fn find_next(&mut self, state: State, symbol: SymbolId) -> Option<State> {
        let set = &self.item_sets[state as usize / self.width];
        let (_, kernel) = set.gotos(&self.tables.cfg, Some(symbol.index())).pop()?;
        let next = self.state(kernel)?;
        self.table[state as usize + FIRST_GOTO + symbol.index()] = next;
        Some(next)
    }

    #[inline]
    fn moves_on(&mut self, state: State, byte: NextByte) -> usize {
        if self.table[state as usize + byte] == UNKNOWN {
            self.find_moves(state, byte);
        }
        self.table[state as usize + byte] as usize
    }

    #[cold]
    fn find_moves(&mut self, state: State, byte: NextByte) {
        let (tables, cfg) = (self.tables, &self.tables.cfg);
        let mut shifts: BTreeMap<SymbolId, ByteLookahead> = BTreeMap::new();
        let mut actions: Vec<(Action, ByteLookahead)> = Vec::new();
        for (item, follow) in self.item_sets[state as usize / self.width].items(cfg) {
            match item.rest(cfg).first() {
                None if !tables.is_countable[item.production] => {
                    actions.push((Action::GiveUp, *follow))
                }
                None => {
                    let left = SymbolId::new(cfg.productions()[item.production].left);
                    actions.push((
                        Action::Reduce {
                            left,
                            length: item.dot as u32,
                            production: item.production as u32,
                        },
                        *follow,
                    ));
                }
                Some(&next) if cfg.is_terminal(next) => {
                    let ahead = self.builder.ahead(item, follow);
                    shifts.entry(SymbolId::new(next)).or_default().add_all(&ahead);
                }
                Some(_) => {}
            }
        }
        actions.extend(shifts.into_iter().map(|(terminal, it)| (Action::Shift(terminal), it)));
        actions.retain(|(_, it)| it.allows_at_once(byte) || it.may_end_token());
        let mut guarded = |(action, lookahead): (Action, ByteLookahead)| {
            let guard = (!lookahead.allows_at_once(byte)).then_some(self.guards.len() as u32);
            self.guards.extend(guard.map(|_| lookahead));
            Move { action, guard }
        };
        self.table[state as usize + byte] = self.moves.len() as u32;
        self.moves.push(actions.into_iter().map(&mut guarded).collect());
    }
}
