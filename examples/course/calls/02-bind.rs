//! Calls the functions of chapter 2.

use ambiparse::textbook::{char, item, pure, string, zero};

use super::answer::{bind, map, zip};
use crate::wire::{Reply, operand};

pub fn call(name: &str, arguments: &[String]) -> Reply {
    // They must still take values of any type.
    let _ = || zip(bind(string(""), pure), map(string(""), |text| text.len()));
    match (name, arguments) {
        ("bind pure", [p, input]) => Reply::results(bind(operand!(p), pure).parse(input)),
        ("bind", [p, after_a, otherwise, input]) => {
            let (after_a, otherwise) = (operand!(after_a), operand!(otherwise));
            let f = move |c| if c == 'a' { after_a.clone() } else { otherwise.clone() };
            Reply::results(bind(operand!(p), f).parse(input))
        }
        ("map", [p, function, input]) => {
            let f: fn(char) -> u32 = match function.len() {
                0 => u32::from,
                1 => |c| u32::from(c == 'a'),
                _ => |_| 0,
            };
            Reply::results(map(operand!(p), f).parse(input))
        }
        ("zip", [p, q, input]) => Reply::results(zip(operand!(p), operand!(q)).parse(input)),
        _ => unreachable!("the checks make no such call"),
    }
}
