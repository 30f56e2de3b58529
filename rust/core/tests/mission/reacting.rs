//! Registers, deferred symbols and side missions.

use serde_json::json;
use undercroft::Registers;
use undercroft::mission::{EdgeKind, Keys, Mission, NodeId};

use crate::{count, grammar, grammars};

fn registers(curves: &[(&str, &[f64])]) -> Registers {
    let mut registers = Registers::default();
    for (tag, factors) in curves {
        registers.set(tag, factors.to_vec()).unwrap();
    }
    registers
}

fn first_deferred(mission: &Mission) -> Option<NodeId> {
    mission
        .nodes()
        .iter()
        .position(|node| node.deferred)
        .map(NodeId)
}

#[test]
fn a_register_multiplies_weights_and_a_curve_follows_depth() {
    let chain = (1..=21)
        .map(|n| format!("{n}:N"))
        .collect::<Vec<_>>()
        .join(" => ");
    let grammar = grammar(json!([
        {"left": "1:S", "right": chain},
        {"left": "1:N", "right": "1:a"},
        {"left": "1:N", "right": "1:b", "tags": ["hard"]},
    ]));
    let hard_at = |factors: &[f64], node: usize| {
        let registers = registers(&[("hard", factors)]);
        let missions = (0..1000).map(|seed| grammar.derive_with(seed, &registers).unwrap());
        missions
            .filter(|mission| mission.nodes()[node].symbol == "b")
            .count()
    };
    assert_eq!(hard_at(&[0.0], 10), 0);
    assert!(hard_at(&[3.0], 10).abs_diff(750) < 50);
    assert_eq!(hard_at(&[0.0, 4.0], 0), 0);
    assert!(hard_at(&[0.0, 4.0], 5).abs_diff(500) < 50);
    assert!(hard_at(&[0.0, 4.0], 20).abs_diff(800) < 50);
}

#[test]
fn resolving_only_adds_below_the_node_and_keeps_to_max() {
    let grammar = grammars::named("deferred");
    let eager = registers(&[("deeper", &[1e6])]);
    for seed in 0..50 {
        let mut mission = grammar.derive(seed).unwrap();
        assert_eq!((count(&mission, "Wing"), count(&mission, "Hall")), (2, 1));
        let mut resolved = 0;
        while let Some(node) = first_deferred(&mission) {
            let grown = grammar.resolve(&mission, node, seed, &eager).unwrap();
            assert!(grown.edges().starts_with(mission.edges()));
            for (id, old) in mission.nodes().iter().enumerate() {
                assert_eq!(grown.nodes()[id] == *old, id != node.0);
            }
            let is_new = |id: NodeId| id.0 >= mission.nodes().len();
            for edge in &grown.edges()[mission.edges().len()..] {
                assert!(is_new(edge.to) && (is_new(edge.from) || edge.from == node));
            }
            mission = serde_json::from_str(&serde_json::to_string(&grown).unwrap()).unwrap();
            resolved += 1;
        }
        assert_eq!(
            resolved, 5,
            "three nodes, and two uses of the rule that defers again"
        );
    }
}

#[test]
fn resolving_uses_the_registers_of_the_moment_and_refuses_other_nodes() {
    let grammar = grammars::named("deferred");
    let mission = grammar.derive(0).unwrap();
    let wing = NodeId(
        mission
            .nodes()
            .iter()
            .position(|node| node.symbol == "Wing")
            .unwrap(),
    );
    let calm = registers(&[("fight", &[0.0]), ("deeper", &[0.0])]);
    for seed in 0..20 {
        assert_eq!(
            grammar
                .resolve(&mission, wing, seed, &calm)
                .unwrap()
                .node(wing)
                .symbol,
            "shop"
        );
    }
    let none = registers(&[("fight", &[0.0]), ("deeper", &[0.0]), ("rest", &[0.0])]);
    let refusal = |node| {
        grammar
            .resolve(&mission, node, 0, &none)
            .unwrap_err()
            .to_string()
    };
    assert!(refusal(wing).contains("no rule could rewrite the non-terminal \"Wing\""));
    assert!(refusal(NodeId(0)).contains("node 0 is not a deferred node"));
    assert!(refusal(NodeId(99)).contains("node 99 is not a deferred node"));
    let foreign = grammars::named("isaac")
        .resolve(&mission, wing, 0, &none)
        .unwrap_err();
    assert!(
        foreign
            .to_string()
            .contains("\"Wing\" is not a deferred symbol of this grammar")
    );
}

#[test]
fn side_missions_hang_before_the_goal_and_keep_their_own_keys() {
    let sides = ["side_quest", "isaac", "deferred"]
        .map(grammars::named)
        .to_vec();
    let grammar = grammars::named("isaac").with_sides(sides);
    for seed in 0..100 {
        let alone = grammars::named("isaac").derive(seed).unwrap();
        let mission = grammar.derive(seed).unwrap();
        assert!(mission.nodes().starts_with(alone.nodes()));
        assert_eq!(mission.goal(), alone.goal());
        let side = |id: NodeId| mission.node(id).side;
        let joins: Vec<_> = mission
            .edges()
            .iter()
            .filter(|e| side(e.from) != side(e.to))
            .collect();
        assert_eq!(joins.len(), 3);
        for join in joins {
            assert_eq!((join.kind, side(join.from)), (EdgeKind::Loose, 0));
            assert!(mission.depth(join.from) < mission.depth(mission.goal()));
        }
        for &id in mission.order() {
            let (Keys::All(keys) | Keys::Any(keys) | Keys::Spent(keys)) = mission.keys(id);
            assert!(keys.iter().all(|&key| side(key) == side(id)));
        }
        let node = first_deferred(&mission).unwrap();
        let grown = grammar
            .resolve(&mission, node, seed, &Registers::default())
            .unwrap();
        assert_eq!(
            (grown.node(node).symbol.as_str(), grown.node(node).side),
            ("normal", 3)
        );
    }
}
