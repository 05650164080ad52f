//! Reads an input as if no part of the parser dropped anything.
//!
//! Every `|` is taken as `+`, and every repetition gives back, but for a number and a run of a
//! class. So `(string("a") | string("ab")) << char('c')` has a *reading* of `abc`, though it has no
//! result. Each real result is one of the readings. Closures are run, on values that are built only
//! for them. Lists are remembered by part and position, and left recursion is iterated to a fixed
//! point.
//!
//! The reader also notes each terminal that met the end of the input, and sums up the calls that
//! were open there in a [`Pending`]. Two inputs with equal sums go on in the same ways.

mod shapes;

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Alphabet;
use crate::Limits;
use crate::parser::engine::search::each;
use crate::parser::engine::{
    Boxed, Failures, Join, Mode, Part, Refusal, Run, Shape, Want, Wrapper,
};
use crate::support::stack::with_room;

/// At most this many readings of one stretch are kept for one part.
const MOST_PER_END: usize = 4;
/// An input that takes more calls than this, or nests them deeper, is given up.
const MOST_WORK: u64 = 100_000;
const DEEPEST: usize = 4_000;
/// The work of a panic. Each prints a message, so there must not be many.
const PANIC: u64 = 10_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct ReadingId(usize);

type Readings = SmallVec<[ReadingId; 2]>;

/// One way in which a part reads a stretch of the input.
pub(crate) struct Reading {
    pub(crate) part: Part,
    pub(crate) span: Range<usize>,
    /// Those of the parts inside. A repetition has its own shorter reading, and then the last item.
    pub(crate) children: Readings,
    /// Which alternative of a choice it is, or which result of a part that the engine has run.
    pub(crate) place: usize,
    /// It was made while a left-recursive rule grew, and is no result of its part standing alone.
    pub(crate) is_growing: bool,
    /// The value, where it does not follow from the children.
    value: Option<Boxed>,
}

/// What a part would read if the input went on.
pub(crate) enum Need {
    /// The rest of a literal.
    Text {
        #[cfg_attr(not(feature = "audit"), expect(dead_code))]
        part: Part,
        rest: String,
    },
    /// A member of a class or munch. It is *watched* if a closure will see it.
    Class { part: Part, is_watched: bool },
    /// A `filter` or `bind` on one item, which is a class in disguise.
    Gate(Part),
    /// A part that is not made of combinators may read anything.
    Unknown,
}

/// A sum of hashes, one for each chain of calls that is open at the end of the input.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Pending {
    pub(super) hash: u64,
    /// How many calls of the longest chain have consumed something.
    pub(super) depth: usize,
}

impl Pending {
    fn leaf(tag: usize) -> Pending {
        Pending { hash: 2 * tag as u64 + 1, depth: 0 }
    }

    /// Adds what is open in the part that is at `place` in this one.
    pub(super) fn add(&mut self, place: usize, inner: Pending) {
        if inner.hash != 0 {
            let mixed = (inner.hash ^ (place as u64 + 1) << 40).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            self.hash = self.hash.wrapping_add(mixed ^ mixed >> 29);
            self.depth = self.depth.max(inner.depth);
        }
    }
}

#[derive(Clone, Default)]
struct List {
    readings: Readings,
    pending: Pending,
}

struct Entry {
    list: List,
    /// The depth of the call that is still making the list, and whether it has called itself.
    open: Option<(usize, bool)>,
    /// Held so that no part that a `bind` makes can take over its id.
    _part: Part,
}

pub(crate) struct Reader<'r> {
    alphabet: &'r Alphabet,
    text: &'r str,
    run: Run<'r>,
    readings: Vec<Reading>,
    lists: FxHashMap<(usize, usize), Entry>,
    depth: usize,
    /// The depth of the outermost open call whose unfinished list has been used.
    recursed_at: usize,
    /// How many closures will see what is being read.
    watchers: usize,
    pub(crate) needs: Vec<Need>,
    pub(super) pending: Pending,
    pub(crate) work: u64,
    has_capped: bool,
    has_refused: bool,
    has_panicked: bool,
}

