//! What combinators can't carry over from a grammar.

use super::recursion::cyclic_rules;
use crate::grammar::{Expr, Grammar, Layout, Rule, RuleId, error_at};
use crate::support::wording::quote;
use crate::{Error, Hint};

/// A generated parser keeps every parse, so it can't stand for a grammar that drops some.
pub(super) fn refuse_filters(grammar: &Grammar) -> Result<(), Error> {
    if grammar.has_token_layer() {
        let message = "a generated parser skips only white space, and has no lexer";
        return Err(error_at(None, message.into()));
    }
    let is_foreign = |part: &Expr| match part {
        Expr::Caseless(text) => grammar.definition.has_wide_cases(text),
        other => matches!(other, Expr::End | Expr::Lazy(_)),
    };
    let has_foreign = |rule: &&Rule| rule.bodies().flat_map(Expr::walk).any(is_foreign);
    if let Some(rule) = grammar.rules().iter().find(has_foreign) {
        let message = format!(
            "a generated parser can't have rule {}, which has the end of the input, a part that is \
             not greedy, or a word in any case that is not ASCII",
            quote(rule.name())
        );
        return Err(error_at(rule.location.as_ref(), message));
    }
    if !grammar.is_filtered() {
        return Ok(());
    }
    let message = "a generated parser keeps every parse, so it can't apply filters or precedence";
    Err(error_at(None, message.into()).with_hint(Hint::DropPrecedence))
}

/// Where each rule is used, going from the start.
pub(crate) struct Usage {
    /// Between tokens.
    pub(super) is_spaced: Vec<bool>,
    /// Inside a token, or to the right of an exception's minus sign.
    pub(super) is_tight: Vec<bool>,
}

impl Usage {
    pub(super) fn new(named: &Grammar, is_token: &[bool]) -> Usage {
        let unused = vec![false; named.rules().len()];
        let mut usage = Usage { is_spaced: unused.clone(), is_tight: unused };
        let start = Expr::name(named.start().name());
        let mut pending = vec![(&start, named.layout() == Layout::Exact)];
        while let Some((expr, is_tight)) = pending.pop() {
            match expr {
                Expr::Name(name) => {
                    let Some(id) = named.id_of(name) else { continue };
                    let is_tight = is_tight || is_token[id.0];
                    let is_used = if is_tight { &mut usage.is_tight } else { &mut usage.is_spaced };
                    if !std::mem::replace(&mut is_used[id.0], true) {
                        pending.extend(named[id].bodies().map(|body| (body, is_tight)));
                    }
                }
                Expr::Except(sides) => pending.extend([(&sides[0], is_tight), (&sides[1], true)]),
                _ => pending.extend(expr.parts().iter().map(|part| (part, is_tight))),
            }
        }
        usage
    }

    pub(crate) fn is_used(&self, rule: RuleId) -> bool {
        self.is_spaced[rule.0] || self.is_tight[rule.0]
    }
}

/// Fails at the first rule in use that combinators would read in another way than the forest.
pub(super) fn refuse_rules(
    grammar: &Grammar,
    named: &Grammar,
    is_token: &[bool],
    usage: &Usage,
) -> Result<(), Error> {
    let is_cyclic = cyclic_rules(grammar);
    let meaningless = grammar.meaningless_parts();
    for id in grammar.ids().filter(|&id| usage.is_used(id)) {
        let rule = &grammar[id];
        let parts = || named[id].bodies().flat_map(Expr::walk);
        let is_spaced = usage.is_spaced[id.0] && !is_token[id.0];
        let fault = if is_cyclic[id.0] {
            "derives itself without consuming input, so a list of its parses would never end"
        } else if rule.bodies().any(Expr::has_exception)
            && meaningless.iter().any(|warning| *warning.subject == *rule.name)
        {
            "has an exception along with prose, or one that is not in a regular form"
        } else if is_spaced
            && parts().any(|it| matches!(it, Expr::Except(sides) if spells_space(named, &sides[1])))
        {
            "has an exception with white space in it, where white space is skipped"
        } else if is_spaced && usage.is_tight[id.0] && parts().any(|it| is_escaped(grammar, it)) {
            "has a literal of white space, and is used both inside tokens and between them"
        } else {
            continue;
        };
        let message =
            format!("a generated parser can't have rule {}, which {fault}", quote(rule.name()));
        return Err(error_at(rule.location.as_ref(), message));
    }
    Ok(())
}

fn is_escaped(grammar: &Grammar, expr: &Expr) -> bool {
    matches!(expr, Expr::Literal(text) if !text.is_empty() && grammar.escaped_space(text).is_some())
}

/// Whether a literal in `expr`, or in a rule that it leads to, has white space.
fn spells_space(grammar: &Grammar, expr: &Expr) -> bool {
    let used = expr.names().filter_map(|name| grammar.id_of(name));
    let rules = used.flat_map(|id| grammar.reachable(id, |_, _| true));
    let bodies = rules.flat_map(|id| grammar[id].bodies()).chain([expr]);
    bodies.flat_map(Expr::walk).any(|part| match part {
        Expr::Name(name) if grammar.rule(name).is_some() => false,
        Expr::Literal(text) | Expr::Caseless(text) | Expr::Name(text) => {
            text.contains(char::is_whitespace)
        }
        _ => false,
    })
}
