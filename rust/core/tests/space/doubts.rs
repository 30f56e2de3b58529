//! Levels that are not guaranteed, strict settings, and rooms with an open sky.

use std::sync::Arc;

use undercroft::Registers;
use undercroft::layout::{Kit, Layout, RoomId, Settings, SpaceErrorKind};
use undercroft::level::Level;
use undercroft::mission::Grammar;
use undercroft::room::{RoomSpec, Template};
use undercroft::survey::Survey;

use crate::workshop::{corridors, hall};
use crate::{bush, grammars, kits, mission, settings};

/// The kit of these rooms. The agent cannot pass those whose name is "cleft".
fn with_clefts(specs: Vec<RoomSpec>) -> Arc<Kit> {
    let read = |spec: RoomSpec| {
        let is_passable = spec.name != "cleft";
        Arc::new(
            Template::new(spec)
                .unwrap()
                .standing_in(0, is_passable, &[]),
        )
    };
    Arc::new(Kit::new(specs.into_iter().map(read).collect()).unwrap())
}

fn cleft(mut spec: RoomSpec) -> RoomSpec {
    (spec.name, spec.weight) = ("cleft".to_owned(), 100.0);
    spec
}

fn clefts_in(kit: &Kit, layout: &Layout) -> usize {
    let rooms = layout.rooms().iter();
    rooms
        .filter(|it| !kit.template(it.template).is_passable())
        .count()
}

#[test]
fn a_room_that_cannot_be_passed_stands_only_where_no_other_can() {
    let sound = [vec![hall()], corridors()].concat();
    let mut specs = Vec::from_iter(sound.iter().cloned().map(cleft));
    specs[0].symbols.push("vault".to_owned());
    let kit = with_clefts([specs, sound].concat());
    for (symbol, needed) in [("normal", 0), ("vault", 1)] {
        let symbols = format!("entrance normal {symbol} normal normal goal");
        let mission = mission(&symbols, "0=>1 1=>2 2=>3 0=>4 4=>3 3=>5");
        for seed in 0..20 {
            let layout = kit.lay_out(&mission, &Settings::default(), seed).unwrap();
            assert_eq!(clefts_in(&kit, &layout), needed);
        }
    }
}

#[test]
fn a_level_has_each_doubt_of_its_rooms_once_and_strict_settings_refuse_it() {
    let mut unused = hall();
    (unused.name, unused.weight) = ("unused".to_owned(), 0.0);
    let (kit, mission) = (with_clefts(vec![cleft(hall()), unused]), bush(1, 5));
    let layout = kit.lay_out(&mission, &Settings::default(), 1).unwrap();
    assert_eq!(
        Level::new(kit.clone(), layout, 1).doubts(),
        kit.templates()[0].doubts()
    );
    let error = kit
        .lay_out(&mission, &settings(|it| it.strict = true), 1)
        .unwrap_err();
    assert_eq!(error.kind(), SpaceErrorKind::NotGuaranteed);
    let text = error.to_string();
    assert!(
        text.contains("\"cleft\"") && !text.contains("unused"),
        "{text}"
    );
}

#[test]
fn an_allowed_softlock_is_a_doubt_also_after_a_save() {
    let grammar = Grammar::parse(
        r#"{"version": 2, "start": "Start", "allow_softlocks": true,
        "symbols": {"Start": {"terminal": false}, "entrance": {}, "normal": {}, "goal": {},
            "drop": {"door": "one_way"}},
        "rules": [{"left": "1:Start", "right": "1:entrance => 2:goal, 1 => 3:drop => 4:normal"}]}"#,
    );
    let (kit, mission) = (
        with_clefts(vec![hall()]),
        grammar.unwrap().derive(1).unwrap(),
    );
    let layout = kit.lay_out(&mission, &Settings::default(), 1).unwrap();
    let level = Level::new(kit.clone(), layout, 1);
    assert!(level.doubts().concat().contains("allows softlocks"));
    let loaded = Level::from_json(&level.to_json(), kit).unwrap();
    assert_eq!(loaded.level.doubts(), level.doubts());
}

#[test]
fn the_survey_counts_the_levels_that_are_not_guaranteed_and_names_the_room() {
    let mut specs = kits::specs("starter");
    let is_goal = |it: &&mut RoomSpec| it.symbols.iter().any(|symbol| symbol == "goal");
    specs
        .iter_mut()
        .filter(is_goal)
        .for_each(|it| it.name = "cleft".to_owned());
    let mut survey = Survey::new(grammars::named("temple").into(), Registers::default())
        .with_rooms(with_clefts(specs), Settings::default(), None);
    survey.run(0..6);
    let report = survey.report();
    assert_eq!((report.failed(), report.not_guaranteed), (0, 6));
    assert!(
        report.to_string().contains("6 like seed 0: Room \"cleft\""),
        "{report}"
    );
}

#[test]
fn nothing_stands_above_an_open_sky_and_an_older_save_that_has_it_loads_with_a_doubt() {
    let mut specs = kits::specs("starter");
    let roofed = with_clefts(specs.clone());
    specs.iter_mut().for_each(|it| it.open_sky = true);
    let open = with_clefts(specs);
    let is_stacked = |level: &Level| {
        let is_covered = |id: RoomId| {
            level.walkable_cells(id).into_iter().any(|mut cell| {
                (0..60).any(|_| {
                    cell.y += 1;
                    level.room_at(cell).is_some_and(|other| other != id)
                })
            })
        };
        level.room_ids().any(is_covered)
    };
    let (grammar, mut stacked) = (grammars::named("cycles"), 0);
    for seed in 0..10 {
        let [before, after] = [&roofed, &open].map(|kit| {
            let layout = kit.lay_out(&grammar.derive(seed).unwrap(), &Settings::default(), seed);
            Level::new(kit.clone(), layout.unwrap(), seed)
        });
        assert!(!is_stacked(&after));
        if is_stacked(&before) {
            stacked += 1;
            let loaded = Level::from_json(&before.to_json(), open.clone()).unwrap();
            assert_eq!(loaded.level.layout(), before.layout());
            assert!(loaded.level.doubts().concat().contains("open_sky"));
        }
    }
    assert!(stacked > 0);
}
