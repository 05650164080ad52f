//! Every tree of a sum by `fix`, beside the least that any parser must do: a table of spans.

use std::rc::Rc;

use ambiparse::prelude::*;

use crate::contest::Session;

/// A tree whose parts are shared.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Sum(pub(crate) Option<Rc<[Sum; 2]>>);

pub(crate) const ONE: Sum = Sum(None);

pub(crate) fn add(left: Sum, right: Sum) -> Sum {
    Sum(Some(Rc::new([left, right])))
}

/// The trees of a sum of this many operands. It reads no input, and builds each subtree once.
pub(crate) fn span_table(operands: usize) -> Vec<Sum> {
    // By the first operand and the one after the last.
    let mut table: Vec<Vec<Vec<Sum>>> = vec![vec![Vec::new(); operands + 1]; operands];
    for start in (0..operands).rev() {
        table[start][start + 1].push(ONE);
        for end in start + 2..=operands {
            let mut trees: Vec<Sum> = Vec::new();
            for (middle, row) in table.iter().enumerate().take(end).skip(start + 1) {
                for left in &table[start][middle] {
                    let rights = row[end].iter();
                    trees.extend(rights.map(|right| add(left.clone(), right.clone())));
                }
            }
            table[start][end] = trees;
        }
    }
    std::mem::take(&mut table[0][operands])
}

pub fn sum(operands: usize) -> String {
    vec!["1"; operands].join("+")
}

pub fn styles() -> [(&'static str, Parser<Sum>); 2] {
    let one = || char('1').to(ONE);
    [
        ("`map2`, the sum first", fix(|e| (&e << char('+')).map2(e, add) + one())),
        (
            "`map3`, the operand first",
            fix(|e| one() + map3(e.clone(), char('+'), e, |a, _, b| add(a, b))),
        ),
    ]
}

/// Trees in any order.
struct Trees(Vec<Sum>);

impl PartialEq for Trees {
    fn eq(&self, other: &Trees) -> bool {
        let [ours, theirs] = [self, other].map(|Trees(trees)| {
            let mut sorted: Vec<Sum> = trees.clone();
            sorted.sort_unstable();
            sorted
        });
        ours == theirs
    }
}

pub fn compare(session: &Session) -> Result<(), String> {
    const OPERANDS: usize = 12;
    let input: String = sum(OPERANDS);
    for (style, parser) in styles() {
        session.race(
            &format!("58,786 trees, by {style}"),
            &[
                ("ambiparse", &|| Trees(parser.parse_complete(&input).expect("it is a sum"))),
                ("a span table", &|| Trees(span_table(OPERANDS))),
            ],
        )?;
    }
    Ok(())
}
