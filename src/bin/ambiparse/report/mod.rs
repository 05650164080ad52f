//! What the subcommands and the REPL print about a forest or a grammar.

pub mod analysis;
pub mod comparison;
mod listing;
pub mod names;
pub mod rewriting;
pub mod survey;
pub mod trees;
pub mod verdict;
pub mod warnings;

use std::io::{self, BufWriter, Write};

use ambiparse::{Error, Forest};

use crate::outcome::{Failure, note};

/// The answer for one input. It is worked out first and printed later, since lines are parsed in
/// any order.
pub struct Report {
    pub body: Box<dyn Printable>,
    /// For standard error.
    pub remark: Option<String>,
}

/// What a report puts on standard output.
pub trait Printable: Send + Sync {
    fn print(&self, out: &mut dyn Write) -> io::Result<()>;

    /// Refuses options that make no sense together, or for this many inputs.
    fn suits(&self, _inputs: usize) -> Result<(), Failure> {
        Ok(())
    }

    /// How many trees it lists.
    fn tree_count(&self) -> usize {
        0
    }
}

impl Printable for String {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(self.as_bytes())
    }
}

/// A buffer that refuses to grow past a size.
struct Bounded {
    bytes: Vec<u8>,
    most: usize,
}

impl Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes.len() + bytes.len() > self.most {
            return Err(io::ErrorKind::StorageFull.into());
        }
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Report {
    pub fn new(body: impl Printable + 'static) -> Report {
        Report { body: Box::new(body), remark: None }
    }

    pub fn count(forest: &Forest) -> Result<Report, Error> {
        Ok(Report::new(format!("{}\n", forest.try_count()?)).noting_cycle(forest))
    }

    /// At most `limit` causes of ambiguity.
    pub fn explanation(forest: &Forest, limit: usize) -> Result<Report, Error> {
        Ok(Report::new(forest.explain()?.display_naming_limit(limit, "--limit").to_string()))
    }

    /// The same report as text, which holds on to no forest; `None` if that is over `most` bytes.
    pub fn into_text(self, most: usize) -> Option<Report> {
        let mut text = Bounded { bytes: Vec::new(), most };
        self.body.print(&mut text).ok()?;
        Some(Report { body: Box::new(String::from_utf8(text.bytes).ok()?), ..self })
    }

    fn noting_cycle(self, forest: &Forest) -> Report {
        let remark = forest.cycle().map(|cycle| format!("the count is infinite because {cycle}"));
        Report { remark, ..self }
    }

    pub fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        self.body.print(&mut out)?;
        out.into_inner().map(drop).map_err(io::IntoInnerError::into_error)
    }

    /// Prints the body to `out`, and then the remark.
    pub fn print_with_remark(&self, out: &mut dyn Write) -> io::Result<()> {
        self.print(out)?;
        if let Some(remark) = &self.remark {
            note(&format!("note: {remark}"));
        }
        Ok(())
    }
}
