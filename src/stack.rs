//! Recursion that follows the input's nesting continues on the heap when the stack runs low.

/// Room for the frames between two checks, in a debug build, and for the user's closures.
const RED_ZONE: usize = 256 * 1024;
const SEGMENT: usize = 8 * 1024 * 1024;

/// Calls `f`, on a new stack segment if this one is nearly full.
#[inline]
pub(crate) fn with_room<R>(f: impl FnOnce() -> R) -> R {
    if stacker::remaining_stack().is_some_and(|bytes| bytes >= RED_ZONE) {
        f()
    } else {
        on_new_segment(f)
    }
}

// Out of line, so that the usual path writes its result in place.
#[cold]
#[inline(never)]
fn on_new_segment<R>(f: impl FnOnce() -> R) -> R {
    stacker::grow(SEGMENT, f)
}

/// Holds a link of a chain that may be too long to drop on one stack.
pub(crate) struct Deep<T>(Option<T>);

impl<T> Deep<T> {
    pub(crate) fn new(value: T) -> Self {
        Deep(Some(value))
    }
}

impl<T> std::ops::Deref for Deep<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.0.as_ref().expect("the value is only taken by `drop`")
    }
}

impl<T> Drop for Deep<T> {
    fn drop(&mut self) {
        if std::mem::needs_drop::<T>() {
            with_room(|| self.0 = None);
        }
    }
}
