//! What a designer can fix in place: drawn maps, pins, turns, counts and themes.

use rayon::prelude::*;
use serde_json::{Value, json};
use undercroft::mission::Grammar;
use undercroft::space::{Kit, Layout, Pin, Region, RoomId, Settings, TemplateId};
use undercroft::{Cell, Turns};

use crate::workshop::{corridors, hall};
use crate::{bush, check_wishes, grammars, kits, mission, settings};

/// Builds 40 seeds, or as many as `UNDERCROFT_SEEDS` says, and checks each.
fn sweep(kit: &Kit, grammar: &Grammar, settings: &Settings, check: impl Fn(&Layout) + Sync) {
    let seeds = std::env::var("UNDERCROFT_SEEDS").map_or(40, |it| it.parse().unwrap());
    let failure = |seed: i64| {
        let layout = kit.lay_out(&grammar.derive(seed).unwrap(), settings, seed);
        let layout = layout
            .inspect(|it| check_wishes(kit, it, settings))
            .inspect(&check);
        layout.err().map(|error| format!("seed {seed}: {error}"))
    };
    let failures: Vec<String> = (0..seeds).into_par_iter().filter_map(failure).collect();
    assert!(
        failures.is_empty(),
        "{} failed, like {}",
        failures.len(),
        failures[0]
    );
}

fn pin(kit: &Kit, (room, scene): (&str, &str), x: i32) -> Pin {
    let is_it = |name: &str| name == scene || name.ends_with(&format!("/{scene}.tscn"));
    let template = kit.templates().iter().position(|it| is_it(&it.spec().name));
    Pin::new(
        room,
        TemplateId(template.unwrap()),
        Cell::new(x, 0, 0),
        Turns::default(),
    )
}

#[test]
fn pinned_rooms_stay_where_they_are() {
    let kit = kits::named("starter");
    let (start, goal, boss) = (
        ("entrance", "entrance"),
        ("goal", "goal"),
        ("boss", "boss_hall"),
    );
    for (name, rooms) in [
        ("cycles", &[start, goal][..]),
        ("isaac", &[start, goal]),
        ("temple", &[boss]),
        ("loops", &[("normal", "hall"), goal]),
    ] {
        let pins = rooms
            .iter()
            .zip([0, 20])
            .map(|(&room, x)| pin(&kit, room, x));
        let settings = settings(|it| it.pins = pins.collect());
        sweep(&kit, &grammars::named(name), &settings, |layout| {
            for pin in &settings.pins {
                let room = layout.rooms().iter().find(|it| {
                    (it.template, it.cell, it.turns) == (pin.template, pin.cell, pin.turns)
                });
                assert_eq!(
                    layout.mission().node(room.unwrap().node.unwrap()).symbol,
                    pin.room
                );
            }
        });
    }
}

#[test]
fn bad_pins_are_named_and_a_failure_shows_how_far_it_got() {
    let kit = kits::checked(vec![hall()]).unwrap();
    let mission = mission("entrance normal goal", "0=>1 1=>2");
    for (room, x, words, stuck) in [
        ("goal", 1, "\"entrance\" and \"goal\" overlap", 2),
        ("goal", 40, "pinned rooms (\"entrance\", \"goal\")", 2),
        ("gaol", 6, "no room with that name", 0),
        ("entrance", 6, "other pins have taken", 0),
    ] {
        let pins = vec![
            pin(&kit, ("entrance", "hall"), 0),
            pin(&kit, (room, "hall"), x),
        ];
        let error = kit
            .lay_out(&mission, &settings(|it| it.pins = pins), 1)
            .unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
        assert_eq!(error.progress().map_or(0, |it| it.stuck.len()), stuck);
    }
}

#[test]
fn a_kit_that_cannot_turn_is_never_turned() {
    let mut specs = kits::specs("starter");
    specs.iter_mut().for_each(|it| it.is_fixed = true);
    let kit = kits::checked(specs).unwrap();
    sweep(
        &kit,
        &grammars::named("cycles"),
        &Settings::default(),
        |layout| {
            assert!(layout.rooms().iter().all(|it| it.turns == Turns::default()));
        },
    );
}

