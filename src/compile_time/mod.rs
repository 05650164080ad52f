//! Parsers that run at compile time.
