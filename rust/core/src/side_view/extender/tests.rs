use proptest::prelude::*;

use super::growth::CANDIDATES;
use super::select::{base_weight, weights};
use super::*;
use crate::side_view::fixtures::{chunk, chunks, kit, seeded};
use crate::side_view::tiles::Matter;

fn with(change: impl FnOnce(&mut Extender)) -> Extender {
    let mut extender = Extender::default();
    change(&mut extender);
    extender
}

fn is_sound(level: &Level) -> bool {
    let exit = level.exits().next().unwrap();
    level.route(level.start(), exit).is_some()
        && level.dead_ends().is_empty() == level.warnings().is_empty()
}

#[test]
fn the_published_example_weighs_three_quarters_one_and_a_tenth() {
    let unused = [(0.75, false), (1.0, false), (0.5, true)].map(|(f, p)| (base_weight(f, p), 0));
    let boredom = Extender::default().boredom;
    let weigh = |own: &[(f64, u32)]| weights(own.iter().copied(), boredom).collect::<Vec<_>>();
    assert_eq!(weigh(&unused), [0.75, 1.0, 0.1]);
    assert_eq!(weigh(&[(1.0, 0), (1.0, 2)]), [1.0, 0.7 * 0.7]);
    assert_eq!(weigh(&[(1.0, 9000), (1.0, 9001)]), [1.0, 0.7]);
}

#[test]
fn boredom_evens_out_the_use_of_chunks() {
    let mut pieces = vec![chunk("flat", true, &["a   a", "#####"]); 4];
    pieces[0].weight = 8.0;
    let kit = kit(pieces);
    let favourite_s_share = |boredom| {
        let extender = with(|e| (e.boredom, e.size.x) = (boredom, 2000));
        let level = extender.generate(&kit, 1).unwrap();
        let placed = &level.plan().pieces;
        placed.iter().filter(|piece| piece.scene == 0).count() as f64 / placed.len() as f64
    };
    assert!((favourite_s_share(1.0) - 8.0 / 11.0).abs() < 0.06);
    assert!((favourite_s_share(0.7) - 0.25).abs() < 0.02);
}

#[test]
fn the_filter_stops_at_17_candidates_and_tries_every_anchor() {
    let extender = Extender::default();
    let kit = kit(vec![chunk("flat", true, &["a   a", "#####"]); 40]);
    let stamps = extender.stamps(&kit).unwrap();
    let mut growth = Growth::new(&extender, &kit, &stamps, extender.blank_plan(&kit, 0));
    let candidates = growth.filter(&mut stream(0, "test", 0), Point::new(50, 17), false);
    assert_eq!((candidates.len(), CANDIDATES), (17, 17));
    for x in [46, 50] {
        assert!(candidates.iter().any(|&(_, offset)| offset.x == x));
    }
}

#[test]
fn no_chunk_loses_a_tile_and_ground_reaches_the_bottom() {
    let kit = kit(chunks());
    for seed in 0..100 {
        let level = Extender::default().generate(&kit, seed).unwrap();
        assert!(is_sound(&level) && level.warnings().is_empty(), "{seed}");
        let (plan, mut painted) = (level.plan(), 0);
        let terrain = plan.terrain(&kit);
        level.paint(|own| {
            let matter = kit.layers[0].tiles[own.tile as usize].matter;
            assert_eq!(terrain.get(own.cell), Some(matter));
            painted += 1;
        });
        let filled = terrain
            .rect
            .cells()
            .filter(|&c| terrain.get(c) != Some(Matter::Empty));
        assert_eq!(painted, filled.count());
        for placement in &plan.pieces {
            for own in &kit.pieces[placement.scene].tiles {
                let cell = own.cell + placement.cell;
                assert_eq!(
                    terrain.get(cell),
                    Some(kit.layers[0].tiles[own.tile as usize].matter)
                );
                let is_ground = |under| terrain.get(under) == Some(Matter::Solid);
                assert!(placement.scene > 3 || plan.below(cell).all(is_ground));
            }
        }
    }
}

