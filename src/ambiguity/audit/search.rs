//! Chooses the inputs of an audit, and keeps the shortest for each part at fault.
//!
//! | Inputs | Find |
//! |---|---|
//! | all that the parser reads to the end of, shortest first | whatever is short |
//! | every step of the parser's atlas | a fault at any one place, also behind a `bind` |
//! | both sides of each LR conflict of its tokens, with `\|` as `+` | long second readings |
//! | random sentences, of those tokens and of the parser itself | the rest |

use std::ops::ControlFlow::{self, Break, Continue};
use std::panic::Location;

use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use super::blame::{Blame, blame};
use super::closures::Unpassed;
use super::{Audit, Finding, FindingKind, words};
use crate::Error;
use crate::ambiguity::Search;
use crate::ambiguity::parsers::candidates;
use crate::ambiguity::parsers::classes::Classes;
use crate::ambiguity::parsers::tokens::Lexer;
use crate::parser::engine::{Note, Part, Shape};
use crate::parser::probe::{
    Alphabet, Atlas, Need, Reader, all_parts, groups, has_closure, sentences, shrink,
};
use crate::support::Instant;
use crate::support::sort::{sort_by_key, sorted_by_key};
use crate::support::wording::counted;

/// How many complete results the parser has on a text; `None` if there is no end of them.
type Count<'c> = &'c dyn Fn(&str) -> Result<Option<BigUint>, Error>;

/// An input that can't be settled is a doubt, unless it has more bytes than this.
const LONGEST_DOUBTED: usize = 48;

/// What makes two findings the same.
#[derive(Clone, PartialEq)]
struct Fault {
    kind: FindingKind,
    location: &'static Location<'static>,
    rivals: [Option<String>; 2],
}

struct Auditor<'a> {
    root: &'a Part,
    count: Count<'a>,
    search: &'a Search,
    deadline: Option<Instant>,
    alphabet: &'a Alphabet,
    /// Each with its shortest input so far.
    faults: Vec<(Fault, String)>,
    tried: FxHashSet<String>,
    unpassed: Unpassed,
    /// The inputs that could not be settled.
    skipped: Vec<String>,
    has_accepted: bool,
    has_foreign: bool,
    /// What is left of the work of the present stage.
    work: u64,
}

pub(super) fn audit(root: &Part, count: Count<'_>, search: &Search, inputs: &[&str]) -> Audit {
    /// How often the audit goes on from behind closures that it has found a way past.
    const ROUNDS: usize = 3;
    let alphabet = &Alphabet::of::<str>(&[root], &[]);
    let mut auditor = Auditor {
        root,
        count,
        search,
        deadline: search.deadline_for_parsers(),
        alphabet,
        faults: Vec::new(),
        tried: FxHashSet::default(),
        unpassed: Unpassed::new(root),
        skipped: Vec::new(),
        has_accepted: false,
        has_foreign: false,
        work: 0,
    };
    let share = search.work_for_parsers() / 25;
    let length = auditor.try_every_input(share);
    let short = auditor.tried.len();
    let is_whole = auditor.try_atlas("", share);
    auditor.try_sentences(share);
    let mut starts = Vec::from_iter(inputs.iter().map(|input| input.to_string()));
    for _ in 0..ROUNDS {
        starts.append(&mut auditor.unpassed.keys(alphabet, search.seed, share));
        let share = share / 2 / starts.len().max(1) as u64;
        for start in starts.drain(..) {
            auditor.try_atlas(&start, share);
        }
    }
    let (doubts, inputs) =
        (auditor.doubts(is_whole), [short, auditor.tried.len().saturating_sub(short)]);
    Audit { findings: auditor.findings(share, length), doubts, length, inputs }
}

