//! A spawn table over whole levels: progress, curves, counts and rewards.

use undercroft::Registers;
use undercroft::encounter::progress;
use undercroft::evolve::Kind::{Enemy, Trap, Treasure};
use undercroft::evolve::{Evolver, Intent, Method, Pattern, Spawn};
use undercroft::level::Level;
use undercroft::mission::{Keys, NodeId};
use undercroft::space::{Kit, Layout, RoomId, Settings};

use crate::levels::{check_reach, lay_out, row};
use crate::support::rooms::{intent, profile};
use crate::support::shipped;
use crate::support::tables::{Rules, entry};
use crate::{grammars, kits};

fn levels(kit: &Kit, count: i64) -> impl Iterator<Item = (Layout, i64)> {
    let grammars = ["isaac", "temple", "loops"].into_iter().cycle();
    let seeds = grammars.zip(0..count);
    seeds.map(|(grammar, seed)| (lay_out(kit, grammar, seed), seed))
}

fn evolver(intents: &[Intent], rules: &Rules) -> Evolver {
    Evolver::new(intents.to_vec(), Method::Tuned, Vec::new()).with_table(rules.table())
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// Every room is a fight, and a few entries are rare.
fn fights(kit: &Kit) -> (Vec<Intent>, Rules) {
    let mut entries = vec![
        entry("rat", Enemy, 1.0),
        entry("orc", Enemy, 2.0),
        entry("king", Enemy, 3.0),
        entry("pit", Trap, 1.0),
        entry("chest", Treasure, 1.0),
    ];
    (
        entries[1].max_count,
        entries[2].max_count,
        entries[2].min_progress,
    ) = (7, 1, 0.5);
    let curves = [vec![2.0, 6.0], vec![2.0, 2.0]];
    let profile = profile(&[(Pattern::Patrol, 1.0)], 0, 6);
    let intents = vec![intent(&profile); kit.templates().len()];
    (intents, Rules { entries, curves })
}

#[test]
fn starter_levels_keep_to_the_table_and_spend_most_of_their_budgets() {
    let kit = kits::named("starter");
    let (intents, rules) = (shipped::intents(&kit), Rules::starter());
    let evolver = evolver(&intents, &rules);
    let (mut shares, mut seen) = ([Vec::new(), Vec::new()], Vec::new());
    for (layout, seed) in levels(&kit, 45) {
        let evolved = evolver.evolve(&kit, &layout, seed).unwrap();
        assert_eq!(evolved.warnings, [""; 0]);
        check_reach(&kit, &layout, &evolved.spawns);
        let own = rules.audit(&layout, &intents, &evolved.spawns);
        shares
            .iter_mut()
            .zip(own)
            .for_each(|(all, own)| all.extend(own));
        seen.extend(evolved.spawns.into_iter().filter_map(|spawn| spawn.variant));
    }
    let means = shares.map(|shares| mean(&shares));
    assert!(means.iter().all(|&mean| mean >= 0.8), "{means:?}");
    assert!(rules.entries.iter().all(|entry| seen.contains(&entry.id)));
}

#[test]
fn random_tables_break_no_budget_range_or_count() {
    let kit = kits::named("starter");
    let intents = shipped::intents(&kit);
    for (layout, seed) in levels(&kit, 30) {
        let rules = Rules::bestiary(seed as u64);
        let evolved = evolver(&intents, &rules).evolve(&kit, &layout, seed);
        let spawns = evolved.unwrap().spawns;
        check_reach(&kit, &layout, &spawns);
        assert!(mean(&rules.audit(&layout, &intents, &spawns)[0]) > 0.7);
    }
}

#[test]
fn progress_rises_along_the_mission_and_puts_each_lock_after_a_key() {
    let kit = kits::named("starter");
    let others = ["spends", "side_quest", "inhibit"].map(|name| lay_out(&kit, name, 1));
    for layout in levels(&kit, 18).map(|level| level.0).chain(others) {
        let (mission, progress) = (layout.mission(), progress(&layout));
        let of = |node: NodeId| layout.room_of(node).map(|room| progress[room.0]);
        assert!(progress.iter().all(|at| (0.0..=1.0).contains(at)));
        assert_eq!(
            [of(mission.root()), of(mission.goal())],
            [Some(0.0), Some(1.0)]
        );
        for node in (0..mission.nodes().len()).map(NodeId) {
            let is_before = |other| of(other) < of(node) || of(node).is_none_or(|at| at == 1.0);
            assert!(mission.parents(node).all(|(parent, _)| is_before(parent)));
            if let Keys::Any(keys) | Keys::Spent(keys) = mission.keys(node) {
                assert!(keys.iter().any(|&key| is_before(key)));
            }
        }
    }
}

#[test]
fn the_threat_curve_sets_each_room_s_strength_and_difficulty_its_limits() {
    let (kit, layout) = row(5);
    let (intents, mut rules) = fights(&kit);
    rules.entries.truncate(1);
    let counts = |difficulty| {
        let evolver = Evolver::new(intents.clone(), Method::Tuned, difficulty);
        let evolved = evolver.with_table(rules.table()).evolve(&kit, &layout, 0);
        let spawns = evolved.unwrap().spawns;
        [0, 1, 2, 3, 4].map(|node| {
            let is_here = |s: &&Spawn| Some(s.room) == layout.room_of(NodeId(node));
            spawns
                .iter()
                .filter(is_here)
                .filter(|s| s.is_evolved())
                .count()
        })
    };
    assert_eq!(counts(Vec::new()), [2, 3, 4, 5, 6]);
    assert_eq!(counts(vec![0.5]), [2, 3, 3, 3, 3]);
}

#[test]
fn rewards_favour_the_ends_of_side_branches() {
    let kit = std::sync::Arc::new(kits::named("starter"));
    let (_, mut rules) = fights(&kit);
    rules.curves[1] = vec![5.0; 2];
    rules.entries.push(entry("hoard", Treasure, 2.0));
    for pattern in [Pattern::Guard, Pattern::Patrol] {
        let asked = intent(&profile(&[(pattern, 1.0)], 0, 8));
        let rooms = kit.templates().iter();
        let intents = rooms.map(|room| match room.spec().symbols[..] {
            [] => Intent::default(),
            _ => asked.clone(),
        });
        let evolver = evolver(&intents.collect::<Vec<_>>(), &rules);
        let (mut on_route, mut at_ends) = (Vec::new(), Vec::new());
        for seed in 0..8 {
            let level = Level::new(kit.clone(), lay_out(&kit, "isaac", seed), seed);
            let (layout, route) = (level.layout(), level.solution_route());
            let spawns = evolver.evolve(&kit, layout, seed).unwrap().spawns;
            for room in level
                .room_ids()
                .filter(|&id| layout.room(id).node.is_some())
            {
                let chests = spawns
                    .iter()
                    .filter(|s| s.room == room && s.kind == "treasure");
                let worth: f64 = chests.map(|spawn| rules.entry_of(spawn).cost).sum();
                match (route.contains(&room), level.neighbours(room).len()) {
                    (true, _) => on_route.push(worth),
                    (false, 1) => at_ends.push(worth),
                    _ => {}
                }
            }
        }
        let (on_route, at_ends) = (mean(&on_route), mean(&at_ends));
        assert!(
            at_ends > 4.0 && at_ends > 1.3 * on_route,
            "{on_route}, {at_ends}"
        );
    }
}

#[test]
fn counts_hold_through_rerolls_which_change_no_other_room_on_any_threads() {
    let kit = kits::named("starter");
    let (intents, rules) = fights(&kit);
    let (evolver, mut kings) = (evolver(&intents, &rules), 0);
    for (layout, seed) in levels(&kit, 6) {
        let on_threads = |count| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build();
            let evolve = || evolver.evolve(&kit, &layout, seed).unwrap().spawns;
            pool.unwrap().install(evolve)
        };
        let whole = on_threads(1);
        assert_eq!(whole, on_threads(4));
        kings += whole
            .iter()
            .filter(|s| s.variant.as_deref() == Some("king"))
            .count();
        let mut rerolled = Vec::new();
        for room in (0..layout.rooms().len()).map(RoomId) {
            let again = |seed| {
                evolver
                    .refill(&kit, &layout, &[room], &whole, seed)
                    .unwrap()
            };
            assert!(
                whole
                    .iter()
                    .filter(|s| s.room == room)
                    .eq(&again(seed).spawns)
            );
            rerolled.extend(again(100 + room.0 as i64).spawns);
        }
        rules.audit(&layout, &intents, &rerolled);
    }
    assert!((4..=6).contains(&kings), "{kings}");
}

