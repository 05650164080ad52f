//! Chapter 1: a parser is a function that returns a list of (value, rest).

/// Reads one decimal digit, as its value: `digit("42")` is `[(4, "2")]`.
///
/// Begin as `item` does. `c.to_digit(10)` is an `Option<u32>`.
pub fn digit(input: &str) -> Vec<(u32, &str)> {
    let mut chars = input.chars();
    match chars.next().and_then(|c| c.to_digit(10)) {
        Some(value) => vec![(value, chars.as_str())],
        None => vec![],
    }
}

/// Reads a number in every way that it can, shortest first:
/// `number("42!")` is `[(4, "2!"), (42, "!")]`.
///
/// Call `digit` in a loop, each time on what the last call left.
pub fn number(input: &str) -> Vec<(u32, &str)> {
    let mut results: Vec<(u32, &str)> = Vec::new();
    let (mut value, mut unread): (u32, &str) = (0, input);
    while let [(last, rest)] = digit(unread)[..] {
        (value, unread) = (value * 10 + last, rest);
        results.push((value, unread));
    }
    results
}

/// Keeps the values of those results that read the whole input.
pub fn complete<T>(results: Vec<(T, &str)>) -> Vec<T> {
    results.into_iter().filter(|(_, rest)| rest.is_empty()).map(|(value, _)| value).collect()
}
