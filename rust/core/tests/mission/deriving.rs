//! What rewriting does, and how it fails.

use std::collections::BTreeSet;

use serde_json::{Value, json};
use undercroft::mission::{EdgeKind, Grammar, NodeId};

use crate::{count, document, grammar, grammars, outline, parse};

/// The outlines of the missions that one extra pass of `rule` makes from `first`.
fn outcomes(first: &str, left: &str, right: &str) -> Vec<String> {
    let mut document = document(json!([
        {"left": "1:S", "right": first},
        {"left": left, "right": right, "max": 1},
    ]));
    document["extra_passes"] = json!([1, 1]);
    let grammar = parse(&document);
    let outlines = (0..40).map(|seed| outline(&grammar.derive(seed).unwrap()));
    outlines.collect::<BTreeSet<_>>().into_iter().collect()
}

fn failure(document: &Value) -> String {
    parse(document).derive(0).unwrap_err().to_string()
}

#[test]
fn shipped_grammars_always_derive_and_vary() {
    for name in ["isaac", "temple", "loops"] {
        let grammar = grammars::named(name);
        let mut outlines = BTreeSet::new();
        for seed in (0..2000).chain([i64::MIN, -1, i64::MAX]) {
            let mission = grammar.derive(seed).unwrap();
            assert_eq!(mission.node(mission.root()).symbol, "entrance");
            assert_eq!(mission.node(mission.goal()).symbol, "goal");
            assert_eq!(count(&mission, "boss"), 1);
            assert!(
                mission
                    .nodes()
                    .iter()
                    .all(|node| node.symbol.starts_with(char::is_lowercase))
            );
            outlines.insert(format!("{:?}", mission.edges()));
        }
        assert!(outlines.len() > 50, "{name} has {} shapes", outlines.len());
    }
}

#[test]
fn the_loop_grammar_has_one_to_three_loops() {
    let grammar = grammars::named("loops");
    let loops = |seed| {
        let mission = grammar.derive(seed).unwrap();
        let ways_in = |id| {
            mission
                .parents(id)
                .filter(|link| link.1 == EdgeKind::Tight)
                .count()
        };
        mission
            .order()
            .iter()
            .filter(|&&id| ways_in(id) == 2)
            .count()
    };
    assert_eq!(
        (0..200).map(loops).collect::<BTreeSet<_>>(),
        [1, 2, 3].into()
    );
}

#[test]
fn the_scalable_grammar_reaches_the_node_limit() {
    for nodes in [15, 50, 200, 2000, 10_000] {
        assert_eq!(
            grammars::scalable(nodes).derive(1).unwrap().nodes().len(),
            nodes
        );
    }
}

#[test]
fn floats_and_key_order_change_nothing() {
    fn as_godot(value: &Value) -> String {
        match value {
            Value::Number(number) => format!("{:?}", number.as_f64().unwrap()),
            Value::Array(items) => format!(
                "[{}]",
                items.iter().map(as_godot).collect::<Vec<_>>().join(",")
            ),
            Value::Object(fields) => {
                let fields = fields
                    .iter()
                    .rev()
                    .map(|(key, value)| format!("{key:?}:{}", as_godot(value)));
                format!("{{{}}}", fields.collect::<Vec<_>>().join(","))
            }
            other => other.to_string(),
        }
    }
    let text = as_godot(&serde_json::from_str(&grammars::text("isaac")).unwrap());
    let (plain, reordered) = (grammars::named("isaac"), Grammar::parse(&text).unwrap());
    for seed in 0..50 {
        assert_eq!(plain.derive(seed), reordered.derive(seed));
    }
}

#[test]
fn edges_match_only_their_own_kind_and_others_stay() {
    let first = "1:a => 2:b => 4:d, 1 -> 3:c";
    assert_eq!(
        outcomes(first, "1:a -> 2:?", "1:a => 3:goal => 2:?"),
        ["a=>b a=>goal b=>d goal=>c"]
    );
    assert_eq!(
        outcomes(first, "1:a => 2:c", "1:a => 2:d"),
        ["a->c a=>b b=>d"]
    );
    let closing = "1:a => 2:b -| 3:c, 1 => 3, 1 => 4:goal";
    assert_eq!(
        outcomes(closing, "1:a => 2:? -| 3:?, 1 => 3", "1:a => 2:? => 3:?"),
        ["a=>b a=>goal b=>c"]
    );
}

