//! The live matches of a chart, with the ways in which each is made and how many derivations it has.
//!
//! The chart knows only forms. Here each call is of a part, so that it has a `map` or a type of
//! value of its own, and of a mode.

use std::ops::{Index, Range};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::parser::engine::chart::SpanChart;
use crate::parser::engine::search::{each, skip};
use crate::parser::engine::{Keep, Lazy, Mode, Part, Run, Shape, Want, Wrapper};
use crate::support::stack::with_room;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct CallId(u32);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct MatchId(u32);

impl CallId {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

impl MatchId {
    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Default)]
pub(super) struct Graph {
    calls: Vec<Call>,
    matches: Vec<Match>,
    ways: Vec<Way>,
}

/// A part at one place.
pub(super) struct Call {
    pub(super) part: Part,
    pub(super) start: usize,
    pub(super) mode: Mode,
    /// The longest comes first.
    matches: Range<u32>,
    pub(super) body: Body,
}

pub(super) enum Body {
    /// The match and the index of each result, in order.
    Leaf(Vec<(MatchId, u32)>),
    /// The alternatives of a choice, or the one part of a `map` or a rule.
    Any(Vec<Edge>),
    /// The left part, and the right part after each match of that.
    Sequence(CallId, Vec<Option<Edge>>),
}

/// A call whose matches end those of its caller.
pub(super) struct Edge {
    pub(super) call: CallId,
    /// One for each of its matches that is of use to the caller, in their order.
    ways: Range<usize>,
}

pub(super) struct Match {
    pub(super) call: CallId,
    pub(super) end: usize,
    /// The number of its derivations.
    pub(super) count: u32,
    ways: SmallVec<[u32; 2]>,
    /// For a leaf, its values.
    values: Vec<Lazy>,
}

/// One way to make `whole`: `last` ends it, and `first`, if any, comes before that.
#[derive(Clone, Copy)]
pub(super) struct Way {
    pub(super) whole: MatchId,
    pub(super) first: Option<MatchId>,
    pub(super) last: MatchId,
    /// Derivation `i` of `first` with `j` of `last` has the index `offset + i * last.count + j`.
    pub(super) offset: u32,
}

impl Index<CallId> for Graph {
    type Output = Call;

    #[inline]
    fn index(&self, call: CallId) -> &Call {
        &self.calls[call.index()]
    }
}

impl Index<MatchId> for Graph {
    type Output = Match;

    #[inline]
    fn index(&self, found: MatchId) -> &Match {
        &self.matches[found.index()]
    }
}

impl Call {
    pub(super) fn matches(&self) -> impl Iterator<Item = MatchId> + use<> {
        self.matches.clone().map(MatchId)
    }

    /// Where one of its matches stands among them.
    #[inline]
    pub(super) fn rank(&self, found: MatchId) -> usize {
        (found.0 - self.matches.start) as usize
    }
}

impl Graph {
    /// With the call of `part` at the start of the input.
    pub(super) fn new(
        part: &Part,
        chart: &SpanChart,
        run: &mut Run<'_>,
    ) -> Option<(Graph, CallId)> {
        let mut builder =
            Builder { graph: Graph::default(), chart, run, known: Default::default() };
        let root = builder.call(part, 0, Mode::Build)?;
        let mut graph = builder.graph;
        let mut is_entered = vec![false; graph.matches.len()];
        for found in 0..u32::try_from(graph.matches.len()).ok()? {
            graph.count(MatchId(found), &mut is_entered)?;
        }
        Some((graph, root))
    }

    pub(super) fn call_count(&self) -> usize {
        self.calls.len()
    }

    pub(super) fn match_count(&self) -> usize {
        self.matches.len()
    }

    pub(super) fn ways(&self, whole: MatchId) -> SmallVec<[Way; 2]> {
        self[whole].ways.iter().map(|&way| self.ways[way as usize]).collect()
    }

    /// Looks up the way along `edge` that a match ends, if the caller has one.
    #[inline]
    pub(super) fn ways_along<'g>(&'g self, edge: &Edge) -> impl Fn(MatchId) -> Option<&'g Way> {
        let ways = &self.ways[edge.ways.clone()];
        let least = ways.first().map_or(0, |way| way.last.0);
        // Usually every match has one.
        move |last| match ways.get(last.0.wrapping_sub(least) as usize) {
            Some(way) if way.last == last => Some(way),
            _ => Some(&ways[ways.binary_search_by_key(&last, |way| way.last).ok()?]),
        }
    }

    pub(super) fn match_to(&self, call: CallId, end: usize) -> Option<MatchId> {
        let Range { start: from, end: to } = self[call].matches;
        let matches = &self.matches[from as usize..to as usize];
        let rank = matches.binary_search_by(|found| end.cmp(&found.end)).ok()?;
        Some(MatchId(from + rank as u32))
    }

    pub(super) fn take_values(&mut self, leaf: MatchId) -> Vec<Lazy> {
        std::mem::take(&mut self.matches[leaf.index()].values)
    }

    /// Counts the derivations of a match, and numbers them. `None` if there are too many.
    fn count(&mut self, found: MatchId, is_entered: &mut [bool]) -> Option<u32> {
        if self[found].count > 0 {
            return Some(self[found].count);
        }
        if std::mem::replace(&mut is_entered[found.index()], true) {
            return None;
        }
        let mut total: u32 = 0;
        for way in self[found].ways.clone() {
            let Way { first, last, .. } = self.ways[way as usize];
            let mut count = |part: MatchId| with_room(|| self.count(part, is_entered));
            let product = count(last)?.checked_mul(first.map_or(Some(1), count)?)?;
            self.ways[way as usize].offset = total;
            total = total.checked_add(product)?;
        }
        self.matches[found.index()].count = total;
        (total > 0).then_some(total)
    }

    /// Adds the ways in which the matches of `call`, after `first`, end those of `caller`.
    fn connect(&mut self, caller: CallId, first: Option<MatchId>, call: CallId) -> Edge {
        let from = self.ways.len();
        for last in self[call].matches() {
            if let Some(whole) = self.match_to(caller, self[last].end) {
                self.matches[whole.index()].ways.push(self.ways.len() as u32);
                self.ways.push(Way { whole, first, last, offset: 0 });
            }
        }
        Edge { call, ways: from..self.ways.len() }
    }
}

