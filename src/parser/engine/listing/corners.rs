//! The parts through which a rule calls itself on the left.
//!
//! Its recursion is *simple* if each derivation uses one seed, and no other rule grows meanwhile:
//! the way to the call leads only through `+`, `map`, the first parts of sequences, and rules that
//! don't call themselves on that way.

use rustc_hash::FxHashMap;

use crate::parser::engine::chart::SpanChart;
use crate::parser::engine::{Keep, Part, Shape};
use crate::support::stack::with_room;

pub(super) struct Corners {
    rule: usize,
    /// Whether each part, by its id, may call the rule. `None` while that is being worked out.
    parts: FxHashMap<usize, Option<bool>>,
}

impl Corners {
    /// `None` if the recursion is not simple.
    pub(super) fn of(rule: usize, body: &Part, chart: &SpanChart) -> Option<Corners> {
        let mut corners = Corners { rule, parts: FxHashMap::default() };
        corners.add(body, chart)?;
        Some(corners)
    }

    fn add(&mut self, part: &Part, chart: &SpanChart) -> Option<()> {
        if let Some(known) = self.parts.get(&part.id()) {
            return known.map(drop);
        }
        let (rule, is_corner) = (self.rule, part.may_call(self.rule));
        self.parts.insert(part.id(), None);
        let mut add = |part: &Part| with_room(|| self.add(part, chart));
        match part.shape() {
            _ if !is_corner => {}
            Shape::Rule(called) if called.id() == rule => {}
            _ if chart.forms().is_leaf(chart.forms().of(part)) => return None,
            Shape::Rule(called) => add(&called.body()?)?,
            Shape::Same(inner, _) => add(inner)?,
            Shape::Choice(choices) if choices.keep() == Keep::All => {
                choices.parts().iter().try_for_each(add)?
            }
            Shape::Sequence(left, right, _) if !(left.start().nullable && right.may_call(rule)) => {
                add(left)?
            }
            _ => return None,
        }
        self.parts.insert(part.id(), Some(is_corner));
        Some(())
    }

    pub(super) fn contains(&self, part: &Part) -> bool {
        self.parts.get(&part.id()) == Some(&Some(true))
    }

    pub(super) fn is_own_call(&self, part: &Part) -> bool {
        matches!(part.shape(), Shape::Rule(called) if called.id() == self.rule)
    }

    /// Whether `body` at `at` has a result, live or not, before it first calls the rule.
    pub(super) fn is_early(&self, body: &Part, chart: &SpanChart, at: usize) -> bool {
        let mut ends: Vec<usize> = Vec::new();
        self.until_call(body, chart, at, &mut ends);
        !ends.is_empty()
    }

    /// Adds the ends of the results that `part` has before it calls the rule.
    fn until_call(&self, part: &Part, chart: &SpanChart, at: usize, ends: &mut Vec<usize>) {
        let visit = |part: &Part, ends: &mut Vec<usize>| {
            with_room(|| self.until_call(part, chart, at, ends))
        };
        match part.shape() {
            _ if !self.contains(part) => add_ends(part, chart, at, ends),
            _ if self.is_own_call(part) => {}
            Shape::Choice(choices) => {
                for alternative in choices.parts() {
                    visit(alternative, ends);
                    if self.contains(alternative) {
                        break;
                    }
                }
            }
            Shape::Sequence(left, right, _) => {
                let mut middles: Vec<usize> = Vec::new();
                visit(left, &mut middles);
                middles.sort_unstable();
                middles.dedup();
                middles.into_iter().for_each(|middle| add_ends(right, chart, middle, ends));
            }
            other => other.for_each_part(&mut |inner| visit(inner, ends)),
        }
    }
}

fn add_ends(part: &Part, chart: &SpanChart, at: usize, ends: &mut Vec<usize>) {
    chart.any_end(chart.forms().of(part), at, &mut |end| {
        ends.push(end);
        false
    });
}
