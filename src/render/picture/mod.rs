//! Several parses of one input, drawn so that their differences stand out.

mod diagram;
mod dot;
mod figure;
mod html;
mod layout;
mod svg;

use std::fmt::{self, Display};

pub use self::layout::Picture;
use crate::{Error, Forest};

impl Picture<'_> {
    /// The [`outline`](super::outline) of each tree, after an empty line.
    pub fn outlines(&self) -> impl Display {
        fmt::from_fn(|f| (0..self.trees.len()).try_for_each(|index| self.write_outline(f, index)))
    }

    /// The trees from the top down in line-drawing characters, side by side as far as they fit in
    /// `columns`. Each row of trees comes after an empty line, and heavy lines mark what differs.
    /// A tree that is too wide on its own is given as an outline, and says so.
    pub fn diagram(&self, columns: usize) -> impl Display {
        fmt::from_fn(move |f| diagram::write(f, self, columns))
    }

    /// The trees side by side as an SVG document, which follows the viewer's light or dark setting.
    pub fn svg(&self) -> impl Display {
        fmt::from_fn(|f| svg::write(f, self))
    }

    /// The trees as a graph for Graphviz.
    pub fn dot(&self) -> impl Display {
        fmt::from_fn(|f| dot::write(f, self))
    }

    /// One self-contained page with the input, the [explanation](Forest::explain) and the trees,
    /// which a reader can step through, compare and point at. The trees must be from `forest`.
    ///
    /// # Errors
    ///
    /// As [`Forest::explain`].
    pub fn html(&self, forest: &Forest) -> Result<String, Error> {
        html::page(self, forest)
    }

    /// The part of that page with the input and the trees, without its style and script.
    #[cfg(feature = "playground")]
    #[doc(hidden)]
    pub fn readings_html(&self, input: &str) -> String {
        html::readings(self, input)
    }
}
