//! Why an input has no parse.

use std::ops::Range;

use itertools::Itertools;

use super::parse::Forest;
use crate::error::END_OF_INPUT;
use crate::grammar::compile::lookahead::byte_at;
use crate::grammar::syntax::charset::is_word_char;
use crate::grammar::tokens::terminal::Position;
use crate::grammar::tokens::text::Text;
use crate::grammar::{Grammar, Layout};
#[cfg(feature = "tools")]
use crate::grammar::{lexing::Layer, tokens::lexer::run::UNCLOSED, tokens::text::Cutting};
use crate::input::Source;
use crate::support::graph::closure;
use crate::support::wording::quote;
use crate::{Error, ErrorKind};

impl Forest {
    /// If there is no parse: the furthest point reached, what was expected there, and any words
    /// that the grammar doesn't know.
    ///
    /// ```
    /// # use ambiparse::Grammar;
    /// let grammar: Grammar = "S -> 'the' N 'sleeps' \n N -> 'cat' | 'dog'".parse()?;
    /// assert_eq!(
    ///     grammar.parse("the cow sleeps")?.error().unwrap().to_string(),
    ///     "line 1, column 5: expected `cat` or `dog`, found `cow`; the grammar does not know `cow`"
    /// );
    /// # Ok::<(), ambiparse::Error>(())
    /// ```
    pub fn error(&self) -> Option<Error> {
        const MOST_LISTED: usize = 10;
        if self.has_parse() {
            return None;
        }
        let (grammar, input): (&Grammar, &str) = (self.grammar(), &self.input);
        let at = self.chart().furthest();
        let mut expected: Vec<String> = self.chart().expected();
        let may_end = self.chart().last_root().is_some_and(|(end, _)| end.offset() == at);
        expected.extend(may_end.then(|| END_OF_INPUT.into()));
        let word_end =
            || input[at..].find(char::is_whitespace).map_or(input.len(), |length| at + length);
        let (found, problem) = self.token_at(at);
        let end: usize = if let Some(end) = found {
            end
        } else if grammar.layout() == Layout::Words {
            word_end()
        } else {
            Source::from(input).end_of_found(at)
        };
        if let Some(why) = self.why_filtered() {
            let span: Range<usize> =
                if self.emptied_by().is_some() { 0..input.len() } else { at..end };
            let message: String = format!("the filters removed every parse: {why}");
            return Some(Error::new(input, ErrorKind::Filtered, message, span));
        }
        if let Some(problem) = problem {
            return Some(Error::unexpected(input, at..end, expected).with_remark(&problem));
        }
        let matches_nothing = expected.is_empty() && self.sppf().sets().len() == 1;
        let error: Error = Error::unexpected(input, at..end, expected);
        if matches_nothing {
            return Some(error.with_remark(&format!(
                "rule {} matches nothing at all",
                quote(grammar.start().name())
            )));
        }
        if !self.sppf().text(input).is_plain() {
            return Some(error);
        }
        let unknown: Vec<&str> =
            unknown_words(grammar, input, at).unique().take(MOST_LISTED + 1).collect();
        let list = unknown.iter().take(MOST_LISTED).map(|word| quote(word)).join(", ");
        let more = if unknown.len() > MOST_LISTED { " and others" } else { "" };
        let mut remarks = Vec::new();
        if !unknown.is_empty() {
            remarks.push(format!("the grammar does not know {list}{more}"));
        }
        remarks.extend(unknown.iter().find_map(|word| capital_hint(grammar, word)));
        let stop = input.trim_end().strip_suffix(STOPS).map(|rest| &input[rest.len()..=rest.len()]);
        let is_attached =
            |word: &&str| word.strip_suffix(STOPS).is_some_and(|it| knows(grammar, it));
        match stop {
            Some(stop)
                if !knows(grammar, stop)
                    && (unknown.iter().any(is_attached)
                        || may_end && input[at..].trim() == stop) =>
            {
                let name = if stop == "." { "full stop".into() } else { quote(stop) };
                remarks.push(format!("try it without the final {name}"));
            }
            Some(stop) if unknown.iter().any(is_attached) => {
                remarks.push(format!("put a space before the final {}", quote(stop)));
            }
            _ => {}
        }
        Some(remarks.iter().fold(error, |error, remark| error.with_remark(remark)))
    }

