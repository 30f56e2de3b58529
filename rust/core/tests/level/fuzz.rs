//! A seeded mutation fuzzer for the level reader.
//!
//! `UNDERCROFT_FUZZ_CASES=200000 cargo test -p undercroft --test level fuzz` runs it for longer.

use std::sync::Arc;

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::{Value, json};
use undercroft::Registers;
use undercroft::evolve::Evolver;
use undercroft::level::Level;
use undercroft::mission::NodeId;
use undercroft::space::Settings;

use crate::{GRAMMARS, grammars, kit, level};

/// Changes one value somewhere inside: most often a little, so that the damage gets far.
fn mutate(value: &mut Value, rng: &mut Pcg64Mcg) {
    let odd = json!([
        null,
        true,
        -1,
        0,
        64,
        0.5,
        32_000,
        i32::MIN,
        i32::MAX,
        u64::MAX,
        "",
        "key",
        "inhibit",
        "loose",
        [],
        {}
    ]);
    let odd = odd.as_array().unwrap().choose(rng).unwrap().clone();
    match value {
        Value::Object(fields) if !fields.is_empty() => {
            let name = fields
                .keys()
                .nth(rng.random_range(0..fields.len()))
                .unwrap()
                .clone();
            let optional = [
                "gate", "needs", "grants", "spends", "deferred", "side", "door", "node",
            ];
            match rng.random_range(0..12) {
                0 => drop(fields.remove(&name)),
                1 => drop(fields.insert((*optional.choose(rng).unwrap()).to_owned(), odd)),
                _ => mutate(&mut fields[&name], rng),
            }
        }
        Value::Array(items) if !items.is_empty() => {
            let [one, other] = [(); 2].map(|()| rng.random_range(0..items.len()));
            match rng.random_range(0..16) {
                0 => drop(items.remove(one)),
                1 => items.push(items[one].clone()),
                2 => items.swap(one, other),
                _ => mutate(&mut items[one], rng),
            }
        }
        Value::Number(number) if rng.random_bool(0.7) => {
            *value = json!(number.as_i64().unwrap_or(0) + rng.random_range(-2..=2));
        }
        _ => *value = odd,
    }
}

/// All that a game can ask of a level that has loaded.
fn exercise(level: &Level) {
    let again = Level::from_json(&level.to_json(), Arc::clone(level.kit())).unwrap();
    assert_eq!(again.level.hash(), level.hash());
    for room in level.room_ids() {
        assert!(
            level
                .walkable_cells(room)
                .iter()
                .all(|&cell| level.room_at(cell) == Some(room))
        );
        assert!(level.needs(room).is_some() || level.keys(room).is_empty());
    }
    for door in level.layout().doors() {
        let [near, far] = level.thresholds(door);
        assert_eq!(near.len(), far.len());
    }
    assert_eq!(level.solution_route().last().copied(), level.goal());
}

#[test]
fn damaged_levels_load_soundly_or_give_an_error() {
    let cases = std::env::var("UNDERCROFT_FUZZ_CASES").map_or(1000, |cases| cases.parse().unwrap());
    let kit = kit("starter");
    let grammars = GRAMMARS.map(grammars::named);
    let saved =
        |grammar| serde_json::from_str::<Value>(&level(grammar, &kit, 1).to_json()).unwrap();
    let samples: Vec<_> = grammars
        .iter()
        .map(|grammar| (grammar, saved(grammar)))
        .collect();
    let mut sound = 0;
    for case in 0..cases {
        let mut rng = Pcg64Mcg::seed_from_u64(case);
        let (grammar, mut value) = samples.choose(&mut rng).unwrap().clone();
        for _ in 0..rng.random_range(1..=3) {
            mutate(&mut value, &mut rng);
        }
        let mut bytes = value.to_string().into_bytes();
        if case % 8 == 0 {
            let position = rng.random_range(0..bytes.len());
            bytes[position] = rng.random();
        }
        let Ok(loaded) = Level::from_json(&String::from_utf8_lossy(&bytes), Arc::clone(&kit))
        else {
            continue;
        };
        sound += 1;
        println!("case {case}");
        exercise(&loaded.level);
        let (layout, spawns) = (loaded.level.layout(), loaded.level.spawns());
        if let Some(node) = layout
            .mission()
            .nodes()
            .iter()
            .position(|node| node.deferred)
            && let Ok(mission) =
                grammar.resolve(layout.mission(), NodeId(node), 0, &Registers::default())
            && let Ok(grown) = kit.extend(layout, &mission, &Settings::default(), 0)
            && let Ok(evolved) =
                Evolver::default().extend(&kit, &grown, layout.rooms().len(), spawns, 0)
        {
            assert!(evolved.spawns.len() >= spawns.len());
        }
    }
    assert!(sound > cases / 20, "only {sound} loaded");
}
