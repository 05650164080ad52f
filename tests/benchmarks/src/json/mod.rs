//! JSON to a value tree: the grammar of the `json` example, beside winnow.

#[path = "../../../../examples/json/grammar.rs"]
mod grammar;
mod peer;
#[path = "../../../../examples/json/value.rs"]
mod value;

use std::path::Path;

use crate::timing::race;

pub fn compare(paths: &[String]) -> Result<(), String> {
    let parser = grammar::json();
    let mut product: f64 = 1.0;
    println!("| File | ambiparse | winnow | Ratio |\n|---|---|---|---|");
    for path in paths {
        let text: String =
            std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
        let (ours, theirs) = (|| parser.parse_unique(&text).ok(), || peer::parse(&text));
        if ours().is_none() || ours() != theirs() {
            return Err(format!("{path}: the two parsers do not give the same value"));
        }
        let [ours, theirs] = race([&ours, &theirs]);
        let ratio: f64 = ours.div_duration_f64(theirs);
        product *= ratio;
        let name = Path::new(path).file_name().unwrap_or_default().display();
        println!("| {name} | {ours:.1?} | {theirs:.1?} | {ratio:.2} |");
    }
    println!("| geometric mean | | | {:.2} |", product.powf(1.0 / paths.len() as f64));
    Ok(())
}
