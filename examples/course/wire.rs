//! What passes between the course and the program that is made of an answer. Both compile this.
//!
//! A request is the name of a call and its arguments, all as text. A reply is what the call
//! returned. Nothing here says whether that is right, so an answer has no way to claim it.

use std::fmt::Debug;

/// One result, with its value as `Debug` prints it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Item {
    pub value: String,
    /// The input left over, if the call returns that.
    pub rest: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    List(Vec<Item>),
    /// The message of a parse error.
    Error(String),
    /// Any other value, in words.
    Text(String),
    Panicked(String),
    /// It met a `todo!`.
    Unwritten,
}

impl Reply {
    pub fn results<T: Debug>(results: Vec<(T, &str)>) -> Reply {
        let item = |(value, rest): (T, &str)| Item {
            value: format!("{value:?}"),
            rest: Some(rest.to_string()),
        };
        Reply::List(results.into_iter().map(item).collect())
    }

    pub fn values<T: Debug>(values: impl IntoIterator<Item = T>) -> Reply {
        let item = |value: T| Item { value: format!("{value:?}"), rest: None };
        Reply::List(values.into_iter().map(item).collect())
    }

    /// The values of the results that leave nothing over.
    pub fn complete<T: Debug>(results: Vec<(T, &str)>) -> Reply {
        let complete = results.into_iter().filter(|(_, rest)| rest.is_empty());
        Reply::values(complete.map(|(value, _)| value))
    }

    #[allow(dead_code, reason = "only an answer's program sends replies")]
    pub fn to_line(&self) -> String {
        match self {
            Reply::List(items) => {
                let fields = items.iter().flat_map(|Item { value, rest }| match rest {
                    Some(rest) => [value.as_str(), "with", rest],
                    None => [value.as_str(), "alone", ""],
                });
                join(["list"].into_iter().chain(fields))
            }
            Reply::Error(message) => join(["error", message]),
            Reply::Text(text) => join(["text", text]),
            Reply::Panicked(message) => join(["panicked", message]),
            Reply::Unwritten => join(["unwritten"]),
        }
    }

    pub fn from_line(line: &str) -> Option<Reply> {
        let fields = split(line);
        let item = |fields: &[String]| Item {
            value: fields[0].clone(),
            rest: (fields[1] == "with").then(|| fields[2].clone()),
        };
        match (fields[0].as_str(), &fields[1..]) {
            ("list", items) => Some(Reply::List(items.chunks_exact(3).map(item).collect())),
            ("error", [message]) => Some(Reply::Error(message.clone())),
            ("text", [text]) => Some(Reply::Text(text.clone())),
            ("panicked", [message]) => Some(Reply::Panicked(message.clone())),
            ("unwritten", []) => Some(Reply::Unwritten),
            _ => None,
        }
    }
}

/// Puts fields on one line, with tabs between them.
pub fn join<'a>(fields: impl IntoIterator<Item = &'a str>) -> String {
    let escape = |field: &str| {
        field.replace('%', "%p").replace('\t', "%t").replace('\n', "%n").replace('\r', "%r")
    };
    Vec::from_iter(fields.into_iter().map(escape)).join("\t")
}

/// The fields of a line. There is at least one.
pub fn split(line: &str) -> Vec<String> {
    let unescape = |field: &str| {
        field.replace("%r", "\r").replace("%n", "\n").replace("%t", "\t").replace("%p", "%")
    };
    line.split('\t').map(unescape).collect()
}

/// A parser as an argument is a letter for each of its alternatives, which are joined by `+`.
/// Between them they give any order, any duplicates, and results of different lengths.
///
/// The macro builds it from whichever `item`, `char`, `pure` and `zero` are in scope.
macro_rules! operand {
    ($letters:expr) => {{
        let alternative = |letter: char| match letter {
            'a' => item(),
            'b' => pure('a'),
            'c' => pure('b'),
            'd' => char('a'),
            _ => char('b'),
        };
        $letters.chars().map(alternative).reduce(|p, q| p + q).unwrap_or_else(zero)
    }};
}
pub(crate) use operand;

/// The Rust for what `operand!` builds.
pub fn show_operand(letters: &str) -> String {
    let alternative = |letter: char| match letter {
        'a' => "item()",
        'b' => "pure('a')",
        'c' => "pure('b')",
        'd' => "char('a')",
        _ => "char('b')",
    };
    match letters {
        "" => "zero()".to_string(),
        _ => Vec::from_iter(letters.chars().map(alternative)).join(" + "),
    }
}
