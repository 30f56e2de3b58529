//! Rooms that are made from the pieces of an art pack.

pub mod assemble;
pub mod mesh;
pub mod pieces;
pub mod plan;

pub use assemble::Abilities;
