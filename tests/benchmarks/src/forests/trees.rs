//! Lists every tree of a sum. All but the forest build the same small tree type with shared parts.

use ambiparse::prelude::*;
use ambiparse::{Grammar, Tree, textbook};
use cfg::Symbol;
use gearley::forest::Forest;
use gearley::item::CompletedItem;

use super::counts::{SUM, ours};
use super::peer::Peer;
use crate::contest::Session;
use crate::parsers::trees::{ONE, Sum, add, span_table};

enum Listed {
    Trees(Vec<Tree>),
    Sums(Vec<Sum>),
}

impl Listed {
    /// Each tree in prefix notation, sorted.
    fn shapes(&self) -> Vec<String> {
        fn of_sum(sum: &Sum) -> String {
            sum.0.as_deref().map_or("1".into(), |[a, b]| format!("+{}{}", of_sum(a), of_sum(b)))
        }
        fn of_tree(tree: &Tree) -> String {
            if let [a, _, b] = tree.children() {
                format!("+{}{}", of_tree(a), of_tree(b))
            } else {
                "1".into()
            }
        }
        let mut shapes: Vec<String> = match self {
            Listed::Trees(trees) => trees.iter().map(of_tree).collect(),
            Listed::Sums(sums) => sums.iter().map(of_sum).collect(),
        };
        shapes.sort_unstable();
        shapes
    }
}

impl PartialEq for Listed {
    fn eq(&self, other: &Listed) -> bool {
        self.shapes() == other.shapes()
    }
}

/// A forest for gearley whose nodes are indices of lists of trees. A token is `None`.
#[derive(Default)]
struct Lists(Vec<Vec<Sum>>);

impl Forest for Lists {
    type NodeRef = Option<usize>;
    type LeafValue = u32;

    const FOREST_BYTES_PER_RECOGNIZER_BYTE: usize = 2;

    fn begin_sum(&mut self) {
        self.0.push(Vec::new());
    }

    fn push_summand(&mut self, item: CompletedItem<Option<usize>>) {
        let (own, lists) = self.0.split_last_mut().expect("a sum has begun");
        match (item.left_node, item.right_node.flatten()) {
            (Some(left), Some(right)) => lists[left].iter().for_each(|left| {
                own.extend(lists[right].iter().map(|right| add(left.clone(), right.clone())))
            }),
            (Some(operand), None) => own.extend_from_slice(&lists[operand]),
            (None, _) => own.push(ONE),
        }
    }

    fn sum(&mut self, _: Symbol, _: u32) -> Option<usize> {
        Some(self.0.len() - 1)
    }

    fn leaf(&mut self, _: Symbol, _: u32, _: u32) -> Option<usize> {
        None
    }

    fn nulling(&self, _: Symbol) -> Option<usize> {
        None
    }
}

fn by_forest(grammar: &Grammar, input: &str) -> Option<Vec<Tree>> {
    Some(grammar.parse(input).ok()?.trees().collect())
}

fn by_gearley(peer: &Peer, input: &str) -> Option<Vec<Sum>> {
    let (root, mut lists) = peer.parse(input, Lists::default())?;
    Some(lists.0.swap_remove(root?))
}

/// The definition can't recurse on the left, so this extends an operand for as long as it likes.
fn extended(left: Sum) -> textbook::Parser<Sum> {
    let operand = textbook::char('+') >> textbook::char('1').bind(|_| extended(ONE));
    let stop: textbook::Parser<Sum> = textbook::pure(left.clone());
    operand.bind(move |right| extended(add(left.clone(), right))) + stop
}

pub fn compare(session: &Session) -> Result<(), String> {
    let input: String = ["1"; 12].join("+");
    let (grammar, peer): (Grammar, Peer) = (ours(SUM)?, Peer::new(SUM));
    let by_fix: Parser<Sum> = fix(|e| (e.clone() << char('+')).map2(e, add) + char('1').to(ONE));
    let by_definition: textbook::Parser<Sum> = textbook::char('1').bind(|_| extended(ONE));
    let complete = || by_definition.parse(&input).into_iter().filter(|(_, rest)| rest.is_empty());
    session.race(
        "58,786 trees",
        &[
            ("ambiparse, by forest", &|| by_forest(&grammar, &input).map(Listed::Trees)),
            ("ambiparse, by `fix`", &|| by_fix.parse_complete(&input).ok().map(Listed::Sums)),
            ("a span table", &|| Some(Listed::Sums(span_table(12)))),
            ("gearley", &|| by_gearley(&peer, &input).map(Listed::Sums)),
            ("`textbook`", &|| Some(Listed::Sums(complete().map(|(sum, _)| sum).collect()))),
        ],
    )?;
    Ok(())
}

/// No sum has just ten times as many trees. One with two more operands has 742,900.
pub fn growth(session: &Session) -> Result<(), String> {
    let grammar: Grammar = ours(SUM)?;
    let list = |operands: usize| by_forest(&grammar, &vec!["1"; operands].join("+"));
    session.grow("58,786 trees, by forest", [("12.6 times", &|| list(14)), ("once", &|| list(12))])
}
