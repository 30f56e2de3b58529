//! Stage 1: makes a [`Mission`], which is a graph of what the player must do.
//!
//! Read a [`Grammar`] with [`Grammar::parse`], and call [`Grammar::derive`] with a seed.
//!
//! 1. `grammar` reads the JSON and checks its symbols and rules.
//! 2. `rewrite` applies the rules until only terminal symbols are left.
//! 3. `graph` holds the result.
//! 4. `solve` checks that the player can win it.
//! 5. `parents` checks that rooms can be connected in an order that keeps its gates.
//!
//! If a check fails, `rewrite` starts again. The layout stage also uses `solve` and `parents`.

mod grammar;
mod graph;
mod parents;
mod rewrite;
mod solve;

pub(super) use grammar::{ErrorList, Fields, read_json};
pub use grammar::{Fault, Grammar, GrammarError, Pattern, PatternError, PatternNode};
pub use graph::{
    DoorKind, Edge, EdgeKind, Keys, MAX_NODES, Mission, MissionError, Node, NodeId, Step,
};
pub(super) use parents::{Conflict, ParentChooser};
pub use rewrite::DeriveError;
pub(super) use solve::{PlayMap, PlayProblem, Vertex};
