//! What stands in a level's rooms, and how much of it.
//!
//! A [`SpawnTable`] lists a game's creatures, treasures and traps, and has curves that give each
//! room a budget by its [`progress`]. [`learn_profile`] finds the profile behind layouts that a
//! designer made. The search that uses them is in [`evolve`](crate::evolve).

mod budget;
mod error;
mod fill;
mod floor;
mod learn;
mod limits;
mod pattern;
mod profile;
mod report;
mod score;
mod search;
mod single_room;
mod spawn;
pub(super) mod spawns;

pub use budget::{SpawnEntry, SpawnTable, progress};
pub use error::{EvolveError, EvolveErrorKind};
pub use fill::Evolver;
pub use learn::{Example, Learnt, learn_profile};
pub use pattern::{Kind, Pattern};
pub use profile::{Intent, Profile, Reservation};
pub use score::{PatternScore, Score};
pub use search::Method;
pub use single_room::{Encounter, HeatMap};
pub(super) use spawn::to_level;
pub use spawn::{Evolved, Spawn};
pub(super) use spawns::{FreeCells, GOAL, KEY, LOCK, MissionSpawns, is_walk};