impl Auditor<'_> {
    fn is_cut_short(&self) -> bool {
        self.search.progress.is_cancelled() || self.deadline.is_some_and(|it| Instant::now() >= it)
    }

    /// Compares the results of `input` with its readings. `None` if nothing is wrong, and an error
    /// if that can't be told.
    fn judge(&self, reader: &mut Reader<'_>, input: &str) -> Result<Option<Blame>, ()> {
        let readings = reader.complete(self.root);
        if reader.is_halted() {
            return Err(());
        }
        if readings.is_empty() {
            return if reader.may_have_missed() { Err(()) } else { Ok(None) };
        }
        // The parser's own run costs about as much again.
        reader.work *= 2;
        let results = (self.count)(input).map_err(drop)?;
        let kind = match (results.map_or(2, |count| count.bits()), readings.len()) {
            (0, _) => FindingKind::Lost,
            (1, 1) if !reader.may_have_missed() => return Ok(None),
            (_, 1) => return Err(()),
            (1, _) => FindingKind::Hidden,
            _ => FindingKind::Ambiguous,
        };
        let blame = blame(reader, kind, &readings);
        if reader.is_halted() && kind != FindingKind::Ambiguous { Err(()) } else { Ok(Some(blame)) }
    }

    /// Tries an input, and returns what could follow it.
    fn examine(&mut self, input: &str) -> Vec<Need> {
        let mut needs: Vec<Need> = Vec::new();
        let work = Reader::with(self.alphabet, input, &mut |reader| {
            match self.judge(reader, input) {
                Ok(Some(blame)) => self.keep(fault(reader, &blame), input),
                Ok(None) => {}
                // A long random sentence is too much for many a good parser, and is just not counted.
                Err(()) if input.len() > LONGEST_DOUBTED => _ = self.tried.remove(input),
                Err(()) => self.skipped.push(input.to_string()),
            }
            self.unpassed.note(reader, input);
            self.has_accepted = self.has_accepted || !reader.complete(self.root).is_empty();
            needs = std::mem::take(&mut reader.needs);
        });
        self.has_foreign |= needs.iter().any(|need| matches!(need, Need::Unknown));
        self.work = self.work.saturating_sub(work);
        needs
    }

    fn keep(&mut self, fault: Fault, input: &str) {
        match self.faults.iter_mut().find(|(known, _)| *known == fault) {
            Some((_, known)) if known.chars().count() <= input.chars().count() => {}
            Some((_, known)) => *known = input.to_string(),
            None => self.faults.push((fault, input.to_string())),
        }
    }

    fn attempt(&mut self, input: String) -> ControlFlow<()> {
        if self.is_cut_short() {
            return Break(());
        }
        if self.tried.insert(input.clone()) {
            self.examine(&input);
        }
        if self.work == 0 { Break(()) } else { Continue(()) }
    }

    /// Returns the length up to which every input has been tried.
    fn try_every_input(&mut self, work: u64) -> usize {
        /// A parser of one letter would otherwise get all the work, to no purpose.
        const LONGEST: usize = 16;
        // A part may come to a character only after a look ahead has seen what follows it, and a
        // closure may single one out. Then all the classes and literals tell characters apart.
        let (mut everywhere, mut named): (Vec<Part>, String) = (Vec::new(), String::new());
        let parts = all_parts(&[self.root]);
        let looks_around = parts.iter().any(|part| match part.shape() {
            Shape::Filter(..) => part.note() != Note::Number,
            shape => matches!(shape, Shape::Lookahead { .. } | Shape::Bind(..)),
        });
        for part in parts.iter().filter(|_| looks_around) {
            match part.shape() {
                Shape::Literal(literal) => named.extend(self.alphabet.literal(literal)),
                Shape::Class(_) | Shape::Munch { .. } => everywhere.push(part.clone()),
                _ => {}
            }
        }
        let everywhere = everywhere.into_iter().map(|part| Need::Class { part, is_watched: false });
        let sorts = groups(self.alphabet, &Vec::from_iter(everywhere));
        let sort_of = |c: char| match named.contains(c) {
            true => Err(c),
            false => Ok(sorts.iter().position(|sort| sort.members.contains(c))),
        };
        self.work = work;
        let mut level = vec![String::new()];
        for length in 0..=LONGEST {
            let mut longer: Vec<String> = Vec::new();
            for input in level {
                if length > 0 && (self.work == 0 || self.is_cut_short()) {
                    return length - 1;
                }
                let needs = self.examine(&input);
                self.work = self.work.saturating_sub(20 * needs.len() as u64);
                for group in groups(self.alphabet, &needs) {
                    let mut seen = Vec::new();
                    for c in group.members.chars() {
                        if !seen.contains(&sort_of(c)) {
                            seen.push(sort_of(c));
                            longer.push(format!("{input}{c}"));
                        }
                    }
                }
                self.tried.insert(input);
            }
            if longer.is_empty() {
                return if self.skipped.is_empty() && !self.has_foreign {
                    usize::MAX
                } else {
                    length
                };
            }
            level = longer;
        }
        LONGEST
    }

    /// Says whether every step from every state after `start` has been tried.
    fn try_atlas(&mut self, start: &str, work: u64) -> bool {
        if self.is_cut_short() {
            return false;
        }
        let atlas = Atlas::survey_from(start, self.alphabet, &[self.root], usize::MAX, work);
        self.work = work.saturating_mul(4);
        let is_done = atlas.inputs().into_iter().try_for_each(|it| self.attempt(it)).is_continue();
        if start.is_empty() && has_closure(self.root) {
            self.work = work;
            let _ = atlas.with_numbers().into_iter().try_for_each(|it| self.attempt(it));
        }
        is_done && atlas.is_whole
    }

    fn try_sentences(&mut self, work: u64) {
        self.work = work;
        let random = sentences(self.alphabet, self.root, self.search.seed, work / 1_500);
        let _ = sorted_by_key(random, String::len).into_iter().try_for_each(|it| self.attempt(it));
        // The sentences are only candidates, so it does no harm to guess at a class.
        let classes = Classes::new(self.alphabet, work / 50_000);
        let Some(mut tokens) = Lexer::new(self.root, &classes, work.saturating_mul(5)).model(false)
        else {
            return;
        };
        let (cfg, search) = (tokens.cfg(), self.search);
        self.work = work;
        let _ = candidates::directed(&cfg, work.saturating_mul(5), search.memory, &mut |it| {
            self.attempt(tokens.spell(it))
        });
        self.work = work;
        let _ = candidates::random(&cfg, search.seed, work / 400, &mut |it| {
            self.attempt(tokens.spell(it))
        });
    }

    fn doubts(&self, is_whole: bool) -> Vec<String> {
        let mut doubts = self.unpassed.doubts(self.alphabet, is_whole);
        if let Some(first) = self.skipped.first() {
            let count = counted(self.skipped.len(), "input");
            doubts.push(format!("{count} met a limit, a cycle or a panic, such as {first:?}"));
        }
        if self.has_foreign {
            doubts.push(
                "a part that is not made of combinators shows nothing of what it reads".into(),
            );
        }
        if self.is_cut_short() {
            doubts.push("the search was timed out or cancelled".into());
        }
        if !self.has_accepted {
            doubts.push("no input was accepted: give `audit_with` one that is".into());
        }
        doubts
    }

    /// No input of at most `length` characters can be made shorter.
    fn findings(&self, work: u64, length: usize) -> Vec<Finding> {
        let mut findings: Vec<Finding> = Vec::new();
        for (wanted, input) in &self.faults {
            let mut left = if input.chars().count() <= length { 0 } else { work };
            let input = shrink(input, true, &mut |input| {
                let mut shows = false;
                if left > 0 {
                    left = left.saturating_sub(Reader::with(self.alphabet, input, &mut |reader| {
                        shows = matches!(self.judge(reader, input), Ok(Some(it)) if fault(reader, &it) == *wanted);
                    }));
                }
                shows
            });
            Reader::with(self.alphabet, &input, &mut |reader| {
                if let Ok(Some(blame)) = self.judge(reader, &input) {
                    findings.push(words::finding(reader, &input, blame));
                }
            });
        }
        sort_by_key(&mut findings, |finding| finding.input.chars().count());
        findings
    }
}

fn fault(reader: &Reader<'_>, blame: &Blame) -> Fault {
    let location = reader.reading(blame.site).part.location();
    Fault { kind: blame.kind, location, rivals: words::rivals(reader, blame) }
}
