//! Grammars and missions, through the crate's public surface.

mod deriving;
mod doors;
mod doubts;
mod faults;
mod fuzz;
#[path = "../support/grammars.rs"]
mod grammars;
mod graph;
#[path = "../support/kits.rs"]
mod kits;
mod properties;
#[path = "../support/random_grammar.rs"]
mod random_grammar;
mod reacting;
mod survey;

use serde_json::{Value, json};
use undercroft::mission::{Edge, EdgeKind, Grammar, Mission};

/// A grammar with these rules, the non-terminals `S` (the start) and `N`, and a few terminals.
fn document(rules: Value) -> Value {
    let mut document = json!({
        "start": "S",
        "symbols": {"S": {"terminal": false}, "a": {}, "b": {}, "c": {}, "d": {}, "goal": {}},
        "rules": rules,
    });
    let text = document.to_string();
    for (symbol, traits) in [
        ("N", json!({"terminal": false})),
        ("key", json!({"grants": "k"})),
        ("lock", json!({"needs": "k"})),
        ("toll", json!({"needs": "k", "spends": true})),
    ] {
        if text.contains(&format!(":{symbol}")) {
            document["symbols"][symbol] = traits;
        }
    }
    document
}

fn parse(document: &Value) -> Grammar {
    Grammar::parse(&document.to_string()).unwrap_or_else(|error| panic!("{error}"))
}

fn grammar(rules: Value) -> Grammar {
    parse(&document(rules))
}

fn count(mission: &Mission, symbol: &str) -> usize {
    mission
        .nodes()
        .iter()
        .filter(|node| node.symbol == symbol)
        .count()
}

/// The edges by symbol, sorted, as in `a=>b b->c`.
fn outline(mission: &Mission) -> String {
    let describe = |&Edge { from, to, kind }: &Edge| {
        let arrow = match kind {
            EdgeKind::Tight => "=>",
            EdgeKind::Loose => "->",
            EdgeKind::Inhibit => "-|",
        };
        format!(
            "{}{arrow}{}",
            mission.node(from).symbol,
            mission.node(to).symbol
        )
    };
    let mut edges: Vec<String> = mission.edges().iter().map(describe).collect();
    edges.sort();
    edges.join(" ")
}
