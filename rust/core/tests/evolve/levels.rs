//! Whole levels: the mission's spawns, rooms on their own streams, difficulty and growth.

use std::collections::BTreeSet;

use undercroft::evolve::{Evolver, Intent, Kind, Method, Pattern, Reservation, Spawn};
use undercroft::mission::{Edge, EdgeKind, Keys, Mission, Node, NodeId};
use undercroft::space::{ItemRole, Kit, Layout, RoomId, Settings, Template};
use undercroft::{Cell, Registers, Side};

use crate::support::plain;
use crate::support::rooms::{intent, profile, spec};
use crate::{at, grammars, kits};

pub fn lay_out(kit: &Kit, grammar: &str, seed: i64) -> Layout {
    let mission = grammars::named(grammar).derive(seed).unwrap();
    kit.lay_out(&mission, &Settings::default(), seed).unwrap()
}

/// Crowds every room with treasures, which is when they are most likely to be in the way.
fn crowding(kit: &Kit, method: Method, difficulty: &[f64]) -> Evolver {
    let mut profile = profile(&[(Pattern::Guard, 1.0), (Pattern::Patrol, 0.5)], 0, 6);
    profile.set_limits(Kind::Enemy, 0, Some(2));
    Evolver::new(
        vec![intent(&profile); kit.templates().len()],
        method,
        difficulty.to_vec(),
    )
}

fn of_kind<'a>(spawns: &'a [Spawn], kind: &str) -> Vec<&'a Spawn> {
    spawns.iter().filter(|spawn| spawn.kind == kind).collect()
}

/// Floods each room, as it is sealed, round its treasures.
pub fn check_reach(kit: &Kit, layout: &Layout, spawns: &[Spawn]) {
    for (id, room) in layout.rooms().iter().enumerate() {
        let (template, open) = (
            kit.template(room.template),
            layout.open_doorways(RoomId(id)),
        );
        let here: Vec<&Spawn> = spawns.iter().filter(|spawn| spawn.room.0 == id).collect();
        let own = |spawn: &&Spawn| room.to_own(spawn.cell);
        let (chests, others): (Vec<_>, Vec<_>) = here.iter().partition(|s| s.kind == "treasure");
        let role = |item: usize| template.spec().items[item].role;
        let blocks = template
            .tiles(open)
            .filter(|t| role(t.item) == ItemRole::Block);
        let solid: Vec<Cell> = blocks
            .map(|tile| tile.cell)
            .chain(chests.iter().map(own))
            .collect();
        let doorways = template.doorways().iter().enumerate();
        let doors = doorways
            .filter(|(n, _)| open >> n & 1 == 1)
            .map(|(_, door)| door.cell);
        let targets: Vec<Cell> = doors.chain(others.iter().map(own)).collect();
        let reached = plain::walks(template, targets[0], &solid);
        assert!(
            targets.iter().all(|cell| reached.contains_key(cell)),
            "room {id}: {here:?}"
        );
        for spawn in here.iter().filter(|spawn| spawn.is_evolved()) {
            assert_eq!(
                here.iter().filter(|other| other.cell == spawn.cell).count(),
                1
            );
            assert!(
                template
                    .doorways()
                    .iter()
                    .all(|door| !door.region().contains(own(spawn)))
            );
        }
    }
}

