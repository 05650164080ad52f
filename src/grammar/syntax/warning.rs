//! What is worth saying about a grammar that can still be used.

use std::fmt;

use annotate_snippets::Level;

use crate::grammar::syntax::location::Location;
use crate::hint::Hint;
use crate::support::wording::snippet;

/// Something in a grammar that may not be what its author meant.
#[derive(Clone, Debug)]
pub struct Warning {
    pub(crate) kind: WarningKind,
    pub(crate) subject: String,
    pub(crate) message: String,
    pub(crate) location: Option<Location>,
    /// What the message ends with.
    hint: Option<Hint>,
}

/// The causes of a [`Warning`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WarningKind {
    /// The start rule never leads to this one.
    Unreachable,
    /// The rule matches nothing.
    Unproductive,
    /// The rule derives itself without consuming input.
    Cycle,
    /// Two alternatives are the same.
    RepeatedAlternative,
    /// Something that can be empty is repeated.
    EmptyRepetition,
    /// A name has no rule, so it is a token spelled as that name.
    Undefined,
    /// A name has no rule, and some rule has a name very like it.
    Misspelt,
    /// The text was read, but perhaps not as it was meant.
    Doubtful,
    /// A part of a rule can't be given a meaning, so it matches nothing.
    Meaningless,
    /// The first rule reaches little of the grammar, and another reaches most; or the text declares
    /// several starts.
    Start,
    /// Code in the grammar could change its parses, and is not run. No proof is claimed over it.
    EmbeddedCode,
    /// A level of precedence settles no conflict.
    IdleLevel,
}

impl Warning {
    pub(crate) fn new(
        kind: WarningKind,
        subject: &str,
        message: String,
        location: Option<Location>,
    ) -> Warning {
        Warning { kind, subject: subject.to_string(), message, location, hint: None }
    }

    /// Appends a hint to the message, which must lead up to it.
    pub(crate) fn ending_with(self, hint: Hint) -> Warning {
        Warning { message: format!("{} {hint}", self.message), hint: Some(hint), ..self }
    }

    /// The same warning without its hint, and without what leads up to that.
    pub(crate) fn without_hint(mut self) -> Warning {
        if let Some(hint) = self.hint.take() {
            hint.replace_in(&mut self.message, "");
            self.message.truncate(self.message.trim_end_matches([' ', ';']).len());
        }
        self
    }

    /// The same warning, with its hint, if it has one, as `wording` puts it.
    #[doc(hidden)]
    #[must_use]
    pub fn reworded(mut self, wording: fn(&Hint) -> String) -> Warning {
        if let Some(hint) = self.hint.take() {
            hint.replace_in(&mut self.message, &wording(&hint));
        }
        self
    }

    /// The cause.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The name of the rule that it is about, defined or not.
    pub fn subject(&self) -> &str {
        &self.subject
    }

    /// What may be wrong, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line, from 1, if the grammar was read from text.
    pub fn line(&self) -> Option<usize> {
        self.location.as_ref().map(Location::line)
    }

    /// The bytes of the grammar's text that it is about.
    pub fn span(&self) -> Option<std::ops::Range<usize>> {
        self.location.as_ref().map(|location| location.span.clone())
    }

    /// Draws the message above the line that it is about.
    pub fn snippet(&self) -> String {
        match &self.location {
            Some(Location { source, span }) => {
                snippet(Level::WARNING, &self.message, &source.name, &source.text, span.clone())
            }
            None => format!("warning: {}", self.message),
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.location {
            Some(location) => write!(f, "{location:?}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}
