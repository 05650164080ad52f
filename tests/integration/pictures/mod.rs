//! Trees, forests and grammars as pictures and pages.
