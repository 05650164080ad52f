//! Lists the trees of a node, one at a time.
//!
//! A tree is determined by its *digits*: the edge taken at each node that has several, from the top
//! down and from left to right. The next tree comes by counting up like an odometer. After
//! `0 of 2, 1 of 3, 1 of 2`, the last digit is used up, so next is `0 of 2, 2 of 3`, with the first
//! edge at whatever nodes then follow.
//!
//! That is the definition, and it builds each tree whole. To share subtrees, each ambiguous rule gets
//! an odometer of its own, a *cursor*, which its parent takes as one digit. Most steps then make one
//! node, with one child replaced. A node is in a tree only once, so one cursor for it is enough.

use rustc_hash::FxHashMap;

use super::builder::{Chooser, Extent, Site, build};
use super::tree::{List, Tree};
use crate::Error;
use crate::forest::graph::nodes::{Edge, NodeId, SetId};
use crate::forest::graph::sppf::{Edges, Sppf};
use crate::grammar::compile::normal::Mark;
use crate::grammar::tokens::terminal::Position;
use crate::support::stack::with_room;

/// The index of a cursor.
#[derive(Clone, Copy, PartialEq)]
struct CursorId(usize);

const ROOT: CursorId = CursorId(0);

#[derive(Clone, Copy)]
enum Digit {
    Edge {
        taken: u32,
        count: u32,
    },
    /// The child at `place` is the present tree of a cursor.
    Child {
        cursor: CursorId,
        place: usize,
    },
}

/// A parent goes through a child's trees again and again, so a short list is kept.
enum Memo {
    Off,
    Recording(Vec<Tree>),
    Complete { trees: Vec<Tree>, present: usize },
}

struct Cursor {
    node: NodeId,
    start: Position,
    end: Position,
    digits: Vec<Digit>,
    /// The tree that the digits stand for.
    built: Option<Tree>,
    /// Its trees differ in where their last leaf ends, which a parent's span depends on.
    has_varied: bool,
    memo: Memo,
}

impl Cursor {
    fn new(node: NodeId, start: Position) -> Cursor {
        let (digits, memo) = (Vec::new(), Memo::Off);
        Cursor { node, start, end: start, digits, built: None, has_varied: false, memo }
    }

    #[inline]
    fn tree(&self) -> &Tree {
        match &self.memo {
            Memo::Complete { trees, present } => &trees[*present],
            _ => self.built.as_ref().expect("a cursor is started before it is read"),
        }
    }
}

/// How a symbol below a rule gets into that rule's trees.
enum Part {
    /// It is built with the rule, as it is empty or no rule itself.
    Inline,
    Only(Tree, Position),
    Several(CursorId),
}

/// These keep the memos to some tens of megabytes, however many trees are listed.
const LONGEST_MEMO: usize = 1 << 13;
const MOST_MEMO_BYTES: usize = 32 << 20;
/// Cursors take at most about this much for each node of the forest.
const BYTES_PER_NODE: usize = 256;

#[derive(Default, PartialEq)]
enum Stage {
    #[default]
    Fresh,
    /// Most callers want one tree, so the first was built by the definition.
    AfterFirst,
    Running,
    Done,
}

#[derive(Default)]
pub(crate) struct Listing {
    stage: Stage,
    is_sharing: bool,
    cursors: Vec<Cursor>,
    parts: FxHashMap<NodeId, Part>,
    edges: FxHashMap<NodeId, Edges>,
    /// For each node, once it is known, whether it has just one tree.
    is_single: Vec<Option<bool>>,
    /// The bytes that memos may still take.
    room: usize,
    /// How many cursors are being moved, each for the one before it.
    depth: usize,
}

fn memo_bytes(tree: &Tree) -> usize {
    Tree::NODE_BYTES + size_of_val(tree.children())
}

impl Listing {
    pub(crate) fn is_done(&self) -> bool {
        self.stage == Stage::Done
    }

    /// The next tree of `root`. After an error there is none.
    pub(crate) fn next(&mut self, site: Site<'_>, root: NodeId) -> Result<Option<Tree>, Error> {
        let stage = std::mem::replace(&mut self.stage, Stage::Done);
        match stage {
            Stage::Done => return Ok(None),
            Stage::Fresh => {
                self.cursors.push(Cursor::new(root, site.sppf.position(SetId(0))));
                self.rebuild(site, ROOT)?;
                if !self.cursors[0].digits.is_empty() {
                    self.stage = Stage::AfterFirst;
                }
                return Ok(self.cursors[0].built.take());
            }
            Stage::AfterFirst => self.begin_sharing(site)?,
            Stage::Running => {}
        }
        if !self.advance(site, ROOT)? {
            *self = Listing { stage: Stage::Done, ..Listing::default() };
            return Ok(None);
        }
        self.stage = Stage::Running;
        Ok(Some(self.cursors[0].tree().clone()))
    }

