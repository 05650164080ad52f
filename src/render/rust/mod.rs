//! A grammar as a module of combinators.

/// The module.
pub fn rust(_: &crate::Grammar) -> Result<String, crate::Error> {
    todo!()
}
