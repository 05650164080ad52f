//! Rust expressions, laid out as `rustfmt` does by default.

use itertools::Itertools;

const LINE_WIDTH: usize = 100;
/// Wider arguments, or elements of an array, get a line each.
pub(super) const LIST_WIDTH: usize = 60;
const INDENT: usize = 4;

pub(super) enum Code {
    Atom(String),
    /// An array: alone, or as the only argument of the function that is named.
    List(String, Vec<Code>),
}

impl Code {
    /// How deeply arrays nest in it.
    pub(super) fn depth(&self) -> usize {
        match self {
            Code::Atom(_) => 0,
            Code::List(_, items) => 1 + items.iter().map(Code::depth).max().unwrap_or(0),
        }
    }

    /// On one line, unless an array in it is too wide for that.
    pub(super) fn flat(&self) -> Option<String> {
        match self {
            Code::Atom(text) => Some(text.clone()),
            Code::List(function, items) => {
                let inside = items.iter().map(Code::flat).collect::<Option<Vec<_>>>()?.join(", ");
                let is_lone_atom = matches!(items[..], [Code::Atom(_)]);
                (is_lone_atom || inside.len() <= LIST_WIDTH).then(|| enclosed(function, &inside))
            }
        }
    }

    /// A line or more: `before`, this, and the one character `after`.
    pub(super) fn lines(&self, indent: usize, before: &str, after: char) -> String {
        let margin = " ".repeat(indent);
        let fits = |text: &String| indent + before.len() + text.len() < LINE_WIDTH;
        let text = match (self.flat().filter(fits), self) {
            (Some(flat), _) => flat,
            (None, Code::Atom(text)) => text.clone(),
            (None, Code::List(function, items)) => {
                let inside = items.iter().map(|it| it.lines(indent + INDENT, "", ',')).join("");
                enclosed(function, &format!("\n{inside}{margin}"))
            }
        };
        format!("{margin}{before}{text}{after}\n")
    }

    /// `let name = self;` in the body of a function.
    pub(super) fn binding(&self, name: &str) -> String {
        self.lines(INDENT, &format!("let {name} = "), ';')
    }
}

fn enclosed(function: &str, inside: &str) -> String {
    if function.is_empty() { format!("[{inside}]") } else { format!("{function}([{inside}])") }
}

/// A string literal. It is all ASCII, so no editor hides or reorders any of it.
pub(crate) fn string(text: &str) -> String {
    let escape = |c: char| if c == '\'' { c.to_string() } else { c.escape_default().to_string() };
    format!("\"{}\"", text.chars().map(escape).join(""))
}

pub(crate) fn character(c: char) -> String {
    if c == '"' { format!("'{c}'") } else { format!("'{}'", c.escape_default()) }
}
