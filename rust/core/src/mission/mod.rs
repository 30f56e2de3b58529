//! Stage 1: a grammar rewrites a graph of what the player must do.

mod grammar;
mod graph;
mod parents;
mod rewrite;
mod solve;

pub use grammar::{Fault, Grammar, GrammarError, Pattern, PatternError, PatternNode};
pub use graph::{
    DoorKind, Edge, EdgeKind, Keys, MAX_NODES, Mission, MissionError, Node, NodeId, Step,
};
pub(super) use parents::{Conflict, ParentChooser};
pub use rewrite::DeriveError;
pub(super) use solve::{PlayMap, PlayProblem, Vertex};
