//! Stage 1: a grammar rewrites a graph of what the player must do.

mod graph;

pub use graph::{Edge, EdgeKind, Keys, Mission, Node, NodeId};