#[test]
fn counts_hold_when_a_level_grows_and_is_then_rerolled() {
    let (kit, grammar) = (kits::named("starter"), grammars::named("deferred"));
    let (intents, rules) = fights(&kit);
    let evolver = evolver(&intents, &rules);
    let check = |spawns: &[Spawn]| {
        let count = |id| {
            spawns
                .iter()
                .filter(|s| s.variant.as_deref() == Some(id))
                .count()
        };
        assert!((1..=7).contains(&count("orc")) && count("king") <= 1);
    };
    for seed in 0..4 {
        let mut layout = lay_out(&kit, "deferred", seed);
        let mut spawns = evolver.evolve(&kit, &layout, seed).unwrap().spawns;
        while let Some(node) = layout.mission().nodes().iter().position(|n| n.deferred) {
            let (old, registers) = (layout.mission(), Registers::default());
            let mission = grammar
                .resolve(old, NodeId(node), seed, &registers)
                .unwrap();
            let grown = kit
                .extend(&layout, &mission, &Settings::default(), seed)
                .unwrap();
            let all = evolver.extend(&kit, &grown, layout.rooms().len(), &spawns, seed);
            (layout, spawns) = (grown, all.unwrap().spawns);
            check(&spawns);
        }
        for room in (0..layout.rooms().len()).rev().map(RoomId) {
            let new = evolver.refill(&kit, &layout, &[room], &spawns, 77).unwrap();
            spawns.retain(|spawn| spawn.room != room);
            spawns.extend(new.spawns);
            check(&spawns);
        }
    }
}

