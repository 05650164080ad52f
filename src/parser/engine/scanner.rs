//! A fast path for parts whose values are discarded and that only look at bytes.
//!
//! White space, punctuation and the syntax of a number are a dozen small combinators each. Once
//! such a part has run a few times, its shape is flattened to a list of tests on a byte table.

use super::{Failures, Keep, Part, Shape, Symbols, Tail};

/// Bounds the work of compiling, and the recursion of scanning.
const MOST_PARTS: usize = 64;

/// What a class says of one byte.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Out,
    In,
    /// The byte is not a whole item, so only the class's own test can tell.
    Unknown,
}

pub(crate) type ByteTable = Box<[Verdict; 256]>;

/// A terminal in terms of bytes.
pub(crate) enum Bytes {
    Exactly(Vec<u8>),
    Class(ByteTable),
}

#[repr(u8)]
enum Op {
    Byte(u8),
    Literal(Vec<u8>),
    One(ByteTable),
    Run(ByteTable),
    /// Each alternative, with the symbols before which it is worth trying.
    FirstOf(Vec<(Symbols, Vec<Op>)>),
    Optional(Symbols, Vec<Op>),
    Many(Vec<Op>),
}

/// Why a scan has no end to report.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stop {
    NoMatch,
    /// The combinators must be asked.
    Undecided,
}

pub(super) struct Scanner(Box<[Op]>);

impl Scanner {
    /// `None` if `part` needs values, recursion or backtracking.
    pub(super) fn new(part: &dyn Part) -> Option<Self> {
        compile(part, &mut { MOST_PARTS }).map(|ops: Vec<Op>| Scanner(ops.into()))
    }

    /// Where the part's result ends.
    #[inline]
    pub(super) fn scan(
        &self,
        input: &[u8],
        mut at: usize,
        failures: &mut Failures,
    ) -> Result<usize, Stop> {
        // White space and punctuation are most of what is skipped, and need no call.
        let mut ops: &[Op] = &self.0;
        while let [op, rest @ ..] = ops {
            match op {
                Op::Run(table) => at = run(table, input, at, failures)?,
                Op::Byte(byte) if input.get(at) == Some(byte) => at += 1,
                _ => return scan(ops, input, at, failures),
            }
            ops = rest;
        }
        Ok(at)
    }
}

fn compile(part: &dyn Part, budget: &mut usize) -> Option<Vec<Op>> {
    *budget = budget.checked_sub(1)?;
    // With one result for each part, a sequence never has to go back into the part before.
    part.solve_single().then_some(())?;

    Some(match part.shape() {
        Shape::Empty => Vec::new(),
        Shape::Literal(terminal) | Shape::Class(terminal) => vec![match terminal.bytes()? {
            Bytes::Exactly(bytes) if bytes.len() == 1 => Op::Byte(bytes[0]),
            Bytes::Exactly(bytes) => Op::Literal(bytes),
            Bytes::Class(table) => Op::One(table),
        }],
        Shape::Run { class, nullable } => {
            let Bytes::Class(table) = class.bytes()? else { return None };
            (!nullable)
                .then(|| Op::One(table.clone()))
                .into_iter()
                .chain([Op::Run(table)])
                .collect()
        }
        Shape::Same(part) => compile(part, budget)?,
        Shape::Sequence(a, b) => {
            compile(a, budget)?.into_iter().chain(compile(b, budget)?).collect()
        }
        Shape::Choice(parts, Keep::First | Keep::All) => match parts[..] {
            [part, last] if matches!(last.shape(), Shape::Empty) => {
                vec![Op::Optional(part.guard(), compile(part, budget)?)]
            }
            _ => {
                let alternatives =
                    parts.iter().map(|&part| compile(part, budget).map(|ops| (part.guard(), ops)));
                vec![Op::FirstOf(alternatives.collect::<Option<_>>()?)]
            }
        },
        Shape::Repetition { item, required, tail } => {
            let mut ops: Vec<Op> = Vec::new();
            for _ in 0..required {
                ops.extend(compile(item, budget)?);
            }
            if tail == Tail::Greedy {
                ops.push(many(compile(item, budget)?));
            }
            ops
        }
        Shape::Chain { head, step } => {
            compile(head, budget)?.into_iter().chain([many(compile(step, budget)?)]).collect()
        }
        _ => return None,
    })
}

fn many(item: Vec<Op>) -> Op {
    match &item[..] {
        [Op::One(table)] => Op::Run(table.clone()),
        _ => Op::Many(item),
    }
}

/// Reaches the same furthest failure as the combinators would.
fn scan(ops: &[Op], input: &[u8], mut at: usize, failures: &mut Failures) -> Result<usize, Stop> {
    let symbol = |at: usize| input.get(at).map_or(Symbols::END, |&byte| usize::from(byte));
    'ops: for op in ops {
        match op {
            Op::Byte(byte) if input.get(at) == Some(byte) => at += 1,
            Op::Literal(bytes) if input[at..].starts_with(bytes) => at += bytes.len(),
            Op::One(table) if verdict(table, input, at) == Verdict::In => at += 1,
            Op::One(table) if verdict(table, input, at) == Verdict::Unknown => {
                return Err(Stop::Undecided);
            }
            Op::Byte(_) | Op::Literal(_) | Op::One(_) => {
                failures.reach(at);
                return Err(Stop::NoMatch);
            }
            Op::Run(table) => at = run(table, input, at, failures)?,
            Op::Optional(guard, _) if !guard.contains(symbol(at)) => failures.reach(at),
            Op::Optional(_, ops) => at = attempt(ops, input, at, failures)?.unwrap_or(at),
            Op::FirstOf(alternatives) => {
                for (guard, ops) in alternatives {
                    if !guard.contains(symbol(at)) {
                        failures.reach(at);
                    } else if let Some(end) = attempt(ops, input, at, failures)? {
                        at = end;
                        continue 'ops;
                    }
                }
                failures.reach(at);
                return Err(Stop::NoMatch);
            }
            Op::Many(ops) => {
                while let Some(end) = attempt(ops, input, at, failures)?.filter(|&end| end > at) {
                    at = end;
                }
            }
        }
    }
    Ok(at)
}

#[inline]
fn attempt(
    ops: &[Op],
    input: &[u8],
    at: usize,
    failures: &mut Failures,
) -> Result<Option<usize>, Stop> {
    match scan(ops, input, at, failures) {
        Err(Stop::NoMatch) => Ok(None),
        other => other.map(Some),
    }
}

#[inline]
fn verdict(table: &ByteTable, input: &[u8], at: usize) -> Verdict {
    input.get(at).map_or(Verdict::Out, |&byte| table[usize::from(byte)])
}

#[inline]
fn run(
    table: &ByteTable,
    input: &[u8],
    mut at: usize,
    failures: &mut Failures,
) -> Result<usize, Stop> {
    loop {
        match verdict(table, input, at) {
            Verdict::In => at += 1,
            Verdict::Unknown => return Err(Stop::Undecided),
            Verdict::Out => break,
        }
    }
    failures.reach(at);
    Ok(at)
}