    /// Round a cycle a node is in a tree several times, so there the definition goes on.
    fn begin_sharing(&mut self, site: Site<'_>) -> Result<(), Error> {
        let nodes = site.sppf.graph().len();
        if site.sppf.grammar().tables().has_cycle || nodes > site.budget.memory / BYTES_PER_NODE {
            return Ok(());
        }
        (self.is_sharing, self.is_single) = (true, vec![None; nodes]);
        self.room = MOST_MEMO_BYTES.min(site.budget.memory / 4);
        self.cursors[0].digits.clear();
        self.rebuild(site, ROOT)
    }

    /// Goes to a cursor's first tree.
    #[inline]
    fn restart(&mut self, site: Site<'_>, id: CursorId) -> Result<(), Error> {
        let cursor = &mut self.cursors[id.0];
        if let Memo::Complete { present, .. } = &mut cursor.memo {
            *present = 0;
            return Ok(());
        }
        cursor.digits.clear();
        cursor.memo = Memo::Recording(Vec::new());
        self.deeper(|listing| listing.rebuild(site, id))
    }

    /// Goes to a cursor's next tree. False if it has no more.
    #[inline]
    fn advance(&mut self, site: Site<'_>, id: CursorId) -> Result<bool, Error> {
        if let Memo::Complete { trees, present } = &mut self.cursors[id.0].memo {
            let has_next = *present + 1 < trees.len();
            *present += usize::from(has_next);
            return Ok(has_next);
        }
        self.deeper(|listing| listing.count_up(site, id))
    }

    /// To measure the stack takes longer than most steps, so the first few levels don't.
    #[inline]
    fn deeper<R>(&mut self, step: impl FnOnce(&mut Listing) -> R) -> R {
        const UNMEASURED: usize = 4;
        self.depth += 1;
        let result = if self.depth <= UNMEASURED { step(self) } else { with_room(|| step(self)) };
        self.depth -= 1;
        result
    }

    fn count_up(&mut self, site: Site<'_>, id: CursorId) -> Result<bool, Error> {
        let mut are_children = true;
        for at in (0..self.cursors[id.0].digits.len()).rev() {
            let has_moved = match &mut self.cursors[id.0].digits[at] {
                Digit::Edge { taken, count } => {
                    are_children = false;
                    *taken += 1;
                    *taken < *count
                }
                &mut Digit::Child { cursor, .. } => {
                    let has_moved = self.advance(site, cursor)?;
                    are_children &= !self.cursors[cursor.0].has_varied;
                    has_moved
                }
            };
            if has_moved && are_children {
                return self.replace_children(site, id, at).map(|()| true);
            } else if has_moved {
                self.cursors[id.0].digits.truncate(at + 1);
                return self.rebuild(site, id).map(|()| true);
            }
        }
        let cursor = &mut self.cursors[id.0];
        if let Memo::Recording(trees) = std::mem::replace(&mut cursor.memo, Memo::Off) {
            cursor.memo = Memo::Complete { present: trees.len() - 1, trees };
        }
        Ok(false)
    }

    /// The digit at `moved` and all after it are children, so nothing else in the tree changes.
    fn replace_children(
        &mut self,
        site: Site<'_>,
        id: CursorId,
        moved: usize,
    ) -> Result<(), Error> {
        for at in moved + 1..self.cursors[id.0].digits.len() {
            if let Digit::Child { cursor, .. } = self.cursors[id.0].digits[at] {
                self.restart(site, cursor)?;
            }
        }
        let (old, mut digits) = (self.cursors[id.0].tree(), &self.cursors[id.0].digits[moved..]);
        let mut children = List::with_capacity(old.children().len());
        for (at, mut child) in old.children().iter().enumerate() {
            if let [Digit::Child { cursor, place }, rest @ ..] = digits
                && *place == at
            {
                (child, digits) = (self.cursors[cursor.0].tree(), rest);
            }
            children.push(child.clone());
        }
        self.set_tree(id, old.with_children(children));
        Ok(())
    }

    /// Builds the tree whose digits begin with the cursor's, and are the first after those.
    #[inline(never)]
    fn rebuild(&mut self, site: Site<'_>, id: CursorId) -> Result<(), Error> {
        let Cursor { node, start, ref mut digits, .. } = self.cursors[id.0];
        let digits = std::mem::take(digits);
        let mut replay = Replay { listing: self, site, digits, used: 0, supplied: Vec::new() };
        let (arena, end) = build(site, start, (node, ()), &mut replay)?;
        let Replay { mut digits, supplied, .. } = replay;
        let tree = if supplied.is_empty() {
            Tree::in_arena(&arena, 0)
        } else {
            let mut supplied = supplied.into_iter();
            let child = |(at, entry): (usize, u32)| {
                if !arena.is_hole(entry) {
                    return Tree::in_arena(&arena, entry);
                }
                let (tree, digit) = supplied.next().expect("each hole was supplied");
                if let Some(Digit::Child { place, .. }) = digit.map(|digit| &mut digits[digit]) {
                    *place = at;
                }
                tree
            };
            Tree::over(&arena, arena.children(0).enumerate().map(child).collect())
        };
        let cursor = &mut self.cursors[id.0];
        cursor.has_varied |= cursor.built.as_ref().is_some_and(|old| old.span() != tree.span());
        (cursor.digits, cursor.end) = (digits, end);
        self.set_tree(id, tree);
        Ok(())
    }

