//! What the three methods find.

use std::collections::BTreeSet;

use undercroft::evolve::{Encounter, Kind, Method, Pattern, Profile};
use undercroft::space::Template;

use crate::support::exhaustive::optimum;
use crate::support::generated::{large_room, small_room};
use crate::support::plain::{self, Layout, cells_of};
use crate::support::rooms::{hall, intent, profile, room, thesis_rooms};
use crate::{at, best, evolve};

/// The layout and score of each of 100 seeds.
fn runs(room: &Template, profile: &Profile, method: Method) -> Vec<(Layout, f64)> {
    let intent = intent(profile);
    let encounter = Encounter::new(room, &intent).unwrap();
    let run = |seed| {
        let layout = plain::layout(&encounter.evolve(method, seed).unwrap().spawns);
        let total = encounter.score(&layout).unwrap().total;
        (layout, total)
    };
    (0..100).map(run).collect()
}

#[test]
fn without_variety_the_tuned_method_finds_the_optimum() {
    let generated = (0..20).map(|seed| small_room(seed, seed % 2 == 1));
    for (room, mut profile) in thesis_rooms().into_iter().chain(generated) {
        profile.variety = 0.0;
        let (optimum, runs) = (
            optimum(&room, &profile),
            runs(&room, &profile, Method::Tuned),
        );
        let hits = runs
            .iter()
            .filter(|run| (run.1 - optimum).abs() < 1e-6)
            .count();
        assert!(hits >= 99, "{}: {hits}", room.spec().name);
        assert!(runs.iter().all(|run| plain::keeps_limits(&profile, &run.0)));
    }
}

#[test]
fn variety_gives_many_layouts_near_the_best() {
    let [(room, profile), ..] = thesis_rooms();
    let (optimum, runs) = (
        optimum(&room, &profile),
        runs(&room, &profile, Method::Tuned),
    );
    assert!(runs.iter().all(|run| run.1 >= 0.9 * optimum));
    assert!(runs.iter().map(|run| &run.0).collect::<BTreeSet<_>>().len() >= 20);
}

#[test]
fn the_thesis_s_method_beats_chance_and_keeps_the_room_open() {
    let [_, (room, profile), _] = thesis_rooms();
    let mean = |runs: &[(Layout, f64)]| runs.iter().map(|run| run.1).sum::<f64>() / 100.0;
    let mut thesis = runs(&room, &profile, Method::Thesis { population: 50 });
    assert!(thesis.iter().all(|run| plain::is_open(&room, &run.0)));
    // A run that breaks the limits earns nothing here.
    let broken = thesis
        .iter_mut()
        .filter(|run| !plain::keeps_limits(&profile, &run.0));
    broken.for_each(|run| run.1 = 0.0);
    assert!(mean(&thesis) > mean(&runs(&room, &profile, Method::Random)));
}

#[test]
fn a_negative_weight_keeps_enemies_off_the_path() {
    let room = room("hall", "..X.. ..... ..... ..E..");
    for seed in 0..20 {
        let spawns = evolve(&room, &profile(&[(Pattern::Block, -1.0)], 6, 8), seed);
        assert_eq!(spawns.len(), 6);
        assert!(
            spawns
                .iter()
                .all(|spawn| spawn.kind == "enemy" && spawn.cell.x != 2)
        );
    }
}

#[test]
fn nothing_is_placed_that_nothing_rewards() {
    let room = room("hall", "..X.. ..... ..... ..E..");
    let layout = plain::layout(&best(&room, &profile(&[(Pattern::Block, 1.0)], 0, 9)));
    assert_eq!(layout, [(at(2, 1), Kind::Enemy), (at(2, 2), Kind::Enemy)]);
}

#[test]
fn limits_by_kind_hold_against_the_weights() {
    let mut profile = profile(&[(Pattern::Patrol, 1.0)], 0, 6);
    profile.set_limits(Kind::Enemy, 0, Some(2));
    profile.set_limits(Kind::Treasure, 3, None);
    for seed in 0..20 {
        let layout = plain::layout(&evolve(&hall(5, 5), &profile, seed));
        let counts: Vec<usize> = Kind::ALL
            .iter()
            .map(|&k| cells_of(&layout, k).len())
            .collect();
        assert_eq!(counts, [2, 3, 0]);
    }
}

#[test]
fn a_ring_corridor_takes_treasures_on_one_side_only() {
    let ring = room("ring", "..X.. .---. .---. ..E..");
    let mut profile = profile(&[(Pattern::Guard, 1.0)], 0, 6);
    profile.set_limits(Kind::Treasure, 2, None);
    for seed in 0..50 {
        let layout = plain::layout(&evolve(&ring, &profile, seed));
        assert!(plain::is_open(&ring, &layout) && plain::keeps_limits(&profile, &layout));
    }
}

#[test]
fn a_great_hall_takes_forty_objects() {
    let weights: Vec<(Pattern, f64)> = Pattern::ALL.iter().map(|&pattern| (pattern, 0.5)).collect();
    let (hall, profile) = (hall(64, 64), profile(&weights, 40, 40));
    let layout = plain::layout(&evolve(&hall, &profile, 0));
    assert!(layout.len() == 40 && plain::is_open(&hall, &layout));
    assert!(
        Kind::ALL
            .iter()
            .all(|&kind| !cells_of(&layout, kind).is_empty())
    );
}

#[test]
fn a_search_that_stops_at_a_proof_is_never_beaten_by_many_climbs() {
    for seed in 0..30 {
        let (room, mut profile) = (large_room(seed, 8), small_room(seed, false).1);
        profile.set_weight(Pattern::Guard, 0.0);
        profile.set_weight(Pattern::Support, 0.0);
        (profile.max_objects, profile.variety) = (12, 0.0);
        let intent = intent(&profile);
        let encounter = Encounter::new(&room, &intent).unwrap();
        let [own, rival] = [Method::Tuned, Method::Restarts { climbs: 30 }].map(|method| {
            let spawns = encounter.evolve(method, 0).unwrap().spawns;
            encounter.score(&plain::layout(&spawns)).unwrap().total
        });
        assert!(own > rival - 1e-6, "room {seed}: {own} is below {rival}");
    }
}
