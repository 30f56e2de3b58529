//! Kits and missions that cannot work, and what their errors say.

use undercroft::layout::{Layout, RoomId, SpaceErrorKind};
use undercroft::mission::{Mission, NodeId};
use undercroft::space::{Region, RoomSpec, Settings};
use undercroft::{Cell, Side};

use crate::workshop::{BLOCK, FLOOR, corridors, hall, room, tile};
use crate::{grammars, kits, mission, settings};

#[track_caller]
fn check_names(message: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| message.contains(part)), "{message}");
}

fn refusal(specs: Vec<RoomSpec>, mission: &Mission, settings: &Settings) -> String {
    let kit = kits::checked(specs).unwrap();
    kit.lay_out(mission, settings, 1).unwrap_err().to_string()
}

#[test]
fn each_fault_of_a_room_names_it_and_its_marker() {
    type Harm = fn(&mut RoomSpec);
    let cases: [(Harm, &str); 14] = [
        (|it| it.tiles.clear(), "no cells"),
        (|it| it.markers.clear(), "no marker"),
        (|it| it.weight = f64::NAN, "weight is NaN"),
        (|it| it.tiles[0].cell.x = 9999, "limit is 256"),
        (|it| it.tiles[0].item = 99, "does not exist"),
        (|it| it.markers[0].cell.y = 5, "\"North\" is off the floor"),
        (
            |it| it.markers[0].cell.x = i32::MAX,
            "\"North\" is off the floor",
        ),
        (
            |it| it.markers[0].side = Side::South,
            "\"North\" faces inward",
        ),
        (|it| it.markers[0].size[0] = 4, "\"North\" is 4 cells wide"),
        (|it| it.markers[0].size[1] = 0, "\"North\" has size"),
        (|it| it.markers[0].kind = "grand".into(), "nothing can join"),
        (
            |it| it.markers[0].seal_item = "rug".into(),
            "seal_item \"rug\"",
        ),
        (
            |it| it.markers.iter_mut().for_each(|one| one.is_entrance = true),
            "both entrances",
        ),
        (
            |it| {
                it.tiles
                    .extend((0..3).map(|n| tile(0, Cell::new(n, 0, n), BLOCK, Side::North)))
            },
            "no walk leads from marker \"North\"",
        ),
    ];
    for (harm, part) in cases {
        let mut spec = hall();
        harm(&mut spec);
        let message = kits::checked(vec![spec]).unwrap_err().to_string();
        check_names(&message, &["Room \"hall\"", part]);
    }
}

#[test]
fn an_error_gives_its_kind_and_its_mission_node() {
    let kit = kits::named("starter");
    let error = kit
        .lay_out(
            &mission("entrance attic goal", "0=>1 1=>2"),
            &Settings::default(),
            1,
        )
        .unwrap_err();
    assert_eq!(error.kind(), SpaceErrorKind::MissingRoom);
    assert_eq!(error.node(), Some(NodeId(1)));

    let tiny = settings(|it| it.bounds = Some(Region::between(Cell::default(), Cell::UP)));
    let error = kit
        .lay_out(&mission("entrance goal", "0=>1"), &tiny, 1)
        .unwrap_err();
    assert_eq!(error.kind(), SpaceErrorKind::Bounds);
    assert_eq!(error.node(), Some(NodeId(0)));
    assert!(
        kit.template(error.template().unwrap())
            .spec()
            .symbols
            .contains(&"entrance".to_owned())
    );
}

#[test]
fn the_verifier_gives_the_room_that_it_rejects() {
    let (kit, mission) = (kits::named("starter"), mission("entrance goal", "0=>1"));
    let layout = kit.lay_out(&mission, &Settings::default(), 1).unwrap();
    let mut rooms = layout.rooms().to_vec();
    rooms[1].cell.y += 100;
    let error = Layout::new(&kit, mission, rooms, layout.doors().to_vec(), Vec::new()).unwrap_err();
    assert_eq!(error.kind(), SpaceErrorKind::InvalidLayout);
    assert_eq!(error.room(), Some(RoomId(0)));
}

