//! The notation of Wirth's *What can we do about the unnecessary diversity of notation for
//! syntactic definitions?* (1977), with the additions that people make to it.

use rustc_hash::FxHashSet;

use super::syntax::{Branch, Definition, Doubt, Text};
use crate::diagnostic::quote;
use crate::grammar::Expr;
use crate::prelude::*;

pub(super) fn reader() -> Parser<Text> {
    let branch = fix(sequence).spanned().map(|(body, span)| Branch::new(body, span));
    let head = lexeme(name().spanned()).label("rule name") << sign("=");
    let definition = head.map2(branch.sep_by1(sign("|")) << sign("."), |name, branches| {
        Definition { name, branches }
    });
    blank()
        >> definition.many().map(|definitions| Text {
            doubts: doubts(&definitions),
            definitions,
            ..Text::default()
        })
}

fn blank() -> Parser<()> {
    let block = |open: &str, close: &str| {
        let inside = (not_followed_by(string(close)) >> item().label("")).skip_many();
        (string(open) >> inside >> string(close).optional()).try_map({
            let message: String = format!("this comment has no closing {}", quote(close));
            move |end| end.ok_or_else(|| message.clone())
        })
    };
    let line = string("//") >> munch(|c| c != '\n');
    (munch1(char::is_whitespace) | block("(*", "*)") | block("/*", "*/") | line)
        .label("")
        .skip_many()
}

fn lexeme<T: Clone + 'static>(parser: Parser<T>) -> Parser<T> {
    parser << blank()
}

fn sign(text: &str) -> Parser<String> {
    lexeme(string(text))
}

fn name() -> Parser<String> {
    let is_inner = |c: char| c.is_alphanumeric() || c == '_';
    let more = (char('-') >> munch1(is_inner)).label("").skip_many();
    (sat(|c| c.is_alphabetic() || c == '_') >> munch(is_inner).label("") >> more)
        .map_slice(str::to_string)
}

/// Text between two of `quote`, in which that character is written twice.
fn quoted(quote: char) -> Parser<String> {
    let mark: String = quote.to_string();
    // Three quotes on their own are the quote itself, as in the Oberon reports.
    let lone = string(&mark.repeat(3))
        >> look_ahead(sat(|c| c.is_whitespace() || ")]}|.".contains(c)).label(""));
    let piece = munch1(move |c| c != quote && c != '\n') | string(&mark.repeat(2)).to(mark.clone());
    let text = piece.label("").fold_many(String::new(), |text, piece| text + &piece);
    lone.to(mark) | text.between(char(quote), char(quote).label(&format!("a closing {quote}")))
}

fn literal() -> Parser<String> {
    let code = (string("#x") >> munch1(|c| c.is_ascii_hexdigit())).try_map(|digits| {
        let c: Option<char> = u32::from_str_radix(&digits, 16).ok().and_then(char::from_u32);
        c.map(String::from).ok_or("no character has this code")
    });
    let raw = munch(|c| c != '`' && c != '\n')
        .label("")
        .between(char('`'), char('`').label("a closing backquote"));
    lexeme(quoted('"') | quoted('\'') | raw | code)
}

fn literal_or_range() -> Parser<Expr> {
    let dots = (sign("...") | sign("..") | sign("…")).label("");
    literal().zip((dots >> literal().label("the end of the range")).optional()).try_map(
        |(low, high)| {
            let Some(high) = high else { return Ok(Expr::Literal(low)) };
            match (low.parse::<char>(), high.parse::<char>()) {
                (Ok(low), Ok(high)) if low <= high => Ok(Expr::range(low..=high)),
                (Ok(_), Ok(_)) => Err("this range runs backwards"),
                _ => Err("each end of a range must be one character"),
            }
        },
    )
}

fn sequence(sequence: Parser<Expr>) -> Parser<Expr> {
    let choice = sequence.sep_by1(sign("|")).map(Expr::choice);
    let group = |open: &str, close: &str| choice.between(sign(open), sign(close));
    // Without this, a missing full stop would be reported at the next rule's `=`.
    let reference =
        lexeme(name()).zip(look_ahead(char('=')).label("").optional()).try_map(|(name, equals)| {
            match equals {
                None => Ok(Expr::Name(name)),
                Some(_) => Err(format!("expected `.` to end the rule before {}", quote(&name))),
            }
        });
    let factor = reference
        | literal_or_range()
        | group("(", ")")
        | group("[", "]").map(Expr::optional)
        | group("{", "}").map(Expr::repeat);
    factor.label("symbol").many().map(Expr::sequence)
}

fn doubts(definitions: &[Definition]) -> Vec<Doubt> {
    let mut doubts: Vec<Doubt> = Vec::new();
    let mut seen: FxHashSet<&str> = FxHashSet::default();
    for Definition { name: (name, span), branches } in definitions {
        let mut doubt = |message: String, span: &std::ops::Range<usize>| {
            doubts.push(Doubt { rule: name.clone(), message, span: span.clone() });
        };
        if !seen.insert(name) {
            doubt(
                format!(
                    "{} is defined again; it has the alternatives of both definitions",
                    quote(name)
                ),
                span,
            );
        }
        for branch in branches {
            let escape = branch.body.walk().find_map(|expr| match expr {
                Expr::Literal(text) => [("\\n", "#xA"), ("\\r", "#xD"), ("\\t", "#x9")]
                    .into_iter()
                    .find(|(escape, _)| text == escape),
                _ => None,
            });
            if let Some((escape, code)) = escape {
                doubt(
                    format!(
                        "this notation has no escapes, so `{escape}` is two characters; write `{code}` for one"
                    ),
                    &branch.span,
                );
            }
        }
    }
    doubts
}
