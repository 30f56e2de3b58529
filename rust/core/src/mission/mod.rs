//! Stage 1: a grammar rewrites a graph of what the player must do.

mod derive;
mod gate_set;
mod grammar;
mod graph;
mod history;
mod locks;
mod obstacle;
mod order;
mod reach;
#[cfg(test)]
mod reach_tests;
mod rewrite;
mod saved;
mod stakes;
mod stranding;
mod winnable;

pub(crate) use gate_set::GateSet;
pub use grammar::{Fault, Grammar, GrammarError, Pattern, PatternError, PatternNode};
pub use graph::{Edge, EdgeKind, Keys, MAX_NODES, Mission, MissionError, Node, NodeId};
pub use history::Step;
pub use obstacle::DeriveError;
pub(crate) use reach::{Reach, Vertex};
