//! What parsers read: text, or a slice of tokens.
//!
//! The engine is compiled once for all kinds of input, so it sees only a [`Source`]. A leaf of a
//! parser knows its kind, and gets its items back from the source through [`Items`].

use std::any::Any;
use std::fmt::Debug;
use std::ops::Range;

use crate::support::byte_set::ByteSet;
use crate::support::wording::{line_and_column, quote};

/// What a [`Parser`](crate::Parser) can read: `str`, or `[T]` for a `T: Clone + Debug + 'static`.
#[diagnostic::on_unimplemented(
    message = "a parser can't read `{Self}`",
    note = "the input is `str`, or a slice `[T]` of tokens that are `Clone + Debug`"
)]
pub trait Input: Items {}

impl Input for str {}
impl<T: Clone + Debug + 'static> Input for [T] {}

/// An input whose type has been forgotten.
#[derive(Clone, Copy)]
pub struct Source<'i> {
    length: usize,
    /// Empty unless the input is text.
    text: &'i str,
    /// Empty unless the input is text or `[u8]`.
    bytes: &'i [u8],
    /// `None` for text.
    tokens: Option<&'i dyn Tokens>,
}

impl<'i> From<&'i str> for Source<'i> {
    fn from(text: &'i str) -> Self {
        Source { length: text.len(), text, bytes: text.as_bytes(), tokens: None }
    }
}

impl<'i> From<&'i String> for Source<'i> {
    fn from(text: &'i String) -> Self {
        Source::from(text.as_str())
    }
}

impl<'i> Source<'i> {
    /// In bytes for text, and otherwise in tokens.
    #[inline]
    pub(crate) fn length(&self) -> usize {
        self.length
    }

    #[inline]
    pub(crate) fn is_text(&self) -> bool {
        self.tokens.is_none()
    }

    pub(crate) fn is_bytes(&self) -> bool {
        !self.is_text() && !self.bytes.is_empty()
    }

    /// Empty unless the input [is text](Self::is_text).
    #[inline]
    pub(crate) fn text(&self) -> &'i str {
        self.text
    }

    /// Empty unless the input is text or `[u8]`.
    #[inline]
    pub(crate) fn bytes(&self) -> &'i [u8] {
        self.bytes
    }

    /// The byte that a choice goes by. Tokens other than `u8` all look like 0.
    #[inline]
    pub(crate) fn byte_at(&self, at: usize) -> Option<u8> {
        match self.bytes.get(at) {
            Some(&byte) => Some(byte),
            None => (at < self.length).then_some(0),
        }
    }

    /// How errors show this piece of the input.
    pub(crate) fn show(&self, span: Range<usize>) -> String {
        match self.tokens {
            Some(tokens) => tokens.show(span),
            None => quote(&self.text[span]),
        }
    }

    /// The end of the word, character or token that an error at `at` has found.
    pub(crate) fn end_of_found(&self, at: usize) -> usize {
        /// An error quotes no more of a word than this many characters.
        const LONGEST_FOUND: usize = 24;
        if !self.is_text() {
            return self.length.min(at + 1);
        }
        let rest = self.text[at..].chars();
        let word = rest.clone().take_while(|c| c.is_alphanumeric()).take(LONGEST_FOUND);
        let word: usize = word.map(char::len_utf8).sum();
        at + word.max(rest.take(1).map(char::len_utf8).sum())
    }

    /// The end of the word, the run of signs or the token at `at`.
    pub(crate) fn end_of_sign(&self, at: usize) -> usize {
        let rest = self.text.get(at..).unwrap_or_default();
        let signs = rest.find(|c: char| !c.is_ascii_punctuation()).unwrap_or(rest.len());
        self.end_of_found(at).max(at + signs)
    }

    /// Line and column, for text.
    pub(crate) fn locate(&self, at: usize) -> Option<(usize, usize)> {
        self.is_text().then(|| line_and_column(self.text, at))
    }
}

/// A slice of tokens whose type has been forgotten.
trait Tokens {
    fn token(&self, at: usize) -> Option<&dyn Any>;
    fn show(&self, span: Range<usize>) -> String;
    /// Calls `reader`, which is a [`SliceReader`], with these tokens and the other two arguments.
    /// A borrowed slice can't be downcast, so the caller's function comes here to meet it.
    fn lend(&self, span: Range<usize>, reader: &dyn Any, f: &dyn Any, result: &mut dyn Any);
}

type SliceReader<T> = fn(&[T], &dyn Any, &mut dyn Any);

const OWN_INPUT: &str = "a parser is only run on its own kind of input";

impl<T: Debug + 'static> Tokens for &[T] {
    fn token(&self, at: usize) -> Option<&dyn Any> {
        self.get(at).map(|token| token as &dyn Any)
    }

    fn show(&self, span: Range<usize>) -> String {
        show_tokens(&self[span])
    }

    fn lend(&self, span: Range<usize>, reader: &dyn Any, f: &dyn Any, result: &mut dyn Any) {
        reader.downcast_ref::<SliceReader<T>>().expect(OWN_INPUT)(&self[span], f, result);
    }
}

/// The same slice, if `T` is `u8`. The test is made at compile time.
#[inline]
pub(crate) fn as_bytes<T: 'static>(tokens: &[T]) -> Option<&[u8]> {
    let identity: fn(&[u8]) -> &[u8] = |bytes| bytes;
    (&identity as &dyn Any).downcast_ref::<fn(&[T]) -> &[u8]>().map(|cast| cast(tokens))
}

