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
