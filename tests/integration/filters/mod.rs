//! Filters and explanations.
