//! JSON in nom: plain functions, runs of plain text taken whole, and no errors.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while, take_while_m_n};
use nom::character::complete::{char, digit1, multispace0, one_of};
use nom::combinator::{all_consuming, opt, recognize};
use nom::multi::separated_list0;
use nom::sequence::{delimited, preceded, separated_pair, terminated};
use nom::{IResult, Parser};

use super::value::Json;

type Outcome<'a, T> = IResult<&'a str, T, ()>;

pub fn parse(text: &str) -> Option<Json> {
    all_consuming(preceded(multispace0, value)).parse(text).ok().map(|(_, value)| value)
}

fn sign<'a>(c: char) -> impl Parser<&'a str, Output = char, Error = ()> {
    terminated(char(c), multispace0)
}

fn value(input: &str) -> Outcome<'_, Json> {
    let member = separated_pair(text, (multispace0, sign(':')), value);
    let bare = alt((
        delimited(sign('{'), separated_list0(sign(','), member), char('}')).map(Json::Object),
        delimited(sign('['), separated_list0(sign(','), value), char(']')).map(Json::Array),
        text.map(Json::String),
        number,
        tag("null").map(|_| Json::Null),
        tag("true").map(|_| Json::Bool(true)),
        tag("false").map(|_| Json::Bool(false)),
    ));
    terminated(bare, multispace0).parse(input)
}

fn number(input: &str) -> Outcome<'_, Json> {
    let exponent = (one_of("eE"), opt(one_of("+-")), digit1);
    let syntax = (opt(char('-')), alt((tag("0"), digit1)), opt((char('.'), digit1)), opt(exponent));
    recognize(syntax).map(Json::number).parse(input)
}

fn plain(input: &str) -> Outcome<'_, &str> {
    take_while(|c: char| c >= ' ' && c != '"' && c != '\\').parse(input)
}

fn text(input: &str) -> Outcome<'_, String> {
    let (mut input, mut text) = preceded(char('"'), plain).map(String::from).parse(input)?;
    while let Ok((rest, (c, more))) = preceded(char('\\'), (escape, plain)).parse(input) {
        text.push(c);
        text.push_str(more);
        input = rest;
    }
    char('"')(input).map(|(rest, _)| (rest, text))
}

fn escape(input: &str) -> Outcome<'_, char> {
    let alone = unit.map_opt(|unit: u16| char::from_u32(unit.into()));
    let pair = (unit, tag("\\u"), unit)
        .map_opt(|(high, _, low)| char::decode_utf16([high, low]).next()?.ok());
    alt((
        one_of("\"\\/"),
        char('b').map(|_| '\x08'),
        char('f').map(|_| '\x0c'),
        char('n').map(|_| '\n'),
        char('r').map(|_| '\r'),
        char('t').map(|_| '\t'),
        preceded(char('u'), alt((alone, pair))),
    ))
    .parse(input)
}

fn unit(input: &str) -> Outcome<'_, u16> {
    take_while_m_n(4, 4, |c: char| c.is_ascii_hexdigit())
        .map_opt(|hex: &str| u16::from_str_radix(hex, 16).ok())
        .parse(input)
}
