//! The checks of chapter 2.

use ambiparse::textbook::{Parser, char, item, pure, string};

use crate::answer::{bind, map, zip};
use crate::judge::{NONE, Task};

pub const TASKS: &[Task] = &[("bind", check_bind), ("map", check_map), ("zip", check_zip)];

fn word() -> Parser<String> {
    string("no") + string("now") + string("where") + string("here")
}

fn check_bind() {
    expect!(bind(item(), char).parse("aab"), [('a', "b")], "Run `f(value)` on the rest.");
    expect!(bind(item(), char).parse(""), NONE, "If `p` has no result, there is none.");
    expect!(
        bind(word(), pure).parse("now"),
        [("no", "w"), ("now", "")],
        "`word` reads both \"no\" and \"now\". Go on from every result, in order."
    );
    expect!(
        bind(item(), |_| word()).parse("(now"),
        [("no", "w"), ("now", "")],
        "The second parser can have several results too."
    );
}

fn check_map() {
    expect!(map(item(), u32::from).parse("ab"), [(97, "b")], "Change the value, not the rest.");
    expect!(
        map(word(), |word| word.len()).parse("now"),
        [(2, "w"), (3, "")],
        "Every result stays. If you used `bind`, is that right yet?"
    );
}

fn check_zip() {
    expect!(zip(item(), item()).parse("abc"), [(('a', 'b'), "c")], "`q` starts where `p` ended.");
    expect!(zip(item(), item()).parse("a"), NONE, "Both must succeed.");
    expect!(
        zip(word(), word()).parse("nowhere"),
        [(("no", "where"), ""), (("now", "here"), "")],
        "`q` runs after every result of `p`. If you used `bind`, is that right yet?"
    );
}