#[test]
fn a_save_keeps_each_variant() {
    let kit = std::sync::Arc::new(kits::named("starter"));
    let mut level = Level::new(kit.clone(), lay_out(&kit, "isaac", 1), 1);
    let evolver = evolver(&shipped::intents(&kit), &Rules::starter());
    level.set_spawns(evolver.evolve(&kit, level.layout(), 1).unwrap().spawns);
    let loaded = Level::from_json(&level.to_json(), kit.clone()).unwrap();
    assert!(level.spawns().iter().any(|spawn| spawn.variant.is_some()));
    assert_eq!(
        (loaded.level.spawns(), loaded.is_edited),
        (level.spawns(), false)
    );
    let edited = level
        .to_json()
        .replace("\"variant\":\"guard\"", "\"variant\":\"ogre\"");
    assert!(Level::from_json(&edited, kit).unwrap().is_edited);
}

#[test]
fn a_pattern_that_cannot_score_in_a_level_s_room_warns_once() {
    let (kit, layout) = row(5);
    let weights = [(Pattern::HighGround, 1.0), (Pattern::Block, 1.0)];
    let evolver = Evolver::new(
        vec![intent(&profile(&weights, 1, 2))],
        Method::Tuned,
        vec![],
    );
    let warnings = evolver.evolve(&kit, &layout, 0).unwrap().warnings;
    // The goal's room is a dead end, where block cannot score either. That is no mistake.
    assert_eq!(warnings.len(), 1, "{warnings:?}");
    assert!(warnings[0].starts_with("Room \"link\": no object can score on high_ground here"));
}
