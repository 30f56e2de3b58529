//! The tabled evaluation against the formulas as written, and what every search must keep.

use proptest::prelude::*;
use undercroft::Cell;
use undercroft::evolve::{Encounter, Kind, Method, Pattern, Profile};
use undercroft::space::Template;

use crate::support::generated::small_room;
use crate::support::plain::{self, Layout, cells_of, neighbours, straight, walks};
use crate::support::rooms::intent;

/// A path cell, the walks that cross it and its step from 1.
type PathCell = (Cell, f64, i32);

fn exits(room: &Template) -> Vec<Cell> {
    let doorways = room.doorways().iter().enumerate();
    let exits = doorways.filter(|&(number, _)| Some(number) != room.entrance());
    exits.map(|(_, doorway)| doorway.cell).collect()
}

fn main_path(room: &Template) -> Vec<PathCell> {
    let entrance = room.doorways()[room.entrance().unwrap()].cell;
    let steps = walks(room, entrance, &[]);
    let mut crossed = Vec::new();
    for mut cell in exits(room) {
        crossed.push(cell);
        while cell != entrance {
            let nearer = neighbours(room, cell)
                .into_iter()
                .filter(|c| steps[c] < steps[&cell]);
            let by_line =
                |a: &Cell, b: &Cell| straight(*a, entrance).total_cmp(&straight(*b, entrance));
            cell = nearer.min_by(by_line).unwrap();
            crossed.push(cell);
        }
    }
    crossed.sort();
    let same = crossed.chunk_by(|a, b| a == b);
    same.map(|run| (run[0], run.len() as f64, steps[&run[0]] as i32 + 1))
        .collect()
}

/// Sight in a flat room whose only obstacles are whole cells, by stepping finely along the line.
/// The line is moved a hair to either side, so that one that grazes a corner passes.
fn sees(blocks: &[Cell], a: Cell, b: Cell) -> bool {
    let cell_at = |share: f64, aside: f64| {
        let (dx, dz) = (f64::from(b.x - a.x), f64::from(b.z - a.z));
        let x = f64::from(a.x) + dx * share + dz * aside;
        let z = f64::from(a.z) + dz * share - dx * aside;
        Cell::new(x.round() as i32, 0, z.round() as i32)
    };
    // Boundaries are met at odd multiples of 1 / (2 * length), and 840 holds every length to 7.
    (0..=840).all(|step| {
        let share = f64::from(step) / 840.0;
        [1e-6, -1e-6]
            .iter()
            .any(|&aside| !blocks.contains(&cell_at(share, aside)))
    })
}

fn plain_raw(room: &Template, profile: &Profile, layout: &Layout, pattern: Pattern) -> f64 {
    let path = main_path(room);
    let enemies = cells_of(layout, Kind::Enemy);
    let d = |a, b| plain::distance(room, profile, a, b).max(1.0);
    let mp = |cell| {
        path.iter()
            .find(|step| step.0 == cell)
            .map_or(0.0, |step| step.1)
    };
    let over_path = |term: &dyn Fn(PathCell) -> f64| path.iter().copied().map(term).sum::<f64>();
    let (n, m) = (enemies.len() as f64, path.len() as f64);
    let tiles = room.spec().tiles.iter();
    let blocks: Vec<Cell> = tiles
        .filter(|tile| tile.item == 3)
        .map(|tile| tile.cell)
        .collect();
    let of_enemy = |e: Cell| match pattern {
        Pattern::Guard => {
            let guarded = cells_of(layout, Kind::Treasure)
                .into_iter()
                .chain(exits(room));
            guarded.map(|o| 1.0 / d(e, o)).sum()
        }
        Pattern::Block => mp(e),
        Pattern::Intercept if mp(e) == 0.0 => over_path(&|(p, mp, _)| mp / d(e, p)),
        Pattern::Patrol => {
            let cells = room.floor().cells().iter();
            cells
                .filter(|&&cell| d(e, cell) <= profile.patrol_radius.into())
                .count() as f64
        }
        Pattern::Support => {
            let company: f64 = enemies
                .iter()
                .filter(|&&o| o != e)
                .map(|&o| 1.0 / d(e, o))
                .sum();
            (company / n + 1.0 - over_path(&|(p, ..)| 1.0 / d(e, p)) / m) / n
        }
        Pattern::HighGround => over_path(&|(p, mp, j)| {
            mp * f64::from(j) * f64::from((e.y - p.y).max(0)) / straight(e, p).max(1.0)
        }),
        Pattern::Ambush => over_path(&|(p, _, j)| {
            f64::from(straight(e, p) <= 8.0 && !sees(&blocks, p, e)) * 0.8_f64.powi(j) / d(e, p)
        }),
        _ => 0.0,
    };
    if pattern == Pattern::Trap {
        let traps = cells_of(layout, Kind::Trap).into_iter();
        return traps
            .map(|t| mp(t) / neighbours(room, t).len() as f64)
            .sum();
    }
    enemies.iter().copied().map(of_enemy).sum()
}

