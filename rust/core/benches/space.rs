//! How often a layout fails, and how its time and memory grow with the mission.

#[path = "../tests/support/grammars.rs"]
mod grammars;
#[path = "../tests/support/kits.rs"]
mod kits;
#[path = "../tests/support/memory.rs"]
mod memory;
#[path = "../tests/support/random_grammar.rs"]
mod random_grammar;

use std::sync::Arc;
use std::time::Instant;

use rayon::prelude::*;
use undercroft::Registers;
use undercroft::evolve::{Evolver, Intent, Method, Pattern, Profile};
use undercroft::mission::Grammar;
use undercroft::space::{Kit, Settings, Template};
use undercroft::survey::Survey;

const SHIPPED: [&str; 4] = ["cycles", "isaac", "temple", "loops"];

fn main() {
    // Growth comes first, so that the peak of memory is that of the largest level.
    let parts: [(&str, fn()); 5] = [
        ("growth", growth),
        ("speed", speed),
        ("shape", shape),
        ("candidates", candidates),
        ("random", random),
    ];
    let wanted = std::env::args().skip(1).find(|it| !it.starts_with('-'));
    for (name, part) in parts {
        if wanted.as_ref().is_none_or(|wanted| wanted == name) {
            part();
            println!();
        }
    }
}

fn survey_row(title: &str, (kit, grammar): (&str, &str), settings: Settings, seeds: i64) {
    let (kit, grammar) = (kits::named(kit).into(), grammars::named(grammar).into());
    let mut survey = Survey::new(grammar, Registers::default()).with_rooms(kit, settings, None);
    survey.run(0..seeds);
    let report = survey.report();
    let ratios = report.measures.ratios().map(|(_, it)| format!("{it:.2}"));
    let (built, rejected) = (report.seeds - report.failed(), report.rejected_layouts);
    println!(
        "| {title} | {built} of {seeds} | {rejected} | {} |",
        ratios.join(" | ")
    );
}

fn survey_heading(title: &str) {
    println!(
        "| {title} | built | rejected | rooms | with a loop | loops for each room | dead ends | \
         empty dead ends | corridors for each room | one-way doors |\n{}|",
        "| --- ".repeat(10)
    );
}

fn shape() {
    survey_heading("kit and grammar");
    for (kit, seeds, first) in [("starter", 10_000, 0), ("block", 1_000, 1)] {
        for grammar in &SHIPPED[first..] {
            let title = format!("{kit}, {grammar}");
            survey_row(&title, (kit, grammar), Settings::default(), seeds);
        }
    }
    let mut settings = Settings::default();
    settings.loop_chance = 1.0;
    let title = "starter, temple, loop_chance 1";
    survey_row(title, ("starter", "temple"), settings, 1_000);
}

fn candidates() {
    survey_heading("candidates");
    for count in [1, 2, 4, 16] {
        let mut settings = Settings::default();
        settings.candidates = count;
        survey_row(&count.to_string(), ("starter", "cycles"), settings, 300);
    }
}

fn random() {
    let kit = kits::named("starter");
    let build = |seed: i64| {
        let grammar = Grammar::parse(&random_grammar::random_grammar(seed as u64)).unwrap();
        let layout = kit.lay_out(&grammar.derive(seed).ok()?, &Settings::default(), seed);
        Some(
            layout
                .err()
                .map(|it| format!("{} (seed {seed})", it.cause())),
        )
    };
    let outcomes: Vec<_> = (0..10_000).into_par_iter().filter_map(build).collect();
    let failures: Vec<&String> = outcomes.iter().flatten().collect();
    let counts = (failures.len(), outcomes.len());
    println!(
        "{} of {} random winnable grammars were not built: {failures:?}",
        counts.0, counts.1
    );
}

/// Each seed's fastest of five rounds, so that other work on the machine counts for little.
fn speed() {
    println!("| grammar | mean, ms | slowest, ms | against temple |\n| --- | --- | --- | --- |");
    let kit = kits::named("starter");
    let evolver = evolver(&kit);
    let times = SHIPPED.map(|name| {
        let grammar = grammars::named(name);
        let time = |seed| {
            let began = Instant::now();
            whole_level(&kit, &grammar, &evolver, seed);
            began.elapsed().as_secs_f64() * 1e3
        };
        let best = |seed| (0..5).map(|_| time(seed)).fold(f64::MAX, f64::min);
        (0..200).map(best).collect::<Vec<f64>>()
    });
    let mean = |times: &[f64]| times.iter().sum::<f64>() / times.len() as f64;
    for (name, own) in SHIPPED.iter().zip(&times) {
        let slowest = own.iter().copied().fold(0.0, f64::max);
        let ratio = mean(own) / mean(&times[2]);
        println!("| {name} | {:.2} | {slowest:.1} | {ratio:.2} |", mean(own));
    }
}

fn evolver(kit: &Kit) -> Evolver {
    let mut profile = Profile::default();
    profile.set_weight(Pattern::Guard, 1.0);
    let intent = |room: &Arc<Template>| {
        let has_encounter = !room.spec().symbols.is_empty();
        Intent::new(has_encounter.then(|| profile.clone()), Vec::new())
    };
    let intents = kit.templates().iter().map(intent).collect();
    Evolver::new(intents, Method::Tuned, Vec::new())
}

/// Runs all three stages, and returns the number of rooms.
fn whole_level(kit: &Kit, grammar: &Grammar, evolver: &Evolver, seed: i64) -> usize {
    let mission = grammar.derive(seed).unwrap();
    let layout = kit.lay_out(&mission, &Settings::default(), seed).unwrap();
    std::hint::black_box(evolver.evolve(kit, &layout, seed).unwrap());
    layout.rooms().len()
}

/// The mean rooms and milliseconds of all three stages, in the fastest of five rounds.
fn whole_levels(kit: &Kit, grammar: &Grammar, seeds: i64) -> (usize, f64) {
    let evolver = evolver(kit);
    let make = |seed| whole_level(kit, grammar, &evolver, seed);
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
    println!(
        "| kit | mission | 200 nodes | 2,000 nodes | ratio |\n| --- | --- | --- | --- | --- |"
    );
    let chain: fn(usize) -> Grammar = grammars::scalable;
    for (name, shape, grammar) in [
        ("starter", "chain", chain),
        ("block", "chain", chain),
        ("starter", "cycles", grammars::rings),
        ("block", "cycles", grammars::rings),
    ] {
        let kit = kits::named(name);
        let [(few, short), (many, long)] =
            [(200, 30), (2000, 3)].map(|(nodes, seeds)| whole_levels(&kit, &grammar(nodes), seeds));
        let ratio = long / short;
        println!(
            "| {name} | {shape} | {few} rooms, {short:.1} ms | {many} rooms, {long:.1} ms | {ratio:.1} |"
        );
    }
    println!("\nPeak memory of the process, MB: {}", memory::peak());
}
