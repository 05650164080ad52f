//! Each parser on an input and on ten times as much. Linear growth is a ratio of 10.

use ambiparse::algebra::Value;
use ambiparse::prelude::*;

use super::{arithmetic, json, trees};
use crate::contest::{Score, Session};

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

/// The results of one size. Two sizes can only agree on whether there are several.
struct Results<T>(Vec<T>);

impl<T> PartialEq for Results<T> {
    fn eq(&self, other: &Self) -> bool {
        (self.0.len() > 1) == (other.0.len() > 1)
    }
}

fn grow<T: Value>(
    session: &Session,
    work: &str,
    parser: &Parser<T>,
    input: impl Fn(usize) -> String,
) -> Result<(), String> {
    // Never freed, or a later parse would reuse the memory and seem to need none.
    let (large, small): (&str, &str) = (input(10).leak(), input(1).leak());
    let parse = |text: &str| Results(parser.parse_complete(text).expect("the input is valid"));
    let scores: Vec<Score> =
        session.race(work, &[("10 times", &|| parse(large)), ("once", &|| parse(small))])?;
    // Below a megabyte, the size of the process says little.
    if let [Score { memory: Some(large), .. }, Score { memory: Some(small @ 1_000_000..), .. }] =
        scores[..]
    {
        session.say(&format!("| {work} | memory | | | {:.3} |", large as f64 / small as f64));
    }
    Ok(())
}
