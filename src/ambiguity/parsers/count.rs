//! Counts a parser's complete results without making them.
//!
//! Sequence, `+`, `many_all` and rules are a context-free grammar, which is parsed top down with
//! each call shared, as by Johnson (*Memoization in Top-Down Parsing*, 1995). Any other part is a
//! terminal of that grammar, and is simply run.

use itertools::Itertools;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use crate::algebra::Value;
use crate::parser::engine::{Keep, Part, Shape, Tail};
use crate::stack::with_room;
use crate::{Count, Error, ErrorKind, Limits, Parser};

impl<T: Value> Parser<T> {
    /// How many results consume all of `input`: the length of [`Self::parse_complete`]'s list.
    ///
    /// Where the parser is context-free this takes polynomial time and builds no values; parts with
    /// at most one result count as terminals. A `bind`, a `filter` or another choice than `+` over
    /// ambiguous parts has its results listed, within the default [`Limits`].
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// let e = fix(|e| (&e >> char('+') >> &e) + natural());
    /// assert_eq!(e.count(&["1"; 40].join("+"))?.to_string(), "680425371729975800390");
    /// # Ok::<(), ambiparse::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Past a limit. A cycle within a complete parse is [`Count::Infinite`], and no error.
    pub fn count(&self, input: &str) -> Result<Count, Error> {
        let mut forms: Forms = Forms::default();
        let start: usize = forms.add(self);
        let mut table: Table<'_> = Table {
            forms: &forms.all,
            input,
            calls: FxHashMap::default(),
            facts: Vec::new(),
            tasks: Vec::new(),
            edges: 0,
        };
        table.call(start, 0);
        while let Some(task) = table.tasks.pop() {
            table.perform(task)?;
        }
        Ok(table.calls[&(start, 0)]
            .ends
            .get(&input.len())
            .map_or(0.into(), |&root| table.count(root)))
    }
}

enum Form {
    Terminal(Box<dyn Part>),
    Empty,
    Any(Vec<usize>),
    /// The first, then the second, which if so marked must consume something.
    Pair(usize, usize, bool),
}

#[derive(Default)]
struct Forms {
    all: Vec<Form>,
    known: FxHashMap<usize, usize>,
}

impl Forms {
    fn push(&mut self, form: Form) -> usize {
        self.all.push(form);
        self.all.len() - 1
    }

    fn add(&mut self, part: &dyn Part) -> usize {
        /// More copies than this are run rather than written out.
        const MOST_COPIES: usize = 10_000;
        if let Some(&known) = self.known.get(&part.id()) {
            return known;
        }
        let index: usize = self.push(Form::Empty);
        self.known.insert(part.id(), index);
        self.all[index] = with_room(|| match part.shape() {
            _ if part.solve_single() => Form::Terminal(part.boxed()),
            Shape::Same(inner) => Form::Any(vec![self.add(inner)]),
            Shape::Sequence(a, b) => Form::Pair(self.add(a), self.add(b), false),
            Shape::Choice(parts, Keep::All) => {
                Form::Any(parts.into_iter().map(|part| self.add(part)).collect())
            }
            Shape::Rule(ref rule)
                if let Some(body) =
                    rule.body().filter(|body| !hides_left_recursion(*body, part)) =>
            {
                Form::Any(vec![self.add(body)])
            }
            Shape::Repetition { item, required, tail }
                if tail != Tail::Greedy && required <= MOST_COPIES =>
            {
                let (item, empty): (usize, usize) = (self.add(item), self.push(Form::Empty));
                let head: usize = (0..required)
                    .fold(empty, |before, _| self.push(Form::Pair(before, item, false)));
                Form::Any(
                    [head]
                        .into_iter()
                        .chain(
                            (tail == Tail::All).then(|| self.push(Form::Pair(index, item, true))),
                        )
                        .collect(),
                )
            }
            _ => Form::Terminal(part.boxed()),
        });
        index
    }
}

/// Whether a rule may call itself on the left through a terminal. Only running it gives that a meaning.
fn hides_left_recursion(body: &dyn Part, call: &dyn Part) -> bool {
    fn search(part: &dyn Part, call: &dyn Part, seen: &mut Vec<usize>) -> bool {
        if seen.contains(&part.id()) {
            return false;
        }
        seen.push(part.id());
        let mut visit = |part: &dyn Part| with_room(|| search(part, call, seen));
        match part.shape() {
            _ if !part.is_entangled() => false,
            _ if part.solve_single() => part.may_begin_with(call),
            Shape::Sequence(a, b) => visit(a) || (a.start().nullable && visit(b)),
            Shape::Choice(parts, Keep::All) => parts.into_iter().any(visit),
            Shape::Same(inner)
            | Shape::Repetition { item: inner, tail: Tail::All | Tail::Stop, .. } => visit(inner),
            Shape::Rule(rule) => rule.body().is_none_or(visit),
            _ => part.may_begin_with(call),
        }
    }
    search(body, call, &mut Vec::new())
}

