//! What a game is told of each object, and the cells that a designer keeps clear.

use undercroft::evolve::{Encounter, Intent, Kind, Pattern, Reservation, Spawn};
use undercroft::{Cell, Side};

use crate::support::generated::small_room;
use crate::support::plain::{self, cells_of, neighbours, walks};
use crate::support::rooms::{hall, profile, room, thesis_rooms};
use crate::{at, best, evolve};

#[test]
fn each_enemy_names_the_pattern_that_it_does_most_for() {
    // Only the corridor can be blocked, and the side room is the place to patrol.
    let room = room("side room", "X-..... ....... E-.....");
    let spawns = best(
        &room,
        &profile(&[(Pattern::Block, 1.0), (Pattern::Patrol, 1.0)], 0, 3),
    );
    let patterns: Vec<_> = spawns
        .iter()
        .map(|spawn| (spawn.cell.x > 0, spawn.pattern))
        .collect();
    let patroller = (true, Some(Pattern::Patrol));
    assert_eq!(
        patterns,
        [(false, Some(Pattern::Block)), patroller, patroller]
    );
    assert!(spawns[0].waypoints.is_empty() && spawns[1].waypoints.len() >= 4);
}

#[test]
fn an_object_that_only_meets_a_minimum_serves_no_pattern() {
    let spawns = best(
        &room("hall", ".X. ... .E."),
        &profile(&[(Pattern::Block, 1.0)], 2, 2),
    );
    assert_eq!(
        spawns
            .iter()
            .filter(|spawn| spawn.pattern.is_none())
            .count(),
        1
    );
}

#[test]
fn an_enemy_faces_the_way_that_the_player_comes() {
    let spawns = best(
        &room("bend", "...X .--- E---"),
        &profile(&[(Pattern::Block, 1.0)], 0, 4),
    );
    let facings: Vec<Side> = spawns.iter().map(|spawn| spawn.facing).collect();
    assert_eq!(facings, [Side::South, Side::South, Side::West, Side::West]);
}

#[test]
fn an_archer_faces_the_path_and_not_the_stairs() {
    let gallery = room("gallery", "11111 ^.... E...X");
    let [archer] = &best(&gallery, &profile(&[(Pattern::HighGround, 1.0)], 0, 1))[..] else {
        panic!("one object was asked for");
    };
    assert_eq!((archer.cell.y, archer.facing), (1, Side::South));
}

#[test]
fn an_archer_does_not_face_a_wall() {
    let gallery = room("gallery", "111-X ^.... E....");
    let spawns = best(&gallery, &profile(&[(Pattern::HighGround, 1.0)], 0, 3));
    // The exit lies beyond the gallery's east wall.
    assert_eq!(
        (spawns[2].cell, spawns[2].facing),
        (Cell::new(2, 1, 0), Side::South)
    );
}

#[test]
fn a_chest_faces_free_floor_with_its_back_to_a_wall_if_it_has_one() {
    let [(room, mut profile), ..] = thesis_rooms();
    profile.variety = 0.5;
    for seed in 0..100 {
        let spawns = evolve(&room, &profile, seed);
        let chests = cells_of(&plain::layout(&spawns), Kind::Treasure);
        for chest in spawns.iter().filter(|spawn| spawn.kind == "treasure") {
            let beside = room
                .floor()
                .neighbours(room.floor().number(chest.cell).unwrap());
            let cell = |side: Side| beside[side as usize].map(|n| room.floor().cells()[n]);
            let is_free = |side| cell(side).is_some_and(|cell| !chests.contains(&cell));
            let is_ideal = |side: Side| is_free(side) && cell(side.opposite()).is_none();
            assert!(is_free(chest.facing));
            assert_eq!(is_ideal(chest.facing), Side::ALL.into_iter().any(is_ideal));
        }
    }
}

#[test]
fn a_round_is_straight_clear_legs_within_the_patrol_radius() {
    let mut rounds = 0;
    for seed in 0..200 {
        let (room, _) = small_room(seed, seed % 2 == 0);
        let profile = profile(&[(Pattern::Patrol, 1.0), (Pattern::Guard, 0.3)], 0, 5);
        let spawns = evolve(&room, &profile, 0);
        let chests = cells_of(&plain::layout(&spawns), Kind::Treasure);
        for spawn in spawns
            .iter()
            .filter(|spawn| spawn.pattern == Some(Pattern::Patrol))
        {
            let Spawn {
                waypoints, cell, ..
            } = spawn;
            assert_eq!(waypoints[0], *cell);
            let ground = walks(&room, *cell, &chests);
            let mut here = *cell;
            for &stop in waypoints[1..].iter().chain([cell]) {
                let step = Cell::new((stop.x - here.x).signum(), 0, (stop.z - here.z).signum());
                assert!(Side::of_step(step).is_some(), "{waypoints:?}");
                while here != stop {
                    let is_ahead = |next: &Cell| at(next.x - here.x, next.z - here.z) == step;
                    here = neighbours(&room, here).into_iter().find(is_ahead).unwrap();
                    assert!(ground[&here] <= 3);
                }
            }
            rounds += 1;
        }
    }
    assert!(rounds > 200, "{rounds}");
}

#[test]
fn a_reserved_box_turns_with_its_marker() {
    let hall = hall(6, 7);
    let kept_by = |facing, size| {
        let reserved = vec![Reservation::new(at(3, 4), facing, size, "")];
        let (all, intent) = (Intent::default(), Intent::new(None, reserved));
        let free = Encounter::new(&hall, &intent).unwrap().free_cells();
        let mut kept = Encounter::new(&hall, &all).unwrap().free_cells();
        kept.retain(|cell| !free.contains(cell));
        kept
    };
    assert_eq!(
        kept_by(Side::North, [3, 1, 1]),
        [at(2, 4), at(3, 4), at(4, 4)]
    );
    assert_eq!(
        kept_by(Side::North, [2, 1, 2]),
        [at(3, 3), at(3, 4), at(4, 3), at(4, 4)]
    );
    assert_eq!(kept_by(Side::East, [2, 1, 1]), [at(3, 4), at(3, 5)]);
    assert_eq!(kept_by(Side::North, [0, -5, i32::MIN]), [at(3, 4)]);
    assert_eq!(kept_by(Side::West, [i32::MAX; 3]).len(), 39);
}

#[test]
fn a_spawn_reads_from_the_least_that_a_saved_level_holds() {
    let text = r#"{"room": 1, "kind": "enemy", "cell": [9, 0, 2]}"#;
    let spawn: Spawn = serde_json::from_str(text).unwrap();
    assert!(spawn.is_evolved() && spawn.cell == at(9, 2));
    let written = r#"{"room":1,"kind":"enemy","cell":[9,0,2],"facing":"north"}"#;
    assert_eq!(serde_json::to_string(&spawn).unwrap(), written);
}
