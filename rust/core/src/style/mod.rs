//! Rooms that are made from the pieces of an art pack.

pub mod plan;
