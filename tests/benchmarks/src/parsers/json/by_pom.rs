//! JSON in pom, over bytes. Its own example builds the grammar again for each value with `call`;
//! this one builds it once for each level of nesting, which is faster.

use std::cell::LazyCell;

use pom::char_class::{digit, hex_digit, multispace};
use pom::parser::{Parser, end, is_a, list, one_of, seq, sym};

use super::value::Json;

pub fn json<'a>() -> Parser<'a, u8, Json> {
    blank() * value() - end()
}

fn blank<'a>() -> Parser<'a, u8, ()> {
    is_a(multispace).discard().repeat(0..).discard()
}

fn inner_value<'a>() -> Parser<'a, u8, Json> {
    let parser: LazyCell<Parser<'a, u8, Json>> = LazyCell::new(value);
    Parser::new(move |input: &'a [u8], at: usize| parser.parse_at(input, at))
}

fn value<'a>() -> Parser<'a, u8, Json> {
    let sign = |byte: u8| sym(byte) - blank();
    let member = text() - blank() - sign(b':') + inner_value();
    let object = sign(b'{') * list(member, sign(b',')) - sym(b'}');
    let array = sign(b'[') * list(inner_value(), sign(b',')) - sym(b']');
    let word = seq(b"null").map(|_| Json::Null)
        | seq(b"true").map(|_| Json::Bool(true))
        | seq(b"false").map(|_| Json::Bool(false));
    let nested = object.map(Json::Object) | array.map(Json::Array);
    (nested | text().map(Json::String) | number() | word) - blank()
}

fn number<'a>() -> Parser<'a, u8, Json> {
    let digits = || is_a(digit).discard().repeat(1..).discard();
    let fraction = sym(b'.') * digits();
    let exponent = one_of(b"eE") * one_of(b"+-").opt() * digits();
    let syntax = sym(b'-').opt() * (sym(b'0').discard() | digits()) * fraction.opt();
    (syntax * exponent.opt()).collect().convert(str::from_utf8).map(Json::number)
}

fn text<'a>() -> Parser<'a, u8, String> {
    let is_plain = |byte: u8| byte >= b' ' && byte != b'"' && byte != b'\\';
    let plain = is_a(is_plain).repeat(1..).convert(String::from_utf8);
    let hex = is_a(hex_digit).repeat(4).collect().convert(str::from_utf8);
    let unit = seq(b"\\u") * hex.convert(|hex: &str| u16::from_str_radix(hex, 16));
    let unicode = unit.repeat(1..).convert(|units: Vec<u16>| String::from_utf16(&units));
    let named = one_of(b"\"\\/").map(char::from)
        | sym(b'b').map(|_| '\x08')
        | sym(b'f').map(|_| '\x0c')
        | sym(b'n').map(|_| '\n')
        | sym(b'r').map(|_| '\r')
        | sym(b't').map(|_| '\t');
    let piece = plain | (sym(b'\\') * named.map(String::from)) | unicode;
    sym(b'"') * piece.repeat(0..).map(|pieces: Vec<String>| pieces.concat()) - sym(b'"')
}
