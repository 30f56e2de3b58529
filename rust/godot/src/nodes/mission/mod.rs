//! Stage 1 in Godot: a grammar resource in, a mission out.

mod deriver;
mod drafting;
mod grammar;
mod graph;
mod loader;
mod source;

pub use deriver::Deriver;
pub use grammar::MissionGrammar;
pub use graph::MissionGraph;
pub use loader::{register_loader, unregister_loader};
