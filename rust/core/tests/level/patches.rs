//! Saves outlive patches to their kit.
//!
//! `UNDERCROFT_PATCH_CASES=1000 cargo test -p undercroft outlive -- --nocapture` loads that many
//! saves of each form, in 3D and in side view.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::Value;
use undercroft::level::{Level, Loaded, PlayState, SpawnState};
use undercroft::space::{Item, ItemRole, Kit, RoomId, RoomSpec, Template, Tile};
use undercroft::{Cell, Side};

use crate::{GRAMMARS, grammars, kits, level};

fn add_tile(spec: &mut RoomSpec, role: ItemRole, cell: Cell) {
    let tile = Tile {
        layer: spec.layers.len(),
        item: spec.items.len(),
        cell,
        ..spec.tiles[0]
    };
    spec.tiles.push(tile);
    spec.layers.push(format!("Added{}", tile.layer));
    let (name, side) = (format!("added{}", tile.item), Side::North);
    spec.items.push(Item { name, role, side });
}

fn repaint(spec: &mut RoomSpec, rng: &mut Pcg64Mcg) {
    match rng.random_range(0..6) {
        0 => {
            let index = rng.random_range(0..spec.tiles.len());
            let mut item = spec.items[spec.tiles[index].item].clone();
            item.name.push_str("_mossy");
            spec.tiles[index].item = spec.items.len();
            spec.items.push(item);
        }
        1 => {
            let floor = Template::new(spec.clone()).unwrap();
            add_tile(
                spec,
                ItemRole::Decor,
                *floor.floor().cells().choose(rng).unwrap(),
            );
        }
        2 => {
            for name in spec
                .items
                .iter_mut()
                .map(|it| &mut it.name)
                .chain(&mut spec.layers)
            {
                name.push('新');
            }
            let seals = spec.markers.iter_mut().map(|it| &mut it.seal_item);
            seals
                .filter(|it| !it.is_empty())
                .for_each(|it| it.push('新'));
        }
        3 => {
            spec.layers.reverse();
            spec.tiles
                .iter_mut()
                .for_each(|it| it.layer = spec.layers.len() - 1 - it.layer);
        }
        4 => spec.markers.iter_mut().for_each(|it| it.name.push('2')),
        _ => spec.markers.shuffle(rng),
    }
}

fn reshape(spec: &mut RoomSpec, rng: &mut Pcg64Mcg) {
    let marker = rng.random_range(0..spec.markers.len());
    match rng.random_range(0..4) {
        0 => {
            let marker = &mut spec.markers[marker];
            marker.cell = marker.cell + marker.side.right().step() * *[-1, 1].choose(rng).unwrap();
        }
        1 => _ = spec.markers.remove(marker),
        // One more row of cells, or the whole room moved by one.
        way => {
            let row = spec.tiles.choose(rng).unwrap().cell.x - 1000 * (way - 2);
            let copies = Vec::from_iter(spec.tiles.iter().copied().filter(|it| it.cell.x == row));
            let tiles = spec.tiles.iter_mut().map(|it| &mut it.cell);
            for cell in tiles.chain(spec.markers.iter_mut().map(|it| &mut it.cell)) {
                cell.x += i32::from(cell.x >= row);
            }
            spec.tiles.extend(copies);
        }
    }
}

/// Every spawn is consumed or not by its id, and every other door into a mission room has a state.
fn played(level: &Level) -> PlayState {
    let mut play = PlayState::default();
    for (index, spawn) in level.spawns().iter().enumerate() {
        let state = SpawnState::new(index % 3 == 0, format!("{} {index}", spawn.kind));
        play.spawns.insert(spawn.id.clone(), state);
    }
    let doors = level.layout().doors().iter().enumerate();
    let of_node = doors.filter(|(_, door)| level.layout().room(door.rooms[1]).node.is_some());
    play.doors = of_node
        .step_by(2)
        .map(|(id, _)| (id, format!("door {id}")))
        .collect();
    play
}

