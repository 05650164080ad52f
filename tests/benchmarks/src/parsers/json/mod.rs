//! JSON to a value tree: the grammar of the `json` example, beside its peers.

#[path = "../../../../../examples/json/grammar.rs"]
mod grammar;
mod peer;
#[path = "../../../../../examples/json/value.rs"]
mod value;

use crate::contest::Session;

pub fn compare(session: &Session) -> Result<(), String> {
    let parser = grammar::json();
    for name in ["canada.json", "citm_catalog.json", "twitter.json"] {
        let text: String = String::from_utf8(session.read(format!("json-bench/{name}"))?)
            .map_err(|it| it.to_string())?;
        session.race(
            name,
            &[
                ("ambiparse", &|| parser.parse_unique(&text).ok()),
                ("winnow", &|| peer::parse(&text)),
            ],
        )?;
    }
    Ok(())
}
