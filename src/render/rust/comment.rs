//! A rule as a comment. Line ends and the marks that reverse text are escaped.

use itertools::Itertools;

use crate::grammar::{Expr, Rule};
use crate::render::ranges::any_of;
use crate::support::stack::with_room;

/// Longer rules get a line for each alternative.
const WIDTH: usize = 94;

pub(super) fn of_rule(rule: &Rule) -> String {
    let name = name(rule.name());
    let alternatives: Vec<String> = rule.bodies().map(sequence).collect();
    let width = name.len() + alternatives.iter().map(|it| it.len() + 3).sum::<usize>();
    let bar = match width {
        ..=WIDTH => " | ".into(),
        _ => format!("\n// {} | ", " ".repeat(name.chars().count().min(20))),
    };
    match alternatives.join(&bar) {
        body if body.is_empty() => format!("// {name} has no alternatives.\n"),
        body => format!("// {name} = {body} .\n"),
    }
}

pub(crate) fn name(name: &str) -> String {
    let is_plain =
        !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "_-".contains(c));
    if is_plain { name.into() } else { format!("<{}>", name.escape_debug()) }
}

fn sequence(expr: &Expr) -> String {
    match expr.items() {
        [] => "\"\"".into(),
        items => items.iter().map(|item| with_room(|| factor(item))).join(" "),
    }
}

fn choice(expr: &Expr) -> String {
    let Expr::Choice(branches) = expr else { return sequence(expr) };
    branches.iter().map(sequence).join(" | ")
}

pub(crate) fn factor(expr: &Expr) -> String {
    let inner = |part: &Expr| with_room(|| factor(part));
    match expr {
        Expr::Literal(text) => format!("{text:?}"),
        Expr::Caseless(text) => format!("%i{text:?}"),
        Expr::Prose(text) => format!("? {} ?", text.escape_debug()),
        Expr::End => "EOF".into(),
        Expr::Lazy(part) => format!("{}?", inner(part)),
        Expr::Name(text) => name(text),
        Expr::Class(set) => {
            let ends = set.ranges().map(|it| (it.start().to_string(), it.end().to_string()));
            let ranges: Vec<String> = ends
                .map(|(low, high)| match low == high {
                    true => format!("{low:?}"),
                    false => format!("{low:?}..{high:?}"),
                })
                .collect();
            any_of(ranges, " | ")
        }
        Expr::Sequence(_) | Expr::Choice(_) => format!("({})", choice(expr)),
        Expr::Optional(part) => format!("[{}]", choice(part)),
        Expr::Repeat(part) => format!("{{{}}}", choice(part)),
        Expr::Counted { part, min, max } => format!("{min}*{}{}", max.iter().join(""), inner(part)),
        Expr::Except(sides) => format!("({} - {})", inner(&sides[0]), inner(&sides[1])),
    }
}
