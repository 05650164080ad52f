//! Grammars as railroad diagrams.

/// One picture.
pub fn railroad_svg(_: &crate::Grammar) -> String {
    todo!()
}

/// One page.
pub fn railroad_html(_: &crate::Grammar) -> String {
    todo!()
}
