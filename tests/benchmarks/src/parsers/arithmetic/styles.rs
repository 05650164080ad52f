//! Our side. Sums and products wrap round.

use ambiparse::prelude::*;

type Operation = fn(u64, u64) -> u64;

type Choice = fn(Parser<u64>, Parser<u64>) -> Parser<u64>;

pub fn all() -> [(&'static str, Parser<u64>); 5] {
    [
        ("`chainl1`", by_chainl1()),
        ("`mdo!`", by_mdo()),
        ("`mdo!` in a function that calls itself", sum()),
        ("left-recursive `fix`, with `\\|`", by_fix(|p, q| p | q)),
        ("left-recursive `fix`, with `+`", by_fix(|p, q| p + q)),
    ]
}

fn additive() -> Parser<Operation> {
    symb("+").to(u64::wrapping_add as Operation) | symb("-").to(u64::wrapping_sub as Operation)
}

fn multiplicative() -> Parser<Operation> {
    symb("*").to(u64::wrapping_mul as Operation)
}

fn factor(sum: &Parser<u64>) -> Parser<u64> {
    token(natural()) | sum.between(symb("("), symb(")"))
}

fn by_chainl1() -> Parser<u64> {
    fix(|sum| factor(&sum).chainl1(multiplicative()).chainl1(additive()))
}

/// Every sequence is a block, and so a `bind`.
fn by_mdo() -> Parser<u64> {
    fn chain(operand: Parser<u64>, operator: Parser<Operation>) -> Parser<u64> {
        let steps =
            mdo! { use operand, operator; f <- operator; b <- operand; pure((f, b)) }.many();
        mdo! {
            use operand, steps;
            first <- operand;
            rest <- steps;
            pure(rest.into_iter().fold(first, |a, (f, b)| f(a, b)))
        }
    }
    fix(|sum: Parser<u64>| {
        let (open, close): (Parser<String>, Parser<String>) = (symb("("), symb(")"));
        let group = mdo! { use open, sum, close; open; n <- sum; close; pure(n) };
        chain(chain(token(natural()) | group, multiplicative()), additive())
    })
}

/// Recursion through a plain function, which builds the whole grammar again at each bracket.
fn sum() -> Parser<u64> {
    let group = mdo! { symb("("); n <- sum(); symb(")"); pure(n) };
    (token(natural()) | group).chainl1(multiplicative()).chainl1(additive())
}

fn by_fix(or: Choice) -> Parser<u64> {
    let chain = |left: Parser<u64>, operator: Parser<Operation>, right: Parser<u64>| {
        or(map3(left, operator, right.clone(), |a, f, b| f(a, b)), right)
    };
    fix(|sum| {
        let factor: Parser<u64> = or(token(natural()), sum.between(symb("("), symb(")")));
        chain(sum, additive(), fix(|product| chain(product, multiplicative(), factor)))
    })
}