/// A form, and the offset where it starts.
type CallId = (usize, usize);

#[derive(Default)]
struct Call {
    /// The fact for each end found so far.
    ends: FxHashMap<usize, usize>,
    /// The ends that the listeners have been told of, with their facts.
    told: Vec<(usize, usize)>,
    listeners: Vec<Listener>,
}

#[derive(Clone, Copy)]
enum Listener {
    /// Start this second half, for that call.
    Then(CallId, usize, bool),
    /// End that call, with this first half if any, unless the end is this one.
    End(CallId, Option<usize>, Option<usize>),
}

enum Task {
    Start(CallId),
    Announce(CallId, usize, usize),
}

struct Table<'t> {
    forms: &'t [Form],
    input: &'t str,
    calls: FxHashMap<CallId, Call>,
    /// For each call and end, the ways to get there: each is up to two other facts.
    facts: Vec<Vec<[u32; 2]>>,
    tasks: Vec<Task>,
    edges: usize,
}

const NO_FACT: u32 = u32::MAX;

impl Table<'_> {
    fn call(&mut self, form: usize, at: usize) -> &mut Call {
        self.calls.entry((form, at)).or_insert_with(|| {
            self.tasks.push(Task::Start((form, at)));
            Call::default()
        })
    }

    fn listen(&mut self, form: usize, at: usize, listener: Listener) {
        let call: &mut Call = self.call(form, at);
        call.listeners.push(listener);
        call.told.clone().into_iter().for_each(|(end, fact)| self.tell(listener, end, fact));
    }

    fn tell(&mut self, listener: Listener, end: usize, fact: usize) {
        match listener {
            Listener::Then(call, second, must_consume) => self.listen(
                second,
                end,
                Listener::End(call, Some(fact), must_consume.then_some(end)),
            ),
            Listener::End(call, first, barred) if barred != Some(end) => {
                self.derive(call, end, [first, Some(fact)])
            }
            Listener::End(..) => {}
        }
    }

    fn derive(&mut self, call: CallId, end: usize, parts: [Option<usize>; 2]) {
        let fresh: usize = self.facts.len();
        let fact: usize = *self.call(call.0, call.1).ends.entry(end).or_insert(fresh);
        if fact == fresh {
            self.facts.push(Vec::new());
            self.tasks.push(Task::Announce(call, end, fact));
        }
        self.facts[fact].push(parts.map(|part| part.map_or(NO_FACT, |fact| fact as u32)));
        self.edges += 1;
    }

    fn perform(&mut self, task: Task) -> Result<(), Error> {
        match task {
            Task::Start(call @ (form, at)) => match &self.forms[form] {
                Form::Terminal(part) => part
                    .ends(self.input, at)?
                    .into_iter()
                    .for_each(|end| self.derive(call, end, [None, None])),
                Form::Empty => self.derive(call, at, [None, None]),
                Form::Any(forms) => forms
                    .iter()
                    .for_each(|&form| self.listen(form, at, Listener::End(call, None, None))),
                &Form::Pair(first, second, must_consume) => {
                    self.listen(first, at, Listener::Then(call, second, must_consume))
                }
            },
            Task::Announce(call, end, fact) => {
                let call: &mut Call = self.call(call.0, call.1);
                call.told.push((end, fact));
                call.listeners
                    .clone()
                    .into_iter()
                    .for_each(|listener| self.tell(listener, end, fact));
            }
        }
        if 16 * self.edges + 200 * self.facts.len() > Limits::default().memory {
            return Err(Error::nowhere(
                ErrorKind::MemoryLimit,
                "counting needs more than the memory limit of 2 GiB".into(),
            ));
        }
        Ok(())
    }

    fn count(&self, root: usize) -> Count {
        let mut counts: Vec<Option<BigUint>> = vec![None; self.facts.len()];
        let mut is_entered: Vec<bool> = vec![false; self.facts.len()];
        let mut pending: Vec<(usize, bool)> = vec![(root, false)];
        let parts = |edge: &[u32; 2]| {
            edge.iter().filter(|&&fact| fact != NO_FACT).map(|&fact| fact as usize).collect_vec()
        };
        while let Some((fact, is_ready)) = pending.pop() {
            if is_ready {
                // A part with no count yet lies on a cycle through this fact.
                let product = |edge: &[u32; 2]| {
                    parts(edge)
                        .into_iter()
                        .map(|part| counts[part].as_ref())
                        .product::<Option<BigUint>>()
                };
                let Some(sum) = self.facts[fact].iter().map(product).sum::<Option<BigUint>>()
                else {
                    return Count::Infinite;
                };
                counts[fact] = Some(sum);
            } else if !std::mem::replace(&mut is_entered[fact], true) {
                pending.push((fact, true));
                pending.extend(
                    self.facts[fact]
                        .iter()
                        .flat_map(parts)
                        .filter(|&part| !is_entered[part])
                        .map(|part| (part, false)),
                );
            }
        }
        counts[root].take().map_or(Count::Infinite, Count::Finite)
    }
}
