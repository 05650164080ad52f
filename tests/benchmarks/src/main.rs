//! Our time as a ratio to a peer's, in one process and on the same input.
//!
//! `cargo run --release --manifest-path tests/benchmarks/Cargo.toml -- FILE.json ..`

mod json;
mod timing;

use std::process::ExitCode;

fn main() -> ExitCode {
    let paths: Vec<String> = std::env::args().skip(1).collect();
    if paths.is_empty() {
        eprintln!("usage: ambiparse-benchmarks FILE.json ..");
        return ExitCode::from(2);
    }
    match json::compare(&paths) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}
