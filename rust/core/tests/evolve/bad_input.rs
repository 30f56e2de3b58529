//! Each fault gets an error or a warning that names the room.

use undercroft::Side;
use undercroft::encounter::EvolveErrorKind;
use undercroft::evolve::{Encounter, Evolved, Intent, Kind, Method, Pattern, Profile, Reservation};
use undercroft::space::Template;

use crate::at;
use crate::support::rooms::{hall, intent, profile, room, spec};

const HALL: &str = ".X. ... .E.";

fn patrol(min: i32, max: i32) -> Profile {
    profile(&[(Pattern::Patrol, 1.0)], min, max)
}

fn outcome(room: &Template, intent: &Intent, method: Method) -> Result<Evolved, String> {
    let evolved = Encounter::new(room, intent).and_then(|encounter| encounter.evolve(method, 0));
    evolved.map_err(|error| error.to_string())
}

#[track_caller]
fn assert_names(message: &str, part: &str) {
    assert!(
        message.starts_with("Room \"crypt\": ") && message.contains(part),
        "{message}"
    );
}

#[track_caller]
fn assert_refused(change: impl Fn(&mut Profile), part: &str) {
    let mut profile = patrol(2, 4);
    change(&mut profile);
    let error = outcome(&room("crypt", HALL), &intent(&profile), Method::Tuned).unwrap_err();
    assert_names(&error, part);
}

#[track_caller]
fn assert_warns(plan: &str, intent: &Intent, spawns: usize, part: &str) {
    for method in [Method::Tuned, Method::Random] {
        let evolved = outcome(&room("crypt", plan), intent, method).unwrap();
        assert_eq!(evolved.warnings.len(), 1, "{:?}", evolved.warnings);
        assert_names(&evolved.warnings[0], part);
        assert!(
            method == Method::Random || evolved.spawns.len() == spawns,
            "{evolved:?}"
        );
    }
}

#[test]
fn an_error_gives_its_kind_and_its_room() {
    let (room, intent) = (room("crypt", HALL), intent(&patrol(4, 2)));
    let error = Encounter::new(&room, &intent).err().unwrap();
    assert_eq!(error.kind(), EvolveErrorKind::InvalidProfile);
    assert_eq!(error.room(), Some("crypt"));
}

#[test]
fn limits_that_cannot_be_met_are_refused() {
    assert_refused(
        |p| p.min_objects = 5,
        "min_objects (5) is above max_objects (4)",
    );
    assert_refused(|p| p.min_objects = -1, "min_objects is -1");
    assert_refused(|p| p.max_objects = i32::MAX, "set it from 0 to 1000");
    assert_refused(
        |p| p.set_limits(Kind::Trap, 2, Some(1)),
        "min_traps (2) is above max_traps",
    );
    assert_refused(
        |p| p.set_limits(Kind::Enemy, 5, None),
        "add up to 5, above max_objects",
    );
    let none = |p: &mut Profile| {
        Kind::ALL
            .iter()
            .for_each(|&kind| p.set_limits(kind, 0, Some(0)))
    };
    assert_refused(none, "add up to 0, below min_objects");
}

#[test]
fn numbers_out_of_range_are_refused() {
    for bad in [f64::NAN, f64::INFINITY, -1.5, 9.0] {
        for &pattern in Pattern::ALL {
            assert_refused(
                |p| p.set_weight(pattern, bad),
                &format!("{} is {bad}", pattern.name()),
            );
        }
        assert_refused(|p| p.variety = bad, "variety is");
        assert_refused(|p| p.root = bad, "root is");
    }
    assert_refused(|p| p.patrol_radius = 0, "patrol_radius is 0");
}

#[test]
fn a_minimum_that_the_room_cannot_hold_gets_what_fits() {
    assert_warns(
        HALL,
        &intent(&patrol(9, 12)),
        7,
        "at least 9 objects, but its free cells hold only 7",
    );
    let mut chests = patrol(0, 2);
    chests.set_limits(Kind::Treasure, 2, None);
    assert_warns(
        "X . . . E",
        &intent(&chests),
        0,
        "2 short of its profile's minimum",
    );
}

#[test]
fn a_profile_that_asks_for_nothing_gets_its_minimum() {
    assert_warns(
        HALL,
        &intent(&profile(&[], 2, 5)),
        2,
        "every weight in its profile is 0",
    );
}

#[test]
fn a_path_pattern_in_a_room_with_no_exit_is_named() {
    let weights = [
        (Pattern::Block, 1.0),
        (Pattern::Patrol, 1.0),
        (Pattern::Trap, -1.0),
    ];
    let intent = intent(&profile(&weights, 0, 1));
    assert_warns(
        "... .E.",
        &intent,
        1,
        "no main path to score block, trap on",
    );
}

#[test]
fn a_room_that_suits_none_of_its_patterns_is_named() {
    let weights = [(Pattern::HighGround, 1.0), (Pattern::Ambush, 1.0)];
    let intent = intent(&profile(&weights, 0, 3));
    assert_warns(
        HALL,
        &intent,
        0,
        "no object can score on high_ground or ambush",
    );
}

#[test]
fn a_room_with_no_cell_to_fill_is_named() {
    assert_warns(
        "X E",
        &intent(&patrol(1, 2)),
        0,
        "no walkable cell outside its doorways",
    );
    let mut bare = spec("crypt", HALL);
    bare.tiles.retain(|tile| tile.layer != 0);
    assert!(
        Template::new(bare)
            .unwrap_err()
            .to_string()
            .contains("crypt")
    );
}

#[test]
fn a_reservation_off_the_floor_is_named() {
    let stray = Reservation::new(at(7, 7), Side::North, [1; 3], "boss");
    assert_warns(
        HALL,
        &Intent::new(None, vec![stray]),
        0,
        "reserved cell (7, 0, 7)",
    );
}

#[test]
fn sizes_past_the_limits_are_refused() {
    let intent = intent(&patrol(0, 5));
    let error = |room, method| outcome(&room, &intent, method).unwrap_err();
    assert!(error(hall(140, 140), Method::Tuned).contains("a room with a profile may have 16384"));
    assert!(error(hall(30, 30), Method::Thesis { population: 50 }).contains("512 at most"));
    assert!(error(hall(5, 5), Method::Thesis { population: 0 }).contains("from 2 to 1000"));
}

#[test]
fn a_layout_off_the_floor_or_doubled_cannot_be_scored() {
    let (room, intent) = (room("crypt", HALL), intent(&patrol(0, 5)));
    let encounter = Encounter::new(&room, &intent).unwrap();
    let error = |layout: &[_]| encounter.score(layout).unwrap_err().to_string();
    assert_names(&error(&[(at(i32::MAX, 0), Kind::Enemy)]), "cannot reach");
    assert_names(
        &error(&[(at(0, 0), Kind::Enemy), (at(0, 0), Kind::Trap)]),
        "holds another",
    );
}
