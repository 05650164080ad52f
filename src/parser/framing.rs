//! A fast path for `open >> p << close << space()`: one step in place of four.

use super::engine::{Found, Mode, Run, Skip};
use super::{Input, Parser};
use crate::algebra::Value;

/// Bounds the work for a parser built by a long fold of `<<`.
const MOST_LAYERS: usize = 8;

/// A parser seen as the part that gives its value, between parts whose values are discarded.
pub(crate) struct Frame<T, I: ?Sized> {
    pub(crate) before: Option<Parser<(), I>>,
    pub(crate) core: Parser<T, I>,
    pub(crate) after: Option<Parser<(), I>>,
}

impl<T: Value, I: Input + ?Sized> Frame<T, I> {
    pub(crate) fn around(core: &Parser<T, I>) -> Self {
        Frame { before: None, core: core.clone(), after: None }
    }

    /// Merges the frames directly inside this one into it. `None` unless each part has at most one
    /// result, so that none has to be gone back into.
    pub(super) fn flatten(mut self) -> Option<Self> {
        let join = |a: Option<Parser<(), I>>, b: Option<Parser<(), I>>| {
            a.into_iter().chain(b).reduce(|a, b| a >> b)
        };
        for _ in 0..MOST_LAYERS {
            let Some(inner) = self.core.node.combinator.frame() else { break };
            self = Frame {
                before: join(self.before, inner.before),
                core: inner.core,
                after: join(inner.after, self.after),
            };
        }
        (self.core.is_single() && self.before.iter().chain(&self.after).all(Parser::is_single))
            .then_some(self)
    }

    /// Labels have been dropped, so this is not for a run that works out an error.
    #[inline(always)]
    pub(super) fn first<M: Mode>(&self, run: &mut Run<'_, I>, mut at: usize) -> Found<M::Out<T>> {
        if let Some(before) = &self.before {
            at = before.run_first::<Skip>(run, at)?.1;
        }
        let Some(after) = &self.after else { return self.core.run_first::<M>(run, at) };
        let (value, end) = self.core.run_first::<M>(run, at)?;
        Some((value, after.run_first::<Skip>(run, end)?.1))
    }
}
