//! The older name of [`encounter`](crate::encounter).

pub use crate::encounter::{
    Encounter, EvolveError, Evolved, Evolver, HeatMap, Intent, Kind, Method, Pattern, PatternScore,
    Profile, Reservation, Score, Spawn,
};
