//! The trees of a forest, as an iterator.

use crate::Error;
use crate::forest::budget::Budget;
use crate::forest::build::arena::Source;
use crate::forest::build::builder::Site;
use crate::forest::build::listing::Listing;
use crate::forest::build::tree::Tree;
use crate::forest::parse::Forest;

/// The trees of a [`Forest`], each made when it is asked for.
pub struct Trees<'f> {
    forest: &'f Forest,
    source: Source,
    listing: Listing,
    is_done: bool,
    budget: Budget,
}

impl Forest {
    /// All the trees, in a stable order: earlier alternatives first, and within one, the readings
    /// whose last part is shortest. So `1-2-3` is first read as `(1-2)-3`.
    ///
    /// The first comes at once, however many there are. If the grammar has a cycle, each rule's
    /// first reading is one that avoids it; an infinite list then repeats the last cycle it meets.
    pub fn trees(&self) -> Trees<'_> {
        Trees {
            forest: self,
            source: self.source(),
            listing: Listing::default(),
            is_done: false,
            budget: self.budget.uncancellable(),
        }
    }
}

impl std::fmt::Debug for Trees<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Trees").field("forest", self.forest).finish_non_exhaustive()
    }
}

impl Trees<'_> {
    /// [`Iterator::next`], with an error in place of the panic.
    ///
    /// # Errors
    ///
    /// If the tree would pass the [memory limit](crate::Limits::memory), or the parse's
    /// [`Progress`](crate::Progress) has been cancelled. `next` takes no notice of that.
    pub fn try_next(&mut self) -> Result<Option<Tree>, Error> {
        if self.forest.has_parse() && !self.is_done && !self.listing.is_done() {
            self.forest.budget.check(0, "")?;
        }
        self.advance()
    }

    fn advance(&mut self) -> Result<Option<Tree>, Error> {
        let (forest, budget) = (self.forest, &self.budget);
        if let Some(derivation) = forest.derivation() {
            let is_done = std::mem::replace(&mut self.is_done, true);
            return (!is_done)
                .then(|| derivation.tree(forest.grammar(), &self.source, budget))
                .transpose();
        }
        let Some(root) = forest.root() else { return Ok(None) };
        self.listing.next(
            Site { sppf: forest.sppf(), input: forest.input(), source: &self.source, budget },
            root,
        )
    }
}

impl Iterator for Trees<'_> {
    type Item = Tree;

    /// # Panics
    ///
    /// If the tree would pass the [memory limit](crate::Limits::memory).
    fn next(&mut self) -> Option<Tree> {
        self.advance().unwrap_or_else(|error| panic!("{error}"))
    }
}