#[test]
fn a_match_is_one_to_one_and_any_may_be_drawn() {
    assert_eq!(
        outcomes("1:a => 2:b", "1:a => 2:b, 1 => 3:b", "1:c => 2:b => 3:b"),
        ["a=>b"]
    );
    assert_eq!(
        outcomes(
            "1:a => 2:b, 1 => 3:c",
            "1:a => 2:?, 1 => 3:?",
            "1 => 2 => 3"
        ),
        ["a=>b b=>c", "a=>c c=>b"]
    );
}

#[test]
fn a_rewrite_that_would_break_the_graph_is_no_match() {
    let cycle = "1:a => 2:b => 4:d => 3:c, 1 => 3";
    assert_eq!(
        outcomes(cycle, "1:a => 2:b, 1 => 3:c", "1 => 3 => 2"),
        ["a=>b a=>c b=>d d=>c"]
    );
    assert_eq!(
        outcomes(cycle, "1:a => 2:b, 1 => 3:c", "1 => 2 => 3"),
        ["a=>b b=>c b=>d d=>c"]
    );
    let double = "1:a => 2:b => 3:c, 1 -> 3";
    assert_eq!(
        outcomes(double, "1:a => 2:b => 3:c", "1 => 2, 1 => 3"),
        ["a->c a=>b b=>c"]
    );
    assert_eq!(outcomes("1:a => 2:b", "1:b", "2:c => 1:b"), ["a=>b"]);
    assert_eq!(
        outcomes("1:a => 2:b => 3:c", "1:b => 2:c", "2 => 1"),
        ["a=>b b=>c"]
    );
}

#[test]
fn the_root_of_a_side_need_not_be_node_one() {
    assert_eq!(outcomes("1:a => 2:b", "1:a", "2:c => 1:a"), ["a=>b c=>a"]);
    assert_eq!(outcomes("1:a => 2:b", "7:a => 1:b", "1 -> 7"), ["b->a"]);
    let mission = grammar(json!([{"left": "1:S", "right": "2:a => 1:b"}]))
        .derive(0)
        .unwrap();
    assert_eq!((mission.root(), mission.goal()), (NodeId(1), NodeId(0)));
}

#[test]
fn a_pass_walks_depth_first_and_rewrites_a_node_once() {
    let mission = grammar(json!([
        {"left": "1:S", "right": "1:a => 2:b => 3:N, 1 => 4:N"},
        {"left": "1:N", "right": "1:c", "max": 1, "weight": 1e9},
        {"left": "1:N", "right": "1:d"},
        {"left": "1:c", "right": "1:goal"},
    ]));
    assert_eq!(outline(&mission.derive(0).unwrap()), "a=>b a=>d b=>c");
}

#[test]
fn rules_are_drawn_by_weight_within_their_limits() {
    let grammar = grammar(json!([
        {"left": "1:S", "right": "1:N => 2:N => 3:N => 4:N => 5:N => 6:N"},
        {"left": "1:N", "right": "1:a", "weight": 3},
        {"left": "1:N", "right": "1:b"},
        {"left": "1:N", "right": "1:c", "weight": 0, "min": 1},
        {"left": "1:N", "right": "1:d", "weight": 1e9, "max": 1},
        {"left": "1:N", "right": "1:goal", "weight": 1e9, "enabled": false},
    ]));
    let mut light = 0;
    for mission in (0..1000).map(|seed| grammar.derive(seed).unwrap()) {
        assert_eq!(
            ["c", "d", "goal"].map(|symbol| count(&mission, symbol)),
            [1, 1, 0]
        );
        light += count(&mission, "b");
    }
    assert!(light.abs_diff(1000) < 100, "{light} of 4000");
}

#[test]
fn the_seed_picks_the_extra_passes_and_size_filters() {
    let mut document = document(json!([
        {"left": "1:S", "right": "1:b"},
        {"left": "1:b", "right": "1:a => 2:b"},
    ]));
    let sizes = |document: &Value| -> BTreeSet<usize> {
        let grammar = parse(document);
        (0..100)
            .map(|seed| grammar.derive(seed).unwrap().nodes().len())
            .collect()
    };
    assert_eq!(sizes(&document), [1].into());
    document["extra_passes"] = json!([2, 6]);
    assert_eq!(sizes(&document), (3..=7).collect());
    document["size"] = json!([4, 5]);
    assert_eq!(sizes(&document), [4, 5].into());
    document["size"] = json!([8, 9]);
    assert!(failure(&document).contains("fewer than the 8 nodes"));
    document["size"] = json!([1, 2]);
    assert!(
        failure(&document).contains("past the 2 nodes that \"size\" allows, mostly by rule \"#2\"")
    );
}

