//! How many parses there are.

use std::fmt;
use std::ops::Range;

use itertools::Itertools;
use num_bigint::BigUint;

use super::chart::Chart;
use super::graph::NodeId;
use super::{Forest, Semiring};
use crate::diagnostic::quote;
use crate::grammar::normal::Mark;

/// The exact number of parses. It prints as digits, or as `infinite`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Count {
    /// This many.
    Finite(BigUint),
    /// A rule derives itself over one span, inside a complete parse.
    Infinite,
}

impl Count {
    /// The count, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        match self {
            Count::Finite(count) => count.try_into().ok(),
            Count::Infinite => None,
        }
    }
}

impl From<u64> for Count {
    fn from(count: u64) -> Count {
        Count::Finite(count.into())
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Count::Finite(count) => count.fmt(f),
            Count::Infinite => f.pad("infinite"),
        }
    }
}

/// Whether there is no parse, one, or more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Multiplicity {
    /// The input is not in the language.
    None,
    /// It has exactly one parse.
    One,
    /// It is ambiguous.
    Many,
}

/// Rules that derive one another over the same span, so that a parse can go round them for ever.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cycle {
    rules: Vec<String>,
    span: Range<usize>,
}

impl Cycle {
    /// The names of the rules. Each derives the next, and the last the first.
    pub fn rules(&self) -> &[String] {
        &self.rules
    }

    /// The input that they derive, in bytes. It is `0..0` if they derive the empty string.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

impl fmt::Display for Cycle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = self.rules.iter().chain(self.rules.first()).format(" -> ");
        write!(
            f,
            "rule {} derives itself without consuming input, in the cycle {path}",
            quote(&self.rules[0])
        )
    }
}

impl std::error::Error for Cycle {}

/// A count in a machine word for as long as it fits.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Number {
    Small(u64),
    Large(BigUint),
}

impl From<Number> for BigUint {
    fn from(number: Number) -> BigUint {
        match number {
            Number::Small(small) => small.into(),
            Number::Large(large) => large,
        }
    }
}

pub(super) struct Counting;

impl Semiring for Counting {
    type Value = Number;

    fn zero(&self) -> Number {
        Number::Small(0)
    }

    fn one(&self) -> Number {
        Number::Small(1)
    }

    fn add(&self, a: Number, b: Number) -> Number {
        match (a, b) {
            (Number::Small(a), Number::Small(b)) => {
                a.checked_add(b).map_or_else(|| Number::Large(BigUint::from(a) + b), Number::Small)
            }
            (Number::Large(large), Number::Small(small))
            | (Number::Small(small), Number::Large(large)) => Number::Large(large + small),
            (Number::Large(a), Number::Large(b)) => Number::Large(a + b),
        }
    }

    fn multiply(&self, a: &Number, b: &Number) -> Number {
        match (a, b) {
            (Number::Small(a), Number::Small(b)) => a
                .checked_mul(*b)
                .map_or_else(|| Number::Large(BigUint::from(*a) * b), Number::Small),
            (Number::Large(large), Number::Small(small))
            | (Number::Small(small), Number::Large(large)) => Number::Large(large * small),
            (Number::Large(a), Number::Large(b)) => Number::Large(a * b),
        }
    }
}

impl Forest {
    /// Whether there is no parse, one, or more. It looks at one tree at most.
    pub fn multiplicity(&self) -> Multiplicity {
        let Some(root) = self.root else { return Multiplicity::None };
        let graph = &self.chart.graph;
        let mut is_seen: Vec<bool> = vec![false; graph.len()];
        let mut pending: Vec<NodeId> = vec![root];
        while let Some(node) = pending.pop() {
            if !graph.has_one_edge(node) {
                return Multiplicity::Many;
            }
            pending.extend(
                graph[node]
                    .first
                    .ends()
                    .filter(|end| !std::mem::replace(&mut is_seen[end.index()], true)),
            );
        }
        Multiplicity::One
    }

    /// The exact number of parses.
    pub fn count(&self) -> Count {
        match self.multiplicity() {
            Multiplicity::None => 0.into(),
            Multiplicity::One => 1.into(),
            Multiplicity::Many => {
                self.fold(&Counting).map_or(Count::Infinite, |count| Count::Finite(count.into()))
            }
        }
    }

    /// If the count is infinite, a cycle that makes it so.
    pub fn cycle(&self) -> Option<Cycle> {
        let order = self.chart.grammar.tables().has_cycle.then(|| self.order())??;
        Some(describe_cycle(&self.chart, &self.input, order.cycle.as_ref()?))
    }
}

pub(super) fn describe_cycle(chart: &Chart, input: &str, nodes: &[NodeId]) -> Cycle {
    let grammar = &chart.grammar;
    let items = nodes.iter().filter(|&&node| {
        chart.graph[node].label.as_dot().is_some_and(|dot| grammar.tables()[dot].next.is_none())
    });
    let rules = items.filter_map(|&item| match chart.production_of(item).mark {
        Mark::Rule { rule, .. } => Some(grammar[rule].name().to_string()),
        _ => None,
    });
    // No short cut leaves out the nodes of a cycle, so each was made in the set where it ends.
    let span: Range<usize> = if grammar.tables().is_empty(nodes[0]) {
        0..0
    } else {
        let [start, end] = [chart.graph[nodes[0]].origin, chart.end_of(nodes[0])]
            .map(|set| chart.set(set).position);
        let text: &str = &input[start.offset()..end.offset()];
        start.offset()
            ..start.offset() + if end.is_between_tokens() { text.trim_end() } else { text }.len()
    };
    Cycle { rules: rules.collect(), span }
}
