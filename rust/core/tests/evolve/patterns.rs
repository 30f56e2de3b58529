//! Each pattern against values worked out by hand.

use undercroft::Cell;
use undercroft::evolve::Kind::{Enemy, Trap, Treasure};
use undercroft::evolve::{Encounter, Kind, Pattern, Profile, Score};
use undercroft::space::{Template, Tile};

use crate::at;
use crate::support::rooms::{intent, profile, room, spec, thesis_rooms};

/// The path runs up the middle column, through 4 cells.
const HALL: &str = ".X. ... ... .E.";
/// Two walks share the two cells from the entrance, then part.
const FORK: &str = "X...X --.-- --E--";
/// The cells on either side of the gap are 2 apart in a line, and 6 on foot.
const HAIRPIN: &str = "... .-. .-. E-X";

fn score(room: &Template, profile: &Profile, layout: &[(Cell, Kind)]) -> Score {
    let intent = intent(profile);
    Encounter::new(room, &intent)
        .unwrap()
        .score(layout)
        .unwrap()
}

fn raw_in(room: &Template, pattern: Pattern, walking: bool, layout: &[(Cell, Kind)]) -> f64 {
    let mut profile = profile(&[(pattern, 1.0)], 0, 5);
    profile.walking_distance = walking;
    score(room, &profile, layout).patterns[0].raw
}

fn raw(plan: &str, pattern: Pattern, layout: &[(Cell, Kind)]) -> f64 {
    raw_in(&room("room", plan), pattern, true, layout)
}

#[track_caller]
fn assert_near(got: f64, want: f64) {
    assert!((got - want).abs() < 1e-6, "{got} is not {want}");
}

#[test]
fn the_thesis_s_rooms_have_their_published_sizes() {
    let sizes = thesis_rooms().map(|(room, _)| room.floor().cells().len());
    assert_eq!(sizes, [22, 45, 35]);
}

#[test]
fn the_main_path_is_the_shortest_walk_to_each_exit() {
    let (fork, intent) = (room("fork", FORK), intent(&Profile::default()));
    let encounter = Encounter::new(&fork, &intent).unwrap();
    let path = [(2, 2), (2, 1), (2, 0), (1, 0), (3, 0), (0, 0), (4, 0)];
    assert_eq!(encounter.main_path(), path.map(|(x, z)| at(x, z)));
    assert_eq!(
        encounter.free_cells(),
        [at(1, 0), at(2, 0), at(2, 1), at(3, 0)]
    );
}

#[test]
fn guard_sums_nearness_to_treasures_and_exits() {
    let layout = [(at(0, 1), Enemy), (at(2, 3), Enemy), (at(0, 2), Treasure)];
    let want = (1.0 + 1.0 / 2.0) + (1.0 / 3.0 + 1.0 / 4.0);
    assert_near(raw(HALL, Pattern::Guard, &layout), want);
}

#[test]
fn nothing_is_guarded_through_a_wall_unless_distance_is_straight() {
    let (hairpin, layout) = (
        room("hairpin", HAIRPIN),
        [(at(0, 2), Enemy), (at(2, 2), Treasure)],
    );
    assert_near(
        raw_in(&hairpin, Pattern::Guard, true, &layout),
        1.0 / 6.0 + 1.0 / 7.0,
    );
    assert_near(
        raw_in(&hairpin, Pattern::Guard, false, &layout),
        0.5 + 1.0 / 5.0_f64.sqrt(),
    );
}

#[test]
fn block_counts_the_walks_that_enemies_stand_on() {
    let layout = [(at(2, 1), Enemy), (at(1, 0), Enemy), (at(3, 0), Trap)];
    assert_near(raw(FORK, Pattern::Block, &layout), 2.0 + 1.0);
    assert_near(raw(HALL, Pattern::Block, &[(at(0, 1), Enemy)]), 0.0);
}

#[test]
fn intercept_counts_only_enemies_off_the_path() {
    let layout = [(at(0, 1), Enemy), (at(1, 2), Enemy)];
    assert_near(
        raw(HALL, Pattern::Intercept, &layout),
        0.5 + 1.0 + 0.5 + 1.0 / 3.0,
    );
    // From the niche: shared cells at 1, 2 and 3 steps, and each branch at 2 and 3.
    let want = 2.0 * (1.0 + 0.5 + 1.0 / 3.0) + 2.0 * (0.5 + 1.0 / 3.0);
    let niche = "--.-- X...X --.-- --E--";
    assert_near(raw(niche, Pattern::Intercept, &[(at(2, 0), Enemy)]), want);
}

#[test]
fn patrol_counts_the_cells_within_its_radius() {
    // Rings of 1, 2, 3 and 3 cells from the corner.
    assert_near(raw(HALL, Pattern::Patrol, &[(at(0, 0), Enemy)]), 9.0);
    let (hairpin, layout) = (room("hairpin", HAIRPIN), [(at(0, 2), Enemy)]);
    assert_near(raw_in(&hairpin, Pattern::Patrol, true, &layout), 5.0);
    assert_near(raw_in(&hairpin, Pattern::Patrol, false, &layout), 9.0);
}

