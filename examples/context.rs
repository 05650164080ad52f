//! What only `bind` can do: let a value that was read decide how to read on.
//!
//! `cargo run --example context`

use std::fmt::Debug;

use ambiparse::prelude::*;

/// A length, a colon, and that many characters of any kind.
fn field() -> Parser<String> {
    mdo! {
        length <- natural().try_map(usize::try_from);
        char(':');
        item().times(length).map(String::from_iter)
    }
}

/// An element whose closing tag repeats the name in its opening tag. The value is an outline.
fn element() -> Parser<String> {
    mdo! {
        name <- munch1(char::is_alphanumeric).label("tag name").between(char('<'), char('>'));
        children <- (element() | munch1(|c| c != '<').label("text")).many();
        string(&name).between(string("</"), char('>'));
        pure(format!("{name}({})", children.join(", ")))
    }
}

fn show<T: Clone + Debug + 'static>(parser: &Parser<T>, input: &str) {
    match parser.parse_unique(input) {
        Ok(value) => println!("{input}  =>  {value:?}\n"),
        Err(error) => println!("{}\n", error.snippet("input", input)),
    }
}

fn main() {
    show(&field().many(), "5:hello3:1:x0:");
    show(&field().many(), "9:short");
    show(&element(), "<p>so <b>bold</b></p>");
    show(&element(), "<p>so <b>bold</p></b>");
}