impl Reader<'_> {
    /// Calls `f` with a reader of `text`, and returns the work that it did.
    pub(crate) fn with(alphabet: &Alphabet, text: &str, f: &mut dyn FnMut(&mut Reader<'_>)) -> u64 {
        let mut work = 0;
        alphabet.with_source(text, &mut |source| {
            let limits = Limits::default().steps(MOST_WORK);
            let mut reader = Reader {
                alphabet,
                text,
                run: Run::new(source, limits, Failures::default()),
                readings: Vec::new(),
                lists: FxHashMap::default(),
                depth: 0,
                recursed_at: usize::MAX,
                watchers: 0,
                needs: Vec::new(),
                pending: Pending::default(),
                work: 0,
                has_capped: false,
                has_refused: false,
                has_panicked: false,
            };
            with_room(|| f(&mut reader));
            work = reader.work + 10;
        });
        work
    }

    /// The readings of the whole input.
    pub(crate) fn complete(&mut self, part: &Part) -> Vec<ReadingId> {
        let List { readings, pending } = self.guarded(|it| it.call(part, 0)).unwrap_or_default();
        let earlier = std::mem::take(&mut self.pending);
        self.pending.add(0, earlier);
        self.pending.add(1, pending);
        let length = self.run.input.length();
        readings.into_iter().filter(|&id| self.end(id) == length).collect()
    }

    /// Does `work`, and gives the input up if a closure panics. One may be given `0/0`, or a value
    /// that it never gets from the parser.
    pub(crate) fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let result = catch_unwind(AssertUnwindSafe(|| work(self))).ok();
        if result.is_none() {
            (self.has_panicked, self.work) = (true, self.work + PANIC);
        }
        result
    }

    /// Whether the input was given up, for a limit, a cycle or a panic.
    pub(crate) fn is_halted(&self) -> bool {
        self.work > MOST_WORK || self.has_panicked || self.run.is_halted()
    }

    /// Whether some readings were not kept.
    pub(crate) fn has_left_out(&self) -> bool {
        self.is_halted() || self.has_capped
    }

    /// Whether a closure may have wanted one of the readings that were not kept.
    #[cfg(feature = "audit")]
    pub(crate) fn may_have_missed(&self) -> bool {
        self.is_halted() || (self.has_capped && self.has_refused)
    }

    pub(crate) fn reading(&self, id: ReadingId) -> &Reading {
        &self.readings[id.0]
    }

    /// Every reading that any part has had.
    #[cfg(feature = "audit")]
    pub(crate) fn all(&self) -> &[Reading] {
        &self.readings
    }

    /// The readings that `part` has at `at`.
    #[cfg(feature = "audit")]
    pub(crate) fn readings_at(&mut self, part: &Part, at: usize) -> Vec<ReadingId> {
        self.call(part, at).readings.into_vec()
    }

    /// Where the real results of `part` at `at` end, in order.
    pub(crate) fn real_ends(&mut self, part: &Part, at: usize) -> Vec<usize> {
        let mut ends: Vec<usize> = Vec::new();
        let _ = each(part, &mut self.run, at, &Want::all(Mode::Skip), &mut |run, _, end| {
            ends.push(end);
            run.flow()
        });
        self.work += 4 + ends.len() as u64;
        ends
    }

    /// What the check of `filter` says to the value of a reading, once `maps` have been applied
    /// to it, last first.
    pub(crate) fn passes(&mut self, id: ReadingId, maps: &[&Part], filter: &Part) -> bool {
        let (mut value, span) = (self.value(id), self.reading(id).span.clone());
        for map in maps.iter().rev() {
            value = self.combine(map, Some(value), None, span.clone());
        }
        let Shape::Filter(_, check) = filter.shape() else { return true };
        match check.check(value, span, &self.run) {
            Err(Refusal::Unwanted | Refusal::Invalid(_)) => false,
            // Any other refusal may depend on the text around.
            _ => true,
        }
    }

    pub(crate) fn value(&mut self, id: ReadingId) -> Boxed {
        let Reading { part, span, children, value, .. } = self.reading(id);
        if let Some(value) = value {
            return value.clone();
        }
        let (part, span, children) = (part.clone(), span.clone(), children.clone());
        self.work += 1;
        with_room(|| match (part.shape(), &children[..]) {
            (Shape::Same(_, Wrapper::Replace), _) | (Shape::Repetition { .. }, []) => {
                self.combine(&part, None, None, span)
            }
            (Shape::Same(_, Wrapper::Map) | Shape::Chain { .. }, &[only]) => {
                let left = self.value(only);
                self.combine(&part, Some(left), None, span)
            }
            (Shape::Sequence(.., Join::Left), &[kept, _])
            | (Shape::Sequence(.., Join::Right) | Shape::Bind(..), &[_, kept])
            | (_, &[kept]) => self.value(kept),
            (_, &[left, right]) => {
                let (left, right) = (self.value(left), self.value(right));
                self.combine(&part, Some(left), Some(right), span)
            }
            (Shape::End(_) | Shape::Lookahead { .. }, _) => Boxed::new(()),
            _ => {
                // A run of its own, since the reader's may have been given up since.
                let mut run = Run::new(self.run.input, Limits::default(), Failures::default());
                part.first_boxed(&mut run, span.start).expect("the leaf has matched here").0
            }
        })
    }

    fn combine(
        &self,
        part: &Part,
        left: Option<Boxed>,
        right: Option<Boxed>,
        span: Range<usize>,
    ) -> Boxed {
        part.combine(left, right, span, &self.run.input)
    }

    fn end(&self, id: ReadingId) -> usize {
        self.readings[id.0].span.end
    }

    /// Adds a reading to `readings`, unless enough of them end there.
    fn add(
        &mut self,
        readings: &mut Readings,
        part: &Part,
        span: Range<usize>,
        children: &[ReadingId],
        value: Option<Boxed>,
    ) {
        self.work += 1 + readings.len() as u64 / 16;
        if readings.len() >= MOST_PER_END
            && readings.iter().filter(|&&id| self.end(id) == span.end).count() >= MOST_PER_END
        {
            self.has_capped = true;
            return;
        }
        readings.push(ReadingId(self.readings.len()));
        let children = Readings::from_slice(children);
        let part = part.clone();
        self.readings.push(Reading { part, span, children, place: 0, is_growing: false, value });
    }

    fn call(&mut self, part: &Part, at: usize) -> List {
        self.work += if self.depth > DEEPEST { MOST_WORK } else { 1 };
        if self.is_halted() {
            return List::default();
        }
        let shape = part.shape();
        if let Shape::Empty | Shape::Literal(_) | Shape::Class(_) | Shape::Munch { .. } = shape {
            return self.list(part, shape, at);
        }
        let key = (part.id(), at);
        if let Some(entry) = self.lists.get_mut(&key) {
            if let Some((depth, has_recursed)) = &mut entry.open {
                *has_recursed = true;
                self.recursed_at = self.recursed_at.min(*depth);
            }
            return entry.list.clone();
        }
        self.depth += 1;
        let outer = std::mem::replace(&mut self.recursed_at, usize::MAX);
        let mut list = with_room(|| match shape {
            Shape::Rule(_) => self.grow(part, at),
            _ => self.list(part, shape, at),
        });
        list.pending.depth += usize::from(list.pending.hash != 0 && at < self.run.input.length());
        if self.recursed_at >= self.depth {
            self.lists.insert(key, Entry { list: list.clone(), open: None, _part: part.clone() });
            self.recursed_at = outer;
        } else {
            // It was made from the unfinished list of a rule further out.
            self.lists.remove(&key);
            list.readings.iter().for_each(|id| self.readings[id.0].is_growing = true);
            self.recursed_at = self.recursed_at.min(outer);
        }
        self.depth -= 1;
        list
    }

    /// Reads a rule again and again, with its last list for its calls of itself.
    fn grow(&mut self, rule: &Part, at: usize) -> List {
        let mut known = Readings::new();
        loop {
            let (count, open) = (known.len(), Some((self.depth, false)));
            let list = List { readings: known, pending: Pending::default() };
            self.lists.insert((rule.id(), at), Entry { list, open, _part: rule.clone() });
            let list = self.list(rule, rule.shape(), at);
            let has_recursed = self.lists[&(rule.id(), at)].open.is_some_and(|open| open.1);
            if !has_recursed || list.readings.len() <= count {
                return list;
            }
            known = list.readings;
        }
    }
}
