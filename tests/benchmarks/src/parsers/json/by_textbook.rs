//! JSON with the definition's closures.
//!
//! Its `many` copies the list for each item, and its `bind` clones what came before. A user would
//! not wait for that, so this adds what one would write first: a loop, and a sequence that moves.

use std::cell::LazyCell;

use ambiparse::algebra::Value;
use ambiparse::textbook::{Parser, char, pure, sat, string};

use super::value::Json;

fn map<A: Value, B: Value>(p: Parser<A>, f: impl Fn(A) -> B + 'static) -> Parser<B> {
    Parser::new(move |input| p.parse(input).into_iter().map(|(a, rest)| (f(a), rest)).collect())
}

/// `p`, then the first result of `q`.
fn pair<A: Value, B: Value>(p: Parser<A>, q: Parser<B>) -> Parser<(A, B)> {
    Parser::new(move |input| {
        let then = |(a, rest)| q.parse(rest).into_iter().next().map(|(b, rest)| ((a, b), rest));
        p.parse(input).into_iter().filter_map(then).collect()
    })
}

fn left<A: Value, B: Value>(p: Parser<A>, q: Parser<B>) -> Parser<A> {
    map(pair(p, q), |(a, _)| a)
}

fn right<A: Value, B: Value>(p: Parser<A>, q: Parser<B>) -> Parser<B> {
    map(pair(p, q), |(_, b)| b)
}

fn first_of<T: Value, const N: usize>(parsers: [Parser<T>; N]) -> Parser<T> {
    parsers.into_iter().reduce(Parser::or_else).expect("there is an alternative")
}

fn many<T: Value>(p: Parser<T>) -> Parser<Vec<T>> {
    Parser::new(move |mut input| {
        let mut items: Vec<T> = Vec::new();
        while let Some((item, rest)) = p.parse(input).into_iter().next() {
            items.push(item);
            input = rest;
        }
        vec![(items, input)]
    })
}

fn slice<T: Value>(p: Parser<T>) -> Parser<String> {
    Parser::new(move |input| {
        let consumed = |rest: &str| input[..input.len() - rest.len()].to_string();
        p.parse(input).into_iter().map(|(_, rest)| (consumed(rest), rest)).collect()
    })
}

fn one_of(chars: &'static str) -> Parser<char> {
    sat(move |c| chars.contains(c))
}

fn blank() -> Parser<Vec<char>> {
    many(one_of(" \t\n\r"))
}

fn list<T: Value>(open: char, item: Parser<T>, close: char) -> Parser<Vec<T>> {
    let more = many(right(pair(char(','), blank()), item.clone()));
    let some = map(pair(item, more), |(head, more)| [head].into_iter().chain(more).collect());
    left(right(pair(char(open), blank()), some.or_else(pure(Vec::new()))), char(close))
}

pub fn json() -> Parser<Json> {
    right(blank(), value())
}

fn value() -> Parser<Json> {
    let nested: LazyCell<Parser<Json>> = LazyCell::new(value);
    let inner: Parser<Json> = Parser::new(move |input| nested.parse(input));
    let member = pair(left(text(), pair(blank(), pair(char(':'), blank()))), inner.clone());
    let bare: Parser<Json> = first_of([
        map(list('{', member, '}'), Json::Object),
        map(list('[', inner, ']'), Json::Array),
        map(text(), Json::String),
        number(),
        map(string("null"), |_| Json::Null),
        map(string("true"), |_| Json::Bool(true)),
        map(string("false"), |_| Json::Bool(false)),
    ]);
    left(bare, blank())
}

fn number() -> Parser<Json> {
    let digit = sat(|c| c.is_ascii_digit());
    let digits: Parser<char> = left(digit.clone(), many(digit));
    let optional = |p: Parser<char>| p.or_else(pure(' '));
    let whole = pair(optional(char('-')), char('0').or_else(digits.clone()));
    let fraction = optional(right(char('.'), digits.clone()));
    let exponent = optional(right(pair(one_of("eE"), optional(one_of("+-"))), digits));
    map(slice(pair(whole, pair(fraction, exponent))), |text| Json::number(&text))
}

fn text() -> Parser<String> {
    let two = pair(sat(|c| c.is_ascii_hexdigit()), sat(|c| c.is_ascii_hexdigit()));
    let hex: Parser<String> = right(string("\\u"), slice(pair(two.clone(), two)));
    let unit = map(hex, |hex| u16::from_str_radix(&hex, 16).expect("four hexadecimal digits"));
    let decode = |units: &[u16]| char::decode_utf16(units.iter().copied()).next()?.ok();
    let valid = |c: Option<char>| c.map_or_else(ambiparse::textbook::zero, pure);
    let alone = unit.clone().bind(move |unit| valid(decode(&[unit])));
    let both = pair(unit.clone(), unit).bind(move |(high, low)| valid(decode(&[high, low])));
    let control = [('b', '\x08'), ('f', '\x0c'), ('n', '\n'), ('r', '\r'), ('t', '\t')];
    let control = first_of(control.map(|(name, c)| map(char(name), move |_| c)));
    let named = right(char('\\'), one_of("\"\\/").or_else(control));
    let plain = sat(|c| c >= ' ' && c != '"' && c != '\\');
    let body = map(many(first_of([plain, named, alone, both])), String::from_iter);
    left(right(char('"'), body), char('"'))
}
