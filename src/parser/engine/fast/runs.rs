//! Reads the longest run of a class of characters, with a table in place of the class's test.

use std::cell::Cell;

use super::Membership;

/// What a class says of the characters that start with one byte.
#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    All,
    None,
    Some,
    /// They are outside ASCII, and none of them has been met yet.
    Untried,
}

pub(crate) struct RunTable([Cell<Verdict>; 256]);

impl RunTable {
    pub(crate) fn new(bytes: &[Membership; 256]) -> Box<RunTable> {
        Box::new(RunTable(std::array::from_fn(|byte| {
            Cell::new(match (byte, bytes[byte]) {
                // A run only gets to such a byte if it has taken the start of its character.
                (0x80..0xC0, _) | (_, Membership::In) => Verdict::All,
                (_, Membership::Out) => Verdict::None,
                (_, Membership::Unknown) => Verdict::Untried,
            })
        })))
    }

    #[inline]
    fn verdict(&self, byte: u8) -> Verdict {
        self.0[usize::from(byte)].get()
    }

    #[inline(always)]
    pub(crate) fn end_of_run(&self, text: &str, at: usize, test: &dyn Fn(char) -> bool) -> usize {
        let end = end_of_run(text.as_bytes(), at, |byte| self.verdict(byte) == Verdict::All);
        match text.as_bytes().get(end) {
            Some(byte) if !byte.is_ascii() => self.beyond_ascii(text, end, test),
            _ => end,
        }
    }

    #[inline(never)]
    fn beyond_ascii(&self, text: &str, mut at: usize, test: &dyn Fn(char) -> bool) -> usize {
        while let Some(c) = text[at..].chars().next() {
            let byte = text.as_bytes()[at];
            match self.verdict(byte) {
                Verdict::All => {
                    at = end_of_run(text.as_bytes(), at, |byte| self.verdict(byte) == Verdict::All)
                }
                Verdict::Some if test(c) => at += c.len_utf8(),
                Verdict::Some | Verdict::None => break,
                Verdict::Untried => self.0[usize::from(byte)].set(try_block(c, test)),
            }
        }
        at
    }
}

/// Tries `test` on the characters that start with the same byte as `c`.
#[cold]
fn try_block(c: char, test: &dyn Fn(char) -> bool) -> Verdict {
    let size: u32 = match c.len_utf8() {
        2 => 1 << 6,
        3 => 1 << 12,
        // There are too many to try.
        _ => return Verdict::Some,
    };
    let first = u32::from(c) / size * size;
    let mut block = (first..first + size).filter_map(char::from_u32);
    let passes = |other: char| other.len_utf8() != c.len_utf8() || test(other);
    if block.all(passes) { Verdict::All } else { Verdict::Some }
}

/// Where the bytes that pass `test` end. Taking them eight at a time saves checks of the bounds.
#[inline(always)]
pub(super) fn end_of_run(input: &[u8], mut at: usize, test: impl Fn(u8) -> bool) -> usize {
    while let Some(chunk) = input.get(at..).and_then(<[u8]>::first_chunk::<8>) {
        for &byte in chunk {
            if !test(byte) {
                return at;
            }
            at += 1;
        }
    }
    while input.get(at).is_some_and(|&byte| test(byte)) {
        at += 1;
    }
    at
}
