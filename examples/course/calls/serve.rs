//! The `main` of the program that is made of an answer. The other end is `process.rs`.

use std::io::{self, Write};
use std::panic;
use std::sync::Mutex;

use crate::wire::{self, Reply};

/// Replies to one request on each line of the input.
///
/// Replies share a stream with whatever the answer prints. Each starts with a mark that came with
/// the request, and that the answer never sees.
pub fn serve(call: fn(&str, &[String]) -> Reply) -> io::Result<()> {
    static LAST_PANIC: Mutex<Option<Reply>> = Mutex::new(None);
    panic::set_hook(Box::new(|panic| {
        let message = panic.payload_as_str().unwrap_or_default();
        let place = panic.location().map(|at| format!(" at {at}")).unwrap_or_default();
        *LAST_PANIC.lock().unwrap() = Some(match message.starts_with("not yet implemented") {
            true => Reply::Unwritten,
            false => Reply::Panicked(format!("{place}:\n{message}")),
        });
    }));
    loop {
        let mut line = String::new();
        io::stdin().read_line(&mut line)?;
        let [mark, name, arguments @ ..] = &wire::split(line.trim_end_matches('\n'))[..] else {
            return Ok(());
        };
        let reply = panic::catch_unwind(|| call(name, arguments)).unwrap_or_else(|_| {
            LAST_PANIC.lock().unwrap().take().unwrap_or(Reply::Panicked(".".to_string()))
        });
        io::stdout().write_all(format!("\n{mark}{}\n", reply.to_line()).as_bytes())?;
    }
}
