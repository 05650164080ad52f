//! Reading grammars from text: one reader for each notation, written with [`Parser`].

mod lexical;
mod nltk;
mod syntax;
mod wirth;
mod yacc;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use self::syntax::Text;
use crate::grammar::{Grammar, Layout, Source};
use crate::{Error, ErrorKind, Limits, Parser};

/// A way to write a grammar. `docs/grammars.md` describes each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// Wirth's EBNF: `name = a | [b] {c} .`
    Wirth,
    /// NLTK's, with or without probabilities: `S -> NP VP [0.5]`.
    Nltk,
    /// That of yacc and bison: `name : a | b c { action } ;`
    Yacc,
}

impl Notation {
    const ALL: [Notation; 3] = [Notation::Wirth, Notation::Nltk, Notation::Yacc];

    fn reader(self) -> Parser<Text> {
        match self {
            Notation::Wirth => wirth::reader(),
            Notation::Nltk => nltk::reader(),
            Notation::Yacc => yacc::reader(),
        }
    }

    fn layout(self) -> Option<Layout> {
        matches!(self, Notation::Nltk | Notation::Yacc).then_some(Layout::Words)
    }
}

impl fmt::Display for Notation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Notation::Wirth => "wirth",
            Notation::Nltk => "nltk",
            Notation::Yacc => "yacc",
        })
    }
}

/// Brackets may nest this deep. Expressions are cloned and dropped by recursion.
const DEEPEST: usize = 500;

fn read_text(text: &str, notation: Notation) -> Result<Text, Error> {
    let reader: Parser<Text> =
        crate::text::char('\u{feff}').label("").optional() >> notation.reader();
    reader.with_limits(Limits::default().depth(DEEPEST)).parse_unique(text).map_err(|error| {
        match error.kind() {
            ErrorKind::DepthLimit => Error::new(
                text,
                ErrorKind::Grammar,
                format!("brackets nest deeper than {DEEPEST}"),
                error.span(),
            ),
            _ => error,
        }
    })
}

/// The first reading that works, or else the error of the reader that got furthest.
fn detect(text: &str) -> Result<(Notation, Text), Error> {
    let mut errors: Vec<Error> = Vec::new();
    for notation in Notation::ALL {
        match read_text(text, notation) {
            Ok(read) => return Ok((notation, read)),
            Err(error) => errors.push(error),
        }
    }
    Err(errors
        .into_iter()
        .rev()
        .max_by_key(|error| error.span().start)
        .expect("there are notations"))
}

impl Grammar {
    /// Reads a grammar from `text`, in this notation or in whichever fits. Warnings call the text
    /// `name`. With no need for either, use `text.parse::<Grammar>()`.
    ///
    /// ```
    /// # use ambiparse::Grammar;
    /// let text = "greeting = \"hello\" (name .";
    /// let error = Grammar::read("hello.ebnf", text, None).unwrap_err();
    /// assert_eq!(error.to_string(), "line 1, column 26: expected symbol, `|` or `)`, found `.`");
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is not a grammar. [`Error::snippet`] shows the line.
    pub fn read(name: &str, text: &str, notation: Option<Notation>) -> Result<Grammar, Error> {
        let (notation, read) = match notation {
            Some(notation) => (notation, read_text(text, notation)?),
            None => detect(text)?,
        };
        let grammar: Grammar = read
            .into_grammar(&Arc::new(Source { name: name.to_string(), text: text.to_string() }))?;
        let grammar: Grammar =
            grammar.edited(|definition| definition.escapes_space = notation == Notation::Yacc);
        Ok(match notation.layout() {
            Some(layout) => grammar.with_layout(layout),
            None => grammar,
        })
    }

    /// Adds the rules in `text`, which may be in any notation, replacing those of the same names.
    ///
    /// ```
    /// # use ambiparse::Grammar;
    /// let grammar: Grammar = r#"call = name "(" ")" ."#.parse()?;
    /// let grammar = grammar.define(r#"name = "a".."z" {"a".."z"} ."#)?;
    /// assert_eq!(grammar.parse("print ( )")?.count().to_string(), "1");
    /// # Ok::<(), ambiparse::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is not a grammar.
    pub fn define(self, text: &str) -> Result<Grammar, Error> {
        let added: Grammar = Grammar::read("definition", text, None)?;
        let grammar: Grammar = added.rules().iter().cloned().try_fold(self, Grammar::with_rule)?;
        Ok(grammar
            .edited(|definition| definition.warnings.extend_from_slice(&added.definition.warnings)))
    }
}

impl FromStr for Grammar {
    type Err = Error;

    fn from_str(text: &str) -> Result<Grammar, Error> {
        Grammar::read("grammar", text, None)
    }
}
