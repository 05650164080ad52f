//! The list of each shape, made from the lists of its parts as in `textbook`.

use super::tracer::{List, Tracer};
use crate::parser::engine::{Boxed, Halt, Join, Keep, Part, Refusal, Shape, Tail, Wrapper};

/// What is left to do in a repetition.
enum Task {
    /// Go on from this result of the item, which has `before` items before it.
    Extend { before: usize, item: Option<Boxed>, end: usize },
    /// Give the first `count` items as a result.
    Give { count: usize, end: usize },
}

impl Tracer<'_> {
    pub(super) fn list(&mut self, this: &Part, at: usize) -> List {
        let mut list: List = Vec::new();
        match this.shape() {
            Shape::Same(part, Wrapper::Map | Wrapper::Replace) => {
                for (value, end) in self.call(part, at) {
                    list.push((this.combine(Some(value), None, at..end, &self.run.input), end));
                }
            }
            Shape::Same(part, _) => return self.call(part, at),
            Shape::Deferred(deferred) => return self.call(deferred.part(), at),
            Shape::Filter(part, check) => {
                for (value, end) in self.call(part, at) {
                    match check.check(value, at..end, &self.run) {
                        Ok(value) => list.push((value, end)),
                        Err(Refusal::Fatal(error)) => self.run.give_up(Halt::Other(error), at),
                        Err(_) => {}
                    }
                }
            }
            Shape::Bind(part, next) => {
                for (value, middle) in self.call(part, at) {
                    list.append(&mut self.call(&next.after(value), middle));
                }
            }
            Shape::Sequence(left, right, join) => {
                return self.sequence(this, left, right, join, at);
            }
            Shape::Choice(choices) => return self.choose(choices.parts(), choices.keep(), at),
            Shape::Longest(part) => {
                list = self.call(part, at);
                let furthest = list.iter().map(|(_, end)| *end).max();
                list.retain(|(_, end)| Some(*end) == furthest);
            }
            Shape::Chain { head, step, list: compound } => {
                compound.into_iter().for_each(|compound| self.printers.learn_compound(compound));
                for (value, middle) in self.call(head, at) {
                    let (steps, end) = self.greedily(step, middle);
                    list.push((self.fold(this, Some(value), steps), end));
                }
            }
            Shape::Repetition { item, required, tail, list: compound } => {
                self.printers.learn_compound(compound);
                return self.repeat(this, item, required, tail, at);
            }
            Shape::Lookahead { part, negated: false } => {
                list.extend(self.call(part, at).into_iter().map(|(value, _)| (value, at)));
            }
            Shape::Lookahead { part, negated: true } => {
                if self.call(part, at).is_empty() {
                    list.push((Boxed::new(()), at));
                }
            }
            Shape::Rule(called) if let Some((rule, body)) = called.get().zip(called.body()) => {
                return self.rule(rule, &body, at, this);
            }
            _ => return self.collect(this, at),
        }
        list
    }

    fn combine(&self, this: &Part, left: Option<Boxed>, right: Option<Boxed>) -> Boxed {
        this.combine(left, right, 0..0, &self.run.input)
    }

    /// The value of a chain or a repetition.
    fn fold(&self, this: &Part, head: Option<Boxed>, items: Vec<Boxed>) -> Boxed {
        let first = self.combine(this, head, None);
        items.into_iter().fold(first, |state, item| self.combine(this, Some(state), Some(item)))
    }

    fn sequence(&mut self, this: &Part, left: &Part, right: &Part, join: Join, at: usize) -> List {
        if let Join::Both(pair) = join {
            self.printers.learn_compound(pair);
        }
        let mut list: List = Vec::new();
        for (a, middle) in self.call(left, at) {
            for (b, end) in self.call(right, middle) {
                let value = match join {
                    Join::Left => a.clone(),
                    Join::Right => b,
                    Join::Both(_) => self.combine(this, Some(a.clone()), Some(b)),
                };
                list.push((value, end));
            }
        }
        list
    }

    fn choose(&mut self, alternatives: &[Part], keep: Keep, at: usize) -> List {
        let mut list: List = Vec::new();
        for (index, alternative) in alternatives.iter().enumerate() {
            list.append(&mut self.call(alternative, at));
            if keep != Keep::All && !list.is_empty() {
                self.current().skipped = alternatives.len() - index - 1;
                break;
            }
        }
        if keep == Keep::First && list.len() > 1 {
            self.current().dropped = list.len() - 1;
            list.truncate(1);
        }
        list
    }

    /// A depth-first search, in which `path` holds the items so far.
    fn repeat(&mut self, this: &Part, item: &Part, required: usize, tail: Tail, at: usize) -> List {
        let mut list: List = Vec::new();
        let mut path: Vec<Boxed> = Vec::new();
        let mut tasks = vec![Task::Extend { before: 0, item: None, end: at }];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Extend { before, item: value, end: at } => {
                    path.truncate(before);
                    path.extend(value);
                    let is_enough = path.len() >= required;
                    if is_enough {
                        tasks.push(Task::Give { count: path.len(), end: at });
                    }
                    if is_enough && tail != Tail::All {
                        continue;
                    }
                    for (value, end) in self.call(item, at).into_iter().rev() {
                        if !is_enough || end > at {
                            tasks.push(Task::Extend { before: path.len(), item: Some(value), end });
                        }
                    }
                }
                Task::Give { count, end } if self.spend(count, end) => {
                    let (more, end) = if tail == Tail::Greedy {
                        self.greedily(item, end)
                    } else {
                        (Vec::new(), end)
                    };
                    list.push((self.fold(this, None, [&path[..count], &more].concat()), end));
                }
                Task::Give { .. } => break,
            }
        }
        list
    }

    /// The first result of `item`, for as long as it consumes something.
    fn greedily(&mut self, item: &Part, mut at: usize) -> (Vec<Boxed>, usize) {
        let mut items: Vec<Boxed> = Vec::new();
        while let Some((value, end)) = self.call(item, at).into_iter().next()
            && end > at
        {
            items.push(value);
            at = end;
        }
        (items, at)
    }
}
