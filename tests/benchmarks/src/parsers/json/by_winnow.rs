//! JSON in winnow, written for speed: `dispatch!`, runs of plain text taken whole, and no errors.

use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, preceded, separated, separated_pair,
    terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, one_of, take_while};

use super::value::Json;

type Outcome<T> = winnow::Result<T, EmptyError>;

pub fn parse(text: &str) -> Option<Json> {
    preceded(blank, value).parse(text).ok()
}

fn blank(input: &mut &str) -> Outcome<()> {
    take_while(0.., |c: char| matches!(c, ' ' | '\t' | '\n' | '\r')).void().parse_next(input)
}

fn value(input: &mut &str) -> Outcome<Json> {
    let bare = dispatch! {peek(any);
        '{' => delimited(('{', blank), separated(0.., member, (',', blank)), '}').map(Json::Object),
        '[' => delimited(('[', blank), separated(0.., value, (',', blank)), ']').map(Json::Array),
        '"' => text.map(Json::String),
        '-' | '0'..='9' => number,
        'n' => "null".map(|_| Json::Null),
        't' => "true".map(|_| Json::Bool(true)),
        'f' => "false".map(|_| Json::Bool(false)),
        _ => fail,
    };
    terminated(bare, blank).parse_next(input)
}

fn member(input: &mut &str) -> Outcome<(String, Json)> {
    separated_pair(text, (blank, ':', blank), value).parse_next(input)
}

fn number(input: &mut &str) -> Outcome<Json> {
    let digits = || take_while(1.., '0'..='9');
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digits());
    (opt('-'), alt(("0", digits())), opt(('.', digits())), opt(exponent))
        .take()
        .map(Json::number)
        .parse_next(input)
}

fn text(input: &mut &str) -> Outcome<String> {
    let mut plain = take_while(0.., |c: char| c >= ' ' && c != '"' && c != '\\');
    let mut text: String = preceded('"', plain.by_ref()).parse_next(input)?.to_string();
    while let Some(c) = opt(preceded('\\', escape)).parse_next(input)? {
        text.push(c);
        text.push_str(plain.parse_next(input)?);
    }
    '"'.parse_next(input)?;
    Ok(text)
}

fn escape(input: &mut &str) -> Outcome<char> {
    let pair = (unit, "\\u", unit).verify_map(|(high, _, low)| {
        (0xD800..0xDC00).contains(&high).then(|| char::decode_utf16([high, low]).next()?.ok())?
    });
    let mut unicode = alt((pair, unit.verify_map(|unit: u16| char::from_u32(unit.into()))));
    dispatch! {any;
        c @ ('"' | '\\' | '/') => empty.value(c),
        'b' => empty.value('\x08'),
        'f' => empty.value('\x0c'),
        'n' => empty.value('\n'),
        'r' => empty.value('\r'),
        't' => empty.value('\t'),
        'u' => unicode.by_ref(),
        _ => fail,
    }
    .parse_next(input)
}

fn unit(input: &mut &str) -> Outcome<u16> {
    take_while(4, |c: char| c.is_ascii_hexdigit())
        .verify_map(|hex: &str| u16::from_str_radix(hex, 16).ok())
        .parse_next(input)
}
