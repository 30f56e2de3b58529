//! The figures of docs/benchmarks/encounters.md.

#[path = "../tests/support/grammars.rs"]
pub mod grammars;
#[path = "../tests/support/kits.rs"]
pub mod kits;
#[path = "../tests/evolve/support/mod.rs"]
pub mod support;

use std::hint::black_box;
use std::time::Instant;

use support::rooms::{hall, intent, profile, thesis_rooms};
use support::tables::Rules;
use support::{generated, learning, plain, shipped};
use undercroft::encounter::SpawnTable;
use undercroft::evolve::{Encounter, Evolver, Kind, Method, Pattern};
use undercroft::space::{Layout, Settings};

const LEVELS: i64 = 1000;
const SEEDS: i64 = 100;
const TRIALS: usize = 50;

fn main() {
    let kit = kits::named("starter");
    let grammars = ["isaac", "temple", "loops"].map(grammars::named);
    let lay_out = |seed: i64| {
        let mission = grammars[seed as usize % 3].derive(seed).unwrap();
        kit.lay_out(&mission, &Settings::default(), seed).unwrap()
    };
    let layouts: Vec<Layout> = (0..LEVELS).map(lay_out).collect();
    budgets(&layouts);
    optimum();
    speed(&layouts);
    learning();
    entrance();
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// `Rules::audit` panics at anything broken, so every row that is printed has nothing broken.
fn budgets(layouts: &[Layout]) {
    println!(
        "## Budgets\n\n| table | levels | rooms with threat | threat spent | rooms with treasure | \
         reward curve spent | levels with a warning |\n| --- | --: | --: | --: | --: | --: | --: |"
    );
    let kit = kits::named("starter");
    let intents = shipped::intents(&kit);
    for name in ["starter", "random"] {
        let (mut shares, mut warned) = ([Vec::new(), Vec::new()], 0);
        for (layout, seed) in layouts.iter().zip(0..) {
            let rules = match name {
                "starter" => Rules::starter(),
                _ => Rules::bestiary(seed as u64),
            };
            let evolver = Evolver::new(intents.clone(), Method::Tuned, Vec::new());
            let evolved = evolver.with_table(rules.table()).evolve(&kit, layout, seed);
            let evolved = evolved.unwrap();
            warned += usize::from(!evolved.warnings.is_empty());
            let own = rules.audit(layout, &intents, &evolved.spawns);
            shares
                .iter_mut()
                .zip(own)
                .for_each(|(all, own)| all.extend(own));
        }
        let [threat, reward] =
            shares.map(|all| format!("{} | {:.1}%", all.len(), 100.0 * mean(&all)));
        println!("| {name} | {LEVELS} | {threat} | {reward} | {warned} |");
    }
}

fn optimum() {
    let mut hits = Vec::new();
    for seed in 0.. {
        let (room, mut profile) = generated::small_room(seed, seed % 2 == 1);
        (profile.variety, profile.max_objects) = (0.0, profile.max_objects.min(4));
        profile.min_objects = profile.min_objects.min(2);
        hits.extend(Rules::any(seed, &profile).optimal_runs(&room, &profile, SEEDS));
        if hits.len() == 100 {
            break;
        }
    }
    println!(
        "\n## The optimum\n\n| rooms | optimum found, all rooms | optimum found, worst room |\n\
         | --: | --: | --: |\n| 100 | {} of {} | {} of {SEEDS} |",
        hits.iter().sum::<usize>(),
        100 * SEEDS,
        hits.iter().min().unwrap()
    );
}

/// The median milliseconds of `run` with no table and with each of two, which take turns.
fn compare(name: &str, run: impl Fn(Option<&SpawnTable>, i64)) {
    let [starter, bestiary] = [Rules::starter(), Rules::bestiary(0)].map(|rules| rules.table());
    let mut times = [Vec::new(), Vec::new(), Vec::new()];
    for seed in 0..3 * SEEDS {
        for (table, times) in [None, Some(&starter), Some(&bestiary)]
            .iter()
            .zip(&mut times)
        {
            let start = Instant::now();
            run(*table, seed);
            times.push(start.elapsed().as_secs_f64() * 1e3);
        }
    }
    let [none, starter, bestiary] = times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    });
    let (starter, bestiary) = (starter / none, bestiary / none);
    println!("| {name} | {none:.3} | {starter:.2} | {bestiary:.2} |");
}

