//! One part after another.

use super::{each, first};
use crate::parser::engine::{Flow, Join, Lazy, Mode, Part, Run, Sink, Want};
use crate::support::stack::with_room;

pub(super) struct Sequence<'p> {
    pub(super) this: &'p Part,
    pub(super) left: &'p Part,
    pub(super) right: &'p Part,
    pub(super) join: Join,
}

impl Sequence<'_> {
    pub(super) fn each<'i>(
        &self,
        run: &mut Run<'i>,
        at: usize,
        want: &Want,
        sink: Sink<'_, 'i>,
    ) -> Flow {
        let (left_mode, right_mode) = self.join.modes(want.mode);
        let before = if self.left.is_single() { want.anywhere() } else { want.before(self.right) };
        let after = want.with_mode(right_mode);
        each(self.left, run, at, &before.with_mode(left_mode), &mut |run, mut a, middle| {
            if self.right.is_single() {
                return match first(self.right, run, middle, right_mode) {
                    Some((b, end)) if run.admits(want, end) => {
                        let value = self.join(a, b, want.mode, run);
                        sink(run, value, end)
                    }
                    _ => run.flow(),
                };
            }
            // A sink runs on top of all the parts before it, however low the parser is.
            with_room(|| {
                each(self.right, run, middle, &after, &mut |run, b, end| {
                    let value = self.join(a.share(), b, want.mode, run);
                    sink(run, value, end)
                })
            })
        })
    }

    pub(super) fn join(&self, a: Lazy, b: Lazy, mode: Mode, run: &Run<'_>) -> Lazy {
        match self.join {
            _ if mode == Mode::Skip => Lazy::Skipped,
            Join::Left => a,
            Join::Right => b,
            Join::Both(_) => Lazy::combine(self.this, a, b, 0..0, &run.input),
        }
    }
}
