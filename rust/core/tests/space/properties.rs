//! Whatever the grammar and the kit, the result is a sound level or an error that names a culprit.

use rayon::prelude::*;
use undercroft::Cell;
use undercroft::mission::{Grammar, Mission};
use undercroft::space::{Kit, Region, Settings};

use crate::random_grammar::random_grammar;
use crate::{bush, check_wishes, grammars, kits, settings, workshop};

/// Whether there is a level. A layout that is returned has passed the verifier.
fn is_built(kit: &Kit, mission: &Mission, settings: &Settings, seed: i64) -> bool {
    match kit.lay_out(mission, settings, seed) {
        Ok(layout) => {
            check_wishes(kit, &layout, settings);
            for room in layout.rooms() {
                let symbols = &kit.template(room.template).spec().symbols;
                let node = room.node.map(|node| mission.node(node));
                assert!(node.is_none_or(
                    |node| node.deferred || symbols.iter().any(|it| it == node.room_symbol())
                ));
            }
            true
        }
        Err(error) => {
            let message = error.to_string();
            assert!(
                message.contains('"'),
                "seed {seed} names nothing: {message}"
            );
            false
        }
    }
}

fn random_mission(seed: i64) -> Option<Mission> {
    let grammar = Grammar::parse(&random_grammar(seed as u64)).unwrap();
    grammar.derive(seed).ok()
}

#[test]
fn every_grammar_of_the_project_is_built_on_both_kits() {
    for kit in ["starter", "block"].map(kits::named) {
        for name in ["isaac", "temple", "loops", "spends", "inhibit", "deferred"] {
            let grammar = grammars::named(name);
            (0..100_i64).into_par_iter().for_each(|seed| {
                let settings = settings(|it| it.loop_chance = (seed & 1) as f64);
                let mission = grammar.derive(seed).unwrap();
                assert!(is_built(&kit, &mission, &settings, seed), "{name} {seed}");
            });
        }
    }
}

#[test]
fn random_grammars_are_nearly_always_built() {
    let kit = kits::named("starter");
    let build = |seed: i64| {
        let settings = settings(|it| it.loop_chance = (seed & 1) as f64);
        Some(is_built(&kit, &random_mission(seed)?, &settings, seed))
    };
    let built: Vec<bool> = (0..600).into_par_iter().filter_map(build).collect();
    let sound = built.iter().filter(|&&is_built| is_built).count();
    assert!(built.len() > 450 && sound + 2 >= built.len(), "{sound}");
}

#[test]
fn random_kits_are_built_or_refused_by_name() {
    let build = |seed: i64| {
        let kit = kits::checked(workshop::random_kit(seed as u64))
            .inspect_err(|error| assert!(error.to_string().starts_with("Room \""), "{error}"));
        let settings = settings(|it| {
            it.loop_chance = (seed & 1) as f64;
            let bounds = Region::between(Cell::new(-30, -2, -9), Cell::new(30, 2, 40));
            it.bounds = (seed % 5 == 0).then_some(bounds);
        });
        Some(is_built(
            &kit.ok()?,
            &random_mission(seed)?,
            &settings,
            seed,
        ))
    };
    let outcomes: Vec<Option<bool>> = (0..150).into_par_iter().map(build).collect();
    let count = |outcome| outcomes.iter().filter(|&&it| it == outcome).count();
    let counts = [Some(true), Some(false), None].map(count);
    assert!(
        counts[0] > 50 && counts[1] > 2 && counts[2] > 5,
        "{counts:?}"
    );
}

#[test]
fn bushy_missions_are_built_on_a_flat_kit() {
    let kit = kits::named("block");
    [2, 3, 9, 199].into_par_iter().for_each(|children| {
        assert!(is_built(
            &kit,
            &bush(children, 200),
            &Settings::default(),
            1
        ));
    });
}

#[test]
fn thousands_of_rooms_are_built_on_both_kits() {
    let mission = grammars::scalable(2000).derive(1).unwrap();
    for kit in ["starter", "block"].map(kits::named) {
        assert!(is_built(&kit, &mission, &Settings::default(), 1));
    }
}

#[test]
fn a_seed_gives_one_layout_and_another_seed_another() {
    let mission = grammars::named("loops").derive(1).unwrap();
    let build = |seed| kits::named("starter").lay_out(&mission, &Settings::default(), seed);
    assert_eq!(build(i64::MIN), build(i64::MIN));
    assert_ne!(build(i64::MIN).unwrap(), build(i64::MAX).unwrap());
}
