//! The checks of chapter 4.

use crate::answer::{counted, element, time};
use crate::judge::{NONE, Task};

pub const TASKS: &[Task] =
    &[("time", check_time), ("counted", check_counted), ("element", check_element)];

fn check_time() {
    expect!(time().parse("9:30 am"), [(570, " am")], "Read a `natural`, a colon and a `natural`.");
    expect!(time().parse("23:59"), [(1439, "")], "This is the last minute of the day.");
    expect!(time().parse("24:00"), NONE, "Hours are less than 24: add a `guard`.");
    expect!(time().parse("9:60"), NONE, "Minutes are less than 60: add a `guard`.");
    expect!(time().parse("9.30"), NONE, "Only a colon will do between them.");
}

fn check_counted() {
    expect!(counted().parse("3:abcde"), [("abc", "de")], "The length says where to stop.");
    expect!(counted().parse("4:1:2:3"), [("1:2:", "3")], "Any character counts: use `item`.");
    expect!(counted().parse("10:abcdefghij"), [("abcdefghij", "")], "The length is a `natural`.");
    expect!(counted().parse("0:a"), [("", "a")], "A length may be zero.");
    expect!(counted().parse("3:ab"), NONE, "Too few characters are a failure.");
}

fn check_element() {
    expect!(element().parse("<b>so bold</b>!"), [(("b", "so bold"), "!")], "Read both tags.");
    expect!(element().parse("<em></em>"), [(("em", ""), "")], "The text may be empty.");
    expect!(element().parse("<b>x</i>"), NONE, "The closing tag depends on the opening one.");
    expect!(element().parse("<b>x</br>"), NONE, "Read the closing tag up to its `>`.");
}
