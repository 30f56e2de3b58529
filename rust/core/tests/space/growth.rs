//! Deferred nodes, resolved after the level is built.

use rayon::prelude::*;
use undercroft::Registers;
use undercroft::space::Settings;

use crate::{check_wishes, grammars, kits, settings};

#[test]
fn growth_moves_nothing_however_long_it_goes_on() {
    let grammar = grammars::named("deferred");
    for kit in ["starter", "block"].map(kits::named) {
        (0..100_i64).into_par_iter().for_each(|seed| {
            let settings = settings(|it| it.loop_chance = (seed & 1) as f64);
            let mission = grammar.derive(seed).unwrap();
            let mut layout = kit.lay_out(&mission, &settings, seed).unwrap();
            assert!(!layout.reserved().is_empty());
            for step in 0..12 {
                let Some(kept) = layout.reserved().last() else {
                    break;
                };
                let mission = grammar.resolve(
                    layout.mission(),
                    kept.node,
                    seed + step,
                    &Registers::default(),
                );
                let grown = kit
                    .extend(&layout, &mission.unwrap(), &settings, seed + step)
                    .unwrap_or_else(|error| panic!("seed {seed}, step {step}: {error}"));
                assert!(grown.rooms().starts_with(layout.rooms()));
                assert!(grown.doors().starts_with(layout.doors()));
                check_wishes(&kit, &grown, &settings);
                layout = grown;
            }
        });
    }
}

#[test]
fn a_level_grows_only_into_its_own_mission() {
    let (kit, settings) = (kits::named("starter"), Settings::default());
    let [own, other] = ["deferred", "temple"].map(|name| grammars::named(name).derive(1).unwrap());
    let layout = kit.lay_out(&own, &settings, 1).unwrap();
    let error = kit.extend(&layout, &other, &settings, 1).unwrap_err();
    assert_eq!(error.cause(), "another mission");
}
