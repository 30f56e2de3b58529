use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;

use super::populate::FreeSpace;
use super::*;
use crate::side_view::fixtures::{ROOM, area, kit, layers, paint, rooms, seeded};
use crate::side_view::geometry::Grid;
use crate::side_view::spawn::Spawn;
use crate::side_view::tiles::Matter;

fn with(change: impl FnOnce(&mut Grower)) -> Grower {
    let mut grower = Grower::default();
    change(&mut grower);
    grower
}

fn grown(grower: &Grower, seed: i64) -> Result<Vec<Room>, SideError> {
    let board = RoomBoard::new(grower);
    let axiom = board.axiom(grower, &mut Vec::new())?;
    Ok(growth::grow(
        &mut stream(seed, "test", 0),
        grower,
        &board,
        axiom,
    ))
}

/// The corrected start, its type, and all the warnings.
fn axiom(grower: &Grower) -> ((i32, i32), String, String) {
    let mut warnings = Vec::new();
    let (cell, own) = RoomBoard::new(grower).axiom(grower, &mut warnings).unwrap();
    ((cell.x, cell.y), own.to_string(), warnings.concat())
}

fn count(level: &Level, kind: &str, room: usize) -> usize {
    let spawns = level.plan().spawns.iter();
    spawns
        .filter(|s| s.kind == kind && s.piece == Some(room))
        .count()
}

fn error(grower: &Grower, kit: &Arc<Kit>) -> String {
    grower.generate(kit, 1).unwrap_err().to_string()
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn rooms_are_connected_agree_and_keep_to_the_bound(
        seed: i64, n in 1..8, start in (-9..9, -9..9), bits in 0..16_u8,
        holes in prop::collection::vec((-5..5, -5..5), 0..30),
        bounds in prop::option::of((-4..1, -4..1, 5..9, 5..9)),
    ) {
        let grower = with(|g| {
            g.iterations = n;
            g.start = Point::new(start.0, start.1);
            g.start_openings = Openings::from_bits(bits);
            g.holes = holes.iter().map(|&(x, y)| Point::new(x, y)).collect();
            g.bounds = bounds.map(|(x, y, width, height)| Rect::new(x, y, width, height));
        });
        let Ok(rooms) = grown(&grower, seed) else { return Ok(()) };
        let by_cell: BTreeMap<_, _> = rooms.iter().map(|room| (room.cell, *room)).collect();
        prop_assert_eq!(by_cell.len(), rooms.len());
        prop_assert!(rooms.len() as i32 <= 2 * n * n + 2 * n + 1);
        for room in &rooms {
            prop_assert!(!grower.holes.contains(&room.cell));
            prop_assert!(room.cell.x.abs().max(room.cell.y.abs()) <= n);
            prop_assert!(grower.bounds.is_none_or(|bounds| bounds.contains(room.cell)));
            let opened = Openings::towards(room.cell, |next, side| {
                by_cell.get(&next).is_some_and(|other| other.openings.includes(side))
            });
            prop_assert_eq!(opened, room.openings);
            let mut beside = room.openings.steps().map(|step| by_cell[&(room.cell + step)]);
            prop_assert!(room.iteration == 0 || beside.any(|o| o.iteration + 1 == room.iteration));
            if room.openings.count() == 1 && (1..n as usize).contains(&room.iteration) {
                let board = RoomBoard::new(&grower);
                let was_free = |next: Point, _| {
                    board.is_free(next)
                        && by_cell.get(&next).is_none_or(|o| o.iteration > room.iteration)
                };
                prop_assert_eq!(Openings::towards(room.cell, was_free), Openings::NONE);
            }
        }
    }
}

#[test]
fn crossroads_alone_reach_the_bound_on_rooms() {
    for n in 0..10 {
        let mut weights = [1e-12; 16];
        weights[15] = 1.0;
        let grower = with(|g| (g.iterations, g.type_weights) = (n, weights));
        assert_eq!(
            grown(&grower, 1).unwrap().len() as i32,
            2 * n * n + 2 * n + 1
        );
    }
}

#[test]
fn the_types_that_fit_are_drawn_evenly() {
    let mut counts = BTreeMap::new();
    for seed in 0..7000 {
        let above = grown(&Grower::default(), seed).unwrap()[1];
        *counts.entry(above.openings).or_insert(0_u32) += 1;
    }
    assert_eq!(counts.len(), 7);
    assert!(
        counts.values().all(|n| n.abs_diff(1000) < 110),
        "{counts:?}"
    );
}

