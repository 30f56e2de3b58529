//! What stands in a level's rooms, and how much of it.
//!
//! A [`SpawnTable`] lists a game's creatures, treasures and traps, and has curves that give each
//! room a budget by its [`progress`]. [`learn_profile`] finds the profile behind layouts that a
//! designer made. The search that uses them is in [`evolve`](crate::evolve).

pub(crate) mod allowance;
pub(crate) mod filling;
pub(crate) mod floor;
mod learn;
pub(crate) mod pacing;
pub(crate) mod report;
pub(crate) mod search;
pub(crate) mod spawn_ids;
mod table;

pub use learn::{Example, Learnt, learn_profile};
pub use pacing::progress;
pub use table::{SpawnEntry, SpawnTable};
