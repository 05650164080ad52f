//! The grammar of RFC 8259. No two alternatives match the same text, so `+` would do for any `|`.

use ambiparse::prelude::*;

use super::value::Json;

pub fn json() -> Parser<Json> {
    let value = fix(|value| {
        let member = (text() << blank() << sign(':')).zip(value.clone());
        let object = member.sep_by(sign(',')).between(sign('{'), char('}')).map(Json::Object);
        let array = value.sep_by(sign(',')).between(sign('['), char(']')).map(Json::Array);
        let word = string("null").to(Json::Null)
            | string("true").to(Json::Bool(true))
            | string("false").to(Json::Bool(false));
        (object | array | text().map(Json::String) | number() | word).label("value") << blank()
    });
    blank() >> value
}

fn blank() -> Parser<String> {
    munch(|c| matches!(c, ' ' | '\t' | '\n' | '\r')).label("")
}

fn sign(c: char) -> Parser<char> {
    char(c) << blank()
}

fn number() -> Parser<Json> {
    let digits = munch1(|c| c.is_ascii_digit()).label("digit");
    let whole = (char('0') | (one_of("123456789") << digit().many())).label("digit");
    let fraction = char('.') >> &digits;
    let exponent = one_of("eE") >> one_of("+-").optional() >> &digits;
    (char('-').optional() >> whole >> fraction.optional() >> exponent.optional())
        .map_slice(Json::number)
}

fn text() -> Parser<String> {
    let plain = munch(|c| c >= ' ' && c != '"' && c != '\\').label("text");
    let body = plain.foldl((char('\\') >> escape()).zip(plain.clone()), |mut text, (c, more)| {
        text.push(c);
        text + &more
    });
    body.between(char('"').label("string"), char('"'))
}

fn escape() -> Parser<char> {
    let control = [('b', '\x08'), ('f', '\x0c'), ('n', '\n'), ('r', '\r'), ('t', '\t')];
    let hex = sat(|c| c.is_ascii_hexdigit()).label("hexadecimal digit").times(4);
    let unit = hex.map_slice(|hex| u16::from_str_radix(hex, 16).expect("four hexadecimal digits"));
    // A character above U+FFFF is written as two units: a high surrogate, then a low one.
    let is_high = |unit: &u16| (0xD800..0xDC00).contains(unit);
    let pair = unit.filter(is_high).map2(string("\\u") >> &unit, |high, low| [high, low]);
    let alone = unit.filter(move |unit| !is_high(unit)).map(|unit| [unit, 0]);
    let unicode = (pair | alone).try_map(|units| {
        char::decode_utf16(units).next().and_then(Result::ok).ok_or("half of a surrogate pair")
    });
    one_of("\"\\/") | first_of(control.map(|(name, c)| char(name).to(c))) | (char('u') >> unicode)
}
