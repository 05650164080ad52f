//! The page's fields, and the grammars and limits that they stand for.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::str::FromStr;
use std::time::Duration;

use ambiparse::ambiguity::Search;
use ambiparse::{Error, ErrorKind, Forest, Grammar, Layout, Limits, Notation, Progress};

use crate::{filters, hints, host};

/// Why a task has no answer, in words for the page.
pub struct Failure(pub String);

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        let error = error.reworded(hints::with_flags);
        Failure(match error.kind() {
            ErrorKind::MemoryLimit => format!("{error}. You can raise it under Limits."),
            _ => error.to_string(),
        })
    }
}

/// Why there is no grammar.
#[derive(Clone)]
pub enum Fault {
    /// It has a place in the grammar's text.
    Text(Error),
    /// It is in the control of this name.
    Setting(&'static str, String),
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Failure {
        match fault {
            Fault::Text(error) => Failure(format!("The grammar can't be read: {error}")),
            Fault::Setting(control, message) => Failure(format!("{control}: {message}")),
        }
    }
}

/// The fields that the main grammar is made from.
const GRAMMAR_FIELDS: [&str; 5] = ["grammar", "notation", "layout", "start", "filters"];

thread_local! {
    /// The last grammar, which keeps its tables while only the input changes.
    static LAST: RefCell<Option<([String; 5], Grammar)>> = const { RefCell::new(None) };
}

pub struct Request(BTreeMap<String, String>);

impl Request {
    pub fn new(json: &str) -> Result<Request, Failure> {
        serde_json::from_str(json).map(Request).map_err(|error| Failure(error.to_string()))
    }

    /// A field that is absent is empty.
    pub fn field(&self, name: &str) -> &str {
        self.0.get(name).map_or("", String::as_str)
    }

    pub fn number<N: FromStr>(&self, name: &str, default: N) -> N {
        self.field(name).parse().unwrap_or(default)
    }

    pub fn input(&self) -> &str {
        self.field("input")
    }

    fn memory(&self) -> usize {
        self.number::<usize>("megabytes", 512).clamp(1, 2048) << 20
    }

    pub fn limits(&self) -> Limits {
        Limits::default().memory(self.memory())
    }

    pub fn search(&self) -> Search {
        let time = Duration::from_secs(self.number("seconds", 10));
        Search::default().timeout(time).memory(self.memory()).on_one_thread()
    }

    pub fn progress(&self) -> Progress {
        Progress::reporting_to(host::progress)
    }

    pub fn forest(&self, input: &str) -> Result<Forest, Failure> {
        Ok(self.grammar()?.parse_with(input, self.limits(), &self.progress())?)
    }

    fn read(&self, field: &str, notation: Option<Notation>) -> Result<Grammar, Fault> {
        let grammar = Grammar::read_with(field, self.field(field), notation, self.limits())
            .map_err(|error| Fault::Text(error.reworded(hints::with_flags)))?;
        let layouts = [Layout::Exact, Layout::Words, Layout::Skip];
        match self.field("layout") {
            "" => Ok(grammar),
            name => match layouts.into_iter().find(|it| it.to_string() == name) {
                Some(layout) => Ok(grammar.with_layout(layout)),
                None => Err(Fault::Setting("Layout", format!("there is no layout {name:?}"))),
            },
        }
    }

    /// The main grammar, before its start and its filters are set.
    pub fn as_written(&self) -> Result<Grammar, Fault> {
        let notation = Some(self.field("notation")).filter(|it| !it.is_empty()).map(str::parse);
        let notation = notation.transpose().map_err(setting("Notation"))?;
        self.read("grammar", notation)
    }

    pub fn grammar(&self) -> Result<Grammar, Fault> {
        let key = GRAMMAR_FIELDS.map(|name| self.field(name).to_string());
        if let Some((_, grammar)) = LAST.with_borrow(Clone::clone).filter(|last| last.0 == key) {
            return Ok(grammar);
        }
        let mut grammar = self.as_written()?;
        if !self.field("start").is_empty() {
            grammar = grammar.with_start(self.field("start")).map_err(setting("Start"))?;
        }
        let grammar = filters::apply(grammar, self.field("filters"))
            .map_err(|message| Fault::Setting("Filters", message))?;
        LAST.set(Some((key, grammar.clone())));
        Ok(grammar)
    }

    /// The grammar to compare with. Of the settings it shares only the layout.
    pub fn other(&self) -> Result<Grammar, Fault> {
        self.read("other", None)
    }
}

fn setting(control: &'static str) -> impl Fn(Error) -> Fault {
    move |error| Fault::Setting(control, error.message().into())
}
