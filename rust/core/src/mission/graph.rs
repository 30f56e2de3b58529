//! The mission: a directed acyclic graph with one root.

use serde::{Deserialize, Serialize};

/// A node's position in [`Mission::nodes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct NodeId(pub usize);

/// One thing that the player does, with the traits of its symbol.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    pub symbol: String,
    /// Must not be bypassed. True of every lock.
    pub gate: bool,
    pub grants: Option<String>,
    /// The item that opens this node, which makes it a lock.
    pub needs: Option<String>,
    /// Opening this lock uses up one key.
    pub spends: bool,
    /// The kind of spawn that stands in this node's room.
    pub spawn: Option<String>,
    /// A non-terminal that the game resolves during play.
    pub deferred: bool,
}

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

/// The nodes whose items open a lock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keys<'a> {
    /// Every one of these: the lock's own parents. Empty for a node that is no lock.
    All(&'a [NodeId]),
    /// Any one of these.
    Any(&'a [NodeId]),
    /// Any one of these, which is then used up.
    Spent(&'a [NodeId]),
}

/// What the player must do.
#[derive(Clone, Debug, PartialEq)]
pub struct Mission {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
}

impl Mission {
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }
}