#[test]
fn each_room_and_corridor_is_of_its_theme() {
    let themed = |theme: &str| {
        let mut specs = kits::specs("starter");
        specs
            .iter_mut()
            .for_each(|it| it.themes = vec![theme.to_owned()]);
        specs
    };
    let kit = kits::checked(["crypt", "sewer", "keep"].map(themed).concat()).unwrap();
    let mut data: Value = serde_json::from_str(&grammars::text("cycles")).unwrap();
    for (symbol, theme) in [
        ("entrance", "crypt"),
        ("climb", "sewer"),
        ("ledge", "sewer"),
        ("boss", "keep"),
    ] {
        data["symbols"][symbol]["theme"] = json!(theme);
    }
    let grammar = Grammar::parse(&data.to_string()).unwrap();
    sweep(
        &kit,
        &grammar,
        &settings(|it| it.filler_share = 0.2),
        |layout| {
            let theme = |id: RoomId| &*kit.template(layout.room(id).template).spec().themes[0];
            let wanted = layout.mission().themes();
            for (id, room) in (0..).map(RoomId).zip(layout.rooms()) {
                let doors = layout.doors().iter().filter(|it| it.rooms.contains(&id));
                let mut beside = doors.flat_map(|it| it.rooms).filter(|&it| it != id);
                match room.node {
                    Some(node) => assert_eq!(Some(theme(id)), wanted[node.0]),
                    None => assert!(beside.any(|it| theme(it) == theme(id))),
                }
            }
        },
    );
    data["symbols"]["boss"]["theme"] = json!("moon");
    let mission = Grammar::parse(&data.to_string())
        .unwrap()
        .derive(1)
        .unwrap();
    let error = kit.lay_out(&mission, &Settings::default(), 1).unwrap_err();
    assert!(error.to_string().contains("theme, \"moon\""), "{error}");
}

#[test]
fn a_min_count_is_met_or_refused_by_name() {
    let mut specs = [vec![hall(), hall()], corridors()].concat();
    (specs[0].weight, specs[0].min_count, specs[3].min_count) = (0.001, 5, 3);
    let kit = kits::checked(specs).unwrap();
    for seed in 0..20 {
        let layout = kit
            .lay_out(&bush(2, 12), &Settings::default(), seed)
            .unwrap();
        let uses = |id| {
            layout
                .rooms()
                .iter()
                .filter(|it| it.template.0 == id)
                .count()
        };
        assert!(uses(0) >= 5 && uses(3) >= 3);
    }
    let error = kit
        .lay_out(&bush(2, 4), &Settings::default(), 1)
        .unwrap_err();
    assert!(
        error.to_string().contains("\"hall\" has a min_count of 5"),
        "{error}"
    );
}

#[test]
fn a_doorway_that_leads_outside_is_open_and_bounds_with_a_free_axis_keep_to_the_origin() {
    let mut porch = hall();
    (porch.weight, porch.leads_outside) = (0.0, 1);
    let kit = kits::checked([vec![porch, hall()], corridors()].concat()).unwrap();
    let pinned = settings(|it| it.pins = vec![pin(&kit, ("entrance", "hall"), 0)]);
    let free = Region::between(Cell::new(-32_000, 0, -32_000), Cell::new(32_000, 5, 32_000));
    for seed in 0..20 {
        let layout = kit.lay_out(&bush(2, 12), &pinned, seed).unwrap();
        let mut ends = layout
            .doors()
            .iter()
            .flat_map(|it| it.rooms.into_iter().zip(it.doorways));
        assert!(layout.open_doorways(RoomId(0)) & 1 == 1 && !ends.any(|it| it == (RoomId(0), 0)));
        let layout = kit.lay_out(&bush(2, 12), &settings(|it| it.bounds = Some(free)), seed);
        assert_eq!(layout.unwrap().rooms()[0].cell, Cell::default());
    }
}

#[test]
fn any_mission_can_be_turned_into_a_drawing_that_builds() {
    let kit = kits::named("starter");
    for name in [
        "cycles", "isaac", "temple", "loops", "spends", "inhibit", "deferred",
    ] {
        for seed in 0..15 {
            let mission = grammars::named(name).derive(seed).unwrap();
            let text = mission.to_drawing().to_string();
            let fail = |error: String| -> ! { panic!("{name} {seed}: {error} {text}") };
            let grammar = Grammar::parse(&text).unwrap_or_else(|it| fail(it.to_string()));
            let drawn = grammar
                .derive(seed)
                .unwrap_or_else(|it| fail(it.to_string()));
            assert!(drawn.nodes().len() >= mission.nodes().len());
            let layout = kit.lay_out(&drawn, &Settings::default(), seed);
            check_wishes(
                &kit,
                &layout.unwrap_or_else(|it| fail(it.to_string())),
                &Settings::default(),
            );
        }
    }
}

