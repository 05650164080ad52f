//! What chapter 5 gets as `ambiparse`: all of it but `block_comment`.
//!
//! An item that is declared hides one that a `*` brings in.

pub use whole::*;

pub mod prelude {
    pub use whole::prelude::*;

    pub use crate::text::block_comment;
}

pub mod text {
    pub use whole::text::*;

    pub fn block_comment(_open: impl crate::sealed::Comment, _close: &str) -> whole::Parser<()> {
        unreachable!("no type meets the bound")
    }
}

mod sealed {
    #[diagnostic::on_unimplemented(
        message = "a parser of comments is yours to write in chapter 5",
        label = "`block_comment` is left out of this chapter's library"
    )]
    pub trait Comment {}
}
