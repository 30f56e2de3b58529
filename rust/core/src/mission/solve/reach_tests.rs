//! `Reach` against plain, slow versions of its queries, on small random missions.

use std::collections::BTreeSet;

use rand::Rng as _;

use super::map::PlayMap;
use crate::mission::graph::{Edge, EdgeKind, Keys, Mission, Node, NodeId};
use crate::random::stream;

fn random_mission(case: i64) -> Mission {
    let mut rng = stream(case, "reach", 0);
    let count = rng.random_range(3..12);
    let mut nodes = vec![Node::new("room"); count];
    let mut edges = Vec::new();
    for (id, node) in nodes.iter_mut().enumerate() {
        let mut item = |chance| {
            rng.random_bool(chance)
                .then(|| ["a", "a", "b"][rng.random_range(0..3)].to_owned())
        };
        node.grants = item(0.5);
        node.needs = item(if id > 0 { 0.3 } else { 0.0 });
        node.spends = case % 3 > 0;
        node.gate = rng.random_bool(0.2);
        let parent = rng.random_range(0..id.max(1));
        for other in 0..id {
            let (from, to, kind) = match rng.random_range(0..30) {
                0..6 if other == parent => (other, id, EdgeKind::Loose),
                _ if other == parent => (other, id, EdgeKind::Tight),
                0 => (other, id, EdgeKind::Loose),
                1 | 2 => (other, id, EdgeKind::Tight),
                3 if case % 2 == 0 => (other, id, EdgeKind::Inhibit),
                4 if case % 2 == 0 => (id, other, EdgeKind::Inhibit),
                _ => continue,
            };
            edges.push(Edge {
                from: NodeId(from),
                to: NodeId(to),
                kind,
            });
        }
    }
    Mission::new(nodes, edges).unwrap()
}

/// The rule for an allowed node, given the completed ones as bits.
fn is_allowed(mission: &Mission, id: NodeId, done: u32) -> bool {
    let has = |id: &NodeId| done >> id.0 & 1 == 1;
    let tight = |link: &(NodeId, EdgeKind)| link.1 == EdgeKind::Tight;
    let mut neighbours = mission
        .parents(id)
        .chain(mission.children(id))
        .filter(tight);
    mission.parents(id).all(|link| tight(&link) || has(&link.0))
        && (!mission.parents(id).any(|link| tight(&link)) || neighbours.any(|link| has(&link.0)))
        && match mission.keys(id) {
            Keys::All(keys) => keys.iter().all(has),
            Keys::Any(keys) | Keys::Spent(keys) => keys.iter().any(has),
        }
}

fn allowed(mission: &Mission, shut: Option<NodeId>) -> u32 {
    let ids = mission.order().iter().filter(|&&id| Some(id) != shut);
    ids.clone()
        .cycle()
        .take(mission.nodes().len().pow(2))
        .fold(0, |done, &id| {
            done | u32::from(is_allowed(mission, id, done)) << id.0
        })
}

/// The nodes that a player can complete next.
fn moves(mission: &Mission, done: u32) -> Vec<NodeId> {
    let has = |id: &&NodeId| done >> id.0 & 1 == 1;
    let possible = |id: &&NodeId| {
        let closes = |e: &Edge| e.kind == EdgeKind::Inhibit && e.to == **id && has(&&e.from);
        let affordable = match mission.keys(**id) {
            Keys::Spent(keys) => {
                let rival =
                    |other: &&NodeId| mission.node(**other).needs == mission.node(**id).needs;
                keys.iter().filter(has).count()
                    > mission.order().iter().filter(has).filter(rival).count()
            }
            _ => true,
        };
        !has(id)
            && affordable
            && is_allowed(mission, **id, done)
            && !mission.edges().iter().any(closes)
    };
    mission.order().iter().filter(possible).copied().collect()
}

/// Whether any play that makes `choices` in this order, among its other moves, ends goalless.
fn can_strand(mission: &Mission, choices: &[NodeId]) -> bool {
    let mut seen = BTreeSet::new();
    let mut open = vec![(0_u32, 0)];
    while let Some((done, made)) = open.pop() {
        let moves = moves(mission, done);
        if moves.is_empty() && made == choices.len() && done >> mission.goal().0 & 1 == 0 {
            return true;
        }
        let next = moves.iter().map(|id| {
            (
                done | 1 << id.0,
                made + usize::from(choices.get(made) == Some(id)),
            )
        });
        open.extend(next.filter(|&state| seen.insert(state)));
    }
    false
}

#[test]
fn reached_and_blockers_agree_with_shutting_each_gate_in_turn() {
    for mission in (0..2000).map(random_mission) {
        let reach = PlayMap::of_mission(&mission);
        let (reached, blockers) = (reach.reached(), reach.blockers());
        let open = allowed(&mission, None);
        assert!(
            mission
                .order()
                .iter()
                .all(|id| reached[id.0] == (open >> id.0 & 1 == 1))
        );
        for (gate, &shut) in mission.gates().iter().enumerate() {
            let open = allowed(&mission, Some(shut));
            for &NodeId(id) in mission.order() {
                assert_eq!(
                    blockers[id].contains(gate),
                    open >> id & 1 == 0,
                    "{mission:?}"
                );
            }
        }
    }
}

#[test]
fn stranding_agrees_with_trying_every_order_of_play() {
    let mut verdicts = [0; 2];
    for mission in (0..20_000).map(random_mission) {
        if allowed(&mission, None) >> mission.goal().0 & 1 == 0 {
            continue;
        }
        let order = PlayMap::of_mission(&mission)
            .reach
            .stranding(&mut 0)
            .unwrap();
        let choices = order.as_deref().unwrap_or_default();
        assert_eq!(
            can_strand(&mission, choices),
            order.is_some(),
            "{order:?} {mission:?}"
        );
        verdicts[usize::from(order.is_some())] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 1000), "{verdicts:?}");
}