    #[inline]
    fn set_tree(&mut self, id: CursorId, tree: Tree) {
        let cursor = &mut self.cursors[id.0];
        if let Memo::Recording(trees) = &mut cursor.memo {
            match self.room.checked_sub(memo_bytes(&tree)) {
                Some(room) if trees.len() < LONGEST_MEMO => {
                    self.room = room;
                    trees.push(tree.clone());
                }
                _ => {
                    self.room += trees.iter().map(memo_bytes).sum::<usize>();
                    cursor.memo = Memo::Off;
                }
            }
        }
        cursor.built = Some(tree);
    }

    fn has_one_tree(&mut self, sppf: &Sppf, root: NodeId) -> bool {
        let (graph, known) = (sppf.graph(), &mut self.is_single);
        let mut pending = vec![root];
        while let Some(&node) = pending.last() {
            let ends = || graph[node].first.ends();
            let is_single =
                graph.has_one_edge(node) && ends().all(|it| known[it.index()] != Some(false));
            match ends().find(|end| is_single && known[end.index()].is_none()) {
                Some(unknown) => pending.push(unknown),
                None => {
                    known[node.index()] = Some(is_single);
                    pending.pop();
                }
            }
        }
        known[root.index()] == Some(true)
    }

    fn new_part(&mut self, site: Site<'_>, node: NodeId, at: Position) -> Result<Part, Error> {
        let (sppf, graph) = (site.sppf, site.sppf.graph());
        let is_rule = |edge: Edge| matches!(sppf.mark(node, edge), Mark::Rule { .. });
        if graph.is_empty(node) || !graph.listed(node).all(is_rule) {
            return Ok(Part::Inline);
        }
        if self.has_one_tree(sppf, node) {
            let mut only = |node: NodeId, ()| (graph[node].first, (), ());
            let (arena, end) = build(site, at, (node, ()), &mut only)?;
            return Ok(Part::Only(Tree::in_arena(&arena, 0), end));
        }
        self.cursors.push(Cursor::new(node, at));
        Ok(Part::Several(CursorId(self.cursors.len() - 1)))
    }
}

/// Follows a cursor's digits, and adds first ones where they run out.
struct Replay<'r, 's> {
    listing: &'r mut Listing,
    site: Site<'s>,
    digits: Vec<Digit>,
    used: usize,
    /// The tree for each hole, and the index of its digit if it has one.
    supplied: Vec<(Tree, Option<usize>)>,
}

impl Chooser<()> for Replay<'_, '_> {
    #[inline]
    fn choose(&mut self, node: NodeId, (): ()) -> (Edge, (), ()) {
        let sppf = self.site.sppf;
        if sppf.graph().has_one_edge(node) {
            return (sppf.graph()[node].first, (), ());
        }
        let edges = self.listing.edges.entry(node).or_insert_with(|| sppf.ordered_edges(node));
        if self.used == self.digits.len() {
            self.digits.push(Digit::Edge { taken: 0, count: edges.len() as u32 });
        }
        let Digit::Edge { taken, .. } = self.digits[self.used] else {
            unreachable!("the same digits lead to the same nodes");
        };
        self.used += 1;
        (edges[taken as usize], (), ())
    }

    #[inline]
    fn supply(&mut self, node: NodeId, at: Position) -> Result<Option<Extent>, Error> {
        let listing = &mut *self.listing;
        if !listing.is_sharing {
            return Ok(None);
        }
        if !listing.parts.contains_key(&node) {
            let part = listing.new_part(self.site, node, at)?;
            listing.parts.insert(node, part);
        }
        let (tree, end, digit) = match listing.parts[&node] {
            Part::Inline => return Ok(None),
            Part::Only(ref tree, end) => (tree, end, None),
            Part::Several(cursor) => {
                if self.used == self.digits.len() {
                    self.digits.push(Digit::Child { cursor, place: 0 });
                    listing.restart(self.site, cursor)?;
                }
                self.used += 1;
                let cursor = &listing.cursors[cursor.0];
                (cursor.tree(), cursor.end, Some(self.used - 1))
            }
        };
        self.supplied.push((tree.clone(), digit));
        Ok(Some((tree.span(), end)))
    }
}
