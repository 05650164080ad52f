//! The primitives and lexical parsers for `str`. All are in the [prelude](crate::prelude).

use super::class::{About, Class, Test};
use super::number::{number, short_integer, short_natural};
use super::reuse::reused;
use super::terminals::{self, End, Literal, Pure};
pub use super::words::{Lexer, block_comment, identifier, keyword, line_comment};
use crate::Parser;
use crate::algebra::Value;
use crate::parser::engine::Terminal;

/// One result, which consumes nothing.
///
/// ```
/// # use ambiparse::prelude::*;
/// assert_eq!(pure(7).parse("abc"), [(7, "abc")]);
/// ```
#[doc(alias = "return", alias = "success")]
pub fn pure<T: Value>(value: T) -> Parser<T> {
    Parser::of(Pure(value))
}

/// No result.
///
/// ```
/// # use ambiparse::prelude::*;
/// assert_eq!(zero::<char>().parse("abc"), []);
/// ```
#[doc(alias = "mzero", alias = "fail", alias = "pfail")]
pub fn zero<T: Value>() -> Parser<T> {
    terminals::zero()
}

/// One result at the end of the input, and none elsewhere.
///
/// ```
/// # use ambiparse::prelude::*;
/// assert_eq!((item() << eof()).parse("a"), [('a', "")]);
/// assert_eq!((item() << eof()).parse("ab"), []);
/// ```
#[doc(alias = "end")]
pub fn eof() -> Parser<()> {
    Parser::of(End)
}

fn class(about: About, test: impl Fn(char) -> bool + 'static) -> Class<str> {
    Class::new(about, boxed(test))
}

fn boxed(test: impl Fn(char) -> bool + 'static) -> Test<char> {
    Box::new(move |c: &char| test(*c))
}

// These two are not generic, so a user's program need not compile `Class` again.
fn one_char(test: Test<char>) -> Parser<char> {
    Class::new(About::Nothing, test).one()
}

fn longest_run(test: Test<char>, nullable: bool) -> Parser<String> {
    Class::<str>::new(About::Nothing, test).longest_run(nullable)
}

/// The next character, if there is one.
///
/// ```
/// # use ambiparse::prelude::*;
/// assert_eq!(item().parse("éa"), [('é', "a")]);
/// assert_eq!(item().parse(""), []);
/// ```
#[doc(alias = "any", alias = "anychar", alias = "get")]
pub fn item() -> Parser<char> {
    reused("", |_| sat(|_| true))
}

/// The next character, if it passes `test`.
///
/// ```
/// # use ambiparse::prelude::*;
/// assert_eq!(sat(|c| c > 'm').parse("za"), [('z', "a")]);
/// assert_eq!(sat(|c| c > 'm').parse("az"), []);
/// ```
#[doc(alias = "satisfy")]
pub fn sat(test: impl Fn(char) -> bool + 'static) -> Parser<char> {
    one_char(boxed(test))
}

/// Exactly this character.
///
/// ```
/// # use ambiparse::prelude::*;
/// assert_eq!(char('a').parse("ab"), [('a', "b")]);
/// ```
#[doc(alias = "just")]
pub fn char(expected: char) -> Parser<char> {
    reused(expected.encode_utf8(&mut [0; 4]), |text| {
        Parser::of(Literal(text.chars().next().expect("the text is one character")))
    })
}

/// Exactly this text. It knows nothing of words: see [`keyword`].
///
/// ```
/// # use ambiparse::prelude::*;
/// assert_eq!(string("if").parse("iffy"), [("if".to_string(), "fy")]);
/// ```
#[doc(alias = "tag", alias = "literal")]
pub fn string(text: &str) -> Parser<String> {
    reused(text, |text| {
        if text.is_empty() { pure(String::new()) } else { Parser::of(Literal(text.to_string())) }
    })
}

/// The next character, if it is one of `chars`.
///
/// ```
/// # use ambiparse::prelude::*;
/// assert_eq!(one_of("+-").parse("-1"), [('-', "1")]);
/// ```
pub fn one_of(chars: &str) -> Parser<char> {
    reused(chars, |chars| {
        let members = chars.chars().map(|c| Box::new(c) as Box<dyn Terminal>);
        class(About::Members(members.collect()), is_among(chars)).one()
    })
}

/// The next character, if there is one and it is none of `chars`.
///
/// ```
/// # use ambiparse::prelude::*;
/// assert_eq!(none_of(",;").parse("a,"), [('a', ",")]);
/// assert_eq!(none_of(",;").parse(""), []);
/// ```
pub fn none_of(chars: &str) -> Parser<char> {
    reused(chars, |chars| {
        let is_excluded = is_among(chars);
        class(About::AllBut(chars.into()), move |c| !is_excluded(c)).one()
    })
}

fn is_among(chars: &str) -> impl Fn(char) -> bool + use<> {
    let ascii: u128 = chars.bytes().filter(u8::is_ascii).fold(0, |set, byte| set | 1 << byte);
    let others: String = chars.chars().filter(|c| !c.is_ascii()).collect();
    move |c: char| if c.is_ascii() { ascii >> u32::from(c) & 1 == 1 } else { others.contains(c) }
}

/// The longest run of characters that pass `test`. Always one result, which may be empty.
///
/// It gives nothing back to what follows: for that, use `sat(test).many_all()`.
///
/// ```
/// # use ambiparse::prelude::*;
/// assert_eq!(munch(|c| c == 'a').parse("aab"), [("aa".to_string(), "b")]);
/// assert_eq!((munch(|c| c == 'a') << char('a')).parse("aa"), []);
/// ```
#[doc(alias = "take_while")]
pub fn munch(test: impl Fn(char) -> bool + 'static) -> Parser<String> {
    longest_run(boxed(test), true)
}

