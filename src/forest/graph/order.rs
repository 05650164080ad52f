//! The nodes that are part of a parse, children before parents, and any cycle among them.

use crate::forest::budget::Progress;
use crate::forest::graph::nodes::NodeId;
use crate::forest::graph::sppf::Sppf;

pub(crate) struct Order {
    /// A node comes after all that it leads to, except along a cycle.
    pub(crate) nodes: Vec<NodeId>,
    /// The nodes of the first cycle found, each leading to the next.
    pub(crate) cycle: Option<Vec<NodeId>>,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unseen,
    OnPath,
    Done,
}

impl Order {
    pub(crate) fn new(sppf: &Sppf, root: NodeId, progress: &Progress) -> Order {
        let mut order = Order { nodes: Vec::new(), cycle: None };
        let mut states = vec![State::Unseen; sppf.graph().len()];
        // A node stays here while its children are visited, and is then marked as entered.
        let mut pending = vec![(root, false)];
        while let Some((node, is_entered)) = pending.pop() {
            if is_entered {
                states[node.index()] = State::Done;
                order.nodes.push(node);
                if order.nodes.len().is_multiple_of(256) {
                    progress.set(order.nodes.len(), states.len());
                }
            } else if states[node.index()] == State::Unseen {
                states[node.index()] = State::OnPath;
                pending.push((node, true));
                sppf.for_each_edge(node, |edge| {
                    for end in edge.ends() {
                        match states[end.index()] {
                            State::Unseen => pending.push((end, false)),
                            State::OnPath if order.cycle.is_none() => {
                                let path = pending
                                    .iter()
                                    .filter(|(_, is_entered)| *is_entered)
                                    .map(|(node, _)| *node);
                                order.cycle = Some(path.skip_while(|&node| node != end).collect());
                            }
                            _ => {}
                        }
                    }
                });
            }
        }
        order
    }
}
