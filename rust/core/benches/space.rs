//! How often a layout fails, and how its time and memory grow with the mission.

#[path = "../tests/support/grammars.rs"]
mod grammars;
#[path = "../tests/support/kits.rs"]
mod kits;
#[path = "../tests/support/memory.rs"]
mod memory;

use std::sync::Arc;
use std::time::Instant;

use rayon::prelude::*;
use undercroft::evolve::{Evolver, Intent, Method, Pattern, Profile};
use undercroft::mission::Grammar;
use undercroft::space::{Kit, Settings, Template};

fn main() {
    // First, so that the peak of memory is that of the largest level.
    growth();
    println!("\n| kit | grammar | loop_chance | sound | rooms | median, ms | slowest, ms |");
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    for (kit, seeds) in [("starter", 10_000), ("block", 1_000)] {
        for grammar in ["isaac", "temple", "loops"] {
            for loop_chance in [0.0, 1.0] {
                sweep(kit, grammar, loop_chance, seeds);
            }
        }
    }
}

fn sweep(kit_name: &str, grammar_name: &str, loop_chance: f64, seeds: i64) {
    let (kit, grammar) = (kits::named(kit_name), grammars::named(grammar_name));
    let mut settings = Settings::default();
    settings.loop_chance = loop_chance;
    let build = |seed| {
        let began = Instant::now();
        let layout = kit.lay_out(&grammar.derive(seed).ok()?, &settings, seed);
        Some((
            layout.ok()?.rooms().len(),
            began.elapsed().as_secs_f64() * 1e3,
        ))
    };
    let (mut rooms, mut times): (Vec<usize>, Vec<f64>) =
        (0..seeds).into_par_iter().filter_map(build).unzip();
    rooms.sort_unstable();
    times.sort_by(f64::total_cmp);
    let sound = times.len();
    println!(
        "| {kit_name} | {grammar_name} | {loop_chance} | {sound} of {seeds} | {} | {:.1} | {:.0} |",
        rooms[sound / 2],
        times[sound / 2],
        times[sound - 1]
    );
}

/// The mean rooms and milliseconds of all three stages, in the fastest of five rounds.
fn whole_levels(kit: &Kit, grammar: &Grammar, seeds: i64) -> (usize, f64) {
    let mut profile = Profile::default();
    profile.set_weight(Pattern::Guard, 1.0);
    let intent = |room: &Arc<Template>| {
        let has_encounter = !room.spec().symbols.is_empty();
        Intent::new(has_encounter.then(|| profile.clone()), Vec::new())
    };
    let evolver = Evolver::new(
        kit.templates().iter().map(intent).collect(),
        Method::Tuned,
        Vec::new(),
    );
    let make = |seed| {
        let mission = grammar.derive(seed).unwrap();
        let layout = kit.lay_out(&mission, &Settings::default(), seed).unwrap();
        std::hint::black_box(evolver.evolve(kit, &layout, seed).unwrap());
        layout.rooms().len()
    };
    let round = |_| {
        let began = Instant::now();
        let rooms: usize = (0..seeds).map(make).sum();
        (
            rooms / seeds as usize,
            began.elapsed().as_secs_f64() * 1e3 / seeds as f64,
        )
    };
    (0..5)
        .map(round)
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .unwrap()
}

fn growth() {
    println!("| kit | 200 nodes | 2,000 nodes | ratio |\n| --- | --- | --- | --- |");
    for name in ["starter", "block"] {
        let kit = kits::named(name);
        let [(few, short), (many, long)] = [(200, 30), (2000, 3)]
            .map(|(nodes, seeds)| whole_levels(&kit, &grammars::scalable(nodes), seeds));
        let ratio = long / short;
        println!(
            "| {name} | {few} rooms, {short:.1} ms | {many} rooms, {long:.1} ms | {ratio:.1} |"
        );
    }
    println!("\nPeak memory of the process, MB: {}", memory::peak());
}
