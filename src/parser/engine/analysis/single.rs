//! Whether a parser is *single*: it never has more than one result. And whether it is *forkless*:
//! it is single, and so are all its parts, provided that each `bind` makes a forkless parser.

use std::cell::OnceCell;

use super::Facts;
use super::solver::{Analysis, solve};
use crate::parser::engine::{Keep, Part, Shape, Tail};
use crate::support::byte_set::ByteSet;

impl Part {
    /// True only if the parser never has more than one result.
    #[inline]
    pub(crate) fn is_single(&self) -> bool {
        self.facts().single.get().copied().unwrap_or_else(|| self.solve_single())
    }

    fn solve_single(&self) -> bool {
        solve::<Single>(self)
    }

    /// True only if the parser is forkless.
    #[inline]
    pub(crate) fn is_forkless(&self) -> bool {
        self.facts().forkless.get().copied().unwrap_or_else(|| self.solve_forkless())
    }

    #[cold]
    fn solve_forkless(&self) -> bool {
        solve::<Forkless>(self)
    }
}

struct Forkless;

impl Analysis for Forkless {
    type Fact = bool;
    const GUESS: bool = true;

    fn cache(facts: &Facts) -> &OnceCell<bool> {
        &facts.forkless
    }

    fn derive(shape: Shape<'_>, of: &mut dyn FnMut(&Part) -> bool) -> bool {
        let mut is_forkless = match shape {
            Shape::Choice(choices) => choices.keep() != Keep::All || are_exclusive(choices.parts()),
            Shape::Repetition { tail: Tail::All, .. } | Shape::Deferred(_) | Shape::Foreign(_) => {
                false
            }
            _ => true,
        };
        shape.for_each_part(&mut |part| is_forkless = is_forkless && of(part));
        is_forkless
    }
}

struct Single;

impl Analysis for Single {
    type Fact = bool;
    const GUESS: bool = true;

    fn cache(facts: &Facts) -> &OnceCell<bool> {
        &facts.single
    }

    fn derive(shape: Shape<'_>, of: &mut dyn FnMut(&Part) -> bool) -> bool {
        match shape {
            Shape::Empty | Shape::Fail | Shape::End(_) => true,
            Shape::Literal(_) | Shape::Class(_) | Shape::Munch { .. } => true,
            Shape::Sequence(a, b, _) => of(a) && of(b),
            Shape::Choice(choices) => match choices.keep() {
                Keep::First => true,
                Keep::Earliest => choices.parts().iter().all(of),
                Keep::All => choices.parts().iter().all(of) && are_exclusive(choices.parts()),
            },
            Shape::Repetition { tail: Tail::All, .. } => false,
            Shape::Repetition { item, required, .. } => required == 0 || of(item),
            Shape::Chain { head: part, .. }
            | Shape::Same(part, _)
            | Shape::Filter(part, _)
            | Shape::Longest(part) => of(part),
            Shape::Lookahead { part, negated } => negated || of(part),
            Shape::Rule(rule) => rule.body().as_ref().is_some_and(of),
            Shape::Bind(..) | Shape::Deferred(_) | Shape::Foreign(_) => false,
        }
    }
}

/// Whether the next byte always rules out all the parts but one.
fn are_exclusive(parts: &[Part]) -> bool {
    let mut taken = ByteSet::NONE;
    parts.iter().map(Part::start).all(|start| {
        let is_free = !start.unconditional && !taken.overlaps(&start.first);
        taken = taken.union(&start.first);
        is_free
    })
}