struct Builder<'b, 'i> {
    graph: Graph,
    chart: &'b SpanChart,
    run: &'b mut Run<'i>,
    /// By the id of the part, its start and its mode.
    known: FxHashMap<(usize, usize, Mode), CallId>,
}

impl Builder<'_, '_> {
    fn call(&mut self, part: &Part, start: usize, mode: Mode) -> Option<CallId> {
        let form = self.chart.forms().of(part);
        let is_leaf = self.chart.forms().is_leaf(form);
        if let Shape::Same(inner, wrapper) = part.shape()
            && !part.is_single()
            && !matches!(wrapper, Wrapper::Map | Wrapper::Replace)
        {
            return with_room(|| self.call(inner, start, mode));
        }
        let id = CallId(self.graph.calls.len() as u32);
        let known = *self.known.entry((part.id(), start, mode)).or_insert(id);
        if known != id {
            return Some(known);
        }
        let from = self.graph.matches.len() as u32;
        self.graph.matches.extend(self.chart.live_ends(form, start).map(|end| Match {
            call: id,
            end,
            count: 0,
            ways: SmallVec::new(),
            values: Vec::new(),
        }));
        let (matches, body) = (from..self.graph.matches.len() as u32, Body::Any(Vec::new()));
        self.graph.calls.push(Call { part: part.clone(), start, mode, matches, body });
        let body = if is_leaf { self.leaf(id, part) } else { with_room(|| self.open(id, part))? };
        self.graph.calls[id.index()].body = body;
        (!self.run.is_halted()).then_some(id)
    }

    fn leaf(&mut self, id: CallId, part: &Part) -> Body {
        let (graph, mut results) = (&mut self.graph, Vec::new());
        let Call { start, mode, .. } = graph[id];
        let _ = each(part, self.run, start, &Want::all(mode), &mut |run, value, end| {
            if let Some(found) = graph.match_to(id, end) {
                let Match { count, values, .. } = &mut graph.matches[found.index()];
                results.push((found, *count));
                *count += 1;
                values.extend((mode == Mode::Build).then_some(value));
            }
            run.flow()
        });
        Body::Leaf(results)
    }

    fn open(&mut self, id: CallId, part: &Part) -> Option<Body> {
        let Call { start, mode, .. } = self.graph[id];
        match part.shape() {
            Shape::Same(inner, Wrapper::Replace) => self.any(id, [inner], Mode::Skip),
            Shape::Same(inner, _) => self.any(id, [inner], mode),
            Shape::Choice(choices)
                if let (Keep::Earliest, [preferred, other]) = (choices.keep(), choices.parts()) =>
            {
                let is_preferred = skip(preferred, self.run, start).is_some();
                self.any(id, [if is_preferred { preferred } else { other }], mode)
            }
            Shape::Choice(choices) => self.any(id, choices.parts(), mode),
            Shape::Rule(called) => {
                let inner = self.run.rule_context(start)?;
                let outer = std::mem::replace(&mut self.run.context, inner);
                let body = self.any(id, &called.body(), mode);
                self.run.context = outer;
                body
            }
            Shape::Sequence(left, right, join) => {
                let (left_mode, right_mode) = join.modes(mode);
                let left = self.call(left, start, left_mode)?;
                let mut rights: Vec<Option<Edge>> = Vec::new();
                for first in self.graph[left].matches() {
                    let middle = self.graph[first].end;
                    rights.push(match self.can_end(id, right, middle) {
                        true => {
                            let call = self.call(right, middle, right_mode)?;
                            Some(self.graph.connect(id, Some(first), call))
                        }
                        false => None,
                    });
                }
                Some(Body::Sequence(left, rights))
            }
            _ => None,
        }
    }

    fn any<'p>(
        &mut self,
        id: CallId,
        alternatives: impl IntoIterator<Item = &'p Part>,
        mode: Mode,
    ) -> Option<Body> {
        let (start, mut edges) = (self.graph[id].start, Vec::new());
        for part in alternatives {
            if self.can_end(id, part, start) {
                let call = self.call(part, start, mode)?;
                edges.push(self.graph.connect(id, None, call));
            }
        }
        Some(Body::Any(edges))
    }

    /// Whether a live match of `part` at `start` ends where one of `caller` does.
    fn can_end(&self, caller: CallId, part: &Part, start: usize) -> bool {
        let mut ends = self.chart.live_ends(self.chart.forms().of(part), start);
        ends.any(|end| self.graph.match_to(caller, end).is_some())
    }
}
