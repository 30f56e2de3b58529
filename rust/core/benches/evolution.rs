//! The figures of docs/benchmarks/evolution.md.

#[path = "../tests/support/grammars.rs"]
pub mod grammars;
#[path = "../tests/support/kits.rs"]
pub mod kits;
#[path = "../tests/support/memory.rs"]
mod memory;
#[path = "../tests/evolve/support/mod.rs"]
pub mod support;

use std::collections::BTreeSet;
use std::hint::black_box;
use std::time::Instant;

use support::plain::{self, Layout};
use support::rooms::{hall, intent, profile, thesis_rooms};
use support::{exhaustive, generated};
use undercroft::evolve::{Encounter, Evolver, Intent, Method, Pattern, Profile};
use undercroft::space::{Settings, Template};

const SEEDS: i64 = 100;
const GENERATED_ROOMS: u64 = 100;

fn main() {
    // First, while the process's peak memory is still its own.
    great_hall();
    methods();
    generated_rooms();
    rival();
    room_size();
    threads();
}

/// One seed's layout, from nothing: the tables are made afresh, and count in the time.
fn evolve(room: &Template, intent: &Intent, method: Method, seed: i64) -> (Layout, f64) {
    let start = Instant::now();
    let evolved = Encounter::new(room, intent)
        .unwrap()
        .evolve(method, seed)
        .unwrap();
    let milliseconds = start.elapsed().as_secs_f64() * 1e3;
    (plain::layout(&evolved.spawns), milliseconds)
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

struct Trial {
    /// The scores of the runs that kept the limits.
    scores: Vec<f64>,
    layouts: usize,
    milliseconds: f64,
}

impl Trial {
    fn run(room: &Template, profile: &Profile, method: Method) -> Self {
        let intent = intent(profile);
        let (layouts, times): (Vec<Layout>, Vec<f64>) = (0..SEEDS)
            .map(|seed| evolve(room, &intent, method, seed))
            .unzip();
        let judge = Encounter::new(room, &intent).unwrap();
        let kept = layouts
            .iter()
            .filter(|layout| plain::keeps_limits(profile, layout));
        Self {
            scores: kept
                .map(|layout| judge.score(layout).unwrap().total)
                .collect(),
            layouts: layouts.iter().collect::<BTreeSet<_>>().len(),
            milliseconds: median(times),
        }
    }

    fn hits(&self, optimum: f64) -> usize {
        self.scores
            .iter()
            .filter(|&&score| score > optimum - 1e-6)
            .count()
    }

    fn broken(&self) -> usize {
        SEEDS as usize - self.scores.len()
    }
}

fn exact(profile: &Profile) -> Profile {
    let mut profile = profile.clone();
    profile.variety = 0.0;
    profile
}

fn methods() {
    println!("\n## Methods\n");
    println!(
        "| room | method | mean share | worst share | optimum found | limits broken | layouts | ms | \
         times faster than thesis, 200 |\n| --- | --- | --: | --: | --: | --: | --: | --: | --: |"
    );
    for (room, profile) in thesis_rooms() {
        let optimum = exhaustive::optimum(&room, &profile);
        let thesis = |population| Trial::run(&room, &profile, Method::Thesis { population });
        let trials = [
            (
                "tuned, variety 0",
                Trial::run(&room, &exact(&profile), Method::Tuned),
            ),
            (
                "tuned, variety 0.1",
                Trial::run(&room, &profile, Method::Tuned),
            ),
            ("thesis, 50", thesis(50)),
            ("thesis, 100", thesis(100)),
            ("thesis, 200", thesis(200)),
            ("random", Trial::run(&room, &profile, Method::Random)),
        ];
        for (name, trial) in &trials {
            let shares = trial.scores.iter().map(|score| 100.0 * score / optimum);
            println!(
                "| {} | {name} | {:.1}% | {:.1}% | {} | {} | {} | {:.3} | {:.0} |",
                room.spec().name,
                shares.clone().sum::<f64>() / trial.scores.len() as f64,
                shares.fold(f64::INFINITY, f64::min),
                trial.hits(optimum),
                trial.broken(),
                trial.layouts,
                trial.milliseconds,
                trials[4].1.milliseconds / trial.milliseconds,
            );
        }
    }
}

fn generated_rooms() {
    let try_room = |seed| {
        let (room, profile) = generated::small_room(seed, seed % 2 == 1);
        let trial = Trial::run(&room, &exact(&profile), Method::Tuned);
        (trial.hits(exhaustive::optimum(&room, &profile)), trial)
    };
    let trials: Vec<(usize, Trial)> = (0..GENERATED_ROOMS).map(try_room).collect();
    let hits = trials.iter().map(|(hits, _)| *hits);
    println!(
        "\n## Generated rooms\n\n| rooms | optimum found, all rooms | optimum found, worst room | \
         limits broken | ms, median room |\n| --: | --: | --: | --: | --: |\n\
         | {GENERATED_ROOMS} | {} of {} | {} of {SEEDS} | {} | {:.3} |",
        hits.clone().sum::<usize>(),
        trials.len() * SEEDS as usize,
        hits.min().unwrap(),
        trials
            .iter()
            .map(|(_, trial)| trial.broken())
            .sum::<usize>(),
        median(trials.iter().map(|(_, trial)| trial.milliseconds).collect()),
    );
}

fn every_pattern(min: i32, max: i32) -> Profile {
    let weights: Vec<_> = Pattern::ALL.iter().map(|&pattern| (pattern, 0.5)).collect();
    profile(&weights, min, max)
}

/// Both searches in some rooms, with the rival given as many climbs as fit in evolution's time.
fn duel(name: &str, rooms: &[(Template, Profile)], seeds: i64) {
    let (mut shares, mut hits, mut times) = ([0.0; 2], [0; 2], [0.0; 2]);
    for (room, profile) in rooms {
        let intent = intent(&exact(profile));
        let judge = Encounter::new(room, &intent).unwrap();
        // The two take turns, so that a busy machine slows both.
        let mut climbs = 20;
        for _ in 0..3 {
            let time = |method, seed| evolve(room, &intent, method, seed).1;
            let ratio = |seed| time(Method::Tuned, seed) / time(Method::Restarts { climbs }, seed);
            climbs = (climbs as f64 * median((0..7).map(ratio).collect())).ceil() as usize;
        }
        let run = |seed| {
            [Method::Tuned, Method::Restarts { climbs }].map(|method| {
                let (layout, time) = evolve(room, &intent, method, seed);
                (judge.score(&layout).unwrap().total, time)
            })
        };
        let runs: Vec<[(f64, f64); 2]> = (0..seeds).map(run).collect();
        let best = runs
            .iter()
            .flatten()
            .fold(f64::MIN, |top, run| top.max(run.0));
        for side in 0..2 {
            let scores = runs.iter().map(|run| run[side].0);
            hits[side] += scores.clone().filter(|&score| score > best - 1e-6).count();
            let share = |score: f64| 1.0 - (best - score) / best.abs().max(0.1);
            shares[side] += scores.map(share).sum::<f64>();
            times[side] += median(runs.iter().map(|run| run[side].1).collect());
        }
    }
    let percent = 100.0 / (rooms.len() as f64 * seeds as f64);
    let [shares, hits] = [shares, hits.map(|n| n as f64)].map(|all| all.map(|n| n * percent));
    println!(
        "| {name} | {:.2}% | {:.2}% | {:.1}% | {:.1}% | {:.2} | {:.2} |",
        shares[0],
        shares[1],
        hits[0],
        hits[1],
        times[0] / rooms.len() as f64,
        times[1] / times[0]
    );
}

fn rival() {
    println!(
        "\n## Hill climbing\n\n| rooms | evolution, mean share | climbing, mean share | \
         evolution, best found | climbing, best found | evolution, ms | climbing's time, ratio |\n\
         | --- | --: | --: | --: | --: | --: | --: |"
    );
    let thesis = thesis_rooms();
    for room in thesis.chunks(1) {
        duel(&room[0].0.spec().name, room, SEEDS);
    }
    let small = (0..GENERATED_ROOMS).map(|seed| generated::small_room(seed, seed % 2 == 1));
    let small: Vec<_> = small.collect();
    duel("100 small generated", &small, 20);
    let enlarge = |(seed, (_, profile)): (u64, &(Template, Profile))| {
        let mut profile = profile.clone();
        (profile.min_objects, profile.max_objects) = (6, 12);
        (generated::large_room(seed, 8), profile)
    };
    let large: Vec<_> = (0..40).zip(&small).map(enlarge).collect();
    duel("40 large generated, 6 to 12 objects", &large, 10);
    let named = thesis.map(|(room, profile)| (room.spec().name.clone(), profile));
    let all = ("all eight patterns".to_owned(), every_pattern(2, 5));
    for (name, mut profile) in named.into_iter().chain([all]) {
        profile.max_objects = 16;
        let name = format!("460 cells, 16 objects, {name}");
        duel(&name, &[(hall(20, 24), profile)], 20);
    }
}

fn room_size() {
    let halls = [hall(6, 8), hall(20, 24), hall(64, 75)];
    let [small, medium, large] = halls.each_ref().map(|hall| hall.floor().cells().len());
    println!(
        "\n## Room size\n\n| profile | {small} cells, ms | {medium} cells, ms | ratio | \
         {large} cells, ms | ratio |\n| --- | --: | --: | --: | --: | --: |"
    );
    let named = thesis_rooms().map(|(room, profile)| (room.spec().name.clone(), profile));
    let ambush = (
        "ambush".to_owned(),
        profile(&[(Pattern::Ambush, 1.0)], 2, 4),
    );
    let all = ("all eight patterns".to_owned(), every_pattern(2, 5));
    for (name, profile) in named.into_iter().chain([ambush, all]) {
        let intent = intent(&profile);
        let [small, medium, large] = halls.each_ref().map(|hall| {
            median(
                (0..41)
                    .map(|seed| evolve(hall, &intent, Method::Tuned, seed).1)
                    .collect(),
            )
        });
        let (first, second) = (medium / small, large / medium);
        println!("| {name} | {small:.3} | {medium:.3} | {first:.1} | {large:.2} | {second:.1} |");
    }
}

fn great_hall() {
    let intent = intent(&every_pattern(40, 40));
    let (layout, milliseconds) = evolve(&hall(64, 64), &intent, Method::Tuned, 0);
    let peak = memory::peak();
    println!(
        "## A 64 x 64 hall\n\n| objects | ms | peak memory of the process, MB |\n\
         | --: | --: | --: |\n| {} | {milliseconds:.0} | {peak} |",
        layout.len()
    );
}

fn threads() {
    let kit = kits::named("starter");
    let mission = grammars::scalable(200).derive(0).unwrap();
    let layout = kit.lay_out(&mission, &Settings::default(), 0).unwrap();
    let profiles = thesis_rooms().map(|(_, profile)| intent(&profile));
    let rooms = kit.templates().iter().zip(profiles.iter().cycle());
    let intents = rooms.map(|(room, intent)| {
        let is_passage = room.spec().symbols.is_empty();
        if is_passage {
            Intent::default()
        } else {
            intent.clone()
        }
    });
    let evolver = Evolver::new(intents.collect(), Method::Tuned, Vec::new());
    let pools = [1, 2].map(|count| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(count)
            .build()
            .unwrap()
    });
    let time = |pool: &rayon::ThreadPool, seed| {
        let start = Instant::now();
        black_box(pool.install(|| evolver.evolve(&kit, &layout, seed).unwrap()));
        start.elapsed().as_secs_f64() * 1e3
    };
    println!(
        "\n## Threads\n\n| rooms with a profile | levels in a row | one thread, ms | \
         two threads, ms | speed-up |\n| --: | --: | --: | --: | --: |"
    );
    // With one level at a time, the second core has been idle, and must first wake up.
    for in_a_row in [20, 1] {
        let mut times = [Vec::new(), Vec::new()];
        for first in (0..SEEDS).step_by(in_a_row) {
            for (pool, times) in pools.iter().zip(&mut times) {
                times.extend((first..).take(in_a_row).map(|seed| time(pool, seed)));
            }
        }
        let ([one, two], rooms) = (times.map(median), mission.nodes().len());
        println!(
            "| {rooms} | {in_a_row} | {one:.2} | {two:.2} | {:.2} |",
            one / two
        );
    }
}
