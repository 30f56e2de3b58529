//! A symbol that a grammar declares.

use std::sync::Arc;

use crate::mission::graph::Node;

#[derive(Clone, Debug)]
pub(in crate::mission) struct Symbol {
    pub name: Arc<str>,
    /// What a node of this symbol is.
    pub node: Node,
    pub terminal: bool,
}

impl Symbol {
    /// Whether a mission may be left with this symbol in it.
    pub fn is_finished(&self) -> bool {
        self.terminal || self.node.deferred
    }
}
