//! Parses an input into a [`Forest`].

use std::sync::{Arc, OnceLock};

use super::budget::{Budget, Progress};
use super::build::arena::Source;
use super::build::derivation::Derivation;
use super::cardinality::{Count, Cycle, Multiplicity, describe_cycle};
use super::earley::chart::Chart;
use super::earley::fill::fill;
use super::filter::choose::finish;
use super::graph::nodes::NodeId;
use super::graph::order::Order;
use super::graph::sppf::Sppf;
use super::lr;
use crate::grammar::Filter;
use crate::grammar::tokens::text::Cutting;
use crate::{Error, Grammar, Limits};

/// All the parses of one input, however many they are.
///
/// Building it takes cubic time and quadratic space at worst, and linear time for an LR(k) grammar.
/// Every choice of an alternative is a parse of its own, even between equal alternatives.
///
/// ```
/// # use ambiparse::{Grammar, Multiplicity};
/// let grammar: Grammar = r#"e = e "-" e | "1" ."#.parse()?;
/// let forest = grammar.parse(&["1"; 40].join("-"))?;
/// assert_eq!(forest.multiplicity(), Multiplicity::Many);
/// assert_eq!(forest.count().to_string(), "680425371729975800390");
/// assert_eq!(forest.trees().take(3).count(), 3);
/// # Ok::<(), ambiparse::Error>(())
/// ```
pub struct Forest {
    grammar: Grammar,
    pub(crate) input: Arc<str>,
    /// The only parse, if it was found without a chart. One is then filled only if it is asked for.
    derivation: Option<Derivation>,
    charted: OnceLock<Charted>,
    order: OnceLock<Order>,
    pub(super) count: OnceLock<Count>,
    pub(crate) budget: Budget,
}

struct Charted {
    chart: Chart,
    /// The start symbol over the whole input.
    root: Option<NodeId>,
    /// The filter that took the last parse away, if it is one that chooses among parses.
    emptied_by: Option<Filter>,
}

/// For a shorter input, making the states of an LR parser costs more than a chart.
const SHORTEST_FOR_LR: usize = 1024;

impl Grammar {
    /// All the parses of the whole of `input`. If there is none, [`Forest::error`] says why.
    ///
    /// # Errors
    ///
    /// Only past the [memory limit](Limits::memory).
    pub fn parse(&self, input: &str) -> Result<Forest, Error> {
        self.parse_with(input, Limits::default(), &Progress::default())
    }

    /// [`Grammar::parse`], with another memory limit, and keeping `progress` up to date.
    ///
    /// # Errors
    ///
    /// Only past the [memory limit](Limits::memory).
    pub fn parse_with(
        &self,
        input: &str,
        limits: Limits,
        progress: &Progress,
    ) -> Result<Forest, Error> {
        self.parse_within(input, Budget::new(limits, progress.clone()))
    }

    pub(crate) fn parse_within(&self, input: &str, mut budget: Budget) -> Result<Forest, Error> {
        let cutting = Arc::new(self.cut(input, 0, budget.memory)?);
        let derivation = self.derive(input, &cutting, &budget)?;
        let charted = match derivation {
            Some(_) => OnceLock::new(),
            None => self.fill_chart(input, &cutting, &mut budget)?.into(),
        };
        let (grammar, (order, count)) = (self.clone(), Default::default());
        Ok(Forest { grammar, input: input.into(), derivation, charted, order, count, budget })
    }

    /// The parse of an input on which an LR parser has no choice.
    fn derive(
        &self,
        input: &str,
        cutting: &Arc<Cutting>,
        budget: &Budget,
    ) -> Result<Option<Derivation>, Error> {
        if input.len() < SHORTEST_FOR_LR {
            return Ok(None);
        }
        let mut reductions: Vec<u32> = Vec::new();
        let record = |production: u32| {
            reductions.push(production);
            size_of_val(&reductions[..]) <= budget.memory / 2
        };
        let text = self.text(input, cutting);
        if lr::accepts(self, text, budget.memory, &budget.progress, record) != Some(true) {
            return Ok(None);
        }
        cutting.check(input)?;
        budget.check(0, "")?;
        budget.progress.set(1, 1);
        Ok(Some(Derivation::new(self.normal(), reductions, Arc::clone(cutting))))
    }