/// How errors show these tokens.
pub(crate) fn show_tokens<T: Debug + 'static>(tokens: &[T]) -> String {
    if let Some(bytes) = as_bytes(tokens) {
        return format!("`{}`", bytes.escape_ascii());
    }
    let shown: Vec<String> = tokens.iter().map(|token| format!("{token:?}")).collect();
    format!("`{}`", shown.join(" "))
}

/// The operations behind [`Input`]. Those that read find nothing beyond the end.
pub trait Items: 'static {
    /// A `char`, or a token.
    type Item: Clone + 'static;
    const IS_TEXT: bool;

    fn erase<'i>(input: &'i &Self) -> Source<'i>;
    /// Calls `f` with the input that consists of these items.
    fn with_items(items: &[Self::Item], f: &mut dyn FnMut(&Self));
    /// The input from `at` on.
    fn rest(&self, at: usize) -> &Self;
    /// The length of what comes before `rest`, if that is a suffix of this input.
    fn length_before(&self, rest: &Self) -> Option<usize>;
    /// `f` of this piece of the input.
    fn with_slice<R: 'static, F: Fn(&Self) -> R + 'static>(
        input: &Source<'_>,
        span: Range<usize>,
        f: &F,
    ) -> R;
    /// `read` of the item at `at` and of where that item ends.
    fn with_item<R>(
        input: &Source<'_>,
        at: usize,
        read: impl FnOnce(&Self::Item, usize) -> Option<R>,
    ) -> Option<R>;
    /// The item that this byte is on its own, if there is one.
    fn item_of_byte(byte: u8) -> Option<Self::Item>;
    /// Contains the first byte of every item that passes `test`.
    fn first_bytes(test: &dyn Fn(&Self::Item) -> bool) -> ByteSet;
}

impl Items for str {
    type Item = char;
    const IS_TEXT: bool = true;

    fn erase<'i>(input: &'i &str) -> Source<'i> {
        Source::from(*input)
    }

    fn with_items(items: &[char], f: &mut dyn FnMut(&str)) {
        f(&String::from_iter(items));
    }

    #[inline]
    fn rest(&self, at: usize) -> &str {
        &self[at..]
    }

    fn length_before(&self, rest: &str) -> Option<usize> {
        let length = self.len().checked_sub(rest.len())?;
        let own = self.get(length..)?;
        (std::ptr::eq(own, rest) || own == rest).then_some(length)
    }

    #[inline]
    fn with_slice<R, F: Fn(&str) -> R>(input: &Source<'_>, span: Range<usize>, f: &F) -> R {
        f(&input.text[span])
    }

    #[inline]
    fn with_item<R>(
        input: &Source<'_>,
        at: usize,
        read: impl FnOnce(&char, usize) -> Option<R>,
    ) -> Option<R> {
        let byte = *input.text.as_bytes().get(at)?;
        let c = if byte.is_ascii() { char::from(byte) } else { input.text[at..].chars().next()? };
        read(&c, at + c.len_utf8())
    }

    #[inline]
    fn item_of_byte(byte: u8) -> Option<char> {
        byte.is_ascii().then_some(char::from(byte))
    }

    fn first_bytes(test: &dyn Fn(&char) -> bool) -> ByteSet {
        (0..=u8::MAX).filter(|&byte| !byte.is_ascii() || test(&char::from(byte))).collect()
    }
}

impl<T: Clone + Debug + 'static> Items for [T] {
    type Item = T;
    const IS_TEXT: bool = false;

    fn erase<'i>(input: &'i &[T]) -> Source<'i> {
        let bytes = as_bytes(input).unwrap_or_default();
        Source { length: input.len(), text: "", bytes, tokens: Some(input) }
    }

    fn with_items(items: &[T], f: &mut dyn FnMut(&[T])) {
        f(items);
    }

    #[inline]
    fn rest(&self, at: usize) -> &[T] {
        &self[at..]
    }

    fn length_before(&self, rest: &[T]) -> Option<usize> {
        let length = self.len().checked_sub(rest.len())?;
        (rest.is_empty() || std::ptr::eq(&self[length..], rest)).then_some(length)
    }

    fn with_slice<R: 'static, F: Fn(&[T]) -> R + 'static>(
        input: &Source<'_>,
        span: Range<usize>,
        f: &F,
    ) -> R {
        let reader: SliceReader<T> = |tokens, f, result| {
            if let (Some(f), Some(result)) = (f.downcast_ref::<F>(), result.downcast_mut()) {
                *result = Some::<R>(f(tokens));
            }
        };
        let mut result: Option<R> = None;
        input.tokens.expect(OWN_INPUT).lend(span, &reader, f, &mut result);
        result.expect("the reader has been called")
    }

    #[inline]
    fn with_item<R>(
        input: &Source<'_>,
        at: usize,
        read: impl FnOnce(&T, usize) -> Option<R>,
    ) -> Option<R> {
        let token: &dyn Any = match input.bytes.get(at) {
            Some(byte) => byte,
            None => input.tokens?.token(at)?,
        };
        read(token.downcast_ref().expect(OWN_INPUT), at + 1)
    }

    #[inline]
    fn item_of_byte(byte: u8) -> Option<T> {
        (&byte as &dyn Any).downcast_ref::<T>().cloned()
    }

    fn first_bytes(test: &dyn Fn(&T) -> bool) -> ByteSet {
        (0..=u8::MAX)
            .filter(|&byte| Self::item_of_byte(byte).map_or(byte == 0, |token| test(&token)))
            .collect()
    }
}

impl Debug for Source<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Source").field("length", &self.length).finish_non_exhaustive()
    }
}
