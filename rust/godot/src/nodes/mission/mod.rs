//! Stage 1: MissionGrammar, and the MissionGraph that it makes.

mod grammar;
mod graph;

pub use grammar::{MissionGrammar, deriver_beside, grammar_beside};
pub use graph::{MissionGraph, edge_entry};