/// Plays by the spawns alone: a door opens once the keys of the lock in it have been picked up.
fn assert_playable(level: &Level) {
    let (mut rooms, spawns) = (BTreeSet::from([level.start()]), level.spawns());
    loop {
        let keys = spawns
            .iter()
            .filter(|it| it.kind == "key" && rooms.contains(&it.room));
        let held: BTreeSet<_> = keys.filter_map(|key| key.node).collect();
        let is_open = |door: usize| {
            let mut locks = spawns
                .iter()
                .filter(|it| it.kind == "lock" && it.door == Some(door));
            locks
                .all(|it| it.keys.iter().filter(|key| held.contains(key)).count() >= it.keys_needed)
        };
        let ways = rooms.iter().flat_map(|&room| level.neighbours(room));
        let next: Vec<RoomId> = ways
            .filter(|it| !rooms.contains(&it.0) && is_open(it.1))
            .map(|it| it.0)
            .collect();
        if next.is_empty() {
            break;
        }
        rooms.extend(next);
    }
    assert_eq!(rooms.len(), level.layout().rooms().len());
    for (id, door) in level.layout().doors().iter().enumerate() {
        assert!(level.lock_of(door).is_none() || spawns.iter().any(|it| it.door == Some(id)));
    }
    for spawn in spawns.iter().filter(|it| it.opening.is_none()) {
        let floor = level.walkable_cells(spawn.room);
        assert!(
            spawn
                .waypoints
                .iter()
                .chain([&spawn.cell])
                .all(|it| floor.contains(it)),
            "{spawn:?}"
        );
    }
}

fn assert_kept(before: &Level, play: &PlayState, loaded: &Loaded) {
    let after = &loaded.level;
    assert!(!loaded.is_edited);
    assert_eq!(after.layout().mission(), before.layout().mission());
    for (old, new) in before.spawns().iter().zip(after.spawns()) {
        assert_eq!(
            (&old.id, &old.kind, old.node),
            (&new.id, &new.kind, new.node)
        );
        assert_eq!(loaded.play.spawns.get(&new.id), play.spawns.get(&old.id));
    }
    assert!(after.spawns().len() >= before.spawns().len());
    let states = |play: &PlayState| BTreeSet::from_iter(play.doors.values().cloned());
    assert_eq!(states(&loaded.play), states(play), "{:?}", loaded.warnings);
    assert_playable(after);
    let text = after.to_json_with(loaded.play.clone());
    let again = Level::from_json(&text, Arc::clone(after.kit())).unwrap();
    assert_eq!(
        (again.warnings, again.level.spawns()),
        (Vec::new(), after.spawns())
    );
}

/// Where each room and spawn stands, and which cells each door joins.
fn places(level: &Level) -> impl PartialEq + std::fmt::Debug {
    let rooms = level
        .layout()
        .rooms()
        .iter()
        .map(|it| (it.node, it.cell, it.turns));
    let doors = level.layout().doors().iter().map(|it| level.thresholds(it));
    (
        Vec::from_iter(rooms),
        Vec::from_iter(doors),
        level.spawns().to_vec(),
    )
}

