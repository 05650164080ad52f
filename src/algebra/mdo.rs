//! Do-notation. The macro expands to `zero` and to the functions of `steps`. The functions here
//! find their monad by inference, and are not for use outside the crate.

use super::{Applicative, Instance, MonadZero};

pub fn pure<X: Instance<Family: Applicative>>(value: X::Value) -> X {
    X::Family::pure(value)
}

pub fn zero<X: Instance<Family: MonadZero>>() -> X {
    X::Family::zero::<X::Value>()
}

/// Haskell's do-notation, for parsers, `Vec`, `Option` and any other [`Monad`](super::Monad).
///
/// | Step | Meaning |
/// |---|---|
/// | `use p, name;` | clones these outer variables, so that any step may use them |
/// | `x <- action;` | `action.bind(\|x\| ..)` |
/// | `pattern <- action;` | the same, and `zero()` where the pattern does not match |
/// | `action;` | `action.bind(\|_\| ..)` |
/// | `let pattern = value;` | an ordinary binding |
/// | `guard(condition);` | `zero()` unless the condition holds |
/// | `pure(value)`, last | the `pure` of whichever monad the block is in |
/// | `action`, last | the block's result |
///
/// An ambiguous parser calls its continuation once for each result, so every step gets its own
/// clone of the bindings before it, and a change to a `mut` one lasts for that step only. Put
/// a range, `@` or `|` pattern in parentheses.
///
/// ```
/// # use ambiparse::prelude::*;
/// let word = token(munch1(char::is_alphabetic));
/// let echo = mdo! {
///     use word;
///     first <- word;
///     second <- word;
///     guard(first == second);
///     let both = format!("{first} {second}");
///     pure((first, both))
/// };
/// assert_eq!(echo.parse("ho ho!"), [(("ho".to_string(), "ho ho".to_string()), "!")]);
/// assert_eq!(echo.parse("ho hum"), []);
///
/// let sums = mdo! { Some(a) <- vec![Some(1), None, Some(2)]; b <- vec![10, 20]; pure(a + b) };
/// assert_eq!(sums, [11, 21, 12, 22]);
/// ```
///
/// Only the first step is built at once. The others are built when they are reached, so a plain
/// `fn` may call itself there.
///
/// Rust ends a statement at a macro's closing brace. To begin one with `mdo! { .. } | q`, put the
/// block in parentheses.
#[macro_export]
#[doc(alias = "do")]
macro_rules! mdo {
    ($($steps:tt)+) => { $crate::__mdo!(outside [] $($steps)+) };
}

