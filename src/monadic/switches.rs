//! The places in a grammar where a parser can keep every result or only the first.

use rustc_hash::FxHashMap;

use crate::Grammar;
use crate::grammar::{Expr, Rule};
use crate::render::rust::comment::{factor, name};
use crate::support::stack::with_room;

/// A choice, an option or a repetition.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Switch {
    /// The rule's name, a dot and a number. An edit to another rule does not change it.
    pub key: String,
    /// What it chooses between.
    pub kind: SwitchKind,
    /// Only the first result is kept.
    pub is_first: bool,
}

/// What a [`Switch`] chooses between.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SwitchKind {
    /// `++` and `+++`.
    Choice,
    /// Every number of items, and the greatest.
    Repetition,
}

/// A part of a rule as it is shown.
#[derive(Clone, Debug)]
pub enum Piece {
    /// Names, literals and brackets.
    Text(String),
    /// A choice has the same switch between each two of its alternatives.
    Switch(Switch),
}

pub(super) struct Switches {
    of_rules: FxHashMap<*const Rule, Switch>,
    of_parts: FxHashMap<*const Expr, Switch>,
}

impl Switches {
    /// The switches of `grammar`, whose rules and parts are then told apart by their addresses.
    pub(super) fn new(grammar: &Grammar, is_first: &dyn Fn(&str) -> bool) -> Switches {
        let (mut of_rules, mut of_parts) = (FxHashMap::default(), FxHashMap::default());
        for rule in grammar.rules() {
            let switch = |number: usize, kind: SwitchKind| {
                let key = format!("{}.{number}", rule.name());
                Switch { is_first: is_first(&key), key, kind }
            };
            of_rules.insert(std::ptr::from_ref(rule), switch(0, SwitchKind::Choice));
            let sites = rule.bodies().flat_map(Expr::walk).filter_map(|part| match part {
                Expr::Choice(_) => Some((part, SwitchKind::Choice)),
                _ => part.repetition().map(|_| (part, SwitchKind::Repetition)),
            });
            for (number, (part, kind)) in (1..).zip(sites) {
                of_parts.insert(std::ptr::from_ref(part), switch(number, kind));
            }
        }
        Switches { of_rules, of_parts }
    }

    pub(super) fn of_rule(&self, rule: &Rule) -> &Switch {
        &self.of_rules[&std::ptr::from_ref(rule)]
    }

    /// `part` must be a choice, an option or a repetition.
    pub(super) fn of_part(&self, part: &Expr) -> &Switch {
        &self.of_parts[&std::ptr::from_ref(part)]
    }

    /// The rule in Wirth's notation, with a switch for each bar and after each repetition.
    pub(super) fn line(&self, rule: &Rule) -> Vec<Piece> {
        let mut line = Line { switches: self, pieces: Vec::new() };
        line.text(&format!("{} = ", name(rule.name())));
        line.alternatives(rule.bodies(), self.of_rule(rule));
        line.pieces
    }
}

struct Line<'s> {
    switches: &'s Switches,
    pieces: Vec<Piece>,
}

impl Line<'_> {
    fn text(&mut self, text: &str) {
        match self.pieces.last_mut() {
            Some(Piece::Text(last)) => *last += text,
            _ => self.pieces.push(Piece::Text(text.into())),
        }
    }

    fn alternatives<'e>(&mut self, branches: impl Iterator<Item = &'e Expr>, switch: &Switch) {
        for (index, branch) in branches.enumerate() {
            if index > 0 {
                self.text(" ");
                self.pieces.push(Piece::Switch(switch.clone()));
                self.text(" ");
            }
            self.sequence(branch);
        }
    }

    fn sequence(&mut self, expr: &Expr) {
        if expr.items().is_empty() {
            self.text("ε");
        }
        for (index, item) in expr.items().iter().enumerate() {
            self.text(if index > 0 { " " } else { "" });
            with_room(|| self.factor(item));
        }
    }

    fn enclosed(&mut self, open: &str, inside: &Expr, close: &str) {
        self.text(open);
        match inside {
            Expr::Choice(all) => self.alternatives(all.iter(), self.switches.of_part(inside)),
            _ => self.sequence(inside),
        }
        self.text(close);
    }

    fn factor(&mut self, expr: &Expr) {
        match expr {
            Expr::Sequence(_) | Expr::Choice(_) => self.enclosed("(", expr, ")"),
            Expr::Optional(part) => self.enclosed("[", part, "]"),
            Expr::Repeat(part) => self.enclosed("{", part, "}"),
            Expr::Counted { part, min, max } => {
                let max = max.map(|max| max.to_string()).unwrap_or_default();
                self.enclosed(&format!("{min}*{max}("), part, ")");
            }
            Expr::Except(sides) => {
                self.enclosed("((", &sides[0], ") - ");
                self.enclosed("(", &sides[1], "))");
            }
            _ => self.text(&factor(expr)),
        }
        if expr.repetition().is_some_and(|(_, min, max)| max.is_none_or(|max| max > min)) {
            self.pieces.push(Piece::Switch(self.switches.of_part(expr).clone()));
        }
    }
}
