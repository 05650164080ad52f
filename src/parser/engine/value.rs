//! Values whose types have been forgotten, and values that have not been built yet.
//!
//! Several readings may share a value: in `p.zip(q)`, every result of `q` is paired with the same
//! result of `p`. Cloning it for each would cost as much as the value is large, and most readings
//! come to nothing. So a value that has several users is put behind an `Rc`, and whatever is made
//! from it is only noted, as a *thunk*. When the search is over, the thunks of the surviving
//! results are forced. By then the count of the `Rc` says how many users are left: the last one
//! moves the value, and only the others clone it.

use std::any::Any;
use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use super::Part;
use crate::algebra::Value;
use crate::input::Source;
use crate::support::stack::with_room;

trait Dynamic: Any {
    fn duplicate(&self) -> Boxed;
    /// It owns nothing, so a clone costs less than a thunk.
    fn is_flat(&self) -> bool;
}

impl<T: Value> Dynamic for T {
    fn duplicate(&self) -> Boxed {
        Boxed::new(self.clone())
    }

    fn is_flat(&self) -> bool {
        !std::mem::needs_drop::<T>()
    }
}

/// A value of any type.
pub(crate) struct Boxed(Box<dyn Dynamic>);

impl Boxed {
    #[inline]
    pub(crate) fn new<T: Value>(value: T) -> Boxed {
        Boxed(Box::new(value))
    }

    #[inline]
    pub(crate) fn take<T: 'static>(self) -> T {
        match (self.0 as Box<dyn Any>).downcast() {
            Ok(value) => *value,
            Err(_) => wrong_type(),
        }
    }

    pub(crate) fn as_any(&self) -> &dyn Any {
        &*self.0
    }
}

#[cold]
pub(super) fn wrong_type() -> ! {
    unreachable!("a combinator only gets the values of its own parts")
}

impl Clone for Boxed {
    fn clone(&self) -> Boxed {
        (*self.0).duplicate()
    }
}

/// The value of a result during a search.
#[derive(Default)]
pub(crate) enum Lazy {
    /// Nobody asked for it.
    #[default]
    Skipped,
    Owned(Boxed),
    Shared(Rc<Thunk>),
}

pub(crate) struct Thunk(RefCell<ThunkState>);

#[derive(Default)]
enum ThunkState {
    #[default]
    Taken,
    Ready(Boxed),
    Pending(Application),
}

/// A call of [`Part::combine`] that has been put off.
struct Application {
    part: Part,
    left: Lazy,
    right: Lazy,
    span: Range<usize>,
    has_been_built: bool,
}

/// When a thunk with several users keeps the value that was built for one of them.
#[derive(Clone, Copy, PartialEq)]
enum Caching {
    /// The search is over, so every user will ask for it.
    AtOnce,
    /// The other users may be readings that come to nothing. Keeping a copy at every level of a
    /// deep tree would take quadratic time, so that waits until one of them does ask.
    OnSecondUse,
}

impl Lazy {
    /// The value that `part` makes of these operands.
    pub(crate) fn combine(
        part: &Part,
        left: Lazy,
        right: Lazy,
        span: Range<usize>,
        input: &Source<'_>,
    ) -> Lazy {
        if matches!(left, Lazy::Shared(_)) || matches!(right, Lazy::Shared(_)) {
            return Promise::later(part, left, right, span).lazy();
        }
        let owned =
            |operand: Lazy| if let Lazy::Owned(value) = operand { Some(value) } else { None };
        Lazy::Owned(part.combine(owned(left), owned(right), span, input))
    }

    /// Another handle on the same value.
    pub(crate) fn share(&mut self) -> Lazy {
        if let Lazy::Owned(value) = self
            && (*value.0).is_flat()
        {
            return Lazy::Owned(value.clone());
        }
        let thunk = match std::mem::take(self) {
            Lazy::Skipped => return Lazy::Skipped,
            Lazy::Owned(value) => Rc::new(Thunk(RefCell::new(ThunkState::Ready(value)))),
            Lazy::Shared(thunk) => thunk,
        };
        *self = Lazy::Shared(Rc::clone(&thunk));
        Lazy::Shared(thunk)
    }

    /// The value, while the search goes on.
    #[inline]
    pub(crate) fn force(self, input: &Source<'_>) -> Boxed {
        match self {
            Lazy::Owned(value) => value,
            other => other.build(input, Caching::OnSecondUse).unwrap_or_else(|| wrong_type()),
        }
    }

    /// The value, once nothing is left of the search but its results.
    pub(crate) fn finish(self, input: &Source<'_>) -> Boxed {
        self.build(input, Caching::AtOnce).unwrap_or_else(|| wrong_type())
    }

    fn build(self, input: &Source<'_>, caching: Caching) -> Option<Boxed> {
        match self {
            Lazy::Skipped => None,
            Lazy::Owned(value) => Some(value),
            Lazy::Shared(thunk) if Rc::strong_count(&thunk) == 1 => {
                Some(thunk.0.take().into_value(input, caching))
            }
            Lazy::Shared(thunk) => Some(thunk.copy(input, caching)),
        }
    }

    fn copy(&self, input: &Source<'_>, caching: Caching) -> Option<Boxed> {
        match self {
            Lazy::Skipped => None,
            Lazy::Owned(value) => Some(value.clone()),
            Lazy::Shared(thunk) => Some(thunk.copy(input, caching)),
        }
    }
}

/// A value that is cheap to clone, because it is built only when it is finally needed.
#[derive(Clone)]
pub(crate) struct Promise(Rc<Thunk>);

impl Promise {
    pub(crate) fn ready(value: Boxed) -> Promise {
        Promise(Rc::new(Thunk(RefCell::new(ThunkState::Ready(value)))))
    }

    /// What `part` will make of these operands.
    pub(crate) fn later(part: &Part, left: Lazy, right: Lazy, span: Range<usize>) -> Promise {
        let later = Application { part: part.clone(), left, right, span, has_been_built: false };
        Promise(Rc::new(Thunk(RefCell::new(ThunkState::Pending(later)))))
    }

    pub(crate) fn lazy(self) -> Lazy {
        Lazy::Shared(self.0)
    }
}

impl ThunkState {
    fn into_value(self, input: &Source<'_>, caching: Caching) -> Boxed {
        match self {
            ThunkState::Ready(value) => value,
            ThunkState::Pending(Application { part, left, right, span, .. }) => with_room(|| {
                let (left, right) = (left.build(input, caching), right.build(input, caching));
                part.combine(left, right, span, input)
            }),
            ThunkState::Taken => unreachable!("only its last user takes a thunk's value"),
        }
    }
}

impl Thunk {
    /// The value, leaving the thunk fit for its other users.
    fn copy(&self, input: &Source<'_>, caching: Caching) -> Boxed {
        let mut state = self.0.borrow_mut();
        match &mut *state {
            ThunkState::Ready(value) => value.clone(),
            ThunkState::Pending(it) if caching == Caching::OnSecondUse && !it.has_been_built => {
                it.has_been_built = true;
                with_room(|| {
                    let (left, right) =
                        (it.left.copy(input, caching), it.right.copy(input, caching));
                    it.part.combine(left, right, it.span.clone(), input)
                })
            }
            _ => {
                let value = std::mem::take(&mut *state).into_value(input, caching);
                *state = ThunkState::Ready(value.clone());
                value
            }
        }
    }
}

// A chain of thunks is as long as the input.
impl Drop for Thunk {
    fn drop(&mut self) {
        let state = self.0.get_mut();
        if matches!(state, ThunkState::Pending(_)) {
            with_room(|| *state = ThunkState::Taken);
        }
    }
}
