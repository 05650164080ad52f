//! The files of parser generators. They are read as they are, with no tidying, and known by their
//! extension or by signs that no other notation has.

use std::path::Path;

use super::detect::Candidate;
use super::files::Files;
use super::name::Notation;
use super::parsed::ParsedGrammar;
use super::{antlr, foreign, lark, menhir, nearley};
use crate::{Error, ErrorKind};

struct Tool {
    notation: Notation,
    extension: &'static str,
    /// Whether a text is surely in this notation.
    is_meant: fn(&str) -> bool,
    read: Option<Reader>,
}

type Reader = fn(&Files<'_>) -> Result<ParsedGrammar, Error>;

/// The playground's usual page does without these readers, which would add a tenth to its size. It
/// still knows their notations, so that it refuses them and does not misread them.
const fn unless_left_out(read: Reader) -> Option<Reader> {
    if cfg!(ambiparse_small) { None } else { Some(read) }
}

const TOOLS: &[Tool] = &[
    Tool {
        notation: Notation::Menhir,
        extension: "mly",
        is_meant: menhir::is_meant,
        read: unless_left_out(menhir::read),
    },
    Tool {
        notation: Notation::Lark,
        extension: "lark",
        is_meant: lark::is_meant,
        read: unless_left_out(lark::read),
    },
    Tool {
        notation: Notation::Nearley,
        extension: "ne",
        is_meant: nearley::is_meant,
        read: unless_left_out(nearley::read),
    },
    Tool {
        notation: Notation::Antlr,
        extension: "g4",
        is_meant: antlr::is_meant,
        read: unless_left_out(antlr::read),
    },
];

pub(super) fn notations() -> impl Iterator<Item = Notation> {
    TOOLS.iter().map(|tool| tool.notation)
}

/// `None` if the text is in one of the other notations.
pub(super) fn read(files: &Files<'_>, named: Option<Notation>) -> Option<Result<Candidate, Error>> {
    let text = files.main.text.as_str();
    let extension = Path::new(&files.main.name).extension().unwrap_or_default();
    let tool = match named {
        Some(named) => TOOLS.iter().find(|tool| tool.notation == named)?,
        None => match TOOLS.iter().find(|tool| extension.eq_ignore_ascii_case(tool.extension)) {
            Some(tool) => tool,
            None if let Some(refusal) = foreign::refusal(extension, text) => {
                return Some(Err(refusal));
            }
            None => TOOLS.iter().find(|tool| (tool.is_meant)(text))?,
        },
    };
    let Some(read) = tool.read else {
        let message = format!(
            "this is in the notation `{}`, which this small build leaves out; the command reads it",
            tool.notation
        );
        return Some(Err(Error::nowhere(ErrorKind::Grammar, message)));
    };
    Some(read(files).map(|parsed| Candidate { notation: tool.notation, parsed }))
}
