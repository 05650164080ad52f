//! Keywords, names, and what stands between the tokens of a programming language.

use std::ops::Range;

use super::reuse::reused;
use super::text::{item, munch, sat, space, string};
use crate::algebra::Value;
use crate::parser::typed::Kind;
use crate::support::wording::quote;
use crate::{Parser, first_of, not_followed_by};

fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// This word, where no letter, digit or `_` follows. At most one result.
///
/// ```
/// # use ambiparse::prelude::*;
/// assert_eq!(keyword("if").parse("if(x)"), [("if".to_string(), "(x)")]);
/// assert_eq!(keyword("if").parse_unique("iffy").unwrap_err().message(), "expected `if`, found `iffy`");
/// ```
#[doc(alias = "reserved")]
pub fn keyword(word: &str) -> Parser<String> {
    reused(word, |word| {
        // With the test in front, a longer word fails where it starts, and not after `word`.
        let longer = string(word) >> sat(is_word_char);
        (not_followed_by(longer) >> string(word)).label(&quote(word))
    })
}

/// The longest run of letters, digits and `_`, unless it starts with a digit or is one of the
/// `reserved` words. At most one result.
///
/// ```
/// # use ambiparse::prelude::*;
/// let name = identifier(&["if", "else"]);
/// assert_eq!(name.parse("iffy_2 "), [("iffy_2".to_string(), " ")]);
/// assert_eq!(name.parse_unique("if").unwrap_err().message(), "expected identifier, found `if`");
/// ```
#[doc(alias = "ident", alias = "name")]
pub fn identifier(reserved: &[&str]) -> Parser<String> {
    // Spelled out as keywords, and not tested by a closure, so that the checks can see them.
    let words = reserved.iter().filter(|word| !word.is_empty() && word.chars().all(is_word_char));
    let is_free = not_followed_by(first_of(Vec::from_iter(words.map(|word| keyword(word)))));
    let word = sat(|c| c.is_alphabetic() || c == '_') >> munch(is_word_char).label("");
    (is_free >> word.map_slice(str::to_string)).label("identifier")
}

/// From `start` to the end of the line, which is left unread.
///
/// ```
/// # use ambiparse::prelude::*;
/// assert_eq!(line_comment("//").parse("// one\ntwo"), [((), "\ntwo")]);
/// ```
pub fn line_comment(start: &str) -> Parser<()> {
    (string(start) >> munch(|c| c != '\n' && c != '\r').label("")).to(())
}

/// From `open` to the first `close`. If that never comes, the error also points at `open`;
/// [`Parser::parse_recovering`] records that error, and takes the rest of the input as comment.
///
/// ```
/// # use ambiparse::prelude::*;
/// assert_eq!(block_comment("/*", "*/").parse("/* * */x"), [((), "x")]);
/// let error = block_comment("/*", "*/").parse_unique("/* x").unwrap_err();
/// assert_eq!((error.message(), error.opened()), ("expected `*/`, found end of input", Some(0..2)));
/// ```
pub fn block_comment(open: &str, close: &str) -> Parser<()> {
    let inside = (not_followed_by(string(close)) >> item()).label("").skip_many();
    inside.between(string(open), string(close)).recover(string(open) >> item().skip_many())
}

/// What to skip after each token: white space, and the comments of your language.
///
/// It does for them what [`token`](crate::text::token) and [`symb`](crate::text::symb) do for white
/// space alone. Errors don't list comments as expected.
///
/// ```
/// # use ambiparse::prelude::*;
/// let lexer = Lexer::new(line_comment("#") | block_comment("(*", "*)"));
/// let name = lexer.spanned(identifier(&["let"]));
/// let binding = lexer.skip() >> lexer.keyword("let") >> name << lexer.symbol(";");
/// assert_eq!(binding.parse_unique(" let x (* why *) ; # done"), Ok(("x".to_string(), 5..6)));
/// ```
#[derive(Clone, Debug)]
#[doc(alias = "Lexeme", alias = "TokenParser", alias = "padded_by")]
pub struct Lexer {
    skip: Parser<()>,
}

impl Lexer {
    /// Skips white space, and whatever `comment` matches first.
    pub fn new<T: Value>(comment: Parser<T>) -> Lexer {
        Lexer::skipping(comment.to(()))
    }

    fn skipping(comment: Parser<()>) -> Lexer {
        let skip = space() >> (comment.label("") << space()).skip_many();
        Lexer { skip: Parser::from_typed(skip.typed.wrap(Kind::Padding)) }
    }

    /// All the white space and comments that come next. Put it before the first token.
    pub fn skip(&self) -> Parser<()> {
        self.skip.clone()
    }

    /// `parser`, and the white space and comments after it.
    #[doc(alias = "token")]
    pub fn lexeme<T: Value>(&self, parser: Parser<T>) -> Parser<T> {
        parser << &self.skip
    }

    /// [`Self::lexeme`], with a span that ends before the white space and comments.
    pub fn spanned<T: Value>(&self, parser: Parser<T>) -> Parser<(T, Range<usize>)> {
        self.lexeme(parser.spanned())
    }

    /// This text, as a [lexeme](Self::lexeme).
    pub fn symbol(&self, text: &str) -> Parser<String> {
        self.lexeme(string(text))
    }

    /// This [`keyword`], as a [lexeme](Self::lexeme).
    pub fn keyword(&self, word: &str) -> Parser<String> {
        self.lexeme(keyword(word))
    }
}
