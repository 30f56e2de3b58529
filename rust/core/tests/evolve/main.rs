//! Stage 3: patterns, searches, spawns, whole levels and experiments.

mod bad_input;
mod budgets;
mod experiments;
#[path = "../support/grammars.rs"]
pub mod grammars;
#[path = "../support/kits.rs"]
pub mod kits;
mod learning;
mod levels;
mod patterns;
mod properties;
mod searches;
mod spawns;
mod support;
mod tables;

use undercroft::Cell;
use undercroft::evolve::{Encounter, Method, Profile, Spawn};
use undercroft::space::Template;

/// A cell at height 0, by column and row of a plan.
fn at(x: i32, z: i32) -> Cell {
    Cell::new(x, 0, z)
}

fn evolve(room: &Template, profile: &Profile, seed: i64) -> Vec<Spawn> {
    let intent = support::rooms::intent(profile);
    let encounter = Encounter::new(room, &intent).unwrap();
    encounter.evolve(Method::Tuned, seed).unwrap().spawns
}

fn best(room: &Template, profile: &Profile) -> Vec<Spawn> {
    let mut profile = profile.clone();
    profile.variety = 0.0;
    evolve(room, &profile, 0)
}
