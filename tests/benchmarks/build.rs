//! Derives the `+` version of the JSON example's grammar, so that the two can't drift apart.

use std::path::PathBuf;

const GRAMMAR: &str = "../../examples/json/grammar.rs";

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed={GRAMMAR}");
    let source: String = std::fs::read_to_string(GRAMMAR)?;
    let code = source.lines().filter(|line| !line.starts_with("//!"));
    // Between two character literals, `|` belongs to a pattern.
    let with_plus = code.map(|line: &str| {
        line.replace(" | ", " + ").replace("' + '", "' | '").replace("first_of(", "choice(") + "\n"
    });
    let folder: PathBuf = std::env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR").into();
    std::fs::write(folder.join("json_with_plus.rs"), String::from_iter(with_plus))
}
