//! Stage 1: a grammar rewrites a graph of what the player must do.

mod derive;
mod door;
mod grammar;
mod graph;
mod history;
mod hosting;
mod locks;
mod obstacle;
mod order;
mod rewrite;
mod saved;
mod solve;
mod to_drawing;

pub use door::DoorKind;
pub use grammar::{Fault, Grammar, GrammarError, Pattern, PatternError, PatternNode};
pub use graph::{Edge, EdgeKind, Keys, MAX_NODES, Mission, MissionError, Node, NodeId};
pub use history::Step;
pub(crate) use hosting::{Conflict, Hosting};
pub use obstacle::DeriveError;
pub(crate) use solve::{Flaw, GateSet, Map, Vertex};
