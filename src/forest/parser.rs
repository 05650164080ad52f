//! A grammar as a [`Parser`].

use std::sync::Arc;

use crate::forest::budget::{Budget, Progress};
use crate::forest::build::arena::Source;
use crate::forest::build::builder::Site;
use crate::forest::build::listing::Listing;
use crate::forest::build::tree::Tree;
use crate::forest::cardinality::describe_cycle;
use crate::forest::earley::fill::fill;
use crate::forest::filter::choose::finish;
use crate::forest::graph::order::Order;
use crate::parser::engine::{Boxed, Flow, Foreign, Halt, Lazy, Run, Sink, Want, is_real};
use crate::{Error, ErrorKind, Grammar, Parser};

impl Grammar {
    /// A parser whose results are the trees of every prefix of its input, longest prefix first.
    ///
    /// Unless the layout is exact, it also takes the white space before and after. Spans count from
    /// the start of the whole input. A prefix with infinitely many trees is an error of kind
    /// [`Cycle`](ErrorKind::Cycle), unless only the first result is wanted.
    ///
    /// ```
    /// # use ambiparse::{Grammar, prelude::*};
    /// let sum: Grammar = r#"e = e "+" e | "1" ."#.parse()?;
    /// let sizes = sum.parser().map(|tree| tree.leaves().count());
    /// assert_eq!(sizes.parse("1+1+1!"), [(5, "!"), (5, "!"), (3, "+1!"), (1, "+1+1!")]);
    /// assert_eq!(sizes.sep_by(char(';')).parse_unique("1+1; 1"), Ok(vec![3, 1]));
    /// # Ok::<(), ambiparse::Error>(())
    /// ```
    pub fn parser(&self) -> Parser<Tree> {
        Parser::foreign(Trees(self.clone()))
    }
}

struct Trees(Grammar);

impl Trees {
    fn deliver<'i>(
        &self,
        run: &mut Run<'i>,
        at: usize,
        want: &Want,
        sink: Sink<'_, 'i>,
    ) -> Result<Flow, Error> {
        let (input, offset) = (run.input.text(), run.offset(at));
        let mut budget = Budget::new(run.limits, Progress::default());
        let cutting = Arc::new(self.0.cut(input, offset, budget.memory)?);
        let mut chart = fill(&self.0, input, &cutting, (offset, offset), &mut budget)?;
        let longest = chart.last_root().map_or(offset, |(end, _)| end.offset());
        let source = Source { text: input[offset..longest].into(), start: offset };
        run.failures.reach(chart.furthest());
        if run.is_listening(chart.furthest()) {
            run.failures.expect(chart.expected(), &run.context);
        }
        while let Some((end, root)) = chart.pop_root() {
            // At a virtual position only what consumes nothing can match.
            let end = if end.offset() == offset { at } else { end.offset() };
            if is_real(end) != is_real(at) || !run.passes(&want.follow, end) {
                continue;
            }
            let Ok(root) = finish(&mut chart, root, input, &budget)? else { continue };
            let site = Site { sppf: chart.sppf(), input, source: &source, budget: &budget };
            let mut listing = Listing::default();
            let mut is_checked = !self.0.tables().has_cycle;
            while let Some(tree) = listing.next(site, root)? {
                if !run.step(at) || sink(run, Lazy::Owned(Boxed::new(tree)), end).is_break() {
                    return Ok(Flow::Break(()));
                }
                if !std::mem::replace(&mut is_checked, true)
                    && let Some(nodes) = Order::new(chart.sppf(), root, &budget.progress).cycle
                {
                    let cycle = describe_cycle(chart.sppf(), input, &nodes);
                    return Err(Error::nowhere(
                        ErrorKind::Cycle,
                        format!("{cycle}, so it has infinitely many parses"),
                    ));
                }
            }
        }
        Ok(Flow::Continue(()))
    }
}

impl Foreign for Trees {
    fn each<'i>(&self, run: &mut Run<'i>, at: usize, want: &Want, sink: Sink<'_, 'i>) -> Flow {
        self.deliver(run, at, want, sink).unwrap_or_else(|error: Error| {
            run.give_up(Halt::Other(error), at);
            Flow::Break(())
        })
    }
}
