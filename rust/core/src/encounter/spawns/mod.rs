//! Makes the spawns that a game gets.
//!
//! - `evolved` turns the search's objects into spawns, and `patrol` gives them their routes.
//! - `mission` adds the start, the goal, the keys and the locks.
//! - `spawn_ids` names them all.
//! - `free_cells` finds a new cell for a saved spawn whose room has changed.

pub(super) mod evolved;
mod free_cells;
mod mission;
mod patrol;
pub(crate) mod spawn_ids;

pub(crate) use free_cells::{FreeCells, is_walk};
pub(crate) use mission::{GOAL, KEY, LOCK, MissionSpawns};