// The state is the name of the closure's context, or `outside` before the first `bind`, and the
// bindings so far. Each binding is kept whole under a hidden name and matched again in every later
// step: `macro_rules` can't list the names in a pattern, and this way it doesn't have to.
#[macro_export]
#[doc(hidden)]
macro_rules! __mdo {
    (@with [$(($kept:ident $($pattern:tt)+))*] $value:expr) => {{
        $(
            #[allow(unused, irrefutable_let_patterns, clippy::all)]
            let $($pattern)+ = ::core::clone::Clone::clone(&$kept) else { ::core::unreachable!() };
        )*
        $value
    }};
    (@context outside) => { ::core::option::Option::None };
    (@context $place:ident) => { $place };
    (@bind $place:ident [$(($kept:ident $($pattern:tt)+))*] $action:expr, $bound:pat, $inner:ident => $next:expr) => {
        $crate::algebra::steps::bind(
            $crate::__mdo!(@with [$(($kept $($pattern)+))*] $action),
            ($($kept,)*),
            move |($($kept,)*), $bound, $inner| $next,
            $crate::__mdo!(@context $place),
        )
    };
    // `bind` and then `pure` is `map`, which builds nothing when it runs.
    (@map $place:ident [$(($kept:ident $($pattern:tt)+))*] $action:expr, $bound:pat => $result:expr) => {
        $crate::algebra::steps::map(
            $crate::__mdo!(@with [$(($kept $($pattern)+))*] $action),
            ($($kept,)*),
            #[inline(always)]
            move |($($kept,)*), value| {
                $(
                    #[allow(unused, irrefutable_let_patterns, clippy::all)]
                    let $($pattern)+ = $kept else { ::core::unreachable!() };
                )*
                #[allow(unused, clippy::all)]
                let $bound = value;
                $result
            },
            $crate::__mdo!(@context $place),
        )
    };
    // Never called: it makes a pattern that could fail a compile error, as in any `let`.
    (@irrefutable $value:ident $($pattern:tt)+) => {
        #[allow(unused, clippy::all)]
        let _ = || { let $($pattern)+ = ::core::clone::Clone::clone(&$value); };
    };

    // Names and tuples of them always match, so they must not ask the monad for a `zero`.
    (@match [] $value:ident ($($pattern:tt)+) $next:expr) => {{
        $crate::__mdo!(@irrefutable $value $($pattern)+);
        $next
    }};
    (@match [None $($more:tt)*] $($rest:tt)+) => { $crate::__mdo!(@match [?] $($rest)+) };
    (@match [true $($more:tt)*] $($rest:tt)+) => { $crate::__mdo!(@match [?] $($rest)+) };
    (@match [false $($more:tt)*] $($rest:tt)+) => { $crate::__mdo!(@match [?] $($rest)+) };
    (@match [mut $($more:tt)*] $($rest:tt)+) => { $crate::__mdo!(@match [$($more)*] $($rest)+) };
    (@match [$name:ident $(, $($more:tt)*)?] $($rest:tt)+) => {
        $crate::__mdo!(@match [$($($more)*)?] $($rest)+)
    };
    (@match [_ $(, $($more:tt)*)?] $($rest:tt)+) => {
        $crate::__mdo!(@match [$($($more)*)?] $($rest)+)
    };
    (@match [() $(, $($more:tt)*)?] $($rest:tt)+) => {
        $crate::__mdo!(@match [$($($more)*)?] $($rest)+)
    };
    (@match [($($inner:tt)+) $($more:tt)*] $($rest:tt)+) => {
        $crate::__mdo!(@match [$($inner)+ $($more)*] $($rest)+)
    };
    (@match $other:tt $value:ident ($($pattern:tt)+) $next:expr) => {{
        #[allow(unused, clippy::all)]
        let matches = ::core::matches!(::core::clone::Clone::clone(&$value), $($pattern)+);
        if matches { $next } else { $crate::algebra::mdo::zero() }
    }};

    (@arrow $place:ident $kept:tt (None) $($rest:tt)+) => { $crate::__mdo!(@step $place $kept (None) $($rest)+) };
    (@arrow $place:ident $kept:tt (true) $($rest:tt)+) => { $crate::__mdo!(@step $place $kept (true) $($rest)+) };
    (@arrow $place:ident $kept:tt (false) $($rest:tt)+) => { $crate::__mdo!(@step $place $kept (false) $($rest)+) };
    (@arrow $place:ident $kept:tt ($name:ident) $action:expr; pure($value:expr $(,)?)) => {
        $crate::__mdo!(@map $place $kept $action, $name => $value)
    };
    (@arrow $($rest:tt)+) => { $crate::__mdo!(@step $($rest)+) };
    (@step $place:ident [$($kept:tt)*] ($($pattern:tt)+) $action:expr; $($rest:tt)+) => {
        $crate::__mdo!(@bind $place [$($kept)*] $action, value, _context =>
            $crate::__mdo!(@match [$($pattern)+] value ($($pattern)+)
                $crate::__mdo!(_context [$($kept)* (value $($pattern)+)] $($rest)+)))
    };
    (@step $place:ident $kept:tt $pattern:tt $action:expr $(;)?) => {
        ::core::compile_error!("`x <- action` can't be the last step: end with one such as `pure(x)`")
    };

    ($place:ident $kept:tt use $name:ident $(, $more:ident)+ $(,)?; $($rest:tt)+) => {
        $crate::__mdo!($place $kept use $name; use $($more),+; $($rest)+)
    };
    ($place:ident [$($kept:tt)*] use $name:ident $(,)?; $($rest:tt)+) => {{
        #[allow(clippy::all)]
        let value = $name.clone();
        $crate::__mdo!($place [$($kept)* (value $name)] $($rest)+)
    }};
    ($place:ident $kept:tt let $name:tt: $type:ty = $value:expr; $($rest:tt)+) => {
        $crate::__mdo!($place $kept let $name = { let typed: $type = $value; typed }; $($rest)+)
    };
    ($place:ident $kept:tt let mut $name:ident: $type:ty = $value:expr; $($rest:tt)+) => {
        $crate::__mdo!($place $kept let mut $name = { let typed: $type = $value; typed }; $($rest)+)
    };
    ($place:ident [$($kept:tt)*] let $pattern:pat = $value:expr; $($rest:tt)+) => {{
        let value = $crate::__mdo!(@with [$($kept)*] $value);
        $crate::__mdo!(@irrefutable value $pattern);
        $crate::__mdo!($place [$($kept)* (value $pattern)] $($rest)+)
    }};
    ($place:ident $kept:tt guard($condition:expr); $($rest:tt)+) => {{
        let holds = $crate::__mdo!(@with $kept $condition);
        if holds { $crate::__mdo!($place $kept $($rest)+) } else { $crate::algebra::mdo::zero() }
    }};
    ($place:ident $kept:tt $pattern:tt <- $($rest:tt)+) => {
        $crate::__mdo!(@arrow $place $kept ($pattern) $($rest)+)
    };
    ($place:ident $kept:tt mut $name:ident <- $($rest:tt)+) => {
        $crate::__mdo!(@arrow $place $kept (mut $name) $($rest)+)
    };
    ($place:ident $kept:tt $($path:ident)::+ $(($($tuple:tt)*))? $({$($fields:tt)*})? <- $($rest:tt)+) => {
        $crate::__mdo!(@arrow $place $kept ($($path)::+ $(($($tuple)*))? $({$($fields)*})?) $($rest)+)
    };
    ($place:ident $kept:tt $name:ident = $($rest:tt)+) => {
        ::core::compile_error!("write `x <- action;` to run an action, or `let x = value;`")
    };
    ($place:ident $kept:tt return $($rest:tt)*) => {
        ::core::compile_error!("Haskell's `return x` is written `pure(x)`")
    };
    // No step has fixed the monad, so this is whichever `pure` is in scope.
    (outside $kept:tt $function:ident($($arguments:tt)*)) => {
        $crate::__mdo!(@with $kept $function($($arguments)*))
    };
    ($place:ident $kept:tt pure($value:expr $(,)?)) => {
        $crate::algebra::steps::pure($crate::__mdo!(@with $kept $value), $place)
    };
    ($place:ident $kept:tt $action:expr; pure($value:expr $(,)?)) => {
        $crate::__mdo!(@map $place $kept $action, _ => $value)
    };
    ($place:ident $kept:tt $action:expr; $($rest:tt)+) => {
        $crate::__mdo!(@bind $place $kept $action, _, _context => $crate::__mdo!(_context $kept $($rest)+))
    };
    ($place:ident $kept:tt $action:expr) => { $crate::__mdo!(@with $kept $action) };
    ($place:ident $kept:tt $action:expr;) => {
        ::core::compile_error!("the last step of `mdo!` is its result: remove the `;` after it")
    };
}
