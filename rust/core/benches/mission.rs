//! How long it takes to read a grammar, to derive a mission, and to refuse one.

#[path = "../tests/support/grammars.rs"]
mod grammars;

use std::hint::black_box;
use std::time::Instant;

use serde_json::{Value, json};
use undercroft::mission::Grammar;

/// The mean time of `work` over `seeds` seeds, in milliseconds, in the fastest of `rounds` rounds.
fn mean_ms<T>(rounds: usize, seeds: i64, work: impl Fn(i64) -> T) -> f64 {
    let round = |_| {
        let began = Instant::now();
        (0..seeds).for_each(|seed| drop(black_box(work(seed))));
        began.elapsed().as_secs_f64() * 1e3 / seeds as f64
    };
    (0..rounds).map(round).fold(f64::INFINITY, f64::min)
}

/// A grammar that begins with `first`, and has `rule` besides one that ends an `N`.
fn small(first: &str, rule: Value, end: &str) -> Grammar {
    let grammar = json!({
        "start": "S",
        "symbols": {
            "S": {"terminal": false}, "N": {"terminal": false}, "room": {}, "goal": {},
            "key": {"grants": "k"}, "toll": {"needs": "k", "spends": true},
        },
        "rules": [
            {"left": "1:S", "right": first},
            rule,
            {"left": end, "right": end.replace('N', "room")},
        ],
    });
    Grammar::parse(&grammar.to_string()).unwrap()
}

fn repeated(left: &str, right: &str, times: usize) -> Value {
    json!({"left": left, "right": right, "weight": 0, "min": times, "max": times})
}

fn main() {
    println!("| grammar | read, ms | derive, ms |\n| --- | --- | --- |");
    for name in ["isaac", "temple", "loops"] {
        let (text, grammar) = (grammars::text(name), grammars::named(name));
        let read = mean_ms(100, 10, |_| Grammar::parse(&text).unwrap());
        let derive = mean_ms(100, 50, |seed| grammar.derive(seed).unwrap());
        println!("| {name} | {read:.3} | {derive:.3} |");
    }

    println!("\n| growth | 200 nodes, ms | 2,000 nodes, ms | ratio |\n| --- | --- | --- | --- |");
    type Sized = fn(usize) -> Grammar;
    let shapes: [(&str, Sized); 5] = [
        ("route with branches and locks", grammars::scalable),
        ("one node a pass, at the end", |nodes| {
            small("1:N", repeated("1:N", "1:room => 2:N", nodes - 1), "1:N")
        }),
        ("one node a pass, anywhere", |nodes| {
            let rule = repeated("1:? => 2:?", "1 => 3:room => 2", nodes - 2);
            small("1:room => 2:goal", rule, "1:N")
        }),
        ("two routes at once", |nodes| {
            let rule =
                json!({"left": "1:N", "right": "1:room => 2:N", "weight": 1e9, "max": nodes - 3});
            small("1:room => 2:N, 1 => 3:N", rule, "1:N")
        }),
        ("keys that are spent", |nodes| {
            let part = "1:key => 2:key => 3:toll => 6:N, 1 => 4:toll => 5:room";
            small("1:N", repeated("1:N", part, nodes / 5), "1:N")
        }),
    ];
    for (name, sized) in shapes {
        let [small, large] = [200, 2000].map(|nodes| {
            let grammar = sized(nodes);
            mean_ms(200, 2000 / nodes as i64, |seed| {
                grammar.derive(seed).unwrap()
            })
        });
        println!(
            "| {name} | {small:.3} | {large:.3} | {:.1} |",
            large / small
        );
    }

    println!("\n| grammar that fails | refused in, ms |\n| --- | --- |");
    for (name, left, right) in [
        ("doubles without end", "1:N", "1:N => 2:N"),
        ("adds one node a pass without end", "1:N", "1:room => 2:N"),
        ("adds to one hub without end", "1:N", "1:N => 2:room"),
        ("gets stuck", "1:room", "1:key"),
    ] {
        let grammar = small(
            "1:N",
            json!({"left": left, "right": right}),
            "1:N => 2:goal",
        );
        let time = mean_ms(5, 1, |seed| grammar.derive(seed).unwrap_err());
        println!("| {name} | {time:.1} |");
    }
}
