//! Which edges each filter keeps.

use rustc_hash::FxHashMap;

use super::first::best_edges;
use super::prune::{KeptEdges, prune};
use super::{cheapest, levels};
use crate::Error;
use crate::forest::budget::Budget;
use crate::forest::earley::chart::Chart;
use crate::forest::graph::nodes::{Edge, NodeId};
use crate::forest::graph::order::Order;
use crate::forest::graph::sppf::Sppf;
use crate::grammar::compile::normal::Mark;
use crate::grammar::tokens::terminal::{Pattern, Terminal};
use crate::grammar::{Filter, RuleId};

/// Makes `root` ready to be read, and applies the filters in their order. Returns the root of what
/// is left, or the filter that left nothing.
pub(crate) fn finish(
    chart: &mut Chart,
    mut root: NodeId,
    input: &str,
    budget: &Budget,
) -> Result<Result<NodeId, Filter>, Error> {
    chart.fill_in(root);
    budget.check(chart.bytes(), "the chart needs")?;
    root = levels::apply(chart, root, budget)?;
    let grammar = chart.sppf().grammar().clone();
    for filter in grammar.filters().iter().filter(|it| it.is_choice()) {
        if !chart.sppf().is_ambiguous(root) {
            break;
        }
        let order = Order::new(chart.sppf(), root, &budget.progress);
        let left = match filter {
            Filter::Prefer(name) | Filter::Avoid(name) => {
                let named = grammar.definition.alternatives_meant(name);
                let is_wanted = matches!(filter, Filter::Prefer(_));
                prune(chart, root, &order, budget, &|sppf, node, _| {
                    favoured(sppf, node, &named, is_wanted)
                })?
            }
            Filter::Longest(word) if grammar.find(word).is_none() => {
                let gain = |sppf: &Sppf, node: NodeId, _: Edge| -i64::from(reads(sppf, node, word));
                Some(cheapest::keep(chart, root, &order, budget, &gain)?)
            }
            Filter::Longest(name) => {
                let longest = Longest::new(chart.sppf(), &order, grammar.find(name), input);
                prune(chart, root, &order, budget, &|sppf, node, context| {
                    longest.keep(sppf, node, context)
                })?
            }
            Filter::First => {
                // A node's first parse does not depend on what is above it, so no copy is needed.
                let best = best_edges(chart.sppf(), &order, budget)?;
                let graph = chart.sppf_mut().graph_mut();
                for &node in &order.nodes {
                    if !graph.has_one_edge(node) {
                        graph.set_edges(node, best[node.index()].as_slice());
                    }
                }
                Some(root)
            }
            Filter::Level(..) | Filter::Reject(..) => Some(root),
        };
        let Some(left) = left else { return Ok(Err(filter.clone())) };
        root = left;
    }
    Ok(Ok(root))
}

/// Whether `node` is an item whose last symbol is the literal `word`.
fn reads(sppf: &Sppf, node: NodeId, word: &str) -> bool {
    let last = sppf.graph()[node].label.as_dot().map(|dot| sppf.grammar().tables()[dot].last);
    let terminal = last.and_then(|symbol| sppf.grammar().normal().terminals.get(symbol.index()));
    matches!(terminal.and_then(Terminal::pattern), Some(Pattern::Literal(text)) if **text == *word)
}

/// The edges that use a `named` alternative, if `is_wanted`, and otherwise those that don't. If
/// that would be none, all the edges.
fn favoured(sppf: &Sppf, node: NodeId, named: &[(RuleId, usize)], is_wanted: bool) -> KeptEdges {
    let is_favoured = |edge: Edge| match sppf.mark(node, edge) {
        Mark::Rule { rule, alternative, .. } => named.contains(&(rule, alternative)) == is_wanted,
        _ => !is_wanted,
    };
    let mut edges = KeptEdges::new();
    sppf.for_each_edge(node, |edge| edges.push((edge, [false; 2])));
    if edges.iter().any(|&(edge, _)| is_favoured(edge)) {
        edges.retain(|&mut (edge, _)| is_favoured(edge));
    }
    edges
}

/// Drops each match of a rule that is not the longest from where it starts.
///
/// There is one exception. With `name = name letter | letter`, the match `ab` has the shorter match
/// `a` as its own beginning, and that one has to stay. So the context bit of a non-empty node says
/// whether it is the beginning of a match of the rule. An empty node has no place of its own, and
/// its bit says whether the rule has a longer match where it stands.
struct Longest<'l> {
    rule: Option<RuleId>,
    input: &'l str,
    /// For each offset at which the rule matches something, where its longest match ends.
    ends: FxHashMap<usize, usize>,
}

impl<'l> Longest<'l> {
    fn new(sppf: &Sppf, order: &Order, rule: Option<RuleId>, input: &'l str) -> Longest<'l> {
        let mut longest = Longest { rule, input, ends: FxHashMap::default() };
        for &node in &order.nodes {
            if longest.is_match(sppf, node, sppf.graph()[node].first)
                && let Some(piece) = sppf.piece(node)
            {
                let span = sppf.span(piece, input);
                let end = longest.ends.entry(span.start).or_default();
                *end = span.end.max(*end);
            }
        }
        longest
    }

    fn is_match(&self, sppf: &Sppf, node: NodeId, edge: Edge) -> bool {
        matches!(sppf.mark(node, edge), Mark::Rule { rule, .. } if Some(rule) == self.rule)
    }

    fn keep(&self, sppf: &Sppf, node: NodeId, context: bool) -> KeptEdges {
        let mut kept = KeptEdges::new();
        let Some(piece) = sppf.piece(node) else {
            sppf.for_each_edge(node, |edge| {
                if !(context && self.is_match(sppf, node, edge)) {
                    kept.push((edge, [context; 2]));
                }
            });
            return kept;
        };
        let [start, end] = [piece.start, piece.end].map(|set| sppf.position(set).offset());
        let is_empty = |node: NodeId| node.some().is_some_and(|node| sppf.graph().is_empty(node));
        sppf.for_each_edge(node, |edge| {
            let contexts = if self.is_match(sppf, node, edge) {
                if !context && sppf.span(piece, self.input).end < self.ends[&start] {
                    return;
                }
                [false, true]
            } else if is_empty(edge.prefix) {
                [!context && self.ends.contains_key(&start), context]
            } else if is_empty(edge.child) {
                [context, self.ends.contains_key(&end)]
            } else {
                [context, context && edge.prefix == NodeId::NONE]
            };
            kept.push((edge, contexts));
        });
        kept
    }
}
