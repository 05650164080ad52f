//! Makes one tree of the forest, by choosing an edge at each node.

use std::ops::Range;
use std::sync::Arc;

use super::arena::{Alternative, Arena, LARGEST, Source, Writer};
use super::tree::Tree;
use crate::forest::budget::Budget;
use crate::forest::graph::nodes::{Edge, NodeId};
use crate::forest::graph::sppf::Sppf;
use crate::grammar::compile::normal::Mark;
#[cfg(feature = "tools")]
use crate::grammar::tokens::terminal::Pattern;
use crate::grammar::tokens::terminal::{Position, Terminal};
use crate::grammar::tokens::text::Text;
use crate::{Error, ErrorKind, Grammar};

/// What trees are built from, and within.
#[derive(Clone, Copy)]
pub(crate) struct Site<'s> {
    pub(crate) sppf: &'s Sppf,
    pub(crate) input: &'s str,
    pub(crate) source: &'s Source,
    pub(crate) budget: &'s Budget,
}

enum Task<S> {
    /// Derive this node. `S` is whatever the chooser needs to know.
    Derive(NodeId, S),
    /// The last symbol of this item is a terminal, or there is none.
    Read(NodeId),
    /// The innermost open rule is complete.
    Close,
}

/// What a subtree covers, and where it leaves the input.
pub(crate) type Extent = (Range<usize>, Position);

/// Decides which tree is built. It gets the nodes from the top down and from left to right.
pub(crate) trait Chooser<S> {
    /// An edge of `node`, and the states for that edge's prefix and child.
    fn choose(&mut self, node: NodeId, state: S) -> (Edge, S, S);

    /// May take over a symbol below the outermost rule, which starts at `at`. The arena then has a
    /// hole for it.
    fn supply(&mut self, _node: NodeId, _at: Position) -> Result<Option<Extent>, Error> {
        Ok(None)
    }
}

impl<S, F: FnMut(NodeId, S) -> (Edge, S, S)> Chooser<S> for F {
    fn choose(&mut self, node: NodeId, state: S) -> (Edge, S, S) {
        self(node, state)
    }
}

/// The tree of `root`, which starts at `at`, and where it leaves the input.
pub(crate) fn build<S>(
    Site { sppf, input, source, budget }: Site<'_>,
    at: Position,
    (root, state): (NodeId, S),
    chooser: &mut impl Chooser<S>,
) -> Result<(Arc<Arena>, Position), Error> {
    let (grammar, graph) = (sppf.grammar(), sppf.graph());
    let (normal, tables) = (grammar.normal(), grammar.tables());
    let mut builder = Builder::new(grammar, sppf.text(input), source, budget, at)?;
    let (mut next, mut tasks) = (Some(Task::Derive(root, state)), Vec::new());
    loop {
        match next.take().or_else(|| tasks.pop()).expect("the outermost rule closes last") {
            Task::Derive(node, state) => {
                let is_symbol = graph[node].label.as_symbol().is_some();
                if is_symbol
                    && builder.writer.is_in_rule()
                    && let Some((span, after)) = chooser.supply(node, builder.at)?
                {
                    builder.writer.hole(span);
                    builder.at = after;
                    continue;
                }
                let (edge, prefix, child) = chooser.choose(node, state);
                if is_symbol
                    && builder.enter(sppf.production_of(edge.child).mark, graph.is_empty(node))?
                {
                    tasks.push(Task::Close);
                }
                let last = edge.child.some().map_or(Task::Read(node), |it| Task::Derive(it, child));
                next = Some(match edge.prefix.some() {
                    Some(before) => {
                        tasks.push(last);
                        Task::Derive(before, prefix)
                    }
                    None => last,
                });
            }
            Task::Read(item) => {
                let last = graph[item].label.as_dot().map(|dot| tables[dot].last);
                if let Some(terminal) = last.and_then(|it| normal.terminals.get(it.index())) {
                    builder.read(terminal);
                }
            }
            Task::Close if builder.close() => return Ok(builder.finish()),
            Task::Close => {}
        }
    }
}

/// Turns the productions and terminals of a leftmost derivation into a tree.
pub(super) struct Builder<'b> {
    grammar: &'b Grammar,
    text: Text<'b>,
    budget: &'b Budget,
    writer: Writer,
    at: Position,
    bytes: usize,
    /// The first entry of a token that may be a keyword.
    keyword: Option<usize>,
}

impl<'b> Builder<'b> {
    pub(super) fn new(
        grammar: &'b Grammar,
        text: Text<'b>,
        source: &Source,
        budget: &'b Budget,
        at: Position,
    ) -> Result<Builder<'b>, Error> {
        if source.text.len() >= LARGEST / 2 {
            let message = "a tree can't cover 2 GiB of input or more";
            return Err(Error::nowhere(ErrorKind::MemoryLimit, message.into()));
        }
        let writer = Writer::new(source, at.offset());
        Ok(Builder { grammar, text, budget, writer, at, bytes: 0, keyword: None })
    }

    /// Starts a production with this mark. True if that opens a rule.
    #[inline(always)]
    pub(super) fn enter(&mut self, mark: Mark, is_empty: bool) -> Result<bool, Error> {
        let is_rule = matches!(mark, Mark::Rule { .. });
        self.bytes += if is_rule { Tree::NODE_BYTES } else { size_of::<usize>() };
        self.budget.check(self.bytes, "the tree needs")?;
        match mark {
            Mark::Rule { rule, alternative, is_token } => {
                let rule =
                    Alternative { name: &self.grammar[rule].name, number: alternative, is_token };
                self.writer.enter(rule, is_empty, self.at.offset());
            }
            Mark::Choice(choice) => self.writer.choice(choice),
            Mark::Round => self.writer.choice(0),
            Mark::Token(None)
                if self.grammar.definition.lexing.has_caseless_keywords && !is_empty =>
            {
                self.keyword = Some(self.writer.len());
            }
            Mark::None | Mark::Token(_) | Mark::Operator(_) => {}
        }
        Ok(is_rule)
    }

    #[inline]
    pub(super) fn read(&mut self, terminal: &Terminal) {
        let span: Range<usize>;
        (span, self.at) =
            terminal.scan(self.text, self.at).expect("the parser has matched it here");
        match terminal.pattern() {
            // A keyword in any case is matched letter by letter, and shown as one leaf.
            None => self.keyword.take().into_iter().for_each(|it| self.writer.join_leaves(it)),
            #[cfg(feature = "tools")]
            Some(Pattern::Token(token)) if token.is_gap() => {}
            #[cfg(feature = "tools")]
            Some(Pattern::Token(token)) if let Some(rule) = token.rule => {
                let rule =
                    Alternative { name: &self.grammar[rule].name, number: 0, is_token: true };
                self.writer.enter(rule, false, span.start);
                self.writer.leaf(span);
                self.writer.close();
            }
            Some(_) => self.writer.leaf(span),
        }
    }

    /// Ends the innermost open rule. True if that was the outermost.
    #[inline]
    pub(super) fn close(&mut self) -> bool {
        self.writer.close();
        !self.writer.is_in_rule()
    }

    pub(super) fn finish(self) -> (Arc<Arena>, Position) {
        (self.writer.finish(), self.at)
    }
}
