//! Stage 3: a genetic algorithm places objects to suit each room's profile.
//!
//! An [`Evolver`] fills a whole level, and adds the spawns that its mission needs. An
//! [`Encounter`] is one room on its own, for tuning and for experiments.
//!
//! Inside, a `site` is a room with its doors in use, its `tables` say what each cell is worth,
//! a `score` weighs a layout by them, a `method` searches, and `dress` makes the spawns.

pub use crate::encounter::{
    Encounter, EvolveError, Evolved, Evolver, HeatMap, Intent, Kind, Method, Pattern, PatternScore,
    Profile, Reservation, Score, Spawn,
};
