//! Puts the derivations of each call in the order in which the search finds them.
//!
//! Left recursion has the order of `search::growth`. But all the seeds that end at one place have
//! the same extensions, so one round does for them all, with the seed's index left open.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::corners::Corners;
use super::graph::{Body, CallId, Edge, Graph, MatchId};
use crate::parser::engine::chart::SpanChart;
use crate::parser::engine::{Recursion, Rule, Shape};
use crate::support::stack::with_room;

#[derive(Clone, Copy)]
pub(super) struct Derivation {
    pub(super) found: MatchId,
    /// Its place among the derivations of that match.
    pub(super) index: u32,
    /// In a round, `index` is for the first seed. Each later seed adds this much.
    stride: u32,
}

type List = Rc<Vec<Derivation>>;

/// A run of the body of a left-recursive rule.
#[derive(Clone, Copy)]
struct Round<'r> {
    corners: &'r Corners,
    /// Where the seeds end. With none, the rule's calls of itself fail.
    seed_end: Option<usize>,
}

/// `None` if some left recursion is not simple.
pub(super) fn derivations(
    graph: &Graph,
    chart: &SpanChart,
    root: CallId,
) -> Option<Vec<Derivation>> {
    let lists = vec![None; graph.call_count()];
    let list = Sorter { graph, chart, lists, corners: FxHashMap::default() }.list(root, None)?;
    Some(Rc::unwrap_or_clone(list))
}

struct Sorter<'s> {
    graph: &'s Graph,
    chart: &'s SpanChart,
    /// For each call, its derivations outside any round.
    lists: Vec<Option<List>>,
    /// By the id of the rule.
    corners: FxHashMap<usize, Rc<Corners>>,
}

impl Sorter<'_> {
    fn list(&mut self, id: CallId, round: Option<Round<'_>>) -> Option<List> {
        let part = &self.graph[id].part;
        match round {
            Some(Round { corners, seed_end }) if corners.is_own_call(part) => {
                let seeds = seed_end.and_then(|end| self.graph.match_to(id, end));
                let seeds = seeds.map(|found| Derivation { found, index: 0, stride: 1 });
                return Some(Rc::new(Vec::from_iter(seeds)));
            }
            Some(Round { corners, .. }) if corners.contains(part) => {
                return with_room(|| self.of_body(id, round));
            }
            // What does not use the seed has been found in the round that had none.
            Some(Round { seed_end: Some(_), .. }) => return Some(List::default()),
            _ => {}
        }
        if self.lists[id.index()].is_none() {
            self.lists[id.index()] = Some(with_room(|| match part.shape() {
                Shape::Rule(called)
                    if let (Some(rule), Body::Any(_)) = (called.get(), &self.graph[id].body)
                        && rule.recursion() != Recursion::Never =>
                {
                    self.grow(id, &rule)
                }
                _ => self.of_body(id, None),
            })?);
        }
        self.lists[id.index()].clone()
    }

    fn of_body(&mut self, id: CallId, round: Option<Round<'_>>) -> Option<List> {
        let graph = self.graph;
        let mut list: Vec<Derivation> = Vec::new();
        match &graph[id].body {
            Body::Leaf(results) => list.extend(results.iter().map(|&(found, index)| Derivation {
                found,
                index,
                stride: 0,
            })),
            Body::Any(edges) => {
                for edge in edges {
                    let mut lasts = Rc::unwrap_or_clone(self.list(edge.call, round)?);
                    let way_for = graph.ways_along(edge);
                    lasts.retain_mut(|last| {
                        let Some(way) = way_for(last.found) else { return false };
                        (last.found, last.index) = (way.whole, way.offset + last.index);
                        true
                    });
                    if list.is_empty() {
                        list = lasts;
                    } else {
                        list.append(&mut lasts);
                    }
                }
            }
            Body::Sequence(left, rights) => {
                let mut known: FxHashMap<MatchId, Vec<Derivation>> = FxHashMap::default();
                for first in self.list(*left, round)?.iter() {
                    let Some(edge) = &rights[graph[*left].rank(first.found)] else { continue };
                    let endings = match known.get(&first.found) {
                        Some(endings) => endings,
                        None => known.entry(first.found).or_insert(self.endings(edge)?),
                    };
                    list.extend(endings.iter().map(|ending| Derivation {
                        stride: ending.stride * first.stride,
                        ..ending.after(first)
                    }));
                }
            }
        }
        Some(Rc::new(list))
    }

    /// The derivations of a sequence through `edge`, with the index of its left part left open.
    fn endings(&mut self, edge: &Edge) -> Option<Vec<Derivation>> {
        let mut endings = Rc::unwrap_or_clone(self.list(edge.call, None)?);
        let way_for = self.graph.ways_along(edge);
        endings.retain_mut(|last| {
            let Some(way) = way_for(last.found) else { return false };
            let (index, stride) = (way.offset + last.index, self.graph[last.found].count);
            *last = Derivation { found: way.whole, index, stride };
            true
        });
        Some(endings)
    }

    fn grow(&mut self, id: CallId, rule: &Rule) -> Option<List> {
        let (graph, call, body) = (self.graph, &self.graph[id], rule.body()?);
        if !self.corners.contains_key(&rule.id()) {
            self.corners.insert(rule.id(), Rc::new(Corners::of(rule.id(), body, self.chart)?));
        }
        let corners = &*Rc::clone(&self.corners[&rule.id()]);
        let is_early = corners.is_early(body, self.chart, call.start);
        let mut round = |seed_end| self.of_body(id, Some(Round { corners, seed_end }));
        let roots = round(None)?;
        let extensions: Vec<List> =
            call.matches().map(|seeds| round(Some(graph[seeds].end))).collect::<Option<_>>()?;

        let count = call.matches().map(|found| graph[found].count as usize).sum();
        let mut list: Vec<Derivation> = Vec::with_capacity(count);
        if is_early {
            list.extend_from_slice(&roots);
        }
        let open = |seed: Derivation| (seed, extensions[call.rank(seed.found)].iter());
        let mut path = Vec::new();
        for &root in roots.iter() {
            path.push(open(root));
            while let Some((seed, untried)) = path.last_mut() {
                let Some(extension) = untried.next() else {
                    if !is_early {
                        list.push(*seed);
                    }
                    path.pop();
                    continue;
                };
                let (extended, further) = open(extension.after(seed));
                let is_final = further.len() == 0;
                if is_early || is_final {
                    list.push(extended);
                }
                if !is_final {
                    path.push((extended, further));
                }
            }
        }
        Some(Rc::new(list))
    }
}

impl Derivation {
    /// This derivation, with `first` in the place that was left open.
    #[inline]
    fn after(&self, first: &Derivation) -> Derivation {
        Derivation { found: self.found, index: self.index + self.stride * first.index, stride: 0 }
    }
}