/// Patches the kit of a level in one way. Returns what became of the save.
fn try_patch(case: u64, is_released_form: bool) -> &'static str {
    let mut rng = Pcg64Mcg::seed_from_u64(case);
    let mut specs = kits::specs(["starter", "block"][usize::from(case.is_multiple_of(7))]);
    specs
        .iter_mut()
        .for_each(|it| it.uid = format!("uid://{}", it.name));
    let kit = Arc::new(kits::checked(specs.clone()).unwrap());
    let grammar = if case.is_multiple_of(7) {
        "isaac"
    } else {
        // Release 0.1.0 had no doors that are mission nodes.
        let usual = GRAMMARS.choose(&mut rng).unwrap();
        if !is_released_form && rng.random() {
            "cycles"
        } else {
            usual
        }
    };
    let level = level(&grammars::named(grammar), &kit, case as i64);
    let play = if is_released_form {
        PlayState::default()
    } else {
        played(&level)
    };
    let mut save: Value = serde_json::from_str(&level.to_json_with(play.clone())).unwrap();
    if is_released_form {
        save.as_object_mut().unwrap().remove("scene_details");
    }
    let load = |kit: Kit| {
        let loaded = Level::from_json(&save.to_string(), Arc::new(kit));
        let loaded = loaded.unwrap_or_else(|error| panic!("case {case}: {error}"));
        assert_kept(&level, &play, &loaded);
        loaded
    };
    // Patches are drawn until one leaves a kit that can still make levels of this mission.
    let mut patched = |patch: &dyn Fn(&mut Vec<RoomSpec>, &mut Pcg64Mcg)| loop {
        let mut specs = specs.clone();
        patch(&mut specs, &mut rng);
        specs.shuffle(&mut rng);
        let builds = |kit: &Kit| {
            kit.lay_out(level.layout().mission(), &Default::default(), 7)
                .is_ok()
        };
        if let Some(kit) = kits::checked(specs).ok().filter(builds) {
            break kit;
        }
    };
    let used = |rng: &mut Pcg64Mcg| level.layout().rooms().choose(rng).unwrap().template.0;
    match case % 5 {
        0 | 1 => {
            let loaded = load(patched(&|specs, rng| {
                let renamed = used(rng);
                for (index, spec) in specs.iter_mut().enumerate() {
                    spec.name = spec.name.replace("res://", "res://moved/");
                    // With no UID in the save, nothing but its cells tells which scene it was.
                    if index != renamed || !is_released_form {
                        (0..rng.random_range(0..3)).for_each(|_| repaint(spec, rng));
                    }
                }
                specs[renamed].name.push('2');
            }));
            assert_eq!(places(&loaded.level), places(&level), "case {case}");
            assert_eq!(loaded.warnings, [""; 0], "case {case}");
            "cosmetic: loaded as it was"
        }
        2 => {
            let loaded = load(patched(&|specs, rng| {
                let spawn = level.spawns().choose(rng).unwrap();
                let room = level.layout().room(spawn.room);
                add_tile(
                    &mut specs[room.template.0],
                    ItemRole::Block,
                    room.to_own(spawn.cell),
                );
            }));
            let is_moved = loaded.level.spawns() != level.spawns();
            assert_eq!(loaded.warnings.is_empty(), !is_moved, "case {case}");
            if is_moved {
                "blocked: spawns moved"
            } else {
                "blocked: no spawn had to move"
            }
        }
        3 => {
            let loaded = load(patched(&|specs, rng| {
                let index = used(rng);
                let mut copy = specs[index].clone();
                (copy.name, copy.uid, copy.weight) =
                    ("res://old.tscn".to_owned(), String::new(), 0.0);
                reshape(&mut specs[index], rng);
                specs.push(copy);
            }));
            assert!(
                !loaded.warnings.concat().contains("no longer fitted"),
                "case {case}"
            );
            "reshaped, with a copy: every room stayed"
        }
        _ => {
            let loaded = load(patched(
                &|specs, rng| match (used(rng), rng.random_ratio(1, 8)) {
                    (index, true) => _ = specs.remove(index),
                    (index, false) => reshape(&mut specs[index], rng),
                },
            ));
            match loaded.warnings.concat() {
                text if text.contains("All its rooms") => "reshaped: all rooms laid out again",
                text if text.contains("fitted again") => "reshaped: some rooms fitted again",
                _ => {
                    let cells =
                        |it: &Level| Vec::from_iter(it.layout().rooms().iter().map(|it| it.cell));
                    assert_eq!(cells(&loaded.level), cells(&level));
                    "reshaped: still sound"
                }
            }
        }
    }
}

#[test]
fn saves_outlive_random_patches() {
    let count = std::env::var("UNDERCROFT_PATCH_CASES").map_or(60, |it| it.parse().unwrap());
    for is_released_form in [true, false] {
        let mut outcomes = BTreeMap::<&str, usize>::new();
        for case in 0..count {
            let outcome = std::panic::catch_unwind(|| try_patch(case, is_released_form));
            *outcomes
                .entry(outcome.unwrap_or_else(|_| panic!("case {case}")))
                .or_default() += 1;
        }
        println!("As release 0.1.0 wrote them: {is_released_form}. {outcomes:#?}");
        for wanted in ["blocked: spawns moved", "reshaped: some rooms fitted again"] {
            assert!(outcomes.contains_key(wanted), "{outcomes:?}");
        }
    }
}
