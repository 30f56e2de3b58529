//! Stage 3: a genetic algorithm places objects to suit each room's profile.
//!
//! An [`Evolver`] fills a whole level, and adds the spawns that its mission needs. An
//! [`Encounter`] is one room on its own, for tuning and for experiments.
//!
//! Inside, a `site` is a room with its doors in use, its `tables` say what each cell is worth,
//! a `score` weighs a layout by them, a `method` searches, and `dress` makes the spawns.

pub(crate) mod board;
pub(crate) mod check;
mod cuts;
pub(crate) mod dress;
pub(crate) mod encounter;
pub(crate) mod errands;
mod experiment;
pub(crate) mod level;
pub(crate) mod limits;
mod method;
pub(crate) mod moves;
pub(crate) mod pattern;
mod picture;
mod profile;
pub(crate) mod score;
mod sight;
pub(crate) mod site;
mod spawn;
mod spots;
pub(crate) mod tables;
mod thesis;
pub(crate) mod tuned;

pub use check::EvolveError;
pub use encounter::Encounter;
pub use experiment::HeatMap;
pub use level::{Evolved, Evolver};
pub use method::Method;
pub use pattern::{Kind, Pattern};
pub use profile::{Intent, Profile, Reservation};
pub use score::{PatternScore, Score};
pub use spawn::Spawn;