#[test]
fn support_is_the_mean_of_company_and_distance_from_the_path() {
    let first = 1.0 / 2.0 + 1.0 - (1.0 + 1.0 / 2.0 + 1.0 / 3.0 + 1.0 / 4.0) / 4.0;
    let second = 1.0 / 2.0 + 1.0 - (1.0 / 2.0 + 1.0 + 1.0 / 2.0 + 1.0 / 3.0) / 4.0;
    let layout = [(at(0, 0), Enemy), (at(0, 1), Enemy)];
    assert_near(raw(HALL, Pattern::Support, &layout), (first + second) / 2.0);
    assert_near(raw(HALL, Pattern::Support, &[]), 0.0);
}

#[test]
fn high_ground_weighs_height_by_how_late_the_path_is() {
    // The path is the bottom row, from the left. The enemy is 1 up and 2 back from its middle.
    let terrace = "-1- -^- E.X";
    let want = 1.0 / 6.0_f64.sqrt() + 2.0 / 5.0_f64.sqrt() + 3.0 / 6.0_f64.sqrt();
    assert_near(
        raw(terrace, Pattern::HighGround, &[(Cell::new(1, 1, 0), Enemy)]),
        want,
    );
    assert_near(raw(terrace, Pattern::HighGround, &[(at(1, 1), Enemy)]), 0.0);
}

#[test]
fn ambush_counts_the_steps_that_cannot_see() {
    // At the back of the alcove, the enemy shows only to the second of four steps.
    let alcove = "X-- .-- ... E--";
    let want = 0.8 / 3.0 + 0.512 / 3.0 + 0.4096 / 4.0;
    assert_near(raw(alcove, Pattern::Ambush, &[(at(2, 2), Enemy)]), want);
    // At its mouth, the lines from the first and third graze a corner, and see.
    assert_near(
        raw(alcove, Pattern::Ambush, &[(at(1, 2), Enemy)]),
        0.4096 / 3.0,
    );
    assert_near(raw(HALL, Pattern::Ambush, &[(at(0, 0), Enemy)]), 0.0);
}

#[test]
fn an_ambush_reaches_eight_cells() {
    // Down the side passage, the enemy is hidden from the first and last of three steps.
    let passage = "X-------- ......... E--------";
    assert_near(
        raw(passage, Pattern::Ambush, &[(at(7, 1), Enemy)]),
        (0.8 + 0.512) / 8.0,
    );
    assert_near(raw(passage, Pattern::Ambush, &[(at(8, 1), Enemy)]), 0.0);
}

#[test]
fn a_block_hides_what_is_behind_it() {
    // The two lines from the ends of the path cross the block's corners on the slant.
    let want = 0.8 / 3.0 + 0.64 / 4.0 + 0.512 / 3.0;
    assert_near(
        raw("X.. .#. E..", Pattern::Ambush, &[(at(2, 1), Enemy)]),
        want,
    );
}

#[test]
fn a_floor_hides_what_stands_on_it_from_below() {
    // The gallery is extended until it lies over the path's first two cells.
    let mut spec = spec("loft", "1<. 1-. --. E.X");
    spec.tiles.retain(|tile| tile.layer == 0);
    for cell in [[0, 1, 2], [0, 1, 3], [1, 1, 3]].map(Cell::from) {
        spec.tiles.push(Tile {
            cell,
            ..spec.tiles[0]
        });
    }
    let loft = Template::new(spec).unwrap();
    // Every line from the path meets the underside of one of those two floors.
    let got = raw_in(
        &loft,
        Pattern::Ambush,
        false,
        &[(Cell::new(0, 1, 3), Enemy)],
    );
    assert_near(got, 0.8 + 0.64 / 2.0_f64.sqrt() + 0.512 / 5.0_f64.sqrt());
}

#[test]
fn trap_divides_the_walks_by_the_ways_round() {
    let layout = [(at(2, 1), Trap), (at(2, 0), Trap), (at(1, 0), Enemy)];
    assert_near(raw(FORK, Pattern::Trap, &layout), 2.0 / 2.0 + 2.0 / 3.0);
    assert_near(
        raw(HALL, Pattern::Trap, &[(at(1, 1), Trap), (at(0, 1), Trap)]),
        0.25,
    );
}

#[test]
fn the_score_sums_weighted_roots_of_shares() {
    // Two objects could block 2 + 2 walks, or trap 1 + 2/3.
    let mut profile = profile(&[(Pattern::Block, 0.5), (Pattern::Trap, -1.0)], 0, 2);
    let (fork, layout) = (room("fork", FORK), [(at(1, 0), Enemy), (at(2, 1), Trap)]);
    let scored = score(&fork, &profile, &layout);
    assert_near(scored.patterns[0].score, 0.5 * 0.25_f64.sqrt());
    assert_near(scored.patterns[1].score, -(0.6_f64.sqrt()));
    assert_near(scored.total, 0.25 - 0.6_f64.sqrt());
    profile.root = 1.0;
    assert_near(score(&fork, &profile, &layout).total, 0.125 - 0.6);
}

#[test]
fn with_no_exit_the_path_patterns_score_nothing() {
    let (closet, layout) = (
        room("closet", "... .#. .E."),
        [(at(1, 0), Enemy), (at(0, 2), Trap)],
    );
    for &pattern in Pattern::ALL {
        let total = score(&closet, &profile(&[(pattern, 1.0)], 0, 2), &layout).total;
        assert_eq!(total > 0.0, pattern == Pattern::Patrol, "{pattern:?}");
    }
}
