//! What a combinator makes its value from: two values, or two columns of them.

use std::ops::Range;

use super::Column;
use super::value::{Boxed, wrong_type};
use crate::input::Source;

pub(crate) struct Operands<'o> {
    pub(crate) left: Operand,
    pub(crate) right: Operand,
    /// The input that the combinator has read.
    pub(crate) span: Range<usize>,
    pub(crate) input: &'o Source<'o>,
}

/// A value whose type has been forgotten, or a supply of them.
#[derive(Default)]
pub(crate) enum Operand {
    #[default]
    Absent,
    One(Boxed),
    /// The last comes first.
    Many(Column),
}

impl From<Option<Boxed>> for Operand {
    fn from(value: Option<Boxed>) -> Operand {
        value.map_or(Operand::Absent, Operand::One)
    }
}

impl Operand {
    #[inline]
    pub(crate) fn is_absent(&self) -> bool {
        matches!(self, Operand::Absent)
    }

    /// The next value.
    #[inline(never)]
    pub(crate) fn take<T: 'static>(&mut self) -> T {
        if let Operand::Many(column) = self
            && let Some(value) = column.typed().pop()
        {
            return value;
        }
        self.take_one()
    }

    // Out of line, so that the loop over a column saves no registers.
    #[inline(never)]
    fn take_one<T: 'static>(&mut self) -> T {
        self.take_boxed().take()
    }

    /// The next value, for a caller that does not know its type.
    pub(crate) fn take_boxed(&mut self) -> Boxed {
        if let Operand::Many(column) = self {
            return column.pop_boxed();
        }
        let Operand::One(value) = std::mem::take(self) else { wrong_type() };
        value
    }
}
