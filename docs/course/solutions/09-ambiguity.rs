//! Chapter 9: ambiguity and left recursion.

use ambiparse::prelude::*;

/// Reads a binary number by the left-recursive rule `binary = binary bit | bit`, with `fix` and `+`.
pub fn binary() -> Parser<u64> {
    let bit: Parser<u64> = char('0').to(0) + char('1').to(1);
    fix(|binary| binary.map2(bit.clone(), |high, low| 2 * high + low) + bit)
}

/// Gives the value of every bracketing, by the rule `e = e "+" e | e "*" e | natural`.
pub fn values() -> Parser<u64> {
    fix(|e| {
        let sum: Parser<u64> = e.map2(char('+') >> &e, |a, b| a + b);
        let product: Parser<u64> = e.map2(char('*') >> &e, |a, b| a * b);
        sum + product + natural()
    })
}

/// Reads `s = "if" s "else" s | "if" s | "go"`, and shows how it grouped the words.
pub fn statement() -> Parser<String> {
    fix(|s| {
        let then: Parser<String> = symb("if") >> &s;
        let short: Parser<String> = then.map(|a| format!("(if {a})"));
        let long: Parser<String> =
            then.map2(symb("else") >> &s, |a, b| format!("(if {a} else {b})"));
        long + short + symb("go")
    })
}
