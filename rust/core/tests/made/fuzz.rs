//! Seeded fuzzers for the parsers of plans and of shape grammars.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::{Value, json};
use undercroft::Side;
use undercroft::style::plan::Plan;
use undercroft::style::shapes::Shapes;

use crate::{ALL_PIECES, SHIPPED, cases, shipped};

#[test]
fn any_letters_give_an_error_or_a_plan_whose_steps_lead_back() {
    let letters = Vec::from_iter("..........11 2o_DNE┌^>v<#x".chars());
    let mut accepted = 0;
    for case in cases(30_000) {
        let rng = &mut Pcg64Mcg::seed_from_u64(case);
        let (width, depth) = (rng.random_range(0..5), rng.random_range(0..5));
        let mut row = |_| String::from_iter((0..width).filter_map(|_| letters.choose(rng)));
        let Ok(plan) = Plan::parse(&Vec::from_iter((0..depth).map(&mut row))) else {
            continue;
        };
        accepted += 1;
        assert_eq!(Plan::parse(plan.rows()).as_ref(), Ok(&plan));
        for from in plan.squares() {
            assert!(from.cell.y >= 0, "{plan:?}");
            for side in Side::ALL {
                let back = plan
                    .step(from.cell, side)
                    .map(|to| plan.step(to.cell, side.opposite()));
                assert!(back.is_none_or(|it| it == Some(from)), "{plan:?}");
            }
        }
    }
    assert!(accepted > cases(30_000).end / 50);
}

fn mutate(value: &mut Value, rng: &mut Pcg64Mcg) {
    let inner = match value {
        Value::Array(items) => Vec::from_iter(items),
        Value::Object(fields) => fields.values_mut().collect(),
        _ => Vec::new(),
    };
    let count = inner.len();
    if count > 0 && rng.random_bool(0.95) {
        return mutate(
            inner.into_iter().nth(rng.random_range(0..count)).unwrap(),
            rng,
        );
    }
    let odd = json!([
        null,
        true,
        -1,
        0,
        0.5,
        1,
        2,
        9,
        32,
        1e300,
        "",
        "@",
        "鍵",
        [],
        [0, 0],
        {}
    ]);
    *value = match value.as_str().map(|it| Vec::from_iter(it.chars())) {
        Some(mut row) if !row.is_empty() && rng.random_bool(0.9) => {
            let at = rng.random_range(0..row.len());
            row[at] = *Vec::from_iter(". 19Do_^<@anc".chars()).choose(rng).unwrap();
            String::from_iter(row).into()
        }
        _ => odd.as_array().unwrap().choose(rng).unwrap().clone(),
    };
}

#[test]
fn a_damaged_shape_grammar_gives_an_error_or_rooms() {
    let samples = SHIPPED.map(|name| serde_json::from_str::<Value>(&shipped(name)).unwrap());
    let mut accepted = 0;
    for case in cases(600) {
        let rng = &mut Pcg64Mcg::seed_from_u64(case);
        let mut value = samples.choose(rng).unwrap().clone();
        (0..rng.random_range(1..4)).for_each(|_| mutate(&mut value, rng));
        let Ok(shapes) = Shapes::parse(&value.to_string()) else {
            continue;
        };
        accepted += 1;
        for symbol in ["normal", "boss", "key", "treasure", "climb"] {
            let room = shapes.sample(symbol, ALL_PIECES, case as i64);
            assert!(
                room.is_some_and(|it| !it.plan.doorways().is_empty()),
                "{case}"
            );
        }
    }
    assert!(accepted > cases(600).end / 10);
}
