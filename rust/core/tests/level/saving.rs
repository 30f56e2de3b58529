use std::sync::Arc;

use serde_json::{Value, json};
use undercroft::evolve::Spawn;
use undercroft::level::{Level, LoadError};
use undercroft::space::RoomSpec;

use crate::{GRAMMARS, grammars, kit, kits, level};

#[test]
fn a_level_comes_back_exactly() {
    let kit = kit("starter");
    for (grammar, seed) in
        GRAMMARS
            .map(grammars::named)
            .iter()
            .zip([i64::MIN, -1, 0, 1, 2, i64::MAX])
    {
        let level = level(grammar, &kit, seed);
        let loaded = Level::from_json(&level.to_json(), Arc::clone(&kit)).unwrap();
        assert!(!loaded.is_edited);
        assert_eq!(loaded.level.layout(), level.layout());
        assert_eq!(loaded.level.to_json(), level.to_json());
    }
}

#[test]
fn the_hash_changes_with_any_spawn() {
    let mut level = level(&grammars::named("isaac"), &kit("block"), 0);
    let before = level.hash();
    let mut spawns = level.spawns().to_vec();
    spawns[3].facing = spawns[3].facing.opposite();
    level.set_spawns(spawns);
    assert_ne!(level.hash(), before);
}

#[test]
fn the_hash_changes_with_the_collision_of_a_room_in_use() {
    let level = level(&grammars::named("isaac"), &kit("block"), 0);
    let mut templates = level.kit().templates().to_vec();
    let used = &mut templates[level.layout().rooms()[0].template.0];
    *used = Arc::new((**used).clone().standing_in(7, true, &[]));
    let patched = undercroft::layout::Kit::new(templates).unwrap();
    let loaded = Level::from_json(&level.to_json(), Arc::new(patched)).unwrap();
    assert_eq!((loaded.is_edited, loaded.warnings), (false, Vec::new()));
    assert_eq!(loaded.level.layout(), level.layout());
    assert_ne!(loaded.level.hash(), level.hash());
}

#[test]
fn rooms_may_move_and_be_listed_in_any_order() {
    let level = level(&grammars::named("isaac"), &kit("block"), 0);
    let load = |change: fn(&mut RoomSpec)| {
        let mut specs = kits::specs("block");
        specs.reverse();
        specs.iter_mut().for_each(change);
        Level::from_json(&level.to_json(), Arc::new(kits::checked(specs).unwrap()))
    };
    let moved = load(|spec| {
        spec.name = spec.name.replace("tests", "部屋");
        spec.tiles.reverse();
    });
    assert_eq!(moved.unwrap().level.hash(), level.hash());
    let retyped = load(|spec| {
        spec.markers
            .iter_mut()
            .for_each(|marker| marker.kind.push('a'))
    });
    assert!(retyped.unwrap().warnings.is_empty());
    let foreign = Level::from_json(&level.to_json(), kit("starter"));
    assert!(matches!(foreign, Err(LoadError::MissingScene(_))));
}

#[test]
fn a_level_whose_keys_or_locks_are_wrong_is_refused() {
    let kit = kit("starter");
    let level = level(&grammars::named("temple"), &kit, 0);
    let load = |change: &dyn Fn(&mut Vec<Spawn>)| {
        let (mut level, mut spawns) = (level.clone(), level.spawns().to_vec());
        change(&mut spawns);
        level.set_spawns(spawns);
        let loaded = Level::from_json(&level.to_json(), Arc::clone(&kit));
        loaded.map(|_| ()).map_err(|error| error.to_string())
    };
    let first = |kind: &str| {
        level
            .spawns()
            .iter()
            .position(|it| it.kind == kind)
            .unwrap()
    };
    let (key, lock, goal) = (first("key"), first("lock"), &level.spawns()[first("goal")]);
    for kind in ["key", "lock", "goal"] {
        let error = load(&|spawns| _ = spawns.remove(first(kind))).unwrap_err();
        assert!(error.contains(&format!("lacks a {kind}")), "{error}");
    }
    let behind = load(&|spawns| (spawns[key].room, spawns[key].cell) = (goal.room, goal.cell));
    assert!(
        behind
            .unwrap_err()
            .contains("a lock or a gate lies between")
    );
    let free = load(&|spawns| spawns[lock].keys_needed = 0);
    assert!(free.unwrap_err().contains("not those of the mission"));
    let extra = load(&|spawns| {
        let mut more = spawns[lock].clone();
        more.door = Some(0);
        spawns.push(more);
    });
    assert!(extra.unwrap_err().contains("where the mission has none"));
    assert_eq!(load(&|spawns| spawns.retain(|it| it.is_evolved())), Ok(()));
}

