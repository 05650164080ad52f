//! Runs the later steps of an `mdo!` block as they are reached, in a predictive run.
//!
//! Such a run never goes back into a part and explains no failure, so a block needs to remember
//! only where it has got to.

use std::any::Any;

use crate::algebra::steps::Interpreter;
use crate::parser::engine::{Part, Run};
use crate::support::stack::has_room;

pub(crate) struct Block<'b, 'i> {
    run: &'b mut Run<'i>,
    /// Where the steps so far have ended.
    at: usize,
    /// The last step has been run, or one has failed.
    is_over: bool,
}

/// How far a [`Block`] has got.
pub(crate) enum Progress {
    /// It has ended here, or has failed.
    Over(usize),
    /// What the closure has returned is still to be run from here.
    Open(usize),
}

impl<'b, 'i> Block<'b, 'i> {
    #[inline]
    pub(crate) fn new(run: &'b mut Run<'i>, at: usize) -> Self {
        Block { run, at, is_over: false }
    }

    #[inline]
    pub(crate) fn progress(self) -> Progress {
        if self.is_over { Progress::Over(self.at) } else { Progress::Open(self.at) }
    }

    /// Whether one more level stays within the depth limit. If not, the step is built, so that the
    /// limit is reported as for any `bind`.
    #[inline]
    fn has_depth(&self) -> bool {
        self.run.context.binds.depth < self.run.limits.depth
    }
}

impl Interpreter for Block<'_, '_> {
    fn run(&mut self, action: &dyn Any, value: &mut dyn Any, is_last: bool) -> bool {
        let Some(action) = action.downcast_ref::<Part>() else { return false };
        if !self.has_depth() || !has_room() || !action.is_forkless() || self.run.is_halted() {
            return false;
        }
        self.run.context.binds.depth += 1;
        let end = action.first_into(self.run, self.at, value);
        self.run.context.binds.depth -= 1;
        self.at = end.unwrap_or(self.at);
        self.is_over = is_last || end.is_none();
        true
    }

    fn end(&mut self) -> bool {
        self.is_over = self.has_depth();
        self.is_over
    }
}