/// [`munch`], with no result if the run is empty.
///
/// ```
/// # use ambiparse::prelude::*;
/// assert_eq!(munch1(char::is_alphabetic).parse("año 1"), [("año".to_string(), " 1")]);
/// assert_eq!(munch1(char::is_alphabetic).parse("1"), []);
/// ```
#[doc(alias = "take_while1")]
pub fn munch1(test: impl Fn(char) -> bool + 'static) -> Parser<String> {
    longest_run(boxed(test), false)
}

/// One of `0` to `9`.
pub fn digit() -> Parser<char> {
    reused("", |_| class(About::Ascii("digit"), |c| c.is_ascii_digit()).one())
}

/// A lower-case letter of any script.
pub fn lower() -> Parser<char> {
    reused("", |_| class(About::Name("lower-case letter"), char::is_lowercase).one())
}

/// An upper-case letter of any script.
pub fn upper() -> Parser<char> {
    reused("", |_| class(About::Name("upper-case letter"), char::is_uppercase).one())
}

/// A letter of any script.
#[doc(alias = "alpha")]
pub fn letter() -> Parser<char> {
    reused("", |_| class(About::Name("letter"), char::is_alphabetic).one())
}

/// A letter or a numeral of any script.
pub fn alphanum() -> Parser<char> {
    reused("", |_| class(About::Name("letter or digit"), char::is_alphanumeric).one())
}

/// All the white space that comes next. Always one result, and errors don't list it as expected.
///
/// ```
/// # use ambiparse::prelude::*;
/// assert_eq!(space().parse(" \n a"), [(" \n ".to_string(), "a")]);
/// ```
#[doc(alias = "spaces", alias = "skipSpaces", alias = "multispace0")]
pub fn space() -> Parser<String> {
    reused("", |_| class(About::Name(""), char::is_whitespace).longest_run(true))
}

/// `parser`, and the white space after it: `parser << space()`.
///
/// ```
/// # use ambiparse::prelude::*;
/// assert_eq!(token(natural()).many().parse("1 22  x"), [(vec![1, 22], "x")]);
/// ```
#[doc(alias = "lexeme")]
pub fn token<T: Value>(parser: Parser<T>) -> Parser<T> {
    parser << space()
}

/// This text, and the white space after it: `token(string(text))`.
///
/// ```
/// # use ambiparse::prelude::*;
/// assert_eq!(symb("+").parse("+  1"), [("+".to_string(), "1")]);
/// ```
#[doc(alias = "symbol")]
pub fn symb(text: &str) -> Parser<String> {
    reused(text, |text| token(string(text)))
}

/// Skips leading white space, which [`token`] does not, and parses:
/// `(space() >> parser).parse(input)`.
///
/// ```
/// # use ambiparse::prelude::*;
/// assert_eq!(apply(&token(natural()), "  12 "), [(12, "")]);
/// ```
///
/// # Panics
///
/// As [`Parser::parse`] does.
#[track_caller]
pub fn apply<'a, T: Value>(parser: &Parser<T>, input: &'a str) -> Vec<(T, &'a str)> {
    (space() >> parser).parse(input)
}

fn digits() -> Parser<String> {
    class(About::Ascii("digit"), |c| c.is_ascii_digit()).longest_run(false)
}

/// All the digits that come next, as a number. At most one result: none if it overflows.
///
/// ```
/// # use ambiparse::prelude::*;
/// assert_eq!(natural().parse("042x"), [(42, "x")]);
/// let error = natural().parse_unique("18446744073709551616").unwrap_err();
/// assert_eq!(error.message(), "overflow: `18446744073709551616` is out of range for u64");
/// ```
#[doc(alias = "nat", alias = "decimal")]
pub fn natural() -> Parser<u64> {
    reused("", |_| number(digits(), "number", |text| text.parse().ok(), short_natural))
}

/// [`natural`], after an optional `-`.
///
/// ```
/// # use ambiparse::prelude::*;
/// assert_eq!(integer().parse("-9223372036854775808"), [(i64::MIN, "")]);
/// assert_eq!(integer().parse("9223372036854775808"), []);
/// ```
#[doc(alias = "int")]
pub fn integer() -> Parser<i64> {
    reused("", |_| {
        number(char('-').optional() >> digits(), "integer", |text| text.parse().ok(), short_integer)
    })
}

/// A decimal such as `3`, `-1.05` or `6.02e+23`, correctly rounded.
///
/// At most one result: none if it is too large to be finite. A point or an `e` with no digit
/// after it is left unread.
///
/// ```
/// # use ambiparse::prelude::*;
/// assert_eq!(float().parse("1.05"), [(1.05, "")]);
/// assert_eq!(float().parse("1..2"), [(1.0, "..2")]);
/// assert_eq!(float().parse("1e999"), []);
/// ```
#[doc(alias = "double")]
pub fn float() -> Parser<f64> {
    reused("", |_| decimal())
}

fn decimal() -> Parser<f64> {
    // The empty labels keep "`.` or `e`" out of every error that follows a number.
    let fraction = (char('.').label("") >> digits()).optional();
    let exponent = (one_of("eE").label("") >> one_of("+-").optional() >> digits()).optional();
    let syntax = char('-').optional() >> digits() << fraction << exponent;
    let convert = |text: &str| text.parse().ok().filter(|value: &f64| value.is_finite());
    number(syntax, "number", convert, |_, _| None)
}
