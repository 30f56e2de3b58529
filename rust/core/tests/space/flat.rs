//! Cycles on one storey, where no corridor can cross another.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::json;
use undercroft::layout::{Kit, Settings, SpaceErrorKind};
use undercroft::mission::{Grammar, Mission};
use undercroft::room::{RoomRole, RoomSpec};
use undercroft::{Cell, Registers, Side};

use crate::workshop::{BLOCK, FLOOR, corridors, hall, room, tile};
use crate::{check_wishes, grammars, kits, mission, settings};

/// `#` is a block, `.` floor and `D` a doorway.
fn drawn(plan: &str, role: RoomRole) -> RoomSpec {
    let rows = Vec::from_iter(plan.split(' '));
    let mut spec = room(plan, [1, 1], &[(Side::North, 0)]);
    let marker = spec.markers.remove(0);
    spec.tiles.clear();
    for (z, row) in rows.iter().enumerate() {
        for (x, letter) in row.chars().enumerate() {
            let cell = Cell::new(x as i32, 0, z as i32);
            spec.tiles.push(tile(
                0,
                cell,
                if letter == '#' { BLOCK } else { FLOOR },
                Side::North,
            ));
            if letter == 'D' {
                let mut marker = marker.clone();
                (marker.name, marker.cell) = (cell.to_string(), cell);
                marker.side = match (x, z) {
                    (_, 0) => Side::North,
                    _ if z + 1 == rows.len() => Side::South,
                    (0, _) => Side::West,
                    _ => Side::East,
                };
                spec.markers.push(marker);
            }
        }
    }
    spec.role = role;
    if role == RoomRole::Room {
        spec.symbols = hall().symbols;
        spec.symbols
            .extend(["explore", "test", "mini_boss"].map(String::from));
    }
    spec
}

/// Rooms with doorways off their middles, and corridors with thick walls.
fn thick_kit() -> Kit {
    let rooms = [
        "###D##### #.......# D.......# #..#.#..# #.......D #.......# #####D###",
        "##D##### #...#### #...#### #...#### D......D #......# ########",
        "##### #...# #...D #...# ##D##",
    ];
    let corridors = ["#D# #.# #D#", "#D# #D#", "### #.D #D#", "### D.D #D#"];
    let rooms = rooms.map(|plan| drawn(plan, RoomRole::Room));
    let corridors = corridors.map(|plan| drawn(plan, RoomRole::Corridor));
    kits::checked([&rooms[..], &corridors].concat()).unwrap()
}

fn one_rule(right: &str) -> Grammar {
    let symbols = json!({
        "S": {"terminal": false}, "entrance": {}, "normal": {}, "goal": {}, "boss": {"gate": true},
        "key": {"grants": "key"}, "lock": {"needs": "key"},
    });
    let grammar =
        json!({"start": "S", "symbols": symbols, "rules": [{"left": "1:S", "right": right}]});
    Grammar::parse(&grammar.to_string()).unwrap()
}

/// `UNDERCROFT_FLAT_SEEDS=100 cargo test -p undercroft --test space flat` tries that many seeds.
fn assert_built(kit: &Kit, derive: impl Fn(i64) -> Mission, settings: &Settings) {
    let seeds = std::env::var("UNDERCROFT_FLAT_SEEDS").map_or(5, |it| it.parse().unwrap());
    for seed in 0..seeds {
        let layout = kit.lay_out(&derive(seed), settings, seed);
        check_wishes(
            kit,
            &layout.unwrap_or_else(|it| panic!("seed {seed}: {it}")),
            settings,
        );
    }
}

#[test]
fn cycles_that_share_an_edge_are_built() {
    let thin = kits::checked([vec![hall()], corridors()].concat()).unwrap();
    for right in [
        "1:entrance => 2:normal => 3:normal => 4:normal => 5:normal => 6:boss => 7:goal, \
         3 => 8:boss => 9:key, 3 => 10:lock => 11:normal, 3 => 12:boss => 9, \
         4 => 13:normal => 12, 1 => 14:normal, 2 => 15:normal",
        "1:entrance => 2:normal => 3:normal => 4:goal, 1 => 3, 1 => 5:normal => 3, 2 => 6:normal",
        "1:entrance => 2:normal => 3:normal => 4:normal => 5:goal, 1 => 3, 1 => 4, 2 => 4",
        "1:entrance => 2:normal => 3:normal => 4:normal => 5:normal => 6:normal => 7:goal, \
         2 => 4, 2 => 5, 2 => 6, 3 => 8:normal, 4 => 9:normal",
        // Whichever of the three ways lies in the middle, its side branch is enclosed.
        "1:entrance => 2:normal => 3:normal => 4:normal => 5:goal, 2 => 6:normal => 4, 2 => 7:normal => 4, \
         3 => 8:normal => 9:normal, 6 => 10:normal => 11:normal, 7 => 12:normal => 13:normal",
    ] {
        for kit in [&thick_kit(), &thin] {
            assert_built(
                kit,
                |it| one_rule(right).derive(it).unwrap(),
                &Settings::default(),
            );
        }
    }
}

/// A row of rooms with ways round some of its edges, and side branches. No two ways need to cross.
fn random_map(seed: i64) -> Mission {
    let mut rng = Pcg64Mcg::seed_from_u64(seed as u64);
    let (mut edges, mut count) = (vec![(0, 1), (1, 2), (2, 3)], 4);
    for step in 0..8 {
        let (mut from, to) = edges[rng.random_range(0..edges.len())];
        for _ in 0..rng.random_range(1..=3) {
            edges.push((from, count));
            (from, count) = (count, count + 1);
        }
        edges.extend((step < 4).then_some((from, to)));
    }
    let edges = String::from_iter(edges.iter().map(|(from, to)| format!("{from}=>{to} ")));
    mission("normal ".repeat(count).trim(), &edges)
}

#[test]
fn random_maps_that_need_no_crossing_are_built() {
    let thin = kits::checked([vec![hall()], corridors()].concat()).unwrap();
    for kit in [&thick_kit(), &thin] {
        assert_built(kit, random_map, &Settings::default());
    }
}

#[test]
fn the_default_grammar_is_built_on_one_storey() {
    let grammar = grammars::named("cycles");
    let cycles = |seed| grammar.derive(seed).unwrap();
    for storeys in [1, 2] {
        assert_built(
            &kits::named("starter"),
            cycles,
            &settings(|it| it.max_storeys = storeys),
        );
    }
    assert_built(&thick_kit(), cycles, &Settings::default());
}

#[test]
fn a_trial_tells_of_a_kit_that_cannot_close_the_cycles() {
    let ring = one_rule("1:entrance => 2:normal => 3:goal, 1 => 3");
    let check = |specs| {
        kits::checked(specs)
            .unwrap()
            .check_cycles(&ring, &Registers::default(), 0)
    };
    assert_eq!(
        check(vec![hall()]).unwrap_err().kind(),
        SpaceErrorKind::CycleNotClosed
    );
    assert_eq!(check([vec![hall()], corridors()].concat()), Ok(()));
}
