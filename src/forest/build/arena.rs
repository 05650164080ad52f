//! The nodes of one tree in one array, parents first, at twelve bytes each.
//!
//! ```text
//! (e (e "1") "-" (e "2"))      0: e, up to entry 6     3: leaf 1..2
//!                              1: e, up to entry 3     4: e, up to entry 6
//!                              2: leaf 0..1            5: leaf 2..3
//! ```
//!
//! A leaf's text is that of the input. What many rules have in common is kept once, as a [`Kind`].

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

/// The stretch of an input that trees may cover.
#[derive(Clone)]
pub(crate) struct Source {
    pub(crate) text: Arc<str>,
    /// Where in the input it starts.
    pub(crate) start: usize,
}

/// All that a tree says of one use of a rule, but for its place and its children.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Kind {
    pub(super) name: Arc<str>,
    pub(super) alternative: usize,
    pub(super) is_token: bool,
    pub(super) choices: Box<[usize]>,
}

#[derive(Clone, Copy)]
struct Entry {
    /// [`LEAF`], [`HOLE`], or the index of a kind above the two flags.
    tag: u32,
    /// Offsets count from the start of the source.
    start: u32,
    /// With children, the index after its last descendant. Without, where the last leaf ended.
    extent: u32,
}

const HAS_CHILDREN: u32 = 1;
const IS_EMPTY: u32 = 2;
const FLAG_BITS: u32 = 2;
const LEAF: u32 = u32::MAX << FLAG_BITS;
/// Holds the place of a subtree that was built elsewhere.
const HOLE: u32 = LEAF - (1 << FLAG_BITS);

/// Past this a tree's offsets and indices would not fit.
pub(super) const LARGEST: usize = u32::MAX as usize;

pub(crate) struct Arena {
    source: Source,
    entries: Vec<Entry>,
    kinds: Vec<Kind>,
}

impl Arena {
    /// `None` for a leaf.
    #[inline]
    pub(super) fn kind(&self, index: u32) -> Option<&Kind> {
        self.kinds.get((self.entries[index as usize].tag >> FLAG_BITS) as usize)
    }

    pub(crate) fn is_one_tree(&self) -> bool {
        !self.entries.is_empty() && self.after(0) as usize == self.entries.len()
    }

    pub(super) fn is_hole(&self, index: u32) -> bool {
        self.entries[index as usize].tag == HOLE
    }

    /// The index after an entry and its descendants.
    #[inline]
    pub(super) fn after(&self, index: u32) -> u32 {
        let Entry { tag, extent, .. } = self.entries[index as usize];
        if tag & HAS_CHILDREN == 0 { index + 1 } else { extent }
    }

    #[inline]
    pub(super) fn children(&self, index: u32) -> impl Iterator<Item = u32> {
        let (mut next, end) = (index + 1, self.after(index));
        std::iter::from_fn(move || {
            (next < end).then(|| {
                let after = self.after(next);
                std::mem::replace(&mut next, after)
            })
        })
    }

    #[inline]
    pub(super) fn span(&self, index: u32) -> Range<usize> {
        let Entry { tag, start, .. } = self.entries[index as usize];
        let last = self.entries[self.after(index) as usize - 1];
        let end = if tag & IS_EMPTY == 0 { last.extent } else { start };
        self.source.start + start as usize..self.source.start + end as usize
    }

    /// The text of a leaf.
    #[inline]
    pub(super) fn text(&self, index: u32) -> &str {
        let Entry { start, extent, .. } = self.entries[index as usize];
        &self.source.text[start as usize..extent as usize]
    }
}

/// One alternative of a rule.
#[derive(Clone, Copy)]
pub(crate) struct Alternative<'n> {
    pub(crate) name: &'n Arc<str>,
    pub(crate) number: usize,
    pub(crate) is_token: bool,
}

/// A rule whose children are being written.
struct Open {
    entry: u32,
    first_choice: u32,
}

/// Fills an arena from the top down and from left to right. Offsets are those of the input.
pub(crate) struct Writer {
    arena: Arena,
    /// The kinds with no choices, by the address of their name, and their alternative with `is_token`.
    plain: FxHashMap<(usize, usize), u32>,
    /// The others, by the kind that has no choices, and their choices as bytes.
    chosen: FxHashMap<(u32, u64), u32>,
    open: Vec<Open>,
    /// Those of the open rules, outermost first.
    choices: Vec<usize>,
    /// Where the last leaf ended.
    end: u32,
}

