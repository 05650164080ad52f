//! Our time as a ratio to a peer's, in one process and on the same input.
//!
//! `cargo run --release --manifest-path tests/benchmarks/Cargo.toml -- json|ambiguity FILE ..`

mod ambiguity;
mod json;
mod timing;

use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let outcome: Result<(), String> =
        match arguments.split_first().filter(|(_, paths)| !paths.is_empty()) {
            Some((name, paths)) if name == "json" => json::compare(paths),
            Some((name, paths)) if name == "ambiguity" => ambiguity::compare(paths),
            _ => Err("expected `json FILE.json ..` or `ambiguity FILE.y ..`".into()),
        };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}
