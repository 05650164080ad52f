//! Chapter 11: what `+++` loses.
//!
//! To see an audit, put `println!("{}", parser.audit());` in the function that builds the parser.

use ambiparse::ambiguity::FindingKind;
use ambiparse::prelude::*;

/// Reads a length of time such as `1min30s`, as milliseconds. The units are `ms`, `s`, and `m` or
/// `min`.
///
/// As it stands it refuses some good inputs. Let the audit tell you which.
pub fn duration() -> Parser<u64> {
    let minute: Parser<u64> = (string("m") | string("min")).to(60_000);
    let unit: Parser<u64> = minute | string("ms").to(1) | string("s").to(1000);
    let part: Parser<u64> = natural().map2(unit, |count, unit| count * unit);
    part.many1().map(|parts| parts.iter().sum())
}

/// Reads words with dots between them, as a stem and an extension: `notes.tar.gz` is `notes.tar`
/// and `gz`.
///
/// It has no `|`, and still it loses every input.
pub fn file_name() -> Parser<(String, String)> {
    let word: Parser<String> = munch1(char::is_alphabetic);
    let stem: Parser<String> = word.sep_by1(char('.')).map(|words| words.join("."));
    stem.zip(char('.') >> word)
}

/// What the audit would say of this one input, by the table in the chapter. `patient` is `parser`
/// as it would be if it dropped nothing. Where there is no complete result, `parse_complete` gives
/// an error, so count them with `.map_or(0, |all| all.len())`.
pub fn diagnose(parser: Parser<char>, patient: Parser<char>, input: &str) -> Option<FindingKind> {
    todo!()
}