#[test]
fn cell_sizes_must_agree_and_a_kit_must_have_rooms() {
    let mut specs = corridors();
    specs[1].cell_size[1] = 2.0;
    check_names(
        &kits::checked(specs).unwrap_err().to_string(),
        &["Room \"L\"", "cell size"],
    );
    check_names(
        &kits::checked(Vec::new()).unwrap_err().to_string(),
        &["no rooms"],
    );
}

#[test]
fn a_kit_that_cannot_close_a_loop_names_its_markers() {
    let triangle = mission("entrance normal goal", "0=>1 1=>2 0=>2");
    let straight = corridors().swap_remove(0);
    let message = refusal(vec![hall(), straight], &triangle, &Settings::default());
    check_names(
        &message,
        &[
            "closed the loop from \"entrance\" (node 0) to",
            "of room \"hall\"",
            "turning",
        ],
    );
}

#[test]
fn bounds_that_are_too_small_name_the_room_that_had_no_space() {
    let temple = grammars::named("temple").derive(1).unwrap();
    for side in [2, 9] {
        let bounds = Region::between(Cell::default(), Cell::new(side, 4, side));
        let message = refusal(
            kits::specs("starter"),
            &temple,
            &settings(|it| it.bounds = Some(bounds)),
        );
        check_names(
            &message,
            &[
                "no space for room \"res://",
                "(node ",
                "bounds are too small",
            ],
        );
    }
}

#[test]
fn a_storey_limit_that_no_room_keeps_is_named() {
    let mut ramp = room("ramp", [1, 1], &[(Side::North, 0), (Side::South, 0)]);
    ramp.tiles = vec![
        tile(0, Cell::new(0, 0, 0), FLOOR, Side::North),
        tile(0, Cell::new(0, 0, 1), 3, Side::South),
        tile(0, Cell::new(0, 1, 2), FLOOR, Side::North),
    ];
    ramp.markers[1].cell = Cell::new(0, 1, 2);
    ramp.symbols = vec!["stairs".to_owned()];
    let climb = mission("entrance stairs goal", "0=>1 1=>2");
    let message = refusal(
        vec![hall(), ramp],
        &climb,
        &settings(|it| it.max_storeys = 1),
    );
    check_names(&message, &["\"ramp\"", "max_storeys"]);
}

#[test]
fn a_node_behind_two_separate_gates_is_told_to_become_a_lock() {
    let apart = mission("entrance boss boss goal", "0=>1 0=>2 1->3 2->3");
    let message = refusal(vec![hall()], &apart, &Settings::default());
    check_names(
        &message,
        &["\"goal\" (node 3)", "\"boss\"", "Make it a lock"],
    );
}

#[test]
fn a_kit_that_lacks_rooms_or_doorways_says_for_what() {
    let refuse =
        |specs, symbols, edges| refusal(specs, &mission(symbols, edges), &Settings::default());
    let message = refuse(vec![hall()], "entrance well goal", "0=>1 1=>2");
    check_names(&message, &["symbol \"well\""]);

    let star = "entrance shop shop shop shop goal";
    let message = refuse(vec![hall()], star, "0=>1 0=>2 0=>3 0=>4 0=>5");
    check_names(&message, &["\"entrance\" (node 0)", "junction"]);

    let mut well = room("well", [1, 1], &[(Side::North, 0)]);
    (well.symbols, well.max_count) = (vec!["well".to_owned()], 1);
    let message = refuse(
        vec![hall(), well.clone()],
        "entrance well well",
        "0=>1 0=>2",
    );
    check_names(&message, &["2 \"well\" nodes", "max_count"]);
    let message = refuse(vec![hall(), well], "entrance well goal", "0=>1 1=>2");
    check_names(&message, &["\"well\" (node 1)", "only one doorway"]);
}
