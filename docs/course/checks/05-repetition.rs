//! The checks of chapter 5.

use crate::answer::{comment, list, words};
use crate::judge::{NONE, Task};

pub const TASKS: &[Task] =
    &[("list", check_list), ("comment", check_comment), ("words", check_words)];

fn check_list() {
    expect!(list().parse("[1,-2,3]"), [([1, -2, 3], "")], "Use `integer`, `sep_by` and `between`.");
    expect!(list().parse("[]"), [(NONE, "")], "A list may be empty.");
    expect!(list().parse("[ 1 , 2 ] x"), [([1, 2], "x")], "`token` and `symb` eat the spaces.");
    expect!(list().parse("[1,]"), NONE, "A comma goes between items, not after the last.");
    expect!(list().parse("[1 2]"), NONE, "The comma is required.");
}

fn check_comment() {
    expect!(
        comment().parse("/*a*/b"),
        [("a", "b")],
        "`item().many()` eats the `*/` too, and never gives it back."
    );
    expect!(comment().parse("/*2*3/4**/"), [("2*3/4*", "")], "A lone `*` or `/` is just text.");
    expect!(
        comment().parse("/*a*/b/*c*/"),
        [("a", "b/*c*/")],
        "Stop at the first `*/`: take an item only if it is `not_followed_by` one."
    );
    expect!(comment().parse("/*a"), NONE, "A comment must be closed.");
}

fn check_words() {
    expect!(words(&["a", "b"]).parse("ab"), [(["a", "b"], "")], "Repeat a word, up to `eof()`.");
    expect!(words(&["a", "b"]).parse("abc"), NONE, "The whole input must be words.");
    expect!(words(&["a", "b"]).parse(""), NONE, "There must be at least one: `many1_all`.");
    expect!(
        words(&["a", "aa"]).parse("aaa"),
        [(vec!["a", "a", "a"], ""), (vec!["a", "aa"], ""), (vec!["aa", "a"], "")],
        "`|` and `many1` each commit to one reading. Use the forms that keep all."
    );
}
