//! Grammars for tests and benchmarks: from files, of any size, and at random.

use serde_json::{Value, json};
use undercroft::mission::Grammar;

/// The text of a grammar that the addon ships, or of one in `tests/grammars`.
pub fn text(name: &str) -> String {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    ["godot_project/addons/undercroft/grammars", "tests/grammars"]
        .iter()
        .find_map(|folder| std::fs::read_to_string(root.join(format!("{folder}/{name}.json"))).ok())
        .unwrap_or_else(|| panic!("there is no grammar called {name}"))
}

pub fn named(name: &str) -> Grammar {
    Grammar::parse(&text(name)).unwrap()
}

/// A grammar whose missions have exactly `nodes` nodes, a multiple of 5.
pub fn scalable(nodes: usize) -> Grammar {
    let mut grammar: Value = serde_json::from_str(&text("scalable")).unwrap();
    grammar["rules"][0]["min"] = json!(nodes / 5 - 1);
    grammar["rules"][0]["max"] = json!(nodes / 5 - 1);
    Grammar::parse(&grammar.to_string()).unwrap()
}

/// A row of rings with about `nodes` nodes. Each ring holds a key, a lock and a one-way door.
#[allow(dead_code)]
pub fn rings(nodes: usize) -> Grammar {
    let ring = "1:normal => 3:normal => 4:locked => 5:normal => 2:More, \
                1 => 6:normal => 7:normal => 8:normal => 9:key -> 4, 3 => 10:way_back => 9, 6 => 11:treasure";
    let grammar = json!({
        "version": 2,
        "start": "Start",
        "symbols": {
            "Start": {"terminal": false}, "More": {"terminal": false},
            "entrance": {}, "goal": {}, "normal": {}, "treasure": {}, "key": {"grants": "key"},
            "locked": {"door": "two_way", "needs": "key"},
            "way_back": {"door": "one_way", "reversed": true},
        },
        "rules": [
            {"left": "1:Start", "right": "1:entrance => 2:More"},
            {"left": "1:More", "right": ring, "min": nodes / 10, "max": nodes / 10},
            {"left": "1:More", "right": "1:goal"},
        ],
    });
    Grammar::parse(&grammar.to_string()).unwrap()
}