/// A map of three to six rooms, and whether a player who tries everything can always win it.
fn random_map(seed: u64) -> (Value, bool) {
    use rand::{Rng, SeedableRng};
    let rng = &mut rand_pcg::Pcg64Mcg::seed_from_u64(seed);
    let count = rng.random_range(3..7);
    let has_key: Vec<bool> = (0..count)
        .map(|it| it == 1 || (it < count - 1 && rng.random_bool(0.3)))
        .collect();
    let mut doors: Vec<([usize; 2], &str)> = Vec::new();
    for room in 1..count {
        let first = rng.random_range(0..room);
        for other in
            (0..room).filter(|&it| it == first || (seed + (it * room) as u64).is_multiple_of(3))
        {
            let kind = ["plain", "plain", "locked", "one_way", "shortcut", "secret"]
                [rng.random_range(0..6)];
            doors.push((
                if rng.random() {
                    [room, other]
                } else {
                    [other, room]
                },
                kind,
            ));
        }
    }
    // A state is a room, whether the key is held, and a bit for each opened door.
    let moves = |(at, key, open): (usize, bool, u32), may_find: bool| {
        let mut next = vec![(at, key || has_key[at], open)];
        for (bit, &(rooms, kind)) in doors.iter().enumerate() {
            let is_open = open >> bit & 1 == 1;
            let passes = match kind {
                "locked" => key,
                "one_way" => rooms[0] == at,
                "shortcut" => rooms[0] == at || is_open,
                "secret" => may_find || is_open,
                _ => true,
            };
            if passes && rooms.contains(&at) {
                next.push((
                    rooms[0] + rooms[1] - at,
                    key,
                    open | u32::from(kind != "plain") << bit,
                ));
            }
        }
        next
    };
    let flood = |from, may_find| {
        let (mut seen, mut pending) = (std::collections::HashSet::from([from]), vec![from]);
        while let Some(state) = pending.pop() {
            pending.extend(
                moves(state, may_find)
                    .into_iter()
                    .filter(|&it| seen.insert(it)),
            );
        }
        seen
    };
    let all = flood((0, false, 0), true);
    let is_whole = (0..count).all(|room| all.iter().any(|it| it.0 == room))
        && (0..doors.len())
            .all(|bit| doors[bit].1 == "plain" || all.iter().any(|it| it.2 >> bit & 1 == 1));
    // The game ends at the goal, so only what lies before it can be lost.
    let (mut before, mut pending) = (std::collections::HashSet::new(), vec![(0, false, 0)]);
    while let Some(state) = pending.pop() {
        if state.0 != count - 1 && before.insert(state) {
            pending.extend(moves(state, true));
        }
    }
    let wins = |&state: &_| flood(state, false).iter().any(|it| it.0 == count - 1);
    let symbol = |room: usize| {
        if room == count - 1 {
            "goal"
        } else if has_key[room] {
            "key"
        } else {
            "normal"
        }
    };
    let listed = doors.iter().map(|&([a, b], kind)| match kind {
        "plain" => json!([a.to_string(), b.to_string()]),
        _ => json!([a.to_string(), b.to_string(), kind]),
    });
    let map = json!({
        "version": 2,
        "start": "0",
        "symbols": {
            "normal": {}, "goal": {}, "key": {"grants": "key"},
            "locked": {"door": "two_way", "needs": "key"}, "one_way": {"door": "one_way"},
            "shortcut": {"door": "shortcut"}, "secret": {"door": "secret"},
        },
        "rooms": Value::from_iter((0..count).map(|it| (it.to_string(), symbol(it)))),
        "doors": Value::from_iter(listed),
    });
    (map, is_whole && before.iter().all(wins))
}

#[test]
fn random_maps_agree_with_a_player_who_tries_everything() {
    let mut verdicts = [0; 2];
    for seed in 0..3000 {
        let (map, is_valid) = random_map(seed);
        let mission = Grammar::parse(&map.to_string()).unwrap().derive(0);
        assert_eq!(mission.is_ok(), is_valid, "{map} {:?}", mission.err());
        verdicts[usize::from(is_valid)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 300), "{verdicts:?}");
}
