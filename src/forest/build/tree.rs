//! Parse trees. Nothing here recurses, so a tree may be as deep as memory allows.
//!
//! A tree is a handle on an entry of an [`Arena`]. The handles of its children are made when they
//! are first asked for. Trees that are listed together are given their children instead, so that they
//! can share them.

use std::fmt::{self, Write};
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use super::arena::{Arena, Kind};

/// One derivation: a rule and its children, or a leaf of text.
///
/// Only the grammar's own rules appear. What a group, an option or a repetition matched stands
/// directly among the children, and [`Tree::choices`] tells how it was matched. A tree is cheap to
/// clone, and prints as an S-expression.
///
/// A tree never changes, so it is fit to be a key. Clippy's `mutable_key_type` doubts that, as the
/// list of children is made on first use: put `ambiparse::Tree` in its `ignore-interior-mutability`.
///
/// ```
/// # use ambiparse::Grammar;
/// let grammar: Grammar = r#"list = "[" {bit} "]" .  bit = "o" | "i" ."#.parse()?;
/// let tree = grammar.parse("[i o]")?.trees().next().unwrap();
/// assert_eq!(tree.to_string(), r#"(list "[" (bit "i") (bit "o") "]")"#);
///
/// let bit = &tree.children()[1];
/// assert_eq!((bit.rule(), bit.alternative(), bit.span()), (Some("bit"), Some(1), 1..2));
/// assert_eq!(bit.children()[0].text(), Some("i"));
/// # Ok::<(), ambiparse::Error>(())
/// ```
#[derive(Clone)]
pub struct Tree(Handle);

#[derive(Clone)]
enum Handle {
    /// Most leaves fit here, and need no allocation.
    Leaf {
        start: u32,
        length: u8,
        bytes: [u8; LONGEST_IN_PLACE],
    },
    Node(Arc<Node>),
}

const LONGEST_IN_PLACE: usize = 10;

struct Node {
    arena: Arc<Arena>,
    index: u32,
    children: Children,
}

pub(super) type List = SmallVec<[Tree; 3]>;

enum Children {
    InArena(OnceLock<List>),
    Given(List),
}

/// What a tree says of its own root.
#[derive(PartialEq, Eq, Hash)]
struct Head<'t> {
    kind: Option<&'t Kind>,
    text: Option<&'t str>,
    span: Range<usize>,
    children: usize,
}

