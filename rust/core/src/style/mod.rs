//! Rooms that are made from the pieces of an art pack.

pub mod assemble;
pub mod made;
pub mod mesh;
pub mod pieces;
pub mod plan;
pub mod shapes;

pub use assemble::Abilities;
