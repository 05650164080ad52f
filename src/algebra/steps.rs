//! Lets a monad run the steps of an `mdo!` block as they are reached.
//!
//! After its first step, a block builds `action.bind(next)` only to have it run once. A monad that
//! hands its closure an `Interpreter` has `action` run on the spot and `next` called, and the
//! `bind` is never built. Each step's expression is still evaluated each time it is reached.

use std::any::Any;
use std::cell::LazyCell;

use super::generic::With;
use super::{Applicative, Functor, Instance, Monad, Value};

/// What the closure of a step is given besides its value. `Y` is the block's type, and `B` that of
/// its value. With `None`, the closure builds the rest of the block.
pub type Context<'c, Y, B> = Option<Running<'c, Y, B>>;

/// A block that is being run step by step.
#[allow(missing_debug_implementations)]
pub struct Running<'c, Y, B> {
    pub(crate) interpreter: &'c mut dyn Interpreter,
    /// For the block's value, if it gets to its end.
    pub(crate) result: &'c mut Option<B>,
    /// What the closure returns if nothing is left to run. It is not looked at.
    pub(crate) nothing: &'c LazyCell<Y>,
}

/// Runs steps. If a method returns false, it has done nothing, and the step must be built.
pub(crate) trait Interpreter {
    /// Runs `action`, as `Monad::__erase` shows it. Unless it fails, its value is put in `value`,
    /// which is an `Option`.
    fn run(&mut self, action: &dyn Any, value: &mut dyn Any, is_last: bool) -> bool;
    /// Ends the block with a `pure`.
    fn end(&mut self) -> bool;
}

/// `kept` has the bindings so far. Only a closure that may be called again needs to clone them.
#[inline]
pub fn bind<X: Instance<Family: Monad>, K: Value, B: Value>(
    action: X,
    kept: K,
    next: impl Fn(K, X::Value, Context<'_, With<X, B>, B>) -> With<X, B> + 'static,
    mut context: Context<'_, With<X, B>, B>,
) -> With<X, B> {
    let mut value: Option<X::Value> = None;
    let Some(nothing) = run(&action, &mut value, false, &mut context) else {
        return X::Family::__bind_steps::<X::Value, B>(
            action,
            // So that `next` is compiled here once, and its bindings are cloned in place.
            #[inline(never)]
            move |value, context| next(kept.clone(), value, context),
        );
    };
    match value {
        Some(value) => next(kept, value, context),
        None => Clone::clone(nothing),
    }
}

#[inline]
pub fn map<X: Instance<Family: Monad>, K: Value, B: Value>(
    action: X,
    kept: K,
    f: impl Fn(K, X::Value) -> B + 'static,
    mut context: Context<'_, With<X, B>, B>,
) -> With<X, B> {
    let mut value: Option<X::Value> = None;
    let Some(nothing) = run(&action, &mut value, true, &mut context) else {
        return <X::Family as Functor>::map::<X::Value, B>(
            action,
            #[inline(never)]
            move |value| f(kept.clone(), value),
        );
    };
    if let (Some(value), Some(running)) = (value, context) {
        *running.result = Some(f(kept, value));
    }
    Clone::clone(nothing)
}

/// If `action` can be run on the spot, does so, and returns what stands for a finished block.
#[inline]
fn run<'c, X: Instance<Family: Monad>, Y, B>(
    action: &X,
    value: &mut Option<X::Value>,
    is_last: bool,
    context: &mut Context<'c, Y, B>,
) -> Option<&'c Y> {
    let running = context.as_mut()?;
    let action = X::Family::__erase::<X::Value>(action);
    if running.interpreter.run(action, value, is_last) { Some(running.nothing) } else { None }
}

pub fn pure<X: Instance<Family: Applicative>>(
    value: X::Value,
    context: Context<'_, X, X::Value>,
) -> X {
    if let Some(running) = context
        && running.interpreter.end()
    {
        *running.result = Some(value);
        return X::clone(running.nothing);
    }
    X::Family::pure(value)
}
