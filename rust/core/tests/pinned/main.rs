//! Levels that must be the same on every platform. `levels.txt` holds a hash of each.
//!
//! After a change that is meant to give other levels, run this test with `UNDERCROFT_PIN=1` and
//! commit the new file.

#[path = "../support/grammars.rs"]
mod grammars;
#[path = "../support/kits.rs"]
mod kits;
mod measured_kit;
#[expect(dead_code, reason = "other tests use the rest")]
#[path = "../evolve/support/shipped.rs"]
mod shipped;
mod side_view;

use std::fmt::Debug;
use std::sync::Arc;

use undercroft::encounter::SpawnTable;
use undercroft::evolve::{Evolver, Intent, Method};
use undercroft::level::Level;
use undercroft::mission::Grammar;
use undercroft::space::{Agent, Kit, Navigator, Settings, Solids};
use xxhash_rust::xxh64::xxh64;

const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/pinned/levels.txt");

/// Small seeds, and ones that do not fit 32 bits.
fn seeds(count: i64) -> impl Iterator<Item = i64> {
    (2..count).chain([i64::MIN, 0x1234_5678_9abc])
}

fn line(title: &str, seed: i64, contents: impl Debug) -> String {
    let hash = xxh64(format!("{contents:?}").as_bytes(), 0);
    format!("{title} {seed} {hash:016x}")
}

fn level(grammar: &Grammar, kit: &Arc<Kit>, evolver: &Evolver, seed: i64) -> Level {
    let mission = grammar.derive(seed).unwrap();
    let layout = kit.lay_out(&mission, &Settings::default(), seed).unwrap();
    let spawns = evolver.evolve(kit, &layout, seed).unwrap().spawns;
    let mut level = Level::new(Arc::clone(kit), layout, seed);
    level.set_spawns(spawns);
    level
}

/// The shipped profiles in turn, one for each room.
fn evolver(kit: &Kit) -> Evolver {
    let profiles = shipped::PROFILES.map(shipped::profile).into_iter().cycle();
    let intents = profiles.map(|profile| Intent::new(Some(profile), Vec::new()));
    let intents = intents.take(kit.templates().len()).collect();
    Evolver::new(intents, Method::Tuned, Vec::new())
}

fn table() -> SpawnTable {
    let [threat, reward] = ["threat", "reward"].map(shipped::curve);
    SpawnTable::new(shipped::entries(), threat, reward).unwrap()
}

fn painted_levels() -> Vec<String> {
    let named = ["isaac", "temple", "loops", "cycles", "spends", "inhibit"];
    let mut grammars = Vec::from(named.map(|name| (name, grammars::named(name), 20)));
    grammars.push(("chain", grammars::scalable(200), 3));
    grammars.push(("rings", grammars::rings(60), 3));
    let mut lines = Vec::new();
    for kit_name in ["starter", "block"] {
        let kit = Arc::new(kits::named(kit_name));
        let (plain, with_table) = (evolver(&kit), evolver(&kit).with_table(table()));
        // The block kit has no room with a ledge, which the cycles need.
        let fitting = grammars
            .iter()
            .filter(|it| (kit_name, it.0) != ("block", "cycles"));
        for (name, grammar, count) in fitting {
            for seed in seeds(*count) {
                let (kind, evolver) =
                    [("plain", &plain), ("table", &with_table)][seed as usize & 1];
                let saved = level(grammar, &kit, evolver, seed).to_json();
                lines.push(line(&format!("{kit_name}/{name}/{kind}"), seed, saved));
            }
        }
    }
    lines
}

/// Rooms that are read from collision triangles, with their navigation meshes.
fn measured_levels() -> Vec<String> {
    let mut lines = Vec::new();
    for variant in 0..4 {
        let kit = Arc::new(measured_kit::read(variant));
        let evolver = evolver(&kit).with_table(table());
        let no_solids = Solids {
            items: Vec::new(),
            layers: Vec::new(),
            others: Vec::new(),
        };
        let agent = Agent {
            radius: 0.4,
            height: 1.5,
        };
        let solids = vec![no_solids; kit.templates().len()];
        let navigator = Navigator::new(Arc::clone(&kit), solids, agent).unwrap();
        for name in ["isaac", "cycles"] {
            for seed in seeds(10) {
                let level = level(&grammars::named(name), &kit, &evolver, seed);
                let mesh = navigator.mesh(level.layout());
                assert!(!mesh.polygons.is_empty());
                let contents = (level.to_json(), mesh.vertices, mesh.polygons);
                lines.push(line(&format!("measured{variant}/{name}"), seed, contents));
            }
        }
    }
    lines
}

#[test]
fn each_pinned_level_is_the_same_on_this_platform() {
    if cfg!(target_family = "wasm") {
        // No thread can start there. The bindings do the same.
        let alone = rayon::ThreadPoolBuilder::new().num_threads(1);
        alone.use_current_thread().build_global().unwrap();
    }
    let made = [painted_levels(), measured_levels(), side_view::levels()].concat();
    if std::env::var_os("UNDERCROFT_PIN").is_some() {
        std::fs::write(FILE, made.join("\n") + "\n").unwrap();
    }
    let pinned = std::fs::read_to_string(FILE).unwrap();
    let pairs = made.iter().zip(pinned.lines());
    let changed = Vec::from_iter(pairs.filter(|(made, pinned)| made != pinned));
    assert!(
        changed.is_empty(),
        "{} of {} levels differ from levels.txt. The first, as made and as pinned: {:?}",
        changed.len(),
        made.len(),
        changed[0]
    );
    assert_eq!(made.len(), pinned.lines().count());
    println!("{} pinned levels are equal", made.len());
}
