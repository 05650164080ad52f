//! Arithmetic in winnow, with `repeat(..).fold(..)` as in its own example, and no errors.

use winnow::ascii::{dec_uint, multispace0};
use winnow::combinator::{delimited, dispatch, peek, preceded, repeat, terminated};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, one_of};

type Outcome = winnow::Result<u64, EmptyError>;

pub fn parse(text: &str) -> Option<u64> {
    sum.parse(text).ok()
}

fn sum(input: &mut &str) -> Outcome {
    let first: u64 = product(input)?;
    let apply = |a: u64, (sign, b): (char, u64)| {
        if sign == '+' { a.wrapping_add(b) } else { a.wrapping_sub(b) }
    };
    repeat(0.., (terminated(one_of(['+', '-']), multispace0), product))
        .fold(move || first, apply)
        .parse_next(input)
}

fn product(input: &mut &str) -> Outcome {
    let first: u64 = factor(input)?;
    repeat(0.., preceded(('*', multispace0), factor))
        .fold(move || first, u64::wrapping_mul)
        .parse_next(input)
}

fn factor(input: &mut &str) -> Outcome {
    let bare = dispatch! {peek(any);
        '(' => delimited(('(', multispace0), sum, ')'),
        _ => dec_uint,
    };
    terminated(bare, multispace0).parse_next(input)
}