#[test]
fn a_start_outside_moves_to_the_nearest_cell_and_its_type_is_corrected() {
    assert_eq!(axiom(&Grower::default()).2, "");
    let (cell, own, warnings) = axiom(&with(|g| g.start = Point::new(i32::MAX, -2)));
    assert_eq!((cell, own.as_str()), ((4, -2), "up, down, left"));
    assert!(warnings.contains("outside the board") && warnings.contains("does not fit"));
    let (_, own, _) = axiom(&with(|g| {
        g.start = Point::new(4, 4);
        g.start_openings = Openings::parse("right").unwrap();
    }));
    assert_eq!(own, "up, left");
}

#[test]
fn a_start_in_a_hole_moves_clockwise_on_ties() {
    let mut grower = with(|g| g.holes.push(Point::default()));
    for want in [
        (0, -1),
        (1, 0),
        (0, 1),
        (-1, 0),
        (1, -1),
        (1, 1),
        (-1, 1),
        (-1, -1),
        (0, -2),
    ] {
        let (cell, _, warnings) = axiom(&grower);
        assert_eq!(cell, want);
        assert!(warnings.contains("in a hole"));
        grower.holes.push(Point::new(want.0, want.1));
    }
}

#[test]
fn a_start_on_an_island_gives_one_walled_up_room() {
    let grower = with(|g| g.holes = Openings::ALL.steps().collect());
    let level = grower.generate(&kit(rooms()), 1).unwrap();
    assert!(level.warnings()[0].contains("island"));
    assert_eq!((level.plan().pieces.len(), level.exits().count()), (1, 1));
    let terrain = level.plan().terrain(level.kit());
    let mut rim = terrain.rect.cells().filter(|&c| terrain.rect.has_on_rim(c));
    assert!(rim.all(|cell| terrain.get(cell) == Some(Matter::Solid)));
}

#[test]
fn enemy_and_trap_counts_cover_the_published_ranges() {
    let kit = kit(rooms());
    let published = [
        (0..=2, 0..=1),
        (2..=4, 2..=3),
        (4..=6, 4..=5),
        (6..=8, 6..=7),
        (8..=10, 8..=9),
    ];
    for (row, (enemies, traps)) in (0..).zip(published) {
        let grower = with(|g| (g.enemy_difficulty, g.trap_difficulty) = (vec![row], vec![row]));
        let levels: Vec<_> = (0..5).map(|s| grower.generate(&kit, s).unwrap()).collect();
        for (kind, range) in [(Spawn::ENEMY, enemies), (Spawn::TRAP, traps)] {
            let counts = levels.iter().flat_map(|level| {
                (0..level.plan().pieces.len()).map(|room| count(level, kind, room))
            });
            assert_eq!(counts.collect::<BTreeSet<_>>(), range.collect());
        }
    }
}

#[test]
fn a_sequence_is_spread_over_the_iterations() {
    let rows = |n: usize, sequence: &[i32]| -> Vec<_> {
        let grower = with(|g| g.iterations = n as i32);
        (0..=n)
            .map(|i| grower.difficulty(sequence, i).gaps.len() - 1)
            .collect()
    };
    assert_eq!(rows(4, &[0, 1, 2, 3, 4]), [0, 1, 2, 3, 4]);
    assert_eq!(rows(4, &[0, 1, 2, 1, 0]), [0, 1, 2, 1, 0]);
    assert_eq!(rows(2, &[0, 1, 2, 1, 0]), [0, 2, 0]);
    assert_eq!(rows(3, &[1, 4]), [1, 1, 4, 4]);
}

#[test]
fn exits_are_a_share_of_the_last_rooms_and_each_has_a_route() {
    let kit = kit(rooms());
    for (seed, share) in (0..).zip([0.0, 0.5, 0.5, 1.0]) {
        let level = with(|g| g.exit_share = share).generate(&kit, seed).unwrap();
        let pieces = &level.plan().pieces;
        let last: Vec<_> = (0..pieces.len())
            .filter(|&i| pieces[i].iteration == 4)
            .collect();
        let exits: usize = last.iter().map(|&i| count(&level, Spawn::EXIT, i)).sum();
        assert_eq!(exits, level.exits().count());
        assert_eq!(exits as f64, (last.len() as f64 * share).round().max(1.0));
        assert!(
            level
                .exits()
                .all(|exit| level.route(level.start(), exit).is_some())
        );
    }
}