#[test]
fn cliffs_chasms_and_wells_are_repaired_however_long_the_level() {
    let kit = kit(vec![
        chunk("chasm", true, &["a           a", "##         ##"]),
        chunk(
            "well",
            true,
            &[
                "a     a", "##   ##", "##   ##", "##   ##", "##   ##", "##   ##", "#######",
            ],
        ),
        chunk(
            "tower",
            true,
            &["  ##", "  ##", "  ##", "  ##", "  ##", "a ## a", "######"],
        ),
    ]);
    let level = with(|e| e.size = Point::new(5000, 40))
        .generate(&kit, 1)
        .unwrap();
    assert!(is_sound(&level) && level.warnings().is_empty());
    assert!(level.plan().platforms.len() > 100);
}

#[test]
fn spawns_are_thinned_to_their_limit_along_the_whole_level() {
    let kit = kit(chunks());
    for limit in [0, 4] {
        let extender = with(|e| e.limits = [(Spawn::ENEMY.to_owned(), limit)].into());
        let level = extender.generate(&kit, 1).unwrap();
        let enemies = level
            .plan()
            .spawns
            .iter()
            .filter(|s| s.kind == Spawn::ENEMY);
        let columns: Vec<_> = enemies.map(|spawn| spawn.cell.x).collect();
        assert_eq!(columns.len(), limit as usize);
        assert!(
            limit == 0 || columns[0] < 80 && columns[3] > 80,
            "{columns:?}"
        );
    }
}

#[test]
fn bad_input_is_named() {
    let error =
        |extender: Extender, pieces| extender.generate(&kit(pieces), 1).unwrap_err().to_string();
    let bare = vec![chunk("bare.tscn", true, &["###"])];
    assert!(error(with(|_| ()), bare).starts_with("bare.tscn has no anchor"));
    let cramped = vec![chunk("low.tscn", true, &["#", "a", "#"])];
    assert!(error(with(|_| ()), cramped).starts_with("low.tscn: the body does not fit"));
    let long = vec![chunk("long.tscn", true, &["a", &"#".repeat(200)])];
    assert!(with(|_| ()).validate(&kit(long.clone())).unwrap()[0].contains("too large"));
    assert!(error(with(|_| ()), long).starts_with("No chunk fits"));
    let cases: [(fn(&mut Extender), _); 4] = [
        (
            |e| e.size = Point::new(i32::MAX, i32::MAX),
            "past the limit of 2000000",
        ),
        (|e| e.size.x = 3, "`size.x` is 3"),
        (|e| e.boredom = f64::NAN, "`boredom` is NaN"),
        (
            |e| e.limits = [("coin".to_owned(), -1)].into(),
            "spawn_limits[\"coin\"]",
        ),
    ];
    for (change, want) in cases {
        let message = error(with(change), chunks());
        assert!(message.contains(want), "{message}");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_chunks_give_a_sound_level_that_loads_again_or_an_error(
        drawings in prop::collection::vec(
            (prop::collection::vec("[ #=!e]{0,7}", 1..6), any::<bool>()), 1..6),
        seed: i64, size in (18..70, 8..30), body in (1..3, 1..4), reach in (1..6, 1..6),
    ) {
        let pieces = drawings.iter().map(|(rows, extend_down)| {
            let rows: Vec<_> = ["a   a"].into_iter().chain(rows.iter().map(String::as_str)).collect();
            chunk("random", *extend_down, &rows)
        });
        let mut pieces: Vec<_> = pieces.collect();
        for (index, piece) in pieces.iter_mut().enumerate() {
            piece.name = index.to_string();
        }
        let kit = kit(pieces);
        let extender = with(|e| {
            e.size = Point::new(size.0, size.1);
            e.jump.body = Point::new(body.0, body.1);
            (e.jump.length, e.jump.height) = reach;
        });
        if let Ok(level) = extender.generate(&kit, seed) {
            prop_assert!(is_sound(&level));
            let loaded = Level::load(&kit, Plan::from_json(&level.plan().to_json()).unwrap());
            prop_assert_eq!(loaded.map(|own| own.plan), Ok(level.plan));
        }
    }
}
