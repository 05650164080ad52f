//! The page of one input's parses.

use std::fmt;

use super::layout::Picture;
use super::svg::{STYLE, size, write_figure};
use crate::render::page::{Page, fill, pieces};
use crate::support::escape::markup;
use crate::{Error, Forest, Multiplicity};

/// The input, the controls and the trees.
pub(super) fn readings(picture: &Picture<'_>, input: &str) -> String {
    let nodes = picture.figures.iter().flat_map(|figure| &figure.nodes);
    let input = pieces(input, nodes.flat_map(|node| [node.span.start, node.span.end]));
    let trees = fmt::from_fn(|f| {
        for (number, figure) in (1..).zip(&picture.figures) {
            let (width, height) = size(figure);
            writeln!(f, "<figure><figcaption>Reading {number}</figcaption>")?;
            writeln!(f, r#"<svg class="trees" width="{width}" height="{height}">"#)?;
            write_figure(f, figure, figure.bottom)?;
            writeln!(f, "</svg></figure>")?;
        }
        Ok(())
    });
    fill(include_str!("parses.html"), &[("input", &input), ("trees", &trees)])
}

pub(super) fn page(picture: &Picture<'_>, forest: &Forest) -> Result<String, Error> {
    let (heading, account) = match forest.error() {
        Some(error) => ("Why there is no parse", error.snippet("input", forest.input())),
        None if forest.multiplicity() == Multiplicity::Many => {
            ("Where the readings part", forest.explain()?.display(usize::MAX).to_string())
        }
        None => ("Where the readings part", "Nowhere: there is only one.".into()),
    };
    let body = format!(
        "{}<h2>{heading}</h2>\n<pre id=\"explanation\" tabindex=\"0\">{}</pre>\n",
        readings(picture, forest.input()),
        markup(&account)
    );
    let count = format!("Parses: {}", forest.count());
    Ok(Page {
        title: if picture.caption.is_empty() { &count } else { &picture.caption },
        body: &body,
        style: &[STYLE, include_str!("parses.css")].concat(),
        script: include_str!("parses.js"),
    }
    .html())
}
