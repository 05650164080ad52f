//! Many values whose one type has been forgotten, side by side with no box of their own.

use std::any::Any;

use super::value::{Boxed, wrong_type};
use crate::algebra::Value;

pub(crate) type Column = Box<dyn Values>;

/// What the engine needs of a `Vec` of values. It is compiled for each type, so it is kept plain.
pub(crate) trait Values: Any {
    fn duplicate(&self) -> Column;
    fn push_boxed(&mut self, value: Boxed);
    fn pop_boxed(&mut self) -> Boxed;
    fn append(&mut self, more: Column);
    /// Makes one side of a cross product. Two repeats and two passes turn `a b` into
    /// `a a b b a a b b`.
    fn spread(&mut self, repeats: usize, passes: usize);
    /// Moves the value at each index to `places[index]`.
    fn arrange(&mut self, places: &mut [u32]);
}

impl dyn Values {
    #[inline]
    pub(crate) fn typed<T: 'static>(&mut self) -> &mut Vec<T> {
        let Some(values) = (self as &mut dyn Any).downcast_mut() else { wrong_type() };
        values
    }
}

impl<T: Value> Values for Vec<T> {
    fn duplicate(&self) -> Column {
        Box::new(self.clone())
    }

    fn push_boxed(&mut self, value: Boxed) {
        self.push(value.take());
    }

    fn pop_boxed(&mut self) -> Boxed {
        let Some(value) = self.pop() else { wrong_type() };
        Boxed::new(value)
    }

    fn append(&mut self, mut more: Column) {
        Vec::append(self, more.typed());
    }

    fn spread(&mut self, repeats: usize, passes: usize) {
        if repeats > 1 {
            let mut repeated: Vec<T> = Vec::with_capacity(self.len() * repeats * passes);
            while let Some(value) = self.pop() {
                for _ in 1..repeats {
                    repeated.push(value.clone());
                }
                repeated.push(value);
            }
            repeated.reverse();
            *self = repeated;
        }
        let count = self.len();
        self.reserve(count * (passes - 1));
        for index in 0..count * (passes - 1) {
            self.push(self[index].clone());
        }
    }

    fn arrange(&mut self, places: &mut [u32]) {
        for index in 0..places.len() {
            while places[index] as usize != index {
                self.swap(index, places[index] as usize);
                places.swap(index, places[index] as usize);
            }
        }
    }
}
