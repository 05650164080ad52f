//! Chapter 1: a parser is a function that returns a list of (value, rest).

/// Reads one decimal digit, as its value: `digit("42")` is `[(4, "2")]`.
///
/// Begin as `item` does. `c.to_digit(10)` is an `Option<u32>`.
pub fn digit(input: &str) -> Vec<(u32, &str)> {
    todo!()
}

/// Reads a number in every way that it can, shortest first:
/// `number("42!")` is `[(4, "2!"), (42, "!")]`.
///
/// Call `digit` in a loop, each time on what the last call left.
pub fn number(input: &str) -> Vec<(u32, &str)> {
    todo!()
}

/// Keeps the values of those results that read the whole input.
pub fn complete<T>(results: Vec<(T, &str)>) -> Vec<T> {
    todo!()
}