/// A step of [`Tree::walk`].
#[derive(Clone, Copy, Debug)]
pub enum Visit<'t> {
    /// A tree, before its children.
    Enter(&'t Tree),
    /// The same tree, after them.
    Leave(&'t Tree),
}

impl Tree {
    /// What a rule takes once it has a handle: that, the counts of its `Arc`, and its entry.
    pub(super) const NODE_BYTES: usize = size_of::<Node>() + 3 * size_of::<usize>();

    #[inline]
    fn node(arena: &Arc<Arena>, index: u32, children: Children) -> Tree {
        Tree(Handle::Node(Arc::new(Node { arena: Arc::clone(arena), index, children })))
    }

    /// The tree of an entry that has no hole below it.
    #[inline]
    pub(crate) fn in_arena(arena: &Arc<Arena>, index: u32) -> Tree {
        if arena.kind(index).is_none()
            && let text = arena.text(index)
            && text.len() <= LONGEST_IN_PLACE
            && let Ok(start) = u32::try_from(arena.span(index).start)
        {
            let mut bytes = [0; LONGEST_IN_PLACE];
            bytes[..text.len()].copy_from_slice(text.as_bytes());
            return Tree(Handle::Leaf { start, length: text.len() as u8, bytes });
        }
        Tree::node(arena, index, Children::InArena(OnceLock::new()))
    }

    /// The outermost rule of an arena, with these children.
    pub(super) fn over(arena: &Arc<Arena>, children: List) -> Tree {
        Tree::node(arena, 0, Children::Given(children))
    }

    /// The same rule over the same span, with other children.
    #[inline]
    pub(super) fn with_children(&self, children: List) -> Tree {
        let Handle::Node(node) = &self.0 else { unreachable!("a leaf has no children") };
        Tree::node(&node.arena, node.index, Children::Given(children))
    }

    #[inline]
    fn kind(&self) -> Option<&Kind> {
        let Handle::Node(node) = &self.0 else { return None };
        node.arena.kind(node.index)
    }

    /// The name of the rule; `None` for a leaf.
    pub fn rule(&self) -> Option<&str> {
        self.kind().map(|kind| &*kind.name)
    }

    /// Which of the rule's alternatives was used, from 0; `None` for a leaf.
    pub fn alternative(&self) -> Option<usize> {
        self.kind().map(|kind| kind.alternative)
    }

    /// The text of a leaf; `None` for a rule.
    pub fn text(&self) -> Option<&str> {
        match &self.0 {
            Handle::Leaf { length, bytes, .. } => {
                Some(str::from_utf8(&bytes[..usize::from(*length)]).expect("it was copied whole"))
            }
            Handle::Node(node) => self.kind().is_none().then(|| node.arena.text(node.index)),
        }
    }

    /// The bytes of input that it covers, without any white space skipped around them.
    pub fn span(&self) -> Range<usize> {
        match &self.0 {
            &Handle::Leaf { start, length, .. } => {
                start as usize..start as usize + usize::from(length)
            }
            Handle::Node(node) => node.arena.span(node.index),
        }
    }

    /// The rules and leaves that the alternative matched, in order.
    #[inline]
    pub fn children(&self) -> &[Tree] {
        let Handle::Node(node) = &self.0 else { return &[] };
        let Node { arena, index, children } = &**node;
        match children {
            Children::Given(list) => list,
            Children::InArena(list) => list.get_or_init(|| {
                let mut list = List::new();
                arena.children(*index).for_each(|child| list.push(Tree::in_arena(arena, child)));
                list
            }),
        }
    }

    /// The decisions made inside the alternative, outermost and leftmost first: for a group, the
    /// index of the branch; for an option, 0 if it is there and 1 if not; for a repetition, a 0 for
    /// each item and then a 1.
    ///
    /// With `pin = [d] [d]`, they are all that tells the two parses of one `d` apart.
    pub fn choices(&self) -> &[usize] {
        self.kind().map_or(&[], |kind| &kind.choices)
    }

    /// Whether this rule is one of the grammar's [tokens](crate::Grammar::tokens), or inside one.
    pub fn is_token(&self) -> bool {
        self.kind().is_some_and(|kind| kind.is_token)
    }

    /// Goes through this tree and all below it, from left to right, without recursion.
    pub fn walk(&self) -> impl Iterator<Item = Visit<'_>> {
        let mut pending = vec![Visit::Enter(self)];
        std::iter::from_fn(move || {
            let visit = pending.pop()?;
            if let Visit::Enter(tree) = visit {
                pending.push(Visit::Leave(tree));
                pending.extend(tree.children().iter().rev().map(Visit::Enter));
            }
            Some(visit)
        })
    }

    /// The texts of the leaves, from left to right.
    pub fn leaves(&self) -> impl Iterator<Item = &str> {
        self.outline().filter_map(|head| head.text)
    }

    /// Each node, parents first, which determines the tree. It makes no handles.
    fn outline(&self) -> impl Iterator<Item = Head<'_>> {
        let mut pending = vec![self];
        let mut stretch: Option<(&Arena, Range<u32>)> = None;
        std::iter::from_fn(move || {
            loop {
                if let Some((arena, indices)) = &mut stretch
                    && let Some(index) = indices.next()
                {
                    let kind = arena.kind(index);
                    let text = kind.is_none().then(|| arena.text(index));
                    let (span, children) = (arena.span(index), arena.children(index).count());
                    return Some(Head { kind, text, span, children });
                }
                let tree = pending.pop()?;
                if let Handle::Node(node) = &tree.0
                    && let Children::InArena(_) = node.children
                {
                    stretch = Some((&node.arena, node.index..node.arena.after(node.index)));
                    continue;
                }
                pending.extend(tree.children().iter().rev());
                let (span, children) = (tree.span(), tree.children().len());
                return Some(Head { kind: tree.kind(), text: tree.text(), span, children });
            }
        })
    }

    /// The S-expression. `label` writes what follows a rule's name, and says whether to go into it.
    pub(crate) fn write_sexp(
        &self,
        out: &mut dyn Write,
        label: impl Fn(&mut dyn Write, &Tree) -> Result<bool, fmt::Error>,
    ) -> fmt::Result {
        let mut pending = vec![Some(self)];
        let mut gap = "";
        while let Some(next) = pending.pop() {
            let Some(tree) = next else {
                out.write_char(')')?;
                continue;
            };
            out.write_str(std::mem::replace(&mut gap, " "))?;
            let Some(name) = tree.rule() else {
                write!(out, "{:?}", tree.text().unwrap_or_default())?;
                continue;
            };
            let is_plain = !name.is_empty()
                && name.chars().all(|c| c.is_alphanumeric() || "_-/^<>.".contains(c));
            if is_plain { write!(out, "({name}") } else { write!(out, "({name:?}") }?;
            pending.push(None);
            if label(out, tree)? {
                pending.extend(tree.children().iter().rev().map(Some));
            }
        }
        Ok(())
    }

    /// `#alternative`, and then `.choice` for each choice.
    pub(crate) fn write_derivation(&self, out: &mut dyn Write) -> fmt::Result {
        self.alternative().map_or(Ok(()), |alternative| write!(out, "#{alternative}"))?;
        self.choices().iter().try_for_each(|choice| write!(out, ".{choice}"))
    }
}

impl Node {
    #[inline]
    fn handles(&mut self) -> Option<&mut List> {
        match &mut self.children {
            Children::InArena(list) => list.get_mut(),
            Children::Given(list) => Some(list),
        }
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        let Some(own) = self.handles() else { return };
        let mut pending: SmallVec<[Arc<Node>; 8]> = SmallVec::new();
        let take = |list: &mut List, pending: &mut SmallVec<[Arc<Node>; 8]>| {
            while let Some(Tree(handle)) = list.pop() {
                if let Handle::Node(node) = handle {
                    pending.push(node);
                }
            }
        };
        take(own, &mut pending);
        while let Some(node) = pending.pop() {
            if let Some(list) = Arc::into_inner(node).as_mut().and_then(Node::handles) {
                take(list, &mut pending);
            }
        }
    }
}

impl PartialEq for Tree {
    fn eq(&self, other: &Tree) -> bool {
        self.outline().eq(other.outline())
    }
}

impl Eq for Tree {}

impl Hash for Tree {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.outline().for_each(|node| node.hash(state));
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_sexp(f, |_, _| Ok(true))
    }
}

/// As `Display`, with each rule's alternative and choices, so that different parses look different.
impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_sexp(f, |out, tree| tree.write_derivation(out).map(|()| true))
    }
}
