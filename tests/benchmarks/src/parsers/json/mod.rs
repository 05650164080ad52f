//! JSON to a value tree: the grammar of the `json` example, beside its peers.

mod by_chumsky;
mod by_nom;
mod by_pom;
mod by_textbook;
mod by_winnow;
#[path = "../../../../../examples/json/grammar.rs"]
pub mod grammar;
#[path = "../../../../../examples/json/value.rs"]
mod value;

/// The same grammar with `+` in place of every `|`, made by `build.rs`.
pub mod with_plus {
    include!(concat!(env!("OUT_DIR"), "/json_with_plus.rs"));
}

use std::process::Command;

use self::value::Json;
use crate::contest::{Contestant, Score, Session};

pub const FILES: [&str; 3] = ["canada.json", "citm_catalog.json", "twitter.json"];

pub fn read(session: &Session, name: &str) -> Result<String, String> {
    String::from_utf8(session.read(format!("json-bench/{name}"))?).map_err(|it| it.to_string())
}

pub fn compare(session: &Session) -> Result<(), String> {
    let (ours, plus, textbook) = (grammar::json(), with_plus::json(), by_textbook::json());
    let mut products: Vec<(&str, f64)> = Vec::new();
    for name in FILES {
        let text: String = read(session, name)?;
        let (chumsky, pom) = (by_chumsky::json(), by_pom::json());
        let contestants: [Contestant<'_, Option<Json>>; 7] = [
            ("ambiparse", &|| Some(ours.parse_unique(&text).expect("the file is JSON"))),
            ("ambiparse, with `+`", &|| plus.parse_unique(&text).ok()),
            ("winnow", &|| by_winnow::parse(&text)),
            ("nom", &|| by_nom::parse(&text)),
            ("chumsky", &|| chumsky::Parser::parse(&chumsky, &text).into_output()),
            ("pom", &|| pom.parse(text.as_bytes()).ok()),
            ("`textbook`", &|| textbook.parse(&text).pop().map(|(value, _)| value)),
        ];
        let scores: Vec<Score> = session.race(name, &contestants)?;
        products.resize(scores.len(), ("", 1.0));
        for ((by, product), (score, contestant)) in
            products.iter_mut().zip(scores.iter().zip(contestants))
        {
            *by = contestant.0;
            *product *= scores[0].time.div_duration_f64(score.time);
        }
    }
    for (by, product) in products {
        let mean: f64 = product.powf(1.0 / FILES.len() as f64);
        session.say(&format!("| geometric mean | {by} | | | {mean:.3} |"));
    }
    Ok(())
}

/// Builds these benchmarks again with link-time optimisation, and runs [`compare`] there.
pub fn compare_with_lto(session: &Session) -> Result<(), String> {
    const HERE: &str = env!("CARGO_MANIFEST_DIR");
    let mut cargo: Command = Command::new(env!("CARGO"));
    cargo.env("CARGO_PROFILE_RELEASE_LTO", "fat").args(["run", "--release", "--quiet"]);
    cargo.arg(format!("--manifest-path={HERE}/Cargo.toml"));
    cargo.arg(format!("--target-dir={HERE}/target/lto")).arg("--").arg(&session.data).arg("json");
    match cargo.status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!("{cargo:?}: {status}")),
        Err(error) => Err(format!("{cargo:?}: {error}")),
    }
}
