//! The edges between mission nodes.

use serde::{Deserialize, Serialize};

use super::node::NodeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum EdgeKind {
    /// The child's room lies behind the parent's, with nothing but corridor between.
    Tight,
    /// The child cannot be completed while the parent is out of reach.
    Loose,
    /// Completing one node closes the other. It is no route.
    Inhibit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Edge {
    pub from: NodeId,
    pub to: NodeId,
    pub kind: EdgeKind,
}

/// The tight and loose edges at each node, with the node at their other end.
pub(crate) type Links = Vec<Vec<(NodeId, EdgeKind)>>;

pub(super) fn tight(
    links: impl Iterator<Item = (NodeId, EdgeKind)>,
) -> impl Iterator<Item = NodeId> {
    links.filter_map(|(node, kind)| (kind == EdgeKind::Tight).then_some(node))
}
