//! The text of a floor plan.

use undercroft::style::plan::{Flight, Plan};
use undercroft::{Cell, Side};

fn plan(text: &str) -> Plan {
    Plan::parse(&Vec::from_iter(text.split('/'))).unwrap()
}

#[test]
fn a_doorway_is_on_the_side_with_floor_behind_it() {
    let (west, east) = (Cell::new(0, 0, 0), Cell::new(2, 0, 0));
    assert_eq!(
        plan("D.D").doorways(),
        [(west, Side::West), (east, Side::East)]
    );
    assert_eq!(plan("W./..").doorways(), [(west, Side::West)]);
    assert_eq!(
        plan("┌").doorways(),
        [(west, Side::South), (west, Side::East)]
    );
}

#[test]
fn letters_without_a_digit_take_their_height_from_stairs_and_neighbours() {
    let stairs = plan("D>>D");
    assert_eq!(stairs.doorways()[1].0, Cell::new(3, 1, 0));
    let flight = Flight {
        first: Cell::new(1, 0, 0),
        climbs: Side::East,
        length: 2,
    };
    assert_eq!(Vec::from_iter(stairs.flights()), [flight]);
    assert_eq!(plan("D<D").doorways()[0].0.y, 1);
    let gallery = plan("1D1/111/^o./...");
    assert_eq!(gallery.doorways()[0].0.y, 1);
    assert_eq!(gallery.square(Cell::new(1, 0, 2)).unwrap().cell.y, 0);
    assert_eq!(gallery.step(Cell::new(2, 0, 2), Side::North), None);
}

#[test]
fn stray_characters_change_nothing() {
    assert_eq!(plan("\u{feff}.D. \r/...\t"), plan(".D./..."));
}

#[test]
fn an_outline_is_the_same_when_turned_or_mirrored() {
    assert_eq!(plan(".../.").outline(), plan("../ ./ D").outline());
    assert_ne!(plan(".../.").outline(), plan(".../ .").outline());
}

#[test]
fn a_bad_plan_names_the_place_and_the_cause() {
    let (wide, doors) = (".".repeat(65), vec!["W.E"; 33].join("/"));
    for (text, words) in [
        ("", "no floor"),
        ("o_", "no floor"),
        ("../.x", "letter 'x' at row 2, column 2"),
        (
            ".../.D./...",
            "doorway at row 2, column 2 does not lead out",
        ),
        (
            ".S./. ./...",
            "doorway at row 1, column 2 does not lead out",
        ),
        (".>", "stairs at row 1, column 2 need floor"),
        (".>2", "from height 0 to height 2"),
        (". .", "row 1, column 3 cannot be reached"),
        (".o.", "cannot be reached"),
        ("._.", "cannot be reached"),
        (".1", "cannot be reached"),
        (&wide, "limit is 64"),
        (&doors, "66 doorways"),
    ] {
        let error = Plan::parse(&Vec::from_iter(text.split('/'))).unwrap_err();
        assert!(error.to_string().contains(words), "{text}: {error}");
    }
}
