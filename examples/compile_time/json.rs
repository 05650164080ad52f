//! JSON, as RFC 8259 defines it.

use ambiparse::compile_time::*;

const SPACE: Parser = many(&class(&[' '..=' ', '\t'..='\n', '\r'..='\r']));
const DIGITS: Parser = many1(&class(&['0'..='9']));
const HEX: Parser = class(&['0'..='9', 'a'..='f', 'A'..='F']);

pub const NUMBER: Parser = sequence(&[
    optional(&literal("-")),
    first_of(&[literal("0"), DIGITS]),
    optional(&sequence(&[literal("."), DIGITS])),
    optional(&sequence(&[
        class(&['e'..='e', 'E'..='E']),
        optional(&class(&['+'..='+', '-'..='-'])),
        DIGITS,
    ])),
]);

const ESCAPE: Parser = first_of(&[
    class(&['"'..='"', '\\'..='\\', '/'..='/']),
    class(&['b'..='b', 'f'..='f', 'n'..='n', 'r'..='r', 't'..='t']),
    sequence(&[literal("u"), HEX, HEX, HEX, HEX]),
]);

const UNESCAPED: Parser = class(&[']'..=char::MAX, '#'..='[', ' '..='!']);

const STRING: Parser = sequence(&[
    literal("\""),
    many(&first_of(&[UNESCAPED, sequence(&[literal("\\"), ESCAPE])])),
    literal("\""),
]);

const MEMBER: Parser = sequence(&[SPACE, STRING, SPACE, literal(":"), rule("value")]);
const MEMBERS: Parser = sequence(&[MEMBER, many(&sequence(&[literal(","), MEMBER]))]);
const ITEMS: Parser = sequence(&[rule("value"), many(&sequence(&[literal(","), rule("value")]))]);

const VALUE: Parser = first_of(&[
    STRING,
    NUMBER,
    sequence(&[literal("{"), first_of(&[MEMBERS, SPACE]), literal("}")]),
    sequence(&[literal("["), first_of(&[ITEMS, SPACE]), literal("]")]),
    literal("true"),
    literal("false"),
    literal("null"),
]);

pub const JSON: Parser = grammar(&[("value", sequence(&[SPACE, VALUE, SPACE]))]);

/// The same text, if it is JSON.
pub const fn checked(text: &str) -> &str {
    JSON.parse_unique(text);
    text
}
