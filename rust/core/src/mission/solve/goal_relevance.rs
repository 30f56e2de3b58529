//! Which moves of a player can change whether the goal is reached.

use petgraph::algo::dominators::simple_fast;
use petgraph::graph::{DiGraph, NodeIndex};

use super::reach::{Adjacency, Reach};
use crate::mission::graph::{Edge, EdgeKind};

/// The parts of a [`Reach`] that can affect whether the goal is reached.
pub(super) struct GoalRelevance {
    /// Reaching the vertex may help to reach the goal, or to make a harmful move.
    pub enables: Vec<bool>,
    /// Whether a lock that matters spends each item.
    pub contested: Vec<bool>,
    /// For each node that matters, the nodes that close it.
    pub closed_by: Adjacency,
    /// For each node, the nodes that matter which it closes.
    pub closes: Adjacency,
}

impl GoalRelevance {
    pub fn new(reach: &Reach) -> Self {
        let (mission, locks) = (reach.mission, reach.mission.locks());
        let nodes = mission.nodes().len();
        let inhibits = mission
            .edges()
            .iter()
            .filter(|edge| edge.kind == EdgeKind::Inhibit)
            .map(|&Edge { from, to, .. }| (to.0, from.0));
        let inhibitors = Adjacency::new(reach.count, inhibits.clone());
        let spending = (0..nodes).filter_map(|lock| Some((locks.spent(lock)?, lock)));
        let spenders = Adjacency::new(locks.granters.len(), spending);
        let inputs = useful_inputs(reach);

        let mut enables = vec![false; reach.count];
        let mut matters = vec![false; reach.count];
        let mut contested = vec![false; locks.granters.len()];
        let mut open = vec![(mission.goal().0, true)];
        while let Some((vertex, enabling)) = open.pop() {
            enables[vertex] |= enabling;
            if std::mem::replace(&mut matters[vertex], true) {
                continue;
            }
            open.extend(inputs[vertex].iter().map(|&input| (input, true)));
            open.extend(inhibitors[vertex].iter().map(|&node| (node, false)));
            if let Some(item) = locks.spent(vertex)
                && !std::mem::replace(&mut contested[item], true)
            {
                open.extend(locks.granters[item].iter().map(|key| (key.0, true)));
                open.extend(spenders[item].iter().map(|&lock| (lock, false)));
            }
        }
        let live = inhibits.filter(|&(target, _)| matters[target]);
        Self {
            enables,
            contested,
            closed_by: Adjacency::new(reach.count, live.clone()),
            closes: Adjacency::new(reach.count, live.map(|(target, node)| (node, target))),
        }
    }
}

/// Each vertex's inputs, without the way back into a place from what lies only behind it.
fn useful_inputs(reach: &Reach) -> Adjacency {
    let inputs = reach.inputs();
    let mut rank = vec![None; reach.count + 1];
    let source = reach.count;
    rank[source] = Some(0);
    let mut arcs: Vec<_> = reach.starts.iter().map(|&start| (source, start)).collect();
    for (position, vertex) in reach.flood(&reach.outputs()).into_iter().enumerate() {
        rank[vertex] = Some(position + 1);
        if reach.is_item(vertex) {
            // An item's keys lie all over the level, and comparing them all would be quadratic.
            arcs.push((source, vertex));
        } else if reach.is_place(vertex) {
            arcs.extend(inputs[vertex].iter().map(|&input| (input, vertex)));
        } else {
            // A node needs all its inputs, so what dominates any one of them dominates it. The
            // last is its way in, where the first are its keys.
            arcs.push((inputs[vertex].last().copied().unwrap_or(source), vertex));
        }
    }
    let mut graph = DiGraph::<(), (), usize>::from_edges(arcs);
    while graph.node_count() <= source {
        graph.add_node(());
    }
    let dominators = simple_fast(&graph, NodeIndex::new(source));
    let behind = |vertex: usize, place: usize| {
        dominators
            .dominators(NodeIndex::new(vertex))
            .into_iter()
            .flatten()
            .take_while(|above| rank[above.index()] >= rank[place])
            .any(|above| above.index() == place)
    };
    let useful: Vec<_> = reach
        .arcs
        .iter()
        .filter(|&&(from, to)| !reach.is_place(to) || reach.is_item(to) || !behind(from, to))
        .map(|&(from, to)| (to, from))
        .collect();
    Adjacency::new(reach.count, useful.into_iter())
}
