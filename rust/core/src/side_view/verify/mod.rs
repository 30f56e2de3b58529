//! The verifier: finds where a body can stand, and how it gets from one such place to another. Each
//! such place is called a stand.
//!
//! `board` finds the stands, and `arcs` holds the jumps. `moves` and `movers` list the moves from
//! one stand. `search` and `graph` follow those moves.
//!
//! A move is allowed only if every cell that its real flight could touch is clear. So a route that
//! is found here can be played. The reverse is not true: a skilled player can do more.

mod arcs;
mod board;
mod graph;
mod movers;
mod moves;
mod search;
#[cfg(test)]
mod tests;

use super::geometry::Point;

pub(super) use arcs::Arcs;
pub(super) use board::Board;
pub(super) use graph::Graph;

/// One step of a route. Cells are the bottom left cell of the standing body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Move {
    pub from: Point,
    pub to: Point,
    pub action: Action,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// One cell along the floor.
    Walk,
    /// One cell off a ledge, then straight down.
    Fall,
    /// Jump, steer for the target once the feet have risen `steer_at` tiles, and release the key
    /// half a tile above `lift`.
    Jump { lift: u8, steer_at: u8 },
    /// Down through the one-way platform underfoot.
    Drop,
    /// Stay on a moving platform until its other stop.
    Ride,
}