    /// What the token layer knows of the text at `offset`: the end of its token, and a remark.
    #[cfg_attr(not(feature = "tools"), expect(unused_variables))]
    fn token_at(&self, offset: usize) -> (Option<usize>, Option<String>) {
        #[cfg(feature = "tools")]
        {
            let text = self.sppf().text(&self.input);
            if let (Cutting::Lexed(tokens), Ok(Layer::Lexer(lexer))) =
                (text.cutting, self.grammar().layer())
            {
                let index = tokens.list.partition_point(|it| it.span.start < offset);
                let Some(token) = tokens.list.get(index) else {
                    return (None, tokens.problem.map(String::from));
                };
                let name = &lexer.names[token.kind.0 as usize];
                let remark = (!name.starts_with('`')).then(|| format!("its token is {name}"));
                return (Some(token.span.end), remark);
            }
            if text.is_blocked(offset) {
                return (None, Some(UNCLOSED.into()));
            }
        }
        (None, None)
    }

    /// If the input would parse without the filters, which of them is to blame.
    fn why_filtered(&self) -> Option<String> {
        /// Without precedence the chart can be far larger, and a remark is not worth a long wait.
        const LEAST_MEMORY: usize = 16 << 20;
        if let Some(filter) = self.emptied_by() {
            return Some(format!("none is left after {filter}"));
        }
        let mut budget = self.budget.renewed();
        let expected =
            self.chart().bytes() * (self.input.len() / (self.chart().furthest() + 1) + 1);
        budget.memory = budget.memory.min(LEAST_MEMORY.max(expected.saturating_mul(4)));
        let grammar = Some(self.grammar()).filter(|it| it.is_filtered())?;
        grammar.relaxations().iter().find_map(|(relaxed, why)| {
            let forest = relaxed.parse_within(&self.input, budget.clone()).ok()?;
            if !forest.has_parse() {
                return None;
            }
            Some(match forest.declaration_against(grammar) {
                Some(declaration) => format!("{why}; {declaration}"),
                None => why.to_string(),
            })
        })
    }
}

/// What a written sentence ends in, and most grammars of words leave out.
const STOPS: [char; 3] = ['.', '?', '!'];

fn knows(grammar: &Grammar, word: &str) -> bool {
    !word.is_empty() && is_spelled(grammar, word, 0..word.len())
}

/// A remark if the grammar has this unknown word in small letters, or with a capital.
fn capital_hint(grammar: &Grammar, word: &str) -> Option<String> {
    let lower = word.trim_end_matches(STOPS).to_lowercase();
    let (first, rest) = lower.split_at(lower.chars().next()?.len_utf8());
    let capitalised = first.to_uppercase() + rest;
    let is_other = |it: &String| !word.starts_with(it) && it.chars().nth(1).is_some();
    let known = [lower, capitalised].into_iter().find(|it| is_other(it) && knows(grammar, it))?;
    Some(format!("it has {}, and capitals matter", quote(&known)))
}

/// The words, from the one at `offset` on, that no sequence of the grammar's terminals spells.
fn unknown_words<'a>(
    grammar: &'a Grammar,
    input: &'a str,
    offset: usize,
) -> impl Iterator<Item = &'a str> {
    let layout = grammar.layout();
    let is_part = move |c: char| {
        if layout == Layout::Words {
            !c.is_whitespace()
        } else {
            layout == Layout::Skip && is_word_char(c)
        }
    };
    let start = input[..offset].trim_end_matches(is_part).len();
    let words = input[start..].split(move |c| !is_part(c)).filter(|word| !word.is_empty());
    let span = move |word: &str| {
        word.as_ptr().addr() - input.as_ptr().addr()
            ..word.as_ptr().addr() - input.as_ptr().addr() + word.len()
    };
    words.filter(move |word| !is_spelled(grammar, input, span(word)))
}

fn is_spelled(grammar: &Grammar, input: &str, word: Range<usize>) -> bool {
    let (text, terminals) = (Text::plain(grammar.layout(), input), &grammar.normal().terminals);
    // A terminal such as `#include` starts before the word does.
    let lead =
        input[..word.start].chars().rev().take_while(char::is_ascii_punctuation).take(3).count();
    let starts = (word.start - lead..=word.start).map(|at| Position::start(text, at));
    let ends = |at: Position| {
        let is_inside = at.offset() < word.end;
        let candidates =
            if is_inside { grammar.tables().terminals_at(byte_at(text, at)) } else { &[] };
        candidates.iter().filter_map(move |it| Some(terminals[it.index()].scan(text, at)?.1))
    };
    closure(starts, ends).iter().any(|at| at.offset() >= word.end)
}
