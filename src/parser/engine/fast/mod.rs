//! Fast paths that need no types. Each gives the same results as the search that it replaces.

mod automaton;
mod direct;
mod dispatch;
mod runs;
mod scanner;
mod warm;

pub(crate) use self::automaton::{Bytes, Membership};
pub(crate) use self::direct::Direct;
pub(crate) use self::dispatch::{Choices, DispatchTable, Rows, flatten};
pub(crate) use self::runs::RunTable;
pub(crate) use self::scanner::Scanner;
pub(super) use self::scanner::Stop;
pub(crate) use self::warm::Warm;
