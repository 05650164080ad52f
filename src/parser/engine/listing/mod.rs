//! Lists all the results that a chart holds, as a table of spans would, with no search.
//!
//! Take `e = e "-" e + n` on `9-5-3`. The values of each live match are made together, as cross
//! products of those of its parts, and each is made once:
//!
//! ```text
//! match       ways                          values
//! e at 0..3   `e "-"` 0..2 with e 2..3      9-5
//! e at 2..5   `e "-"` 2..4 with e 4..5      5-3
//! e at 0..5   `e "-"` 0..4 with e 4..5      (9-5)-3
//!             `e "-"` 0..2 with e 2..5      9-(5-3)
//! ```
//!
//! So a derivation is a match and an index into its values. `graph` finds the matches and their
//! ways, `order` puts the derivations in the order of the search, and `values` builds them.

mod corners;
mod graph;
mod order;
mod values;

use self::graph::{CallId, Graph, MatchId};
use self::order::Derivation;
use super::chart::{SpanChart, Target};
use super::{Operand, Part, Run};
use crate::input::Source;
use crate::support::stack::with_room;

/// The results of a parser, whose values are still to be built.
pub(crate) struct Listing {
    graph: Graph,
    root: CallId,
    /// The matches of the root that meet the target.
    wanted: Vec<MatchId>,
    results: Vec<Derivation>,
}

impl Listing {
    /// The results of `part` that meet `target`. `None` if the run is over, or if the search must
    /// find them: for a cycle, an ambiguous repetition, or left recursion that is not
    /// [simple](corners).
    pub(crate) fn new(
        part: &Part,
        chart: &SpanChart,
        run: &mut Run<'_>,
        target: Target,
    ) -> Option<Listing> {
        let (graph, root) = Graph::new(part, chart, run)?;
        let mut results = order::derivations(&graph, chart, root)?;
        let mut wanted = Vec::from_iter(graph[root].matches());
        if target == Target::Complete {
            let complete = graph.match_to(root, run.input.length())?;
            wanted = vec![complete];
            results.retain(|result| result.found == complete);
        }
        u32::try_from(results.len()).ok()?;
        Some(Listing { graph, root, wanted, results })
    }

    pub(crate) fn len(&self) -> usize {
        self.results.len()
    }

    /// Gives `take` each result's value and end, in order.
    pub(crate) fn finish(self, input: &Source<'_>, take: &mut dyn FnMut(&mut Operand, usize)) {
        let Listing { mut graph, root, wanted, results } = self;
        let Some(mut values) = with_room(|| values::build(&mut graph, &wanted, input)) else {
            return;
        };
        // Where the values of each wanted match start.
        let mut offsets: Vec<u32> = vec![0; graph[root].matches().count()];
        let mut total = 0;
        for found in wanted {
            offsets[graph[root].rank(found)] = total;
            total += graph[found].count;
        }
        let mut places: Vec<u32> = vec![0; results.len()];
        for (place, result) in (0..).zip(results.iter().rev()) {
            places[(offsets[graph[root].rank(result.found)] + result.index) as usize] = place;
        }
        values.arrange(&mut places);
        let mut values = Operand::Many(values);
        results.iter().for_each(|result| take(&mut values, graph[result.found].end));
    }
}