fn check_mission(kit: &Kit, layout: &Layout, spawns: &[Spawn]) {
    let mission = layout.mission();
    let nodes_of = |kind| {
        of_kind(spawns, kind)
            .iter()
            .map(|s| s.node.unwrap())
            .collect::<Vec<_>>()
    };
    assert_eq!(nodes_of("start"), [mission.root()]);
    assert_eq!(nodes_of("goal"), [mission.goal()]);
    let (keys, locks) = (of_kind(spawns, "key"), of_kind(spawns, "lock"));
    for (id, node) in mission.nodes().iter().enumerate() {
        let Some(room) = layout.room_of(NodeId(id)) else {
            continue;
        };
        let count = |kind: &str| {
            of_kind(spawns, kind)
                .iter()
                .filter(|s| s.room == room && !s.is_evolved())
                .count()
        };
        assert_eq!(count("key"), usize::from(node.grants.is_some()));
        assert_eq!(count("lock") > 0, node.needs.is_some());
        assert!(node.spawn.iter().all(|kind| count(kind) == 1));
        for (number, door) in layout.doors().iter().enumerate() {
            let Some(end) = door.rooms.iter().position(|&other| other == room) else {
                continue;
            };
            let placed = layout.room(room);
            let held = locks
                .iter()
                .find(|lock| lock.room == room && lock.door == Some(number));
            let is_locked = node.needs.is_some() && placed.entrance != Some(door.doorways[end]);
            assert_eq!(held.is_some(), is_locked);
            let doorway = &kit.template(placed.template).doorways()[door.doorways[end]];
            assert!(held.is_none_or(|lock| {
                doorway.region().contains(placed.to_own(lock.cell))
                    && lock.facing == doorway.side.turned(placed.turns).opposite()
            }));
        }
    }
    for lock in &locks {
        let (Keys::All(want) | Keys::Any(want) | Keys::Spent(want)) =
            mission.keys(lock.node.unwrap());
        assert_eq!(lock.keys, want);
        assert!((1..=want.len()).contains(&lock.keys_needed));
        for key in &keys {
            let opens = want.contains(&key.node.unwrap());
            assert_eq!(key.locks.contains(&lock.node.unwrap()), opens);
            assert!(!opens || key.item == lock.item);
        }
    }
}

#[test]
fn every_spawn_of_a_level_is_there_and_can_be_reached() {
    for kit in ["starter", "block"].map(kits::named) {
        for (grammar, seed) in ["isaac", "temple", "loops"].into_iter().cycle().zip(0..24) {
            let layout = lay_out(&kit, grammar, seed);
            let methods = [
                Method::Tuned,
                Method::Random,
                Method::Thesis { population: 4 },
            ];
            let evolver = crowding(&kit, methods[seed as usize / 3 % 3], &[]);
            let spawns = evolver.evolve(&kit, &layout, seed).unwrap().spawns;
            assert!(!of_kind(&spawns, "treasure").is_empty());
            check_reach(&kit, &layout, &spawns);
            check_mission(&kit, &layout, &spawns);
        }
    }
}

#[test]
fn neither_threads_nor_other_rooms_change_a_room() {
    let kit = kits::named("starter");
    let (layout, evolver) = (
        lay_out(&kit, "temple", 1),
        crowding(&kit, Method::Tuned, &[]),
    );
    let on_threads = |count| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(count)
            .build()
            .unwrap();
        pool.install(|| evolver.evolve(&kit, &layout, 9).unwrap().spawns)
    };
    let whole = on_threads(1);
    assert_eq!(whole, on_threads(4));
    let alone = |seed| -> Vec<Spawn> {
        let rooms = (0..layout.rooms().len()).map(|id| [RoomId(id)]);
        rooms
            .flat_map(|id| {
                evolver
                    .evolve_rooms(&kit, &layout, &id, seed)
                    .unwrap()
                    .spawns
            })
            .collect()
    };
    assert_eq!(whole, alone(9));
    let split = |spawns: Vec<Spawn>| spawns.into_iter().partition::<Vec<_>, _>(Spawn::is_evolved);
    let (before, after) = (split(whole), split(alone(10)));
    assert!(before.0 != after.0 && before.1 == after.1);
    let error = evolver
        .evolve_rooms(&kit, &layout, &[RoomId(9999)], 0)
        .unwrap_err();
    assert!(error.to_string().starts_with("There is no room 9999"));
}

/// A row of like rooms from `entrance` to `goal`.
pub fn row(rooms: usize) -> (Kit, Layout) {
    let mut spec = spec("link", "--X-- ..... ..... ..... --E--");
    spec.symbols = ["entrance", "normal", "goal"].map(String::from).into();
    let kit = Kit::new(vec![Template::new(spec).unwrap().into()]).unwrap();
    let mut nodes = vec![Node::new("normal"); rooms];
    (nodes[0], nodes[rooms - 1]) = (Node::new("entrance"), Node::new("goal"));
    nodes[1].spawn = Some("boss".to_owned());
    nodes[1].grants = Some("crown".to_owned());
    let edges = (1..rooms).map(|to| Edge {
        from: NodeId(to - 1),
        to: NodeId(to),
        kind: EdgeKind::Tight,
    });
    let mission = Mission::new(nodes, edges.collect()).unwrap();
    let layout = kit.lay_out(&mission, &Settings::default(), 0).unwrap();
    (kit, layout)
}