fn speed(layouts: &[Layout]) {
    println!(
        "\n## Speed\n\n| what | no table, ms | starter table, ratio | 30 entries, ratio |\n\
         | --- | --: | --: | --: |"
    );
    let kit = kits::named("starter");
    let intents = shipped::intents(&kit);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
    pool.unwrap().install(|| {
        compare("a starter level", |table, seed| {
            let evolver = Evolver::new(intents.clone(), Method::Tuned, Vec::new());
            let evolver = table
                .cloned()
                .into_iter()
                .fold(evolver, Evolver::with_table);
            black_box(evolver.evolve(&kit, &layouts[seed as usize], seed).unwrap());
        });
    });
    let all: Vec<_> = Pattern::ALL.iter().map(|&pattern| (pattern, 0.5)).collect();
    let hall = (hall(20, 24), profile(&all, 2, 8));
    for (room, profile) in thesis_rooms().into_iter().chain([hall]) {
        let intent = intent(&profile);
        compare(&room.spec().name, |table, seed| {
            let encounter = Encounter::new(&room, &intent).unwrap();
            let encounter = table.into_iter().fold(encounter, Encounter::with_table);
            black_box(encounter.evolve(Method::Tuned, seed).unwrap());
        });
    }
}

fn learning() {
    println!(
        "\n## Learning\n\n| profile | rooms | mean share | worst share | trials at 90% or more | \
         trials with a warning |\n| --- | --- | --: | --: | --: | --: |"
    );
    let sets = learning::rooms(&kits::named("starter"));
    for name in shipped::PROFILES {
        let hidden = shipped::profile(name);
        for (set, all) in ["starter", "generated"].into_iter().zip(&sets) {
            let rooms = learning::suited(all, &hidden);
            let trials = (0..TRIALS).map(|trial| learning::trial(&rooms, &hidden, trial));
            let (learnt, shares): (Vec<_>, Vec<f64>) = trials.unzip();
            println!(
                "| {} | {} {set} | {:.1}% | {:.1}% | {} | {} |",
                name.rsplit('/').next().unwrap(),
                rooms.len(),
                100.0 * mean(&shares),
                100.0 * shares.iter().copied().fold(f64::MAX, f64::min),
                shares.iter().filter(|&&share| share >= 0.9).count(),
                learnt.iter().filter(|l| !l.warnings.is_empty()).count(),
            );
        }
    }
    let all = sets.concat();
    let doubted = (0..200).filter(|&round| learning::is_chance_doubted(&all, round));
    let doubted = doubted.count();
    println!("\nSets of six random layouts that get the warning: {doubted} of 200.");
}

fn entrance() {
    let kit = kits::named("starter");
    let rooms = kit.templates().iter().zip(shipped::intents(&kit));
    let mut rooms = rooms.filter(|(room, _)| room.spec().name.contains("colonnade"));
    let (room, mut profile) = rooms.next().map(|(r, i)| (r, i.profile.unwrap())).unwrap();
    println!("\n## The colonnade\n\n| clearance, m | enemies within two cells |\n| --: | --: |");
    for clearance in [0.0, profile.entrance_clearance] {
        profile.entrance_clearance = clearance;
        let layouts = (0..SEEDS).flat_map(|s| learning::layout(room, &profile, Method::Tuned, s));
        let cells = plain::cells_of(&layouts.collect::<Vec<_>>(), Kind::Enemy);
        let is_near = |&&cell: &&_| plain::straight(cell, room.doorways()[0].cell) <= 2.0;
        let near = 100 * cells.iter().filter(is_near).count() / cells.len();
        println!("| {clearance} | {near}% |");
    }
}
