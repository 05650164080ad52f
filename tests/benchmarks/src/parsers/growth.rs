//! Each parser on an input and on ten times as much. Linear growth is a ratio of 10.

use ambiparse::algebra::Value;
use ambiparse::prelude::*;

use super::{arithmetic, json, trees};
use crate::contest::Session;

pub fn compare(session: &Session) -> Result<(), String> {
    for name in json::FILES {
        let text: &str = json::read(session, name)?.leak();
        let copies = |count: usize| {
            let mut pieces: Vec<&str> = [",", text].repeat(count);
            pieces[0] = "[";
            pieces.push("]");
            pieces.concat()
        };
        grow(session, name, &json::grammar::json(), copies)?;
        grow(session, &format!("{name}, with `+`"), &json::with_plus::json(), copies)?;
    }
    for (style, parser) in arithmetic::styles() {
        let work: String = format!("1 MB of arithmetic, by {style}");
        grow(session, &work, &parser, |times| arithmetic::expression(times * 1_000_000))?;
    }
    // No sum has just ten times the trees of another: this is 742,900 and 58,786, or 12.6 times.
    let [(_, by_fix), _] = trees::styles();
    let sum = |times: usize| trees::sum(if times == 1 { 12 } else { 14 });
    grow(session, "12.6 times the trees, by `fix`", &by_fix, sum)?;
    let digits = |times: usize| "0123456789".repeat(times * 100_000);
    grow(session, "a million digits, by `many_all`", &digit().many_all(), digits)
}

fn grow<T: Value>(
    session: &Session,
    work: &str,
    parser: &Parser<T>,
    input: impl Fn(usize) -> String,
) -> Result<(), String> {
    // Never freed, or a later parse would reuse the memory and seem to need none.
    let (large, small): (&str, &str) = (input(10).leak(), input(1).leak());
    let parse = |text: &str| parser.parse_complete(text).ok();
    session.grow(work, [("10 times", &|| parse(large)), ("once", &|| parse(small))])
}
