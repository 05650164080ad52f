//! What `count` and `parse` print for one forest.

use std::io::{self, BufWriter, Write};

use ambiparse::render::{self, Detail};
use ambiparse::{Count, Error, Forest, Tree};
use clap::{Args, ValueEnum};
use itertools::Itertools;
use serde_json::json;

#[derive(Args)]
pub struct TreeOptions {
    /// Show at most this many trees
    #[arg(long, value_name = "N", default_value_t = 5)]
    pub limit: usize,
    /// How to print the trees
    #[arg(long, value_enum, default_value = "tree")]
    pub format: Format,
    /// Show only the most probable tree
    #[arg(long)]
    pub most_probable: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// Indented, one node on each line
    Tree,
    /// One S-expression on each line
    Sexp,
    /// One object for each input
    Json,
}

/// Worked out first and printed later, as lines are parsed in any order.
pub struct Report {
    /// What comes before the trees, and after them.
    head: String,
    tail: &'static str,
    trees: Vec<Tree>,
    format: Format,
    /// For standard error.
    pub remark: Option<String>,
}

/// A report that is just this text.
pub fn text(head: String, remark: Option<String>) -> Report {
    Report { head, tail: "", trees: Vec::new(), format: Format::Tree, remark }
}

pub fn count(forest: &Forest) -> Result<Report, Error> {
    Ok(text(format!("{}\n", forest.count()), cycle_remark(forest)))
}

pub fn trees(forest: &Forest, options: &TreeOptions) -> Result<Report, Error> {
    let count: Count = forest.count();
    let (trees, probability): (Vec<Tree>, Option<f64>) = if options.most_probable {
        let (tree, logarithm) = forest.most_probable()?.unzip();
        (tree.into_iter().collect(), logarithm)
    } else {
        let mut all = forest.trees();
        (std::iter::from_fn(|| all.try_next().transpose()).take(options.limit).try_collect()?, None)
    };
    let is_partial: bool = count > Count::from(trees.len() as u64);
    let (head, tail): (String, &str) = match options.format {
        Format::Json => (json_head(forest, &count, is_partial, probability), "]}\n"),
        format => {
            let total: String = match &count {
                Count::Infinite => "infinitely many parses".into(),
                _ if count == 1.into() => "1 parse".into(),
                _ => format!("{count} parses"),
            };
            let shown: String = match probability {
                Some(logarithm) => {
                    format!("; showing the most probable, with probability {}", decimal(logarithm))
                }
                None if is_partial => {
                    format!("; showing the first {} (--limit shows more)", trees.len())
                }
                None => String::new(),
            };
            (format!("{}{total}{shown}\n", if format == Format::Sexp { "; " } else { "" }), "")
        }
    };
    Ok(Report { head, tail, trees, format: options.format, remark: cycle_remark(forest) })
}

fn cycle_remark(forest: &Forest) -> Option<String> {
    forest.cycle().map(|cycle| format!("the count is infinite because {cycle}"))
}

/// A probability in scientific notation, from its logarithm: it may be too small for a float.
fn decimal(logarithm: f64) -> String {
    let exponent: f64 = (logarithm / std::f64::consts::LN_10 + 1e-6).floor();
    if logarithm.is_finite() {
        format!("{:.4}e{exponent}", (logarithm - exponent * std::f64::consts::LN_10).exp())
    } else {
        "0".into()
    }
}

/// The object up to the opening of its last field, `trees`.
fn json_head(forest: &Forest, count: &Count, is_partial: bool, probability: Option<f64>) -> String {
    let mut object = json!({ "count": count.to_string(), "truncated": is_partial });
    if let Some(cycle) = forest.cycle() {
        object["cycle"] = json!(cycle.rules());
    }
    if let Some(logarithm) = probability {
        object["log_probability"] = json!(logarithm);
    }
    if let Some(error) = forest.error() {
        object["error"] = json!({
            "message": error.message(),
            "line": error.line(),
            "column": error.column(),
            "expected": error.expected(),
        });
    }
    let mut text: String = object.to_string();
    text.pop();
    text + r#","trees":["#
}

impl Report {
    pub fn print(&self, out: &mut impl Write) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        out.write_all(self.head.as_bytes())?;
        let detail: Detail = if self.format == Format::Json {
            Detail::Derivations
        } else {
            Detail::to_tell_apart(&self.trees)
        };
        for (index, tree) in self.trees.iter().enumerate() {
            match self.format {
                Format::Tree => write!(out, "\n{}", render::outline(tree, detail))?,
                Format::Sexp => writeln!(out, "{}", render::sexp(tree, detail))?,
                Format::Json => {
                    write!(out, "{}{}", if index == 0 { "" } else { "," }, render::json(tree))?
                }
            }
        }
        out.write_all(self.tail.as_bytes())?;
        out.into_inner().map(drop).map_err(io::IntoInnerError::into_error)
    }
}