/// Objects in the cells that these numbers pick, the first of each cell only.
fn scatter(cells: &[Cell], picks: &[(usize, usize)]) -> Layout {
    let object = |&(cell, kind): &(usize, usize)| (cells[cell % cells.len()], Kind::ALL[kind]);
    let mut layout: Layout = picks.iter().map(object).collect();
    layout.sort_by_key(|object| object.0);
    layout.dedup_by_key(|object| object.0);
    layout
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(3),
        failure_persistence: None,
        cases: 400,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_tables_agree_with_the_formulas(
        seed: u64,
        raised: bool,
        radius in 1..5,
        picks in prop::collection::vec((0..1000_usize, 0..3_usize), 0..9),
    ) {
        let (room, mut profile) = small_room(seed, raised);
        prop_assume!(!exits(&room).is_empty());
        profile.patrol_radius = radius;
        Pattern::ALL.iter().for_each(|&pattern| profile.set_weight(pattern, 0.5));
        let layout = scatter(room.floor().cells(), &picks);
        let intent = intent(&profile);
        let score = Encounter::new(&room, &intent).unwrap().score(&layout).unwrap();
        for part in score.patterns.iter().filter(|p| !(raised && p.pattern == Pattern::Ambush)) {
            let want = plain_raw(&room, &profile, &layout, part.pattern);
            prop_assert!((part.raw - want).abs() < 1e-5, "{part:?} is not {want}");
        }
    }

    #[test]
    fn a_layout_is_allowed_exactly_when_it_keeps_the_limits_and_the_room_open(
        seed: u64,
        picks in prop::collection::vec((0..1000_usize, prop_oneof![Just(1), 0..3_usize]), 0..6),
    ) {
        let (room, mut profile) = small_room(seed, seed % 2 == 0);
        profile.min_objects = profile.min_objects.min(1);
        let intent = intent(&profile);
        let encounter = Encounter::new(&room, &intent).unwrap();
        let layout = scatter(&encounter.free_cells(), &picks);
        let want = plain::keeps_limits(&profile, &layout) && plain::is_open(&room, &layout);
        prop_assert_eq!(encounter.allows(&layout), want);
    }

    #[test]
    fn searches_keep_every_rule_and_place_nothing_idle(
        seed: i64,
        variety in prop_oneof![Just(0.0), Just(0.1), 0.0..=1.0],
        root in prop_oneof![3 => Just(2.0), 1 => 1.0..8.0],
    ) {
        let (room, mut profile) = small_room(seed.cast_unsigned(), seed % 2 == 0);
        (profile.variety, profile.root) = (variety, root);
        let intent = intent(&profile);
        let encounter = Encounter::new(&room, &intent).unwrap();
        let run = |method| plain::layout(&encounter.evolve(method, seed).unwrap().spawns);
        let (tuned, random) = (run(Method::Tuned), run(Method::Random));
        for layout in [&tuned, &random] {
            prop_assert!(plain::keeps_limits(&profile, layout), "{layout:?}");
            prop_assert!(plain::is_open(&room, layout), "{layout:?}");
            prop_assert!(layout.iter().all(|object| encounter.free_cells().contains(&object.0)));
        }
        prop_assert_eq!(&tuned, &run(Method::Tuned));
        let total = |layout: &Layout| encounter.score(layout).unwrap().total;
        for index in 0..tuned.len() {
            let mut without = tuned.clone();
            without.remove(index);
            prop_assert!(!plain::keeps_limits(&profile, &without) || total(&without) < total(&tuned));
        }
    }
}
