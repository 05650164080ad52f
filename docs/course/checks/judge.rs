//! What the checks of every chapter share. `examples/course` compiles it with them and an answer.

use std::fmt::{Debug, Display};
use std::process::exit;

/// A task's name, and a function that returns only if the answer is right.
pub type Task = (&'static str, fn());

/// The list with no result, of whatever type.
pub const NONE: [(); 0] = [];

/// Requires a call to give a value that prints like `expected`. If not, it explains `why`.
macro_rules! expect {
    ($call:expr, $expected:expr, $why:expr) => {
        $crate::judge::compare(stringify!($call), $call, $expected, $why)
    };
}

pub fn compare(call: &str, got: impl Debug, expected: impl Debug, why: &str) {
    let [got, expected]: [String; 2] = [format!("{got:?}"), format!("{expected:?}")];
    if got != expected {
        let call: String = Vec::from_iter(call.lines().map(str::trim)).join(" ");
        reject(format!("{call}\n  gives        {got}\n  should give  {expected}\n{why}"));
    }
}

pub fn reject(reason: impl Display) -> ! {
    println!("{reason}");
    exit(1)
}

/// With no argument, lists the tasks. With a name, checks that task, and exits with 0 if it is
/// right, 1 if it is wrong and 3 if it met a `todo!`.
pub fn main(tasks: &[Task]) {
    let Some(wanted) = std::env::args().nth(1) else {
        return tasks.iter().for_each(|(name, _)| println!("{name}"));
    };
    std::panic::set_hook(Box::new(|panic| {
        let message: &str = panic.payload_as_str().unwrap_or_default();
        if message.starts_with("not yet implemented") {
            exit(3);
        }
        let place: String = panic.location().map(|at| format!(" at {at}")).unwrap_or_default();
        reject(format!("It panicked{place}:\n{message}"))
    }));
    let (_, check) = tasks.iter().find(|(name, _)| *name == wanted).expect("no such task");
    check();
}
