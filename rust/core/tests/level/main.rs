//! Finished levels, through the crate's public surface.

mod fuzz;
#[expect(dead_code, reason = "other tests use the rest")]
#[path = "../support/grammars.rs"]
mod grammars;
#[path = "../support/kits.rs"]
mod kits;
mod patches;
mod queries;
mod repairs;
mod saving;
#[expect(dead_code, reason = "other tests use the rest")]
#[path = "../space/workshop.rs"]
mod workshop;

use std::sync::Arc;

use undercroft::evolve::{Evolver, Intent, Method, Pattern, Profile};
use undercroft::level::Level;
use undercroft::mission::Grammar;
use undercroft::space::{Kit, Settings};

const GRAMMARS: [&str; 6] = ["isaac", "temple", "loops", "spends", "inhibit", "deferred"];

fn kit(name: &str) -> Arc<Kit> {
    Arc::new(kits::named(name))
}

/// A level with patrollers in every room, and on odd seeds every shortcut.
fn level(grammar: &Grammar, kit: &Arc<Kit>, seed: i64) -> Level {
    let mut settings = Settings::default();
    settings.loop_chance = (seed & 1) as f64;
    let layout = kit
        .lay_out(&grammar.derive(seed).unwrap(), &settings, seed)
        .unwrap();
    let mut profile = Profile::default();
    profile.set_weight(Pattern::Patrol, 1.0);
    profile.max_objects = 1;
    let intents = vec![Intent::new(Some(profile), Vec::new()); kit.templates().len()];
    let evolved = Evolver::new(intents, Method::Tuned, Vec::new()).evolve(kit, &layout, seed);
    let mut level = Level::new(Arc::clone(kit), layout, seed);
    level.set_spawns(evolved.unwrap().spawns);
    level
}
