//! What has been matched so far, and the tree that it becomes.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use crate::Tree;
use crate::forest::build::arena::{Alternative, Source, Writer};
use crate::support::stack::Deep;

/// What a part of a rule has matched. It is cheap to clone, so readings share it.
///
/// [`Builder::build`](super::Builder::build) makes a [`Tree`] of it. That has to wait until the
/// end, since the span of an empty rule depends on what stands around it.
#[derive(Clone)]
pub struct Parts(Rc<Deep<Matched>>);

enum Matched {
    Leaf(Arc<str>, Range<usize>),
    Row(Vec<Parts>),
    Branch(usize, Parts),
    /// The items of a repetition.
    List(Vec<Parts>),
    Rule(RuleUse, Parts),
}

/// One use of a rule.
pub(super) struct RuleUse {
    pub(super) name: Arc<str>,
    pub(super) alternative: usize,
    pub(super) is_token: bool,
    /// With the white space after it.
    pub(super) span: Range<usize>,
}

enum Event<'p> {
    Enter(&'p Matched),
    /// The end of a rule.
    Leave,
}

impl Parts {
    fn new(part: Matched) -> Parts {
        Parts(Rc::new(Deep::new(part)))
    }

    pub(super) fn leaf(text: Arc<str>, span: Range<usize>) -> Parts {
        Parts::new(Matched::Leaf(text, span))
    }

    pub(super) fn row(items: Vec<Parts>) -> Parts {
        Parts::new(Matched::Row(items))
    }

    pub(super) fn branch(index: usize, inside: Parts) -> Parts {
        Parts::new(Matched::Branch(index, inside))
    }

    pub(super) fn list(items: Vec<Parts>) -> Parts {
        Parts::new(Matched::List(items))
    }

    pub(super) fn rule(rule: RuleUse, inside: Parts) -> Parts {
        Parts::new(Matched::Rule(rule, inside))
    }

    /// From the top down and from left to right, without recursion.
    fn walk(&self) -> impl Iterator<Item = Event<'_>> {
        let mut pending = vec![Event::Enter(&self.0)];
        std::iter::from_fn(move || {
            let event = pending.pop()?;
            match event {
                Event::Enter(Matched::Row(items) | Matched::List(items)) => {
                    pending.extend(items.iter().rev().map(|item| Event::Enter(&item.0)));
                }
                Event::Enter(Matched::Branch(_, inside)) => pending.push(Event::Enter(&inside.0)),
                Event::Enter(Matched::Rule(_, inside)) => {
                    pending.extend([Event::Leave, Event::Enter(&inside.0)]);
                }
                Event::Enter(Matched::Leaf(..)) | Event::Leave => {}
            }
            Some(event)
        })
    }

    /// The leaves, put together.
    pub(super) fn text(&self) -> String {
        let leaves = self.walk().filter_map(|event| match event {
            Event::Enter(Matched::Leaf(text, _)) => Some(&**text),
            _ => None,
        });
        leaves.collect()
    }

    /// The leaves at their offsets, from the first rule or leaf on, with spaces for what was skipped.
    fn source(&self) -> Source {
        let (mut text, mut start) = (String::new(), None);
        for event in self.walk() {
            match event {
                Event::Enter(Matched::Rule(rule, _)) => drop(start.get_or_insert(rule.span.start)),
                Event::Enter(Matched::Leaf(leaf, span)) => {
                    let gap = span.start - *start.get_or_insert(span.start) - text.len();
                    text.extend(std::iter::repeat_n(' ', gap));
                    text += leaf;
                }
                _ => {}
            }
        }
        Source { text: text.into(), start: start.unwrap_or(0) }
    }

    /// The tree, if this is one rule or one leaf. Spans are as the forest gives them.
    pub(super) fn tree(&self) -> Option<Tree> {
        let source = self.source();
        let mut writer = Writer::new(&source, source.start);
        for event in self.walk() {
            match event {
                Event::Enter(Matched::Leaf(_, span)) => writer.leaf(span.clone()),
                Event::Enter(Matched::Row(_)) => {}
                Event::Enter(Matched::Branch(index, _)) => writer.choice(*index),
                Event::Enter(Matched::List(items)) => {
                    std::iter::repeat_n(0, items.len()).chain([1]).for_each(|it| writer.choice(it));
                }
                Event::Enter(Matched::Rule(RuleUse { name, alternative, is_token, span }, _)) => {
                    let rule = Alternative { name, number: *alternative, is_token: *is_token };
                    writer.enter(rule, span.is_empty(), span.start);
                }
                Event::Leave => writer.close(),
            }
        }
        let arena = writer.finish();
        arena.is_one_tree().then(|| Tree::in_arena(&arena, 0))
    }
}

impl fmt::Debug for Parts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Parts").field(&self.text()).finish()
    }
}
