//! Makes the arguments that answers are tried on, and shrinks those on which one fails.
//!
//! Every argument is a text, even a parser (see `wire::operand`), so one shrinker serves for all.

use std::iter;

use fastrand::Rng;
use itertools::Itertools;

/// The arguments of one call.
pub type Case = Vec<String>;

/// The letters that `wire::operand` knows.
pub const OPERANDS: &str = "abcde";

/// Shrinking stops after this many candidates, and shows the simplest so far.
const MOST_TRIES: usize = 5000;
/// A text of more characters is only cut, and at no more places than this.
const SHORT: usize = 40;

/// Every text of at most `longest` of these characters, shortest first.
pub fn strings(alphabet: &str, longest: usize) -> Vec<String> {
    rows(&alphabet.chars().collect_vec(), "", longest)
}

/// Every row of at most `longest` pieces, shortest first.
pub fn rows(pieces: &[impl ToString], separator: &str, longest: usize) -> Vec<String> {
    let pieces = pieces.iter().map(ToString::to_string).collect_vec();
    let of_length = |length| iter::repeat_n(&pieces, length).multi_cartesian_product();
    (0..=longest).flat_map(of_length).map(|row| row.into_iter().join(separator)).collect()
}

/// At most `longest` of these characters.
pub fn random_string(rng: &mut Rng, alphabet: &str, longest: usize) -> String {
    let alphabet = alphabet.chars().collect_vec();
    (0..rng.usize(..=longest)).map(|_| pick(rng, &alphabet)).collect()
}

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// These texts, and all that are one slip from them: cut short, or with a character left out, put
/// in or changed.
pub fn near(texts: &[&str], alphabet: &str) -> Vec<String> {
    let mut found = texts.iter().map(ToString::to_string).collect_vec();
    for text in texts {
        for at in (0..=text.len()).filter(|&at| text.is_char_boundary(at)) {
            let (before, from) = text.split_at(at);
            let after = &from[from.chars().next().map_or(0, char::len_utf8)..];
            found.extend([before.to_string(), format!("{before}{after}")]);
            for c in alphabet.chars() {
                found.extend([format!("{before}{c}{from}"), format!("{before}{c}{after}")]);
            }
        }
    }
    found
}

/// Cases of so many parsers and then an input: all the smallest, and random larger ones.
pub fn parsers_and_input(rng: &mut Rng, parsers: usize) -> Vec<Case> {
    let small = strings(OPERANDS, if parsers < 3 { 4 - parsers } else { 1 });
    let columns = iter::repeat_n(small, parsers).chain([strings("ab", 1)]);
    let mut cases = columns.multi_cartesian_product().collect_vec();
    cases.extend((0..500).map(|_| {
        let mut case = (0..parsers).map(|_| random_string(rng, OPERANDS, 7)).collect_vec();
        case.push(random_string(rng, "aabbé ", 4));
        case
    }));
    cases
}

/// A case that still `fails`, made simpler for as long as that works.
pub fn shrink(mut case: Case, mut fails: impl FnMut(&Case) -> bool) -> Case {
    let mut tries = 0..MOST_TRIES;
    'smaller: loop {
        for index in 0..case.len() {
            for (argument, _) in simpler(&case[index]).into_iter().zip(&mut tries) {
                let mut candidate = case.clone();
                candidate[index] = argument;
                if fails(&candidate) {
                    case = candidate;
                    continue 'smaller;
                }
            }
        }
        return case;
    }
}

/// The text without a stretch; without two characters, such as a pair of brackets; or with a digit
/// or letter lowered.
fn simpler(text: &str) -> Vec<String> {
    let chars = text.chars().collect_vec();
    let without = |is_out: &dyn Fn(usize) -> bool| -> String {
        (0..chars.len()).filter(|&at| !is_out(at)).map(|at| chars[at]).collect()
    };
    let mut found: Vec<String> = Vec::new();
    let step = chars.len().div_ceil(SHORT).max(1);
    for length in (1..=chars.len()).rev().step_by(step) {
        let starts = (0..=chars.len() - length).step_by(step);
        found.extend(starts.map(|start| without(&|at| (start..start + length).contains(&at))));
    }
    if chars.len() > SHORT {
        return found;
    }
    for second in 0..chars.len() {
        found.extend((0..second).map(|first| without(&|at| at == first || at == second)));
    }
    for (at, &c) in chars.iter().enumerate() {
        let lower = match c {
            '0'..='9' => '0'..c,
            'a'..='z' => 'a'..c.min('e'),
            _ => continue,
        };
        let changed = |c| chars[..at].iter().chain([&c]).chain(&chars[at + 1..]).collect();
        found.extend(lower.map(changed));
    }
    found.into_iter().unique().collect()
}
