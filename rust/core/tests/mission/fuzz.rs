//! A seeded mutation fuzzer for the pattern parser and the grammar reader.
//!
//! `UNDERCROFT_FUZZ_CASES=200000 cargo test -p undercroft --test mission fuzz` runs it for longer.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::{Value, json};
use undercroft::mission::{Grammar, NodeId, Pattern};
use undercroft::{Registers, decode_text};

use crate::grammars;

const SAMPLES: [&str; 7] = [
    "isaac", "temple", "loops", "spends", "inhibit", "deferred", "scalable",
];
const TOKENS: [&str; 24] = [
    "=>",
    "->",
    "-|",
    "-",
    ",",
    ":",
    "?",
    " ",
    "1",
    "2",
    "3",
    "0",
    "4294967296",
    "鍵",
    "\u{a0}",
    "\"",
    "\\",
    ":?",
    " => 1",
    " -| 2",
    ", 2 -> 1",
    " => 9:goal",
    ", 3 => 2",
    "7:normal => ",
];

fn cases() -> std::ops::Range<u64> {
    0..std::env::var("UNDERCROFT_FUZZ_CASES").map_or(1500, |cases| cases.parse().unwrap())
}

fn mutate_text(text: &str, rng: &mut Pcg64Mcg) -> String {
    let mut letters: Vec<char> = text.chars().collect();
    for _ in 0..rng.random_range(1..=2) {
        let from = rng.random_range(0..=letters.len());
        let to = (from + rng.random_range(0..4)).min(letters.len());
        let token = TOKENS
            .get(rng.random_range(0..TOKENS.len() + 4))
            .unwrap_or(&"");
        letters.splice(from..to, token.chars());
    }
    letters.into_iter().collect()
}

/// Changes one value somewhere inside, keeping the JSON well formed.
fn mutate_value(value: &mut Value, donor: &Value, rng: &mut Pcg64Mcg) {
    let odd = json!([
        null,
        true,
        false,
        -1,
        0,
        0.5,
        3,
        9999,
        1e9,
        1e308,
        "",
        "key",
        [],
        {},
        [0, 10_000]
    ]);
    let odd = odd[rng.random_range(0..15)].clone();
    match value {
        Value::Object(fields) if rng.random_bool(0.15) => {
            let names = [
                "min",
                "max",
                "weight",
                "terminal",
                "deferred",
                "spends",
                "needs",
                "grants",
                "size",
                "extra_passes",
            ];
            fields.insert(names[rng.random_range(0..names.len())].to_owned(), odd);
        }
        Value::Object(fields) if !fields.is_empty() => {
            let skip = rng.random_range(0..fields.len());
            mutate_value(fields.values_mut().nth(skip).unwrap(), donor, rng);
        }
        Value::Array(items) if !items.is_empty() => {
            let position = rng.random_range(0..items.len());
            mutate_value(&mut items[position], donor, rng);
        }
        Value::String(_) if rng.random_bool(0.3) => *value = donor.clone(),
        Value::String(text) if rng.random_bool(0.9) => *text = mutate_text(text, rng),
        _ => *value = odd,
    }
}

/// Runs all that a designer's file can reach, and says whether it gave a mission.
fn exercise(text: &str) -> bool {
    let grammar = match Grammar::parse(text) {
        Ok(grammar) => grammar,
        Err(error) => {
            assert!(!error.faults().is_empty(), "{text}");
            return false;
        }
    };
    let mission = match grammar.derive(0) {
        Ok(mission) => mission,
        Err(error) => {
            assert!(
                error.cause().contains('"') && !error.cause().contains("\"\""),
                "{error}: {text}"
            );
            return false;
        }
    };
    if let Some(node) = mission.nodes().iter().position(|node| node.deferred)
        && let Ok(grown) = grammar.resolve(&mission, NodeId(node), 0, &Registers::default())
    {
        assert!(grown.edges().starts_with(mission.edges()), "{text}");
    }
    true
}

#[test]
fn patterns_parse_or_give_a_column_within_the_text() {
    for case in cases() {
        let mut rng = Pcg64Mcg::seed_from_u64(case);
        let text = (0..case % 8).fold("1:a => 2:? -> 3:b, 1 -| 3".to_owned(), |text, _| {
            mutate_text(&text, &mut rng)
        });
        match Pattern::parse(&text) {
            Ok(pattern) => {
                assert!(
                    pattern
                        .edges
                        .iter()
                        .all(|edge| edge.0.max(edge.1) < pattern.nodes.len())
                );
            }
            Err(error) => {
                let message = error.to_string();
                let column: usize = message.split([' ', ':']).nth(1).unwrap().parse().unwrap();
                assert!((1..=text.chars().count() + 1).contains(&column), "{text}");
            }
        }
    }
}

#[test]
fn damaged_grammars_give_a_mission_or_a_fault() {
    let samples = SAMPLES.map(|name| serde_json::from_str::<Value>(&grammars::text(name)).unwrap());
    let mut derived = 0;
    for case in cases() {
        let mut rng = Pcg64Mcg::seed_from_u64(case);
        let mut document = samples[rng.random_range(0..samples.len())].clone();
        for _ in 0..rng.random_range(1..=3) {
            let donor = document["rules"][rng.random_range(0..6)]
                [["left", "right"][rng.random_range(0..2)]]
            .clone();
            let part = ["rules", "rules", "rules", "symbols", ""][rng.random_range(0..5)];
            match document.get_mut(part) {
                Some(part) => mutate_value(part, &donor, &mut rng),
                None => mutate_value(&mut document, &donor, &mut rng),
            }
        }
        let mut bytes = document.to_string().into_bytes();
        if case % 8 == 0 {
            let position = rng.random_range(0..bytes.len());
            bytes[position] = rng.random();
        }
        derived += u64::from(decode_text(&bytes).is_ok_and(|text| exercise(&text)));
    }
    assert!(
        derived > cases().end / 20,
        "only {derived} got as far as a mission"
    );
}
