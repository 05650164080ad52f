//! Lists every tree of a sum. All but the forest build the same small tree type with shared parts.

use std::collections::BTreeMap;
use std::rc::Rc;

use ambiparse::prelude::*;
use ambiparse::{Grammar, Tree, textbook};
use gearley::forest::node::NodeHandle;
use gearley::forest::order::NullOrder;
use gearley::forest::traverse::{LeafHandle, NullingHandle, SumHandle};

use super::counts::{SUM, ours};
use super::peer::Peer;
use crate::contest::Session;

#[derive(Clone)]
struct Sum(Option<Rc<[Sum; 2]>>);

const ONE: Sum = Sum(None);

fn add(left: Sum, right: Sum) -> Sum {
    Sum(Some(Rc::new([left, right])))
}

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

fn by_gearley(peer: &Peer, input: &str) -> Option<Vec<Sum>> {
    let (root, mut forest) = peer.forest(input)?;
    forest.mark_alive(root, NullOrder::new());
    let mut sums: BTreeMap<NodeHandle, Vec<Sum>> = BTreeMap::new();
    let mut nodes = forest.traverse();
    while let Some(mut node) = nodes.next_node() {
        let mut own: Vec<Sum> = Vec::new();
        match &mut node.item {
            SumHandle(products) => {
                while let Some(product) = products.next_product() {
                    let [(_, left), _, (_, right)] = product.factors else {
                        own.push(ONE);
                        continue;
                    };
                    for left in &sums[left] {
                        own.extend(
                            sums[right].iter().map(|right| add(left.clone(), right.clone())),
                        );
                    }
                }
            }
            LeafHandle | NullingHandle => {}
        }
        sums.insert(node.handle(), own);
        node.end_evaluation();
    }
    sums.remove(&root)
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
            ("ambiparse, by forest", &|| {
                Some(Listed::Trees(grammar.parse(&input).ok()?.trees().collect()))
            }),
            ("ambiparse, by `fix`", &|| by_fix.parse_complete(&input).ok().map(Listed::Sums)),
            ("gearley", &|| by_gearley(&peer, &input).map(Listed::Sums)),
            ("`textbook`", &|| Some(Listed::Sums(complete().map(|(sum, _)| sum).collect()))),
        ],
    )?;
    Ok(())
}