#[test]
fn areas_are_taken_by_probability_until_all_are_full() {
    let terrain = Grid::new(Rect::new(0, 0, 40, 9), Matter::Empty);
    let areas = [
        area(Spawn::ENEMY, Rect::new(0, 4, 2, 1), 3.0),
        area(Spawn::ENEMY, Rect::new(10, 4, 9, 1), 1.0),
        area(Spawn::TRAP, Rect::new(30, 4, 9, 1), 9.0),
    ];
    let place = |seed, count| {
        let taken = Vec::new();
        let mut free_space = FreeSpace {
            terrain: &terrain,
            taken,
        };
        let enemy = (Spawn::ENEMY, Point::new(2, 2));
        free_space.place(&mut stream(seed, "test", 0), &areas, enemy, count)
    };
    let in_first = (0..4000).filter(|&seed| place(seed, 1)[0].cell.x == 0);
    assert!(in_first.count().abs_diff(3000) < 100);
    for seed in 0..100 {
        let mut columns: Vec<_> = place(seed, 50).iter().map(|s| s.cell.x).collect();
        columns.sort_unstable();
        assert!(columns[0] == 0 && columns[1] <= 11 && (16..=17).contains(columns.last().unwrap()));
        assert!(
            columns[1..]
                .windows(2)
                .all(|pair| (2..4).contains(&(pair[1] - pair[0])))
        );
    }
}

#[test]
fn a_missing_type_is_named_unless_the_board_has_no_use_for_it() {
    let mut pieces = rooms();
    pieces.retain(|piece| piece.name != "up, left.tscn");
    let kit = kit(pieces);
    assert!(error(&Grower::default(), &kit).contains("room type \"up, left\""));
    let corridor = with(|g| g.bounds = Some(Rect::new(-9, 0, 19, 1)));
    assert_eq!(corridor.generate(&kit, 1).unwrap().plan().pieces.len(), 9);
}

#[test]
fn a_route_through_a_wall_and_a_walled_up_door_are_named() {
    let walled = |x| {
        let mut pieces = rooms();
        for piece in &mut pieces {
            (0..ROOM.y).for_each(|y| paint(piece, Point::new(x, y), 0));
        }
        kit(pieces)
    };
    let grower = Grower::default();
    assert!(error(&grower, &walled(8)).contains(".tscn: the route \"Climb\" cannot be jumped"));
    assert!(matches!(
        grower.validate(&walled(8)),
        Err(SideError::Unjumpable { .. })
    ));
    assert!(error(&grower, &walled(0)).contains("no way leads from"));
}

#[test]
fn bad_settings_are_named() {
    let kit = kit(rooms());
    let cases: [(fn(&mut Grower), _); 10] = [
        (
            |g| g.holes = Rect::new(-4, -4, 9, 9).cells().collect(),
            "all holes",
        ),
        (
            |g| g.bounds = Some(Rect::new(i32::MAX, 0, i32::MAX, 1)),
            "outside `bounds`",
        ),
        (|g| g.iterations = 90, "past the limit of 16000000"),
        (|g| g.iterations = -1, "`iterations` is -1"),
        (|g| g.exit_share = f64::NAN, "`exit_share` is NaN"),
        (|g| g.type_weights[5] = -1.0, "type_weights[\"up, left\"]"),
        (
            |g| g.trap_difficulty = vec![0, 5],
            "`trap_difficulty` is [0, 5]",
        ),
        (|g| g.table[1].enemies = [3, 2], "enemy_counts[1]"),
        (|g| g.table[2].gaps = vec![0.0], "gap_weights[2]"),
        (|g| g.jump.length = 1, "`jump_length` is 1"),
    ];
    for (change, want) in cases {
        let message = error(&with(change), &kit);
        assert!(message.contains(want), "{message}");
    }
    let mut pieces = rooms();
    paint(&mut pieces[3], Point::new(-1, 5), 0);
    let message = Kit::new(layers(), pieces).unwrap_err().to_string();
    assert!(message.starts_with("left.tscn: a tile at (-1, 5) lies outside"));
}
