//! Keeps the primitives that are made while a parser runs.
//!
//! A step such as `symb("(")` in `mdo!` is evaluated each time it is reached. Handing back the same
//! parser saves building it, and lets it run often enough to get its fast paths.

use std::any::Any;
use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use crate::Parser;
use crate::algebra::Value;

/// None is ever dropped for another, since that would waste its tables.
const MOST_KEPT: usize = 256;
const LONGEST_TEXT: usize = 15;

/// The address of the function that makes a parser, and the text that it was given.
type Key = (usize, u128);

thread_local! {
    static IS_PARSING: Cell<bool> = const { Cell::new(false) };
    static KEPT: RefCell<FxHashMap<Key, Box<dyn Any>>> = RefCell::default();
}

/// Calls `parse`. At any other time each primitive is new, so that checks can tell them apart.
pub(in crate::parser) fn reusing<R>(parse: impl FnOnce() -> R) -> R {
    /// Puts the flag back, even if `parse` panics.
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            IS_PARSING.set(self.0);
        }
    }
    let _outer = Restore(IS_PARSING.replace(true));
    parse()
}

/// `make(text)`, or what that has returned before.
#[inline]
pub(super) fn reused<T: Value>(text: &str, make: fn(&str) -> Parser<T>) -> Parser<T> {
    if !IS_PARSING.get() || text.len() > LONGEST_TEXT {
        return make(text);
    }
    // The leading 1 marks the length.
    let key: Key = (make as usize, text.bytes().fold(1, |all, byte| all << 8 | u128::from(byte)));
    let known = KEPT.try_with(|kept| kept.borrow().get(&key)?.downcast_ref().cloned());
    known.ok().flatten().unwrap_or_else(|| keep(key, make(text)))
}

#[inline(never)]
fn keep<T: Value>(key: Key, parser: Parser<T>) -> Parser<T> {
    let _ = KEPT.try_with(|kept| {
        let mut kept = kept.borrow_mut();
        if kept.len() < MOST_KEPT {
            kept.insert(key, Box::new(parser.clone()));
        }
    });
    parser
}