impl Writer {
    /// The first leaf will be at `offset` or later. The source must be at most [`LARGEST`].
    pub(crate) fn new(source: &Source, offset: usize) -> Writer {
        Writer {
            arena: Arena { source: source.clone(), entries: Vec::new(), kinds: Vec::new() },
            plain: FxHashMap::default(),
            chosen: FxHashMap::default(),
            open: Vec::new(),
            choices: Vec::new(),
            end: (offset - source.start) as u32,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.arena.entries.len()
    }

    pub(super) fn is_in_rule(&self) -> bool {
        !self.open.is_empty()
    }

    #[inline]
    fn relative(&self, offset: usize) -> u32 {
        (offset - self.arena.source.start) as u32
    }

    /// Opens a rule where the input stands at `offset`.
    #[inline(always)]
    pub(crate) fn enter(&mut self, rule: Alternative<'_>, is_empty: bool, offset: usize) {
        let parent = || self.open.last().map(|it| self.arena.entries[it.entry as usize]);
        // An empty rule is put right after the last leaf, not after the white space that follows
        // it. There it could lie outside its parent's span.
        let start = match is_empty.then(parent).flatten() {
            Some(parent) if parent.tag & IS_EMPTY != 0 => parent.start,
            Some(parent) if self.end > parent.start => self.end,
            _ => self.relative(offset),
        };
        let (entry, first_choice) = (self.len() as u32, self.choices.len() as u32);
        self.open.push(Open { entry, first_choice });
        let tag = self.plain_kind(rule) << FLAG_BITS | if is_empty { IS_EMPTY } else { 0 };
        self.arena.entries.push(Entry { tag, start, extent: 0 });
    }

    /// A decision inside the innermost open rule.
    #[inline]
    pub(crate) fn choice(&mut self, choice: usize) {
        self.choices.push(choice);
    }

    #[inline]
    fn childless(&mut self, tag: u32, span: Range<usize>) {
        self.end = self.relative(span.end);
        self.arena.entries.push(Entry { tag, start: self.relative(span.start), extent: self.end });
    }

    #[inline]
    pub(crate) fn leaf(&mut self, span: Range<usize>) {
        self.childless(LEAF, span);
    }

    /// The place of a subtree that covers `span`. It must be a child of the outermost rule.
    pub(super) fn hole(&mut self, span: Range<usize>) {
        self.childless(HOLE, span);
    }

    /// Makes one leaf of the entries from `first` on, if they are all leaves.
    pub(super) fn join_leaves(&mut self, first: usize) {
        if self.arena.entries[first..].iter().all(|it| it.tag == LEAF) {
            self.arena.entries.truncate(first + 1);
            self.arena.entries[first].extent = self.end;
        }
    }

    #[inline]
    pub(crate) fn close(&mut self) {
        let Open { entry, first_choice } = self.open.pop().expect("a rule is open");
        let mut tag = self.arena.entries[entry as usize].tag;
        if self.choices.len() > first_choice as usize {
            let kind = self.with_choices(tag >> FLAG_BITS, first_choice as usize);
            tag = kind << FLAG_BITS | tag & IS_EMPTY;
            self.choices.truncate(first_choice as usize);
        }
        let after = self.len() as u32;
        let has_children = after > entry + 1;
        let entry = &mut self.arena.entries[entry as usize];
        entry.tag = tag | u32::from(has_children);
        entry.extent = if has_children { after } else { self.end };
    }

    /// The kind keeps the name alive, so no other name can come to have its address.
    #[inline]
    fn plain_kind(&mut self, Alternative { name, number, is_token }: Alternative<'_>) -> u32 {
        let key = (name.as_ptr().addr(), 2 * number + usize::from(is_token));
        if let Some(&known) = self.plain.get(&key) {
            return known;
        }
        let name = Arc::clone(name);
        let kind = self.add(Kind { name, alternative: number, is_token, choices: Box::default() });
        self.plain.insert(key, kind);
        kind
    }

    /// A kind with many choices is rarely met twice, and is not looked up.
    fn with_choices(&mut self, plain: u32, first_choice: usize) -> u32 {
        let choices = &self.choices[first_choice..];
        let packed = choices.iter().try_fold(1_u64, |packed, &choice| {
            Some(packed.checked_mul(256)? | u64::from(u8::try_from(choice).ok()?))
        });
        let key = packed.map(|packed| (plain, packed));
        if let Some(&known) = key.and_then(|key| self.chosen.get(&key)) {
            return known;
        }
        let Kind { ref name, alternative, is_token, .. } = self.arena.kinds[plain as usize];
        let kind = self.add(Kind {
            name: Arc::clone(name),
            alternative,
            is_token,
            choices: choices.into(),
        });
        self.chosen.extend(key.map(|key| (key, kind)));
        kind
    }

    #[cold]
    fn add(&mut self, kind: Kind) -> u32 {
        self.arena.kinds.push(kind);
        self.arena.kinds.len() as u32 - 1
    }

    /// The outermost rule is entry 0.
    pub(crate) fn finish(mut self) -> Arc<Arena> {
        self.arena.entries.shrink_to_fit();
        Arc::new(self.arena)
    }
}