#[test]
fn a_failed_derivation_names_its_obstacle() {
    let begin = |right: &str| json!({"left": "1:S", "right": right});
    let never = json!({"left": "1:N => 2:d", "right": "1:a => 2:d"});
    let hub = (2..60)
        .map(|n| format!("1:a => {n}:b"))
        .collect::<Vec<_>>()
        .join(", ");
    let fan = (2..12)
        .map(|n| format!("1:a => {n}:?"))
        .collect::<Vec<_>>()
        .join(", ");
    let cases = [
        (json!([begin("1:N"), never]), "the non-terminal \"N\""),
        (
            json!([begin("1:a"), {"name": "Rare", "left": "1:a", "right": "1:b", "min": 2}]),
            "rule \"Rare\" found too few matches to reach its min of 2",
        ),
        (
            json!([begin("1:N"), never, {"name": "Split", "left": "1:N", "right": "1:N => 2:N"}]),
            "limit of 10000 nodes, mostly by rule \"Split\", with \"N\" unfinished",
        ),
        (
            json!([begin("1:N"), never, {"name": "Creep", "left": "1:N", "right": "1:a => 2:N"}]),
            "limit of 10000 nodes, mostly by rule \"Creep\"",
        ),
        (
            json!([begin("1:N => 2:a"), never, {"left": "1:a", "right": "1:b"}, {"left": "1:b", "right": "1:a"}]),
            "rewrites the same nodes without end, with \"N\" unfinished",
        ),
        (
            json!([begin(&hub), {"name": "Fan", "left": format!("{fan} => 20:?"), "right": format!("{fan} -> 20:?"), "min": 1}]),
            "rule \"Fan\" can be laid on the mission in too many ways",
        ),
        (
            json!([begin("1:a => 2:lock => 3:key")]),
            "\"lock\" needs \"k\", which cannot be reached",
        ),
        (
            json!([begin("1:key => 2:toll => 3:goal, 1 => 4:toll")]),
            "cannot be won by a player who opens \"toll\" (node 3)",
        ),
        (
            json!([begin("1:key => 2:toll, 1 => 3:toll, 1 => 4:goal")]),
            "no \"k\" is left to spend on \"toll\"",
        ),
        (
            json!([begin("1:a => 2:b -| 3:c => 4:goal, 1 => 3")]),
            "cannot be won by a player who completes \"b\"",
        ),
    ];
    for (rules, expected) in cases {
        let message = failure(&document(rules));
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_mission_that_cannot_be_won_is_drawn_again() {
    let grammar = grammar(json!([
        {"left": "1:S", "right": "1:a => 2:toll => 3:key", "weight": 10},
        {"left": "1:S", "right": "1:key => 2:toll => 3:goal, 1 => 4:toll => 5:key"},
    ]));
    for seed in 0..100 {
        assert_eq!(count(&grammar.derive(seed).unwrap(), "key"), 2);
    }
}

#[test]
fn long_missions_with_spent_keys_and_closing_routes_can_be_checked() {
    for part in [
        "1:key => 2:key => 3:toll => 9:N, 1 => 4:toll => 5:a",
        "1:key => 2:toll => 9:N, 1 => 3:toll => 4:key",
        "1:a => 2:b => 9:N, 1 => 3:c => 9, 1 => 4:d -| 3",
        "1:a => 2:b -| 3:c, 1 => 3, 1 => 9:N",
    ] {
        let grammar = grammar(json!([
            {"left": "1:S", "right": "1:a => 2:N"},
            {"left": "1:N", "right": part, "min": 200, "max": 200},
            {"left": "1:N", "right": "1:goal"},
        ]));
        let mission = grammar
            .derive(0)
            .unwrap_or_else(|error| panic!("{part}: {error}"));
        assert!(mission.nodes().len() > 600);
    }
}
