//! Builds a parser again, with recovery switched on.
//!
//! A recorded error counts only if its reading survives, which is just how values behave. So the
//! new parser has the same shape as the old, and values that carry their errors with them. Each
//! `p.recover(q)` becomes `p.or_else(q)`. No other run pays for any of this.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use super::tracked::{Failed, Tracked};
use crate::parser::combinators::choice::choose;
use crate::parser::engine::{Found, Join, Keep, Operands, Part, Promise, Run, Shape, Wrapper};
use crate::parser::typed::{Combinator, Kind, Typed};
use crate::support::stack::with_room;
use crate::{Parser, Rules, defer, not_followed_by};

/// The leaves are the old ones, so it reads their kind of input, whatever this type says.
type Rebuilt = Parser<Tracked>;

pub(super) struct Rebuilder {
    this: Weak<Rebuilder>,
    /// By id. The part is held so that no other can take over its id.
    known: RefCell<FxHashMap<usize, (Part, Rebuilt)>>,
    rules: Rules,
}

impl Rebuilder {
    pub(super) fn new() -> Rc<Rebuilder> {
        Rc::new_cyclic(|this| Rebuilder {
            this: this.clone(),
            known: RefCell::default(),
            rules: Rules::new(),
        })
    }

    /// The new parser can run for as long as `self` lives.
    pub(super) fn rebuild(&self, part: &Part) -> Rebuilt {
        if let Some((_, known)) = self.known.borrow().get(&part.id()) {
            return known.clone();
        }
        let rebuilt = with_room(|| self.by_shape(part));
        self.known.borrow_mut().insert(part.id(), (part.clone(), rebuilt.clone()));
        rebuilt
    }

    fn by_shape(&self, part: &Part) -> Rebuilt {
        let (this, rebuilder) = (part.clone(), self.this.clone());
        let wrap =
            |inner: &Part, kind: Kind| Parser::from_typed(self.rebuild(inner).typed.wrap(kind));
        match part.shape() {
            Shape::Sequence(left, right, join) => {
                self.rebuild(left).map2(self.rebuild(right), move |a, b| match join {
                    Join::Left => a.before(b.failed),
                    Join::Right => b.after(a.failed),
                    Join::Both(_) => Tracked::combine(&this, [Some(a), Some(b)], 0..0),
                })
            }
            Shape::Choice(choices) => {
                let alternatives =
                    Vec::from_iter(choices.parts().iter().map(|it| self.rebuild(it).typed));
                Parser::from_typed(choose(&alternatives, choices.keep()))
            }
            Shape::Repetition { item, required, tail, .. } => {
                self.rebuild(item).repeat(required, tail).map(move |items| {
                    let empty = Tracked::combine(&this, [None, None], 0..0);
                    items.into_iter().fold(empty, |list, item| {
                        Tracked::combine(&this, [Some(list), Some(item)], 0..0)
                    })
                })
            }
            Shape::Chain { head, step, .. } => {
                let head = mapped(self.rebuild(head), this.clone());
                head.foldl(self.rebuild(step), move |state, step| {
                    Tracked::combine(&this, [Some(state), Some(step)], 0..0)
                })
            }
            Shape::Same(inner, Wrapper::Map | Wrapper::Replace) => {
                mapped(self.rebuild(inner), this)
            }
            Shape::Same(inner, Wrapper::Recover(fallback)) => {
                let failed = inner.clone();
                // The test in front keeps the failures of the fallback out of errors.
                let fallback = self.rebuild(fallback);
                let fallback =
                    (not_followed_by(not_followed_by(fallback.clone())) >> fallback).spanned();
                let fallback =
                    fallback.map(move |(value, span)| value.after(Failed::at(&failed, span.start)));
                self.rebuild(inner).or(fallback, Keep::Earliest)
            }
            Shape::Same(inner, Wrapper::Label(name))
                if !matches!(inner.shape(), Shape::Munch { .. }) =>
            {
                wrap(inner, Kind::Label(name.to_string()))
            }
            Shape::Same(inner, Wrapper::Brackets) => wrap(inner, Kind::Brackets),
            Shape::Same(inner, Wrapper::Memo) => wrap(inner, Kind::Memo),
            Shape::Same(inner, Wrapper::Nothing | Wrapper::Checkpoint) => self.rebuild(inner),
            Shape::Longest(inner) => wrap(inner, Kind::Longest),
            // The text is read again later, and its errors are recorded then.
            Shape::Lookahead { part, negated: false } => {
                wrap(part, Kind::Lookahead).map(|it| Tracked { failed: Failed::default(), ..it })
            }
            Shape::Filter(inner, _) => {
                self.rebuild(inner).checked(move |Tracked { value, failed }, span, run| {
                    let Shape::Filter(_, check) = this.shape() else {
                        unreachable!("a shape stays the same")
                    };
                    let value = check.check(value.lazy().force(&run.input), span, run)?;
                    Ok(Tracked { value: Promise::ready(value), failed })
                })
            }
            Shape::Bind(inner, _) => {
                let forced = self.rebuild(inner).checked(|Tracked { value, failed }, _, run| {
                    Ok((value.lazy().force(&run.input), failed))
                });
                forced.bind(move |(value, failed)| {
                    let Shape::Bind(_, next) = this.shape() else {
                        unreachable!("a shape stays the same")
                    };
                    later(&rebuilder, &next.after(value)).map(move |it| it.after(failed.clone()))
                })
            }
            Shape::Deferred(_) => defer(move || {
                let Shape::Deferred(deferred) = this.shape() else {
                    unreachable!("a shape stays the same")
                };
                later(&rebuilder, deferred.part())
            }),
            Shape::Rule(rule) if let Some(body) = rule.body() => {
                let call = self.rules.declare(&part.name().unwrap_or_default());
                self.known.borrow_mut().insert(part.id(), (this, call.clone()));
                self.rules.define(&call, self.rebuild(&body));
                call
            }
            _ => Parser::from_typed(Typed::new(Unchanged(this))),
        }
    }
}

/// Rebuilds a part that was made while the parser ran.
fn later(rebuilder: &Weak<Rebuilder>, part: &Part) -> Rebuilt {
    rebuilder.upgrade().expect("the rebuilder outlives the run").rebuild(part)
}

/// `parser`, with what `this` makes of each value.
fn mapped(parser: Rebuilt, this: Part) -> Rebuilt {
    parser.spanned().map(move |(value, span): (Tracked, Range<usize>)| {
        Tracked::combine(&this, [Some(value), None], span)
    })
}

/// A part inside which nothing is recovered.
struct Unchanged(Part);

impl Combinator<Tracked> for Unchanged {
    fn shape(&self) -> Shape<'_> {
        Shape::Same(&self.0, Wrapper::Map)
    }

    fn combine(&self, operands: &mut Operands<'_>) -> Tracked {
        Tracked::new(operands.left.take_boxed())
    }

    fn first(&self, _: &Part, run: &mut Run<'_>, at: usize) -> Found<Tracked> {
        self.0.first_boxed(run, at).map(|(value, end)| (Tracked::new(value), end))
    }
}