    fn fill_chart(
        &self,
        input: &str,
        cutting: &Arc<Cutting>,
        budget: &mut Budget,
    ) -> Result<Charted, Error> {
        let mut chart = fill(self, input, cutting, (0, usize::MAX), budget)?;
        let whole = chart.last_root().filter(|(end, _)| end.offset() == input.len());
        if whole.is_none() {
            // Lookahead has ruled out the very items that say what was expected. So the chart is
            // filled again, without lookahead near the furthest point.
            let thorough_from = input[..chart.furthest()].trim_end().len();
            drop(chart);
            chart = fill(self, input, cutting, (0, thorough_from), &mut budget.renewed())?;
        }
        let (root, emptied_by) = match whole {
            Some((_, root)) => match finish(&mut chart, root, input, budget)? {
                Ok(root) => (Some(root), None),
                Err(filter) => (None, Some(filter)),
            },
            None => (None, None),
        };
        Ok(Charted { chart, root, emptied_by })
    }
}

impl Forest {
    /// The text that was parsed.
    pub fn input(&self) -> &str {
        &self.input
    }

    /// Whether there is no parse, one, or more. It looks at one tree at most.
    pub fn multiplicity(&self) -> Multiplicity {
        if self.derivation.is_some() {
            return Multiplicity::One;
        }
        match self.root() {
            None => Multiplicity::None,
            Some(root) if self.sppf().is_ambiguous(root) => Multiplicity::Many,
            Some(_) => Multiplicity::One,
        }
    }

    /// If the count is infinite, a cycle that makes it so.
    pub fn cycle(&self) -> Option<Cycle> {
        let may_cycle = self.derivation.is_none() && self.grammar.tables().has_cycle;
        let order = may_cycle.then(|| self.order())??;
        Some(describe_cycle(self.sppf(), &self.input, order.cycle.as_ref()?))
    }

    pub(crate) fn has_parse(&self) -> bool {
        self.derivation.is_some() || self.root().is_some()
    }

    pub(super) fn derivation(&self) -> Option<&Derivation> {
        self.derivation.as_ref()
    }

    pub(super) fn source(&self) -> Source {
        Source { text: Arc::clone(&self.input), start: 0 }
    }

    /// Fills the chart within the forest's limit, unless it is there. Whatever reads the chart and can
    /// report an error calls this first.
    pub(crate) fn need_chart(&self) -> Result<(), Error> {
        self.chart_within(self.budget.renewed()).map(drop)
    }

    fn chart_within(&self, mut budget: Budget) -> Result<&Charted, Error> {
        if let Some(charted) = self.charted.get() {
            return Ok(charted);
        }
        let derivation = self.derivation.as_ref().expect("a forest has one or the other");
        let filled = self.grammar.fill_chart(&self.input, derivation.cutting(), &mut budget)?;
        Ok(self.charted.get_or_init(|| filled))
    }

    #[inline]
    fn charted(&self) -> &Charted {
        self.charted.get().unwrap_or_else(|| {
            let budget = Budget::new(Limits::default().memory(usize::MAX), Progress::default());
            self.chart_within(budget).unwrap_or_else(|error| panic!("{error}"))
        })
    }

    /// The start symbol over the whole input.
    pub(crate) fn root(&self) -> Option<NodeId> {
        self.charted().root
    }

    /// The filter that took the last parse away, if it is one that chooses among parses.
    pub(super) fn emptied_by(&self) -> Option<&Filter> {
        self.charted().emptied_by.as_ref()
    }

    pub(super) fn chart(&self) -> &Chart {
        &self.charted().chart
    }

    #[inline]
    pub(crate) fn sppf(&self) -> &Sppf {
        self.charted().chart.sppf()
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The nodes that are part of a parse, if there is one.
    pub(crate) fn order(&self) -> Option<&Order> {
        let root = self.root()?;
        Some(self.order.get_or_init(|| Order::new(self.sppf(), root, &self.budget.progress)))
    }
}

impl std::fmt::Debug for Forest {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Forest").field("multiplicity", &self.multiplicity()).finish_non_exhaustive()
    }
}