#[test]
fn a_game_s_own_data_and_a_repeated_field_are_named() {
    let kit = kit("block");
    let text = level(&grammars::named("isaac"), &kit, 0).to_json();
    let load = |text: String| Level::from_json(&text, Arc::clone(&kit));
    for inner in [json!(text), serde_json::from_str(&text).unwrap()] {
        let error = load(json!({"version": 37, "floor": inner}).to_string()).unwrap_err();
        assert!(
            error.to_string().contains("in its field \"floor\""),
            "{error}"
        );
    }
    let error = load(json!({"version": 37, "gold": 2}).to_string()).unwrap_err();
    assert!(error.to_string().contains("not a level"), "{error}");
    let twice = load(text.replacen('{', "{\"seed\":\"5\",", 1)).unwrap();
    assert!(twice.warnings[0].contains("field seed twice"));
}

#[test]
fn damage_is_named() {
    let kit = kit("block");
    let text = level(&grammars::named("temple"), &kit, 0).to_json();
    let fault = |text: &str| {
        Level::from_json(text, Arc::clone(&kit))
            .unwrap_err()
            .to_string()
    };
    for (pointer, value, part) in [
        ("/version", json!(3), "format version 3"),
        ("/version", json!("1"), "no valid \"version\""),
        ("/seed", json!("1e9"), "not a 64-bit integer"),
        ("/rooms", json!([]), "damaged"),
        ("/rooms/1/id", json!(5), "rooms[1] has the id 5"),
        ("/rooms/1/turns", json!(0.5), "rooms[1].turns"),
        ("/rooms/1/cell", json!([i32::MAX, 0, i32::MIN]), "damaged"),
        ("/doors/0/doorways/0", json!(64), "damaged"),
        ("/mission/edges/0/to", json!(99_999), "node 99999"),
        (
            "/spawns/0/room",
            json!(99_999),
            "spawns[0] is in room 99999",
        ),
        ("/spawns/0/cell", json!([i32::MIN, 0, 0]), "off the floor"),
        ("/spawns/0/node", json!(99_999), "names node 99999"),
    ] {
        let mut saved: Value = serde_json::from_str(&text).unwrap();
        *saved.pointer_mut(pointer).unwrap() = value;
        let message = fault(&saved.to_string());
        assert!(message.contains(part), "{pointer}: {message}");
    }
    assert!(fault(&"[".repeat(100_000)).contains("recursion limit"));
    assert!(fault(&"0".repeat(33 << 20)).contains("32 MB"));
}

/// These two files stay as they are. A new format version gets a fixture of its own.
#[test]
fn a_version_1_level_loads_for_good() {
    let specs = serde_json::from_str(include_str!("v1_rooms.json")).unwrap();
    let kit = Arc::new(kits::checked(specs).unwrap());
    let loaded = Level::from_json(include_str!("v1_level.json"), kit).unwrap();
    assert!(!loaded.is_edited);
    assert_eq!(loaded.level.seed(), 3);
    assert_eq!(loaded.level.layout().reserved().len(), 1);
    let spawns = loaded.level.spawns();
    assert!(
        spawns
            .iter()
            .any(|spawn| spawn.kind == "lock" && spawn.keys_needed == 1)
    );
    assert!(spawns.iter().any(|spawn| spawn.waypoints.len() > 1));
}

#[test]
fn a_version_2_level_loads_for_good() {
    let specs = serde_json::from_str(include_str!("v1_rooms.json")).unwrap();
    let kit = Arc::new(kits::checked(specs).unwrap());
    let loaded = Level::from_json(include_str!("v2_level.json"), kit).unwrap();
    assert_eq!(loaded.warnings, [""; 0]);
    assert_eq!(loaded.level.layout().door_nodes().len(), 2);
    let key = loaded.level.spawns().iter().find(|it| it.kind == "key");
    assert!(loaded.play.spawns[&key.unwrap().id].consumed);
    assert_eq!(loaded.play.doors[&0], "open");
}

/// The slowest input that fuzzing has found. It looks patched, and no refit can mend it.
#[test]
fn a_repair_that_cannot_succeed_ends_with_an_error() {
    let specs = serde_json::from_str(include_str!("v1_rooms.json")).unwrap();
    let kit = Arc::new(kits::checked(specs).unwrap());
    assert!(Level::from_json(include_str!("hopeless_level.json"), kit).is_err());
}
