//! Rings of rooms, doors with a direction, and the shape of the shipped grammars' levels.

use std::collections::HashMap;
use std::sync::Arc;

use undercroft::Registers;
use undercroft::level::Level;
use undercroft::mission::{DoorKind, NodeId};
use undercroft::space::{Layout, Settings};
use undercroft::survey::Survey;

use crate::workshop::{corridors, hall};
use crate::{check_wishes, grammars, kits, mission, settings};

fn measures(grammar: &str, settings: Settings) -> HashMap<&'static str, f64> {
    let mut survey = Survey::new(grammars::named(grammar).into(), Registers::default()).with_rooms(
        kits::named("starter").into(),
        settings,
        None,
    );
    survey.run(0..200);
    assert_eq!(survey.report().failures, []);
    survey.report().measures.ratios().into()
}

#[test]
fn equal_square_rooms_make_rings_and_blocks_with_no_corridor() {
    let kit = kits::checked(vec![hall()]).unwrap();
    for (rooms, edges) in [
        (4, "0=>1 1=>3 0=>2 2=>3"),
        (6, "0=>1 1=>2 2=>5 0=>3 3=>4 4=>5"),
        (
            9,
            "0=>1 1=>2 2=>5 5=>8 0=>3 3=>6 6=>7 7=>8 1=>4 4=>5 3=>4 4=>7",
        ),
    ] {
        let mission = mission("normal ".repeat(rooms).trim(), edges);
        for seed in 0..20 {
            let layout = kit.lay_out(&mission, &Settings::default(), seed).unwrap();
            check_wishes(&kit, &layout, &Settings::default());
            assert_eq!(layout.doors().len(), mission.edges().len());
        }
    }
}

#[test]
fn weights_stay_proportions_on_cycles() {
    let mut specs = [vec![hall(), hall()], corridors()].concat();
    specs[0].weight = 3.0;
    let (kit, mission) = (
        kits::checked(specs).unwrap(),
        grammars::rings(400).derive(1),
    );
    let mission = mission.unwrap();
    let layout = kit.lay_out(&mission, &Settings::default(), 1).unwrap();
    let uses = [0, 1].map(|id| {
        layout
            .rooms()
            .iter()
            .filter(|it| it.template.0 == id)
            .count()
    });
    let ratio = uses[0] as f64 / uses[1] as f64;
    assert!((2.6..3.4).contains(&ratio), "{uses:?}");
}

#[test]
fn a_ring_of_three_squares_with_no_corridor_is_refused_by_name() {
    let mission = mission("entrance normal goal", "0=>1 1=>2 0=>2");
    let kit = kits::checked(vec![hall()]).unwrap();
    let error = kit.lay_out(&mission, &Settings::default(), 1).unwrap_err();
    assert_eq!(error.cause(), "loop not closed", "{error}");
}

#[test]
fn levels_of_cycles_have_the_shape_of_designed_ones() {
    let it = measures("cycles", Settings::default());
    assert!((20.0..=40.0).contains(&it["rooms"]), "{it:?}");
    assert!(
        it["levels_with_loop"] == 1.0 && it["loops_per_room"] >= 0.12,
        "{it:?}"
    );
    assert!(
        it["dead_ends"] <= 0.2 && it["empty_dead_ends"] <= 0.1,
        "{it:?}"
    );
    assert!(
        it["corridors_per_room"] <= 0.5 && it["one_way_doors"] > 0.0,
        "{it:?}"
    );
}

#[test]
fn the_other_grammars_have_no_padding() {
    for grammar in ["isaac", "temple", "loops"] {
        let it = measures(grammar, Settings::default());
        assert!(it["empty_dead_ends"] <= 0.1, "{grammar}: {it:?}");
        assert!(it["corridors_per_room"] <= 0.7, "{grammar}: {it:?}");
    }
}

#[test]
fn more_candidates_give_fewer_corridors() {
    let with = |count| measures("loops", settings(|it| it.candidates = count));
    assert!(with(4)["corridors_per_room"] < 0.9 * with(1)["corridors_per_room"]);
}

#[test]
fn a_door_that_is_turned_round_is_rejected() {
    let kit = kits::checked(vec![hall()]).unwrap();
    let edges = "0=>1 1=>2 2=>4 0=>3 3=>4";
    for (symbol, from) in [("one_way", 1), ("-one_way", 4)] {
        let mission = mission(&format!("entrance normal {symbol} normal goal"), edges);
        let layout = kit.lay_out(&mission, &Settings::default(), 1).unwrap();
        let (id, mut doors) = (layout.door_nodes()[0].door, layout.doors().to_vec());
        assert_eq!(layout.door_kind(id), DoorKind::OneWay);
        assert_eq!(layout.room(doors[id].rooms[0]).node, Some(NodeId(from)));
        doors[id].rooms.reverse();
        doors[id].doorways.reverse();
        let (rooms, doors) = (
            layout.rooms().to_vec(),
            (doors, layout.door_nodes().to_vec()),
        );
        let turned = Layout::with_door_nodes(&kit, mission, rooms, doors, Vec::new());
        assert_eq!(turned.unwrap_err().cause(), "door misplaced");
    }
}

#[test]
fn a_one_way_door_into_a_dead_end_is_refused_with_the_order_of_play() {
    let mission = mission("entrance one_way treasure goal", "0=>1 1=>2 0=>3");
    let error = kits::named("starter").lay_out(&mission, &Settings::default(), 1);
    let message = error.unwrap_err().to_string();
    assert!(message.contains("passes \"one_way\" (node 1)"), "{message}");
}

#[test]
fn the_route_keeps_to_each_door_and_only_a_level_with_doors_is_saved_as_version_2() {
    let kit = Arc::new(kits::named("starter"));
    for (name, version) in [("cycles", 2), ("temple", 1)] {
        let grammar = grammars::named(name);
        for seed in 0..30 {
            let layout = kit.lay_out(&grammar.derive(seed).unwrap(), &Settings::default(), seed);
            let level = Level::new(kit.clone(), layout.unwrap(), seed);
            let (layout, route) = (level.layout(), level.solution_route());
            assert_eq!(route.last().copied(), level.goal());
            for (step, pair) in route.windows(2).enumerate() {
                let mut doors = layout.doors().iter().enumerate();
                assert!(doors.any(|(id, door)| match layout.door_kind(id) {
                    DoorKind::Secret => false,
                    _ if door.rooms == pair => true,
                    DoorKind::OneWay => false,
                    DoorKind::Shortcut if !route[..=step].contains(&door.rooms[0]) => false,
                    _ => door.rooms == [pair[1], pair[0]],
                }));
            }
            let text = level.to_json();
            let saved: serde_json::Value = serde_json::from_str(&text).unwrap();
            assert_eq!(saved["version"], version);
        }
    }
}
