//! What a reader returns: rules with their spans, not yet tied to a source.

use std::ops::Range;
use std::sync::Arc;

use crate::grammar::{
    Alternative, Expr, Grammar, Level, Location, Rule, Source, Warning, WarningKind,
};
use crate::{Error, ErrorKind};

pub(super) type Spanned<T> = (T, Range<usize>);

#[derive(Clone)]
pub(super) struct Branch {
    pub(super) body: Expr,
    pub(super) probability: Option<f64>,
    pub(super) level: Option<usize>,
    pub(super) span: Range<usize>,
}

impl Branch {
    pub(super) fn new(body: Expr, span: Range<usize>) -> Branch {
        Branch { body, probability: None, level: None, span }
    }
}

#[derive(Clone)]
pub(super) struct Definition {
    pub(super) name: Spanned<String>,
    pub(super) branches: Vec<Branch>,
}

/// Something that was read, but perhaps not as it was meant.
#[derive(Clone)]
pub(super) struct Doubt {
    pub(super) rule: String,
    pub(super) message: String,
    pub(super) span: Range<usize>,
}

impl Doubt {
    pub(super) fn new(rule: &str, message: String, span: &Range<usize>) -> Doubt {
        Doubt { rule: rule.to_string(), message, span: span.clone() }
    }
}

#[derive(Clone, Default)]
pub(super) struct Text {
    pub(super) definitions: Vec<Definition>,
    pub(super) start: Option<Spanned<String>>,
    pub(super) doubts: Vec<Doubt>,
    /// Names that are meant to have no rule.
    pub(super) declared: Vec<String>,
    pub(super) levels: Vec<Level>,
}

impl Text {
    pub(super) fn into_grammar(self, source: &Arc<Source>) -> Result<Grammar, Error> {
        let locate = |span: Range<usize>| {
            // A token's span takes in the white space after it.
            let end: usize = span.start + source.text[span.clone()].trim_end().len();
            Some(Location { source: Arc::clone(source), span: span.start..end })
        };
        let rules =
            self.definitions.into_iter().map(|Definition { name: (name, span), branches }| {
                let alternatives =
                    (branches.into_iter()).map(|Branch { body, probability, level, span }| {
                        Alternative { level, body, probability, location: locate(span) }
                    });
                Rule { location: locate(span), ..Rule::new(&name, alternatives) }
            });
        let warnings = (self.doubts.into_iter()).map(|doubt| {
            Warning::new(WarningKind::Doubtful, &doubt.rule, doubt.message, locate(doubt.span))
        });
        let grammar: Grammar = Grammar::new(rules)?.edited(|definition| {
            definition.warnings.extend(warnings);
            definition.declared.extend(self.declared);
            definition.levels = self.levels;
        });
        let Some((start, span)) = self.start else { return Ok(grammar) };
        (grammar.with_start(&start)).map_err(|error| {
            Error::new(source.text.as_str(), ErrorKind::Grammar, error.message().to_string(), span)
        })
    }
}