#[test]
fn the_difficulty_curve_scales_the_limits_along_the_level() {
    let (kit, layout) = row(5);
    let intents = vec![intent(&profile(&[(Pattern::Patrol, 1.0)], 4, 4))];
    let evolve =
        |curve| Evolver::new(intents.clone(), Method::Tuned, curve).evolve(&kit, &layout, 0);
    let spawns = evolve(vec![0.0, 2.0]).unwrap().spawns;
    let enemies = |node| {
        let room = layout.room_of(NodeId(node));
        of_kind(&spawns, "enemy")
            .iter()
            .filter(|spawn| Some(spawn.room) == room)
            .count()
    };
    assert_eq!([0, 1, 2, 3, 4].map(enemies), [0, 2, 4, 6, 8]);
    assert!(
        evolve(vec![1.0, f64::NAN])
            .unwrap_err()
            .to_string()
            .contains("difficulty curve")
    );
}

#[test]
fn a_mission_spawn_takes_the_middle_or_the_cell_reserved_for_it() {
    let (kit, layout) = row(3);
    let place = |reserved, kind| {
        let evolver = Evolver::new(vec![Intent::new(None, reserved)], Method::Tuned, Vec::new());
        let spawns = evolver.evolve(&kit, &layout, 0).unwrap().spawns;
        let spawn = of_kind(&spawns, kind)[0];
        let room = layout.room(spawn.room);
        (
            room.to_own(spawn.cell),
            spawn.facing.turned(room.turns.reversed()),
        )
    };
    assert_eq!(place(Vec::new(), "boss"), (at(2, 2), Side::South));
    assert_eq!(place(Vec::new(), "key"), (at(2, 1), Side::South));
    let throne = Reservation::new(at(0, 1), Side::East, [1; 3], " boss");
    assert_eq!(place(vec![throne], "boss"), (at(0, 1), Side::East));
    let table = Reservation::new(at(2, 2), Side::North, [1; 3], "");
    assert_eq!(place(vec![table], "goal").0, at(2, 1));
}

#[test]
fn a_warning_is_given_once_however_often_its_room_is_used() {
    let (kit, layout) = row(5);
    let evolver = Evolver::new(vec![intent(&profile(&[], 0, 2))], Method::Tuned, Vec::new());
    assert_eq!(evolver.evolve(&kit, &layout, 0).unwrap().warnings.len(), 1);
}

#[test]
fn a_level_that_grows_keeps_its_spawns_and_gains_what_is_new() {
    let grammar = grammars::named("deferred");
    for (kit, seed) in ["starter", "block"]
        .map(kits::named)
        .iter()
        .cycle()
        .zip(0..10)
    {
        let evolver = crowding(kit, Method::Tuned, &[]);
        let mut layout = lay_out(kit, "deferred", seed);
        let mut spawns = evolver.evolve(kit, &layout, seed).unwrap().spawns;
        let mut rooms = BTreeSet::from([layout.rooms().len()]);
        while let Some(node) = layout
            .mission()
            .nodes()
            .iter()
            .position(|node| node.deferred)
        {
            let mission =
                grammar.resolve(layout.mission(), NodeId(node), seed, &Registers::default());
            let grown = kit
                .extend(&layout, &mission.unwrap(), &Settings::default(), seed)
                .unwrap();
            let all = evolver
                .extend(kit, &grown, layout.rooms().len(), &spawns, seed)
                .unwrap();
            let place = |spawn: &Spawn| (spawn.kind.clone(), spawn.cell, spawn.facing);
            assert!(
                spawns
                    .iter()
                    .map(place)
                    .eq(all.spawns[..spawns.len()].iter().map(place))
            );
            (layout, spawns) = (grown, all.spawns);
            rooms.insert(layout.rooms().len());
            check_reach(kit, &layout, &spawns);
            check_mission(kit, &layout, &spawns);
        }
        assert!(rooms.len() > 1);
    }
}
