//! What holds for every grammar.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use undercroft::mission::{Edge, EdgeKind, Grammar, Mission, Node, NodeId};

use crate::random_grammar::random_grammar;

fn edge_set(edges: &[Edge]) -> BTreeSet<(NodeId, NodeId, u8)> {
    edges
        .iter()
        .map(|edge| (edge.from, edge.to, edge.kind as u8))
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_legal_grammar_gives_a_mission_or_names_its_obstacle(shape: u64, seed: i64) {
        let grammar = Grammar::parse(&random_grammar(shape)).unwrap();
        let derived = grammar.derive(seed);
        prop_assert_eq!(&derived, &grammar.derive(seed));
        let Ok(mission) = derived else {
            prop_assert!(derived.unwrap_err().cause().contains('"'));
            return Ok(());
        };
        prop_assert!(mission.nodes().iter().all(|node| node.symbol.starts_with(char::is_lowercase)));

        let mut place = vec![None; mission.nodes().len()];
        for (position, id) in mission.order().iter().enumerate() {
            place[id.0] = Some(position);
        }
        prop_assert!(place.iter().all(Option::is_some));
        for edge in mission.edges().iter().filter(|edge| edge.kind != EdgeKind::Inhibit) {
            prop_assert!(place[edge.from.0] < place[edge.to.0]);
        }

        let saved = serde_json::to_string(&mission).unwrap();
        prop_assert_eq!(&serde_json::from_str::<Mission>(&saved).unwrap(), &mission);

        // Every step leaves a graph that is itself a mission, and touches only its own nodes.
        let mut before = BTreeSet::new();
        for (position, step) in mission.steps().iter().enumerate() {
            let (symbols, edges) = mission.after_steps(position + 1);
            let after = edge_set(&edges);
            let in_step = |id: &NodeId| step.nodes.iter().any(|(node, _)| node == id);
            for (from, to, _) in after.symmetric_difference(&before) {
                prop_assert!(in_step(from) && in_step(to));
            }
            prop_assert!(Mission::new(symbols.into_iter().map(Node::new).collect(), edges).is_ok());
            before = after;
        }
    }
}

#[test]
fn most_random_grammars_give_missions_with_every_feature() {
    let missions: Vec<Mission> = (0..300)
        .filter_map(|shape| {
            Grammar::parse(&random_grammar(shape))
                .unwrap()
                .derive(0)
                .ok()
        })
        .collect();
    assert!(missions.len() > 250, "{}", missions.len());
    let having = |test: &dyn Fn(&Mission) -> bool| missions.iter().filter(|m| test(m)).count();
    assert!(having(&|m| m.nodes().iter().any(|node| node.spends)) > 3);
    assert!(having(&|m| m.edges().iter().any(|edge| edge.kind == EdgeKind::Inhibit)) > 3);
    assert!(having(&|m| m.edges().len() >= m.nodes().len()) > 30);
}
