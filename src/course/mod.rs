#![doc = include_str!("links.md")]
#![doc = include_str!("../../docs/course/README.md")]

// These modules are only documentation. The pages end with links to each other's files; of two
// definitions of a link the first counts, so `links.md` turns them into links within rustdoc.
// Doctests go without it, so that a failure names the page and its line. The playground is not
// part of rustdoc's output, so its links lead to the section that says how to build it.

#[cfg_attr(not(doctest), doc = include_str!("links.md"))]
#[doc = include_str!("../../docs/course/01-lists.md")]
pub mod ch01_lists {}

#[cfg_attr(not(doctest), doc = include_str!("links.md"))]
#[doc = include_str!("../../docs/course/02-bind.md")]
pub mod ch02_bind {}

#[cfg_attr(not(doctest), doc = include_str!("links.md"))]
#[doc = include_str!("../../docs/course/03-choice.md")]
pub mod ch03_choice {}

#[cfg_attr(not(doctest), doc = include_str!("links.md"))]
#[doc = include_str!("../../docs/course/04-do.md")]
pub mod ch04_do {}

#[cfg_attr(not(doctest), doc = include_str!("links.md"))]
#[doc = include_str!("../../docs/course/05-repetition.md")]
pub mod ch05_repetition {}

#[cfg_attr(not(doctest), doc = include_str!("links.md"))]
#[doc = include_str!("../../docs/course/06-calculator.md")]
pub mod ch06_calculator {}

#[cfg_attr(not(doctest), doc = include_str!("links.md"))]
#[doc = include_str!("../../docs/course/07-errors.md")]
pub mod ch07_errors {}

#[cfg(any(feature = "laws", not(doctest)))]
#[cfg_attr(all(not(doctest), feature = "laws"), doc = "[laws]: crate::laws")]
#[cfg_attr(not(feature = "laws"), doc = "[laws]: crate::algebra")]
#[cfg_attr(not(doctest), doc = include_str!("links.md"))]
#[doc = include_str!("../../docs/course/08-laws.md")]
pub mod ch08_laws {}

#[cfg_attr(not(doctest), doc = include_str!("links.md"))]
#[doc = include_str!("../../docs/course/09-ambiguity.md")]
pub mod ch09_ambiguity {}

#[cfg_attr(not(doctest), doc = include_str!("links.md"))]
#[doc = include_str!("../../docs/course/10-forests.md")]
pub mod ch10_forests {}

#[cfg(any(feature = "audit", not(doctest)))]
#[cfg_attr(not(doctest), doc = include_str!("links.md"))]
#[doc = include_str!("../../docs/course/11-audit.md")]
pub mod ch11_audit {}

#[cfg(any(feature = "workbench", not(doctest)))]
#[cfg_attr(all(not(doctest), feature = "workbench"), doc = "[comparing]: crate::compare")]
#[cfg_attr(all(not(doctest), feature = "workbench"), doc = "[rewriting]: crate::rewrite")]
#[cfg_attr(not(feature = "workbench"), doc = "[comparing]: crate::Grammar")]
#[cfg_attr(not(feature = "workbench"), doc = "[rewriting]: crate::Grammar")]
#[cfg_attr(not(doctest), doc = include_str!("links.md"))]
#[doc = include_str!("../../docs/course/12-rewriting.md")]
pub mod ch12_rewriting {}

#[cfg_attr(not(doctest), doc = include_str!("links.md"))]
#[doc = include_str!("../../docs/mistakes.md")]
pub mod mistakes {}
