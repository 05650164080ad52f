//! What all pages share: the frame, the colours and the marking of the input.

use std::fmt::{self, Display};

use itertools::Itertools;

use crate::support::escape::markup;

/// The colours of pages and pictures, light and dark.
const PALETTE: &str = include_str!("palette.css");

/// `style` with its colours written out, light and then dark. Programs other than browsers draw
/// SVG too, and most know nothing of CSS variables.
pub(super) fn standalone(style: &str) -> String {
    let resolve = |block: &str| {
        let colours = block.split(['{', ';']).filter_map(|it| it.trim().split_once(": "));
        colours.fold(style.to_string(), |style, (name, colour)| {
            style.replace(&format!("var({name})"), colour)
        })
    };
    let (light, dark) = PALETTE.split_once("@media").expect("the palette has a dark block");
    format!("{}@media (prefers-color-scheme: dark) {{\n{}}}\n", resolve(light), resolve(dark))
}

/// A self-contained page. `title` is text; the other fields are HTML, CSS and JavaScript.
pub(super) struct Page<'p> {
    pub(super) title: &'p str,
    pub(super) body: &'p str,
    pub(super) style: &'p str,
    pub(super) script: &'p str,
}

impl Page<'_> {
    pub(super) fn html(&self) -> String {
        fill(
            include_str!("frame.html"),
            &[
                ("title", &markup(self.title)),
                ("style", &[PALETTE, include_str!("frame.css"), self.style].concat()),
                ("body", &self.body),
                (
                    "script",
                    &[include_str!("marks.js"), include_str!("frame.js"), self.script].concat(),
                ),
            ],
        )
    }
}

/// `template`, with a value in place of each `{{name}}`. Values are not searched for names.
pub(super) fn fill(template: &str, values: &[(&str, &dyn Display)]) -> String {
    let mut pieces = template.split("{{");
    let mut filled = pieces.next().unwrap_or_default().to_string();
    for piece in pieces {
        let (name, rest) = piece.split_once("}}").expect("a template closes its braces");
        let (_, value) = values.iter().find(|(it, _)| *it == name).expect("each name has a value");
        filled += &value.to_string();
        filled += rest;
    }
    filled
}

/// `text`, cut at these offsets into elements that `mark` in `marks.js` can light up.
pub(super) fn pieces(text: &str, cuts: impl Iterator<Item = usize>) -> impl Display {
    let cuts = cuts.map(|cut| text.floor_char_boundary(cut)).chain([0, text.len()]);
    let cuts: Vec<usize> = cuts.sorted_unstable().dedup().collect();
    fmt::from_fn(move |f| {
        for (&from, &to) in cuts.iter().tuple_windows() {
            write!(f, r#"<span data-at="{from}">{}</span>"#, markup(&text[from..to]))?;
        }
        write!(f, r#"<span data-at="{}"></span>"#, text.len())
    })
}
