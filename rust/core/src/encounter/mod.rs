//! Stage 3: decides what stands in each room.
//!
//! An [`Evolver`] fills a whole level. It places enemies, treasures and traps to suit each room's
//! [`Profile`], and adds the spawns that the mission needs. An [`Encounter`] does the same for one
//! room alone, for tuning and experiments. A [`SpawnTable`] lists the game's creatures, treasures
//! and traps, and gives each room a budget by its [`progress`]. [`learn_profile`] finds the profile
//! behind rooms that a designer filled by hand.
//!
//! 1. `floor` finds a room's free cells and main path, and what each cell is worth to each pattern.
//! 2. `budget` decides what each room may take from the spawn table.
//! 3. `score` rates a set of objects.
//! 4. `search` finds a set with a high score.
//! 5. `spawns` turns the objects into spawns, and adds those of the mission.
//! 6. `report` warns of what a room cannot give.
//!
//! `fill` runs these steps for a level, and `single_room` runs them for one room.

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
