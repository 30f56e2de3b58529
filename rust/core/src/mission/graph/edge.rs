//! The edges between mission nodes.

use serde::{Deserialize, Serialize};

use super::node::NodeId;

/// How two mission nodes depend on each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum EdgeKind {
    /// The child's room lies behind the parent's, with nothing but corridor between.
    Tight,
    /// The child cannot be completed while the parent is out of reach.
    Loose,
    /// Completing the first node closes the second. The player cannot walk along this edge.
    Inhibit,
}

/// An edge from a parent node to a child node.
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
