//! A repair keeps the designer's wishes, or says which it could not keep.

use std::collections::BTreeSet;
use std::sync::Arc;

use undercroft::encounter::Evolver;
use undercroft::layout::{Pin, Region, Settings, TemplateId};
use undercroft::level::{Level, SavedLevel};
use undercroft::mission::Grammar;
use undercroft::room::RoomSpec;
use undercroft::{Cell, Side, Turns};

use crate::kits;
use crate::workshop::{corridors, room};

fn square(name: &str, side: i32, symbol: &str, theme: Option<&str>) -> RoomSpec {
    let mut spec = room(name, [side; 2], &Side::ALL.map(|it| (it, side / 2)));
    (spec.symbols, spec.themes) = (
        vec![symbol.to_owned()],
        theme.map(String::from).into_iter().collect(),
    );
    spec
}

/// A tomb for the goal, a porch for the entrance, corridors, and these rooms.
fn kit_with(rooms: &[RoomSpec]) -> Vec<RoomSpec> {
    let ends = [
        square("tomb", 3, "goal", None),
        square("porch", 3, "entrance", None),
    ];
    [&ends[..], &corridors(), rooms].concat()
}

/// Saves a level with a ring on the first kit, and repairs it on the second. Returns it before and
/// after, and the warnings.
fn repair(
    specs: [Vec<RoomSpec>; 2],
    settings: [&Settings; 2],
    seed: i64,
) -> (Level, Level, String) {
    let grammar = Grammar::parse(
        r#"{"version": 2, "start": "S", "symbols": {"S": {"terminal": false},
            "entrance": {"theme": "ice"}, "normal": {}, "goal": {}},
        "rules": [{"left": "1:S", "right": "1:entrance => 2:normal => 3:normal => 4:normal => 5:goal, 2 => 6:normal => 4"}]}"#,
    );
    let [old, new] = specs.map(|it| Arc::new(kits::checked(it).unwrap()));
    let layout = old.lay_out(&grammar.unwrap().derive(seed).unwrap(), settings[0], seed);
    let before = Level::new(old, layout.unwrap(), seed);
    let (saved, evolver) = (
        SavedLevel::read(&before.to_json()).unwrap(),
        Evolver::default(),
    );
    let error = saved.open(&new, &evolver).unwrap_err();
    let loaded = saved.repair(error, &new, &evolver, settings[1]).unwrap();
    (before, loaded.level, loaded.warnings.concat())
}

fn halls(side: i32) -> Vec<RoomSpec> {
    kit_with(&[square("hall", side, "normal", None)])
}

#[test]
fn a_repair_keeps_pins_bounds_and_ids() {
    let mut settings = Settings::default();
    let (place, bounds) = (
        Cell::new(12, 0, 6),
        Region::between(Cell::new(-9, 0, -14), Cell::new(22, 9, 20)),
    );
    settings.pins = vec![Pin::new("goal", TemplateId(0), place, Turns::default())];
    settings.bounds = Some(bounds);
    let mut larger_tomb = halls(3);
    larger_tomb[0] = square("tomb", 5, "goal", None);
    for (seed, patched) in (0..8).zip([halls(5), larger_tomb].into_iter().cycle()) {
        let (before, after, warning) = repair([halls(3), patched], [&settings; 2], seed);
        assert_eq!(after.layout().room(after.goal().unwrap()).cell, place);
        assert!(
            after
                .room_ids()
                .all(|it| after.bounds(it).merged(bounds) == bounds)
        );
        assert!(
            warning.contains("fitted again") && !warning.contains("could not"),
            "{warning}"
        );
        let mut pairs = before.layout().rooms().iter().zip(after.layout().rooms());
        assert!(pairs.all(|(old, new)| old.node == new.node));
    }
}

#[test]
fn a_repair_keeps_to_the_theme_or_names_it() {
    let forge = square("forge", 3, "normal", Some("fire"));
    let [cave, glacier] =
        [("cave", 3), ("glacier", 5)].map(|(name, side)| square(name, side, "normal", Some("ice")));
    // With the cave's outline, the forge would pass for the cave under another name.
    let old = kit_with(&[cave, forge.clone()]);
    for seed in 0..4 {
        for (rooms, used) in [
            (vec![forge.clone(), glacier.clone()], "glacier"),
            (vec![forge.clone()], "forge"),
        ] {
            let (_, after, warning) = repair(
                [old.clone(), kit_with(&rooms)],
                [&Settings::default(); 2],
                seed,
            );
            let specs = after.room_ids().map(|it| after.template(it).spec());
            let themed = specs.filter(|it| !it.themes.is_empty()).map(|it| &*it.name);
            assert_eq!(BTreeSet::from_iter(themed), [used].into());
            assert_eq!(
                warning.contains("the theme \"ice\""),
                used == "forge",
                "{warning}"
            );
        }
    }
}

#[test]
fn a_repair_names_the_settings_that_it_could_not_keep() {
    let mut tight = Settings::default();
    tight.bounds = Some(Region::between(Cell::new(0, 0, 0), Cell::new(6, 9, 6)));
    tight.pins = vec![Pin::new(
        "goal",
        TemplateId(0),
        Cell::new(90, 0, 0),
        Turns::default(),
    )];
    let (_, _, warning) = repair([halls(3), halls(5)], [&Settings::default(), &tight], 1);
    assert!(
        warning.contains("could not keep the bounds, the pin \"goal\""),
        "{warning}"
    );
}
