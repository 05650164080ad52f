//! JSON in chumsky, set up for speed as its `json_fast` example is: no boxing, and no errors.

use chumsky::prelude::*;

use super::value::Json;

pub fn json<'a>() -> impl Parser<'a, &'a str, Json> {
    let value = recursive(|value| {
        let sign = |c: char| just(c).then_ignore(blank());
        let member = string().then_ignore(blank()).then_ignore(sign(':')).then(value.clone());
        let object = member.separated_by(sign(',')).collect().delimited_by(sign('{'), just('}'));
        let array = value.separated_by(sign(',')).collect().delimited_by(sign('['), just(']'));
        choice((
            object.map(Json::Object),
            array.map(Json::Array),
            string().map(Json::String),
            number(),
            just("null").to(Json::Null),
            just("true").to(Json::Bool(true)),
            just("false").to(Json::Bool(false)),
        ))
        .then_ignore(blank())
    });
    blank().ignore_then(value)
}

fn blank<'a>() -> impl Parser<'a, &'a str, ()> + Clone {
    any().filter(|c: &char| matches!(c, ' ' | '\t' | '\n' | '\r')).repeated()
}

fn number<'a>() -> impl Parser<'a, &'a str, Json> + Clone {
    let fraction = just('.').then(text::digits(10));
    let exponent = just('e').or(just('E')).then(one_of("+-").or_not()).then(text::digits(10));
    let syntax = just('-').or_not().then(text::int(10)).then(fraction.or_not());
    syntax.then(exponent.or_not()).to_slice().map(Json::number)
}

fn string<'a>() -> impl Parser<'a, &'a str, String> + Clone {
    let plain = any().filter(|&c: &char| c >= ' ' && c != '"' && c != '\\').repeated().to_slice();
    let escaped = just('\\').ignore_then(escape()).then(plain);
    let body = plain.map(String::from).foldl(escaped.repeated(), |mut text, (c, more)| {
        text.push(c);
        text + more
    });
    body.delimited_by(just('"'), just('"'))
}

fn escape<'a>() -> impl Parser<'a, &'a str, char> + Clone {
    let hex = text::digits(16).exactly(4).to_slice();
    let unit = hex.map(|hex: &str| u16::from_str_radix(hex, 16).expect("four hexadecimal digits"));
    let pair = unit.then_ignore(just("\\u")).then(unit).try_map(|(high, low), _| {
        char::decode_utf16([high, low]).next().and_then(Result::ok).ok_or(EmptyErr::default())
    });
    let alone = unit.try_map(|unit: u16, _| char::from_u32(unit.into()).ok_or(EmptyErr::default()));
    choice((
        one_of("\"\\/"),
        just('b').to('\x08'),
        just('f').to('\x0c'),
        just('n').to('\n'),
        just('r').to('\r'),
        just('t').to('\t'),
        just('u').ignore_then(alone.or(pair)),
    ))
}
