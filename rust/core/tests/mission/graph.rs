//! The mission's own checks, queries and saved form.

use serde_json::json;
use undercroft::mission::{Keys, Mission, NodeId};

use crate::{grammar, grammars};

#[test]
fn a_saved_mission_is_checked_as_it_is_read() {
    let refusal = |ids: &[usize], edges: &[(usize, usize)]| {
        let nodes: Vec<_> = ids
            .iter()
            .map(|id| json!({"id": id, "symbol": "a"}))
            .collect();
        let edges: Vec<_> = edges
            .iter()
            .map(|(from, to)| json!({"from": from, "to": to, "kind": "tight"}))
            .collect();
        let read = serde_json::from_value::<Mission>(json!({"nodes": nodes, "edges": edges}));
        read.unwrap_err().to_string()
    };
    assert!(refusal(&[], &[]).contains("no nodes"));
    assert!(refusal(&[0, 2], &[(0, 1)]).contains("has the id 2"));
    assert!(refusal(&[0], &[(0, 7)]).contains("node 7, which does not exist"));
    assert!(refusal(&[0, 1], &[]).contains("more than one root"));
    assert!(refusal(&[0, 1], &[(0, 1), (1, 0)]).contains("more than one edge"));
    assert!(refusal(&[0, 1, 2], &[(0, 1), (1, 2), (2, 0)]).contains("cycle"));
    assert!(refusal(&Vec::from_iter(0..=10_000), &[]).contains("limit of 10000 nodes"));
}

#[test]
fn the_saved_form_holds_only_the_traits_that_are_set() {
    let rules = json!([{"left": "1:S", "right": "1:key -> 2:toll"}]);
    let saved = json!({
        "nodes": [
            {"id": 0, "symbol": "key", "grants": "k"},
            {"id": 1, "symbol": "toll", "gate": true, "needs": "k", "spends": true},
        ],
        "edges": [{"from": 0, "to": 1, "kind": "loose"}],
    });
    let mission = grammar(rules).derive(0).unwrap();
    assert_eq!(serde_json::to_value(&mission).unwrap(), saved);
    assert_eq!(serde_json::from_value::<Mission>(saved).unwrap(), mission);
}

#[test]
fn a_lock_takes_all_its_parent_keys_or_else_any_key() {
    let right = "1:a => 2:lock, 1 => 3:key -> 5:lock, 1 => 4:key -> 5, 5 => 6:key";
    let mission = grammar(json!([{"left": "1:S", "right": right}]))
        .derive(0)
        .unwrap();
    assert_eq!(mission.keys(NodeId(0)), Keys::All(&[]));
    assert_eq!(mission.keys(NodeId(1)), Keys::Any(&[2, 4, 5].map(NodeId)));
    assert_eq!(mission.keys(NodeId(3)), Keys::All(&[2, 4].map(NodeId)));
    assert_eq!(mission.order(), [0, 2, 1, 4, 3, 5].map(NodeId));
    assert_eq!(mission.goal(), NodeId(5));
    assert_eq!(
        [0, 1, 5].map(|id| mission.progress(NodeId(id))),
        [0.0, 1.0 / 3.0, 1.0]
    );
}

#[test]
fn the_order_has_a_key_for_each_lock_and_takes_a_node_before_it_closes() {
    for seed in 0..100 {
        let mission = grammars::named("spends").derive(seed).unwrap();
        mission.order().iter().fold(0, |held: i32, &id| {
            let held = held - i32::from(mission.node(id).spends);
            assert!(held >= 0, "seed {seed}");
            held + i32::from(mission.node(id).grants.is_some())
        });
        let mission = grammars::named("inhibit").derive(seed).unwrap();
        let place = |id| mission.order().iter().position(|&other| other == id);
        for edge in mission.edges() {
            let closes = edge.kind == undercroft::mission::EdgeKind::Inhibit;
            assert_eq!(place(edge.to) < place(edge.from), closes, "seed {seed}");
        }
    }
}
