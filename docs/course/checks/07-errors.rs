//! The checks of chapter 7.

use ambiparse::Parser;
use ambiparse::algebra::Value;

use crate::answer::{byte, colour, setting};
use crate::judge::{NONE, Task};

pub const TASKS: &[Task] =
    &[("colour", check_colour), ("byte", check_byte), ("setting", check_setting)];

fn error<T: Value>(parser: Parser<T>, input: &str) -> Option<String> {
    parser.parse_complete(input).err().map(|error| error.message().to_string())
}

fn check_colour() {
    expect!(colour().parse("#ff8800"), [("ff8800", "")], "Labels must not change what it reads.");
    expect!(
        error(colour(), "#ff88!"),
        Some("expected hex digit, found `!`"),
        "Give the parser of one digit a `label`."
    );
    expect!(
        error(colour(), "red"),
        Some("expected colour, found `red`"),
        "Give the whole parser a `label` too."
    );
}

fn check_byte() {
    expect!(byte().parse("255"), [(255, "")], "255 is the largest byte.");
    expect!(byte().parse("256"), NONE, "`as` wraps round. Use `try_map` and `u8::try_from`.");
    let why: &str = "The `Err` of `try_map` becomes the message.";
    expect!(error(byte(), "300"), Some("300 does not fit in a byte"), why);
    expect!(error(byte(), "1000"), Some("1000 does not fit in a byte"), why);
}

fn check_setting() {
    expect!(
        setting().parse("size=12"),
        [(("size", "12"), "")],
        "Print the trace. What does `word` return on \"12\", and what does `|` do then?"
    );
    expect!(setting().parse("size=big"), [(("size", "big"), "")], "A word is still a value.");
    expect!(setting().parse("size="), NONE, "A word should have at least one letter.");
}
