//! Functors, applicatives and monads, and code written once for all of them.
//!
//! Rust has no type constructors, so each monad is named by a *family*: a marker type whose
//! [`Functor::Of<T>`] is the monad applied to `T`. [`Instance`] leads back from `Vec<T>` to
//! [`VecFamily`], which is how [`mdo!`](crate::mdo) finds the monad it is working in.
//!
//! | Instance | Family |
//! |---|---|
//! | `Vec<T>` | [`VecFamily`] |
//! | `Option<T>` | [`OptionFamily`] |
//! | [`Parser<T, I>`](crate::Parser) | [`ParserFamily<I>`](crate::ParserFamily) |
//! | [`textbook::Parser<T>`](crate::textbook::Parser) | [`textbook::Family`](crate::textbook::Family) |
//!
//! One function, any monad:
//!
//! ```
//! use ambiparse::algebra::Monad;
//! use ambiparse::{ParserFamily, algebra::VecFamily, prelude::*};
//!
//! fn twice<M: Monad>(action: M::Of<char>) -> M::Of<String> {
//!     mdo! { use action; a <- action; b <- action; pure(format!("{a}{b}")) }
//! }
//!
//! assert_eq!(twice::<VecFamily>(vec!['x', 'y']), ["xx", "xy", "yx", "yy"]);
//! assert_eq!(twice::<ParserFamily>(item()).parse("abc"), [("ab".to_string(), "c")]);
//! ```
//!
//! A monad of your own needs [`Instance`], [`Functor`], [`Applicative`] and [`Monad`]:
//!
//! ```
//! use ambiparse::algebra::{Applicative, Functor, Instance, Monad, Value};
//! use ambiparse::mdo;
//!
//! #[derive(Clone, Debug, PartialEq)]
//! struct Costed<T>(T, u32);
//! struct Cost;
//!
//! impl<T: Value> Instance for Costed<T> {
//!     type Family = Cost;
//!     type Value = T;
//! }
//! impl Functor for Cost {
//!     type Of<T: Value> = Costed<T>;
//!     fn map<A: Value, B: Value>(m: Costed<A>, f: impl Fn(A) -> B + 'static) -> Costed<B> {
//!         Costed(f(m.0), m.1)
//!     }
//! }
//! impl Applicative for Cost {
//!     fn pure<A: Value>(value: A) -> Costed<A> {
//!         Costed(value, 0)
//!     }
//!     fn map2<A: Value, B: Value, C: Value>(
//!         a: Costed<A>,
//!         b: Costed<B>,
//!         f: impl Fn(A, B) -> C + 'static,
//!     ) -> Costed<C> {
//!         Costed(f(a.0, b.0), a.1 + b.1)
//!     }
//! }
//! impl Monad for Cost {
//!     fn bind<A: Value, B: Value>(m: Costed<A>, f: impl Fn(A) -> Costed<B> + 'static) -> Costed<B> {
//!         let Costed(value, cost) = f(m.0);
//!         Costed(value, m.1 + cost)
//!     }
//! }
//!
//! assert_eq!(mdo! { a <- Costed(2, 10); b <- Costed(3, 5); pure(a * b) }, Costed(6, 15));
//! ```

mod generic;
mod instances;
#[doc(hidden)]
pub mod mdo;
#[doc(hidden)]
pub mod steps;
mod traits;

pub use generic::{guard, join, kleisli, msum, sequence, traverse};
pub use instances::{OptionFamily, VecFamily};
pub use traits::{Applicative, Functor, Instance, Monad, MonadPlus, MonadZero, Value};
