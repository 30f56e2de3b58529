//! The gates that each node must lie behind.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::mission::graph::{EdgeKind, Keys, Mission, NodeId};
use crate::mission::solve::{GateSet, PlayMap};

pub(super) struct GateConstraints {
    /// The gates without which the mission does not allow each node, itself included.
    pub blockers: Vec<GateSet>,
    /// For a node with no tight parent, the gates that its parent room must lie behind.
    pub behind: Vec<GateSet>,
    /// For a lock that any key opens, the first such key in the order of play.
    pub first_key: Vec<Option<NodeId>>,
    /// Gates, and the other nodes around which play must not find a second way.
    pub is_barrier: Vec<bool>,
    /// Each node's position in the order of play.
    pub rank: Vec<usize>,
}

impl GateConstraints {
    /// Nodes below `first_new` are placed already, so nothing more can be asked of them.
    pub fn new(mission: &Mission, first_new: usize) -> Result<Self, Conflict> {
        let count = mission.nodes().len();
        let mut rank = vec![0; count];
        for (position, node) in mission.order().iter().enumerate() {
            rank[node.0] = position;
        }
        let mut is_barrier: Vec<bool> = mission
            .nodes()
            .iter()
            .map(|node| node.gate || node.deferred)
            .collect();
        is_barrier[mission.goal().0] = true;
        for edge in mission
            .edges()
            .iter()
            .filter(|edge| edge.kind == EdgeKind::Inhibit)
        {
            is_barrier[edge.from.0] = true;
            is_barrier[edge.to.0] = true;
        }
        let mut constraints = Self {
            blockers: PlayMap::of_mission(mission).blockers(),
            behind: vec![GateSet::none(mission.gates().len()); count],
            first_key: vec![None; count],
            is_barrier,
            rank,
        };
        constraints.ask_for_loose_parents(mission, first_new);
        constraints.pass_up_tight_edges(mission, first_new)?;
        constraints.pool_across_loops(mission, first_new);
        Ok(constraints)
    }

    /// A node must lie behind the gates of its loose parents, except for those that guard its keys:
    /// there the lock itself keeps the order, and may come into view early.
    fn ask_for_loose_parents(&mut self, mission: &Mission, first_new: usize) {
        let mut by_item = FxHashMap::default();
        for node in (first_new..mission.nodes().len()).map(NodeId) {
            let behind = &mut self.behind[node.0];
            for parent in mission.parents_by(node, EdgeKind::Loose) {
                behind.union_with(&self.blockers[parent.0]);
            }
            match mission.keys(node) {
                Keys::All(keys) => keys
                    .iter()
                    .for_each(|key| behind.difference_with(&self.blockers[key.0])),
                Keys::Any(keys) | Keys::Spent(keys) => {
                    let (guarding, first) =
                        by_item.entry(&mission.node(node).needs).or_insert_with(|| {
                            let mut guarding = GateSet::all(mission.gates().len());
                            keys.iter()
                                .for_each(|key| guarding.intersect_with(&self.blockers[key.0]));
                            (
                                guarding,
                                keys.iter().copied().min_by_key(|key| self.rank[key.0]),
                            )
                        });
                    self.first_key[node.0] = *first;
                    behind.difference_with(guarding);
                }
            }
        }
    }

    /// A node with a tight parent cannot be moved, so its constraints pass to that parent.
    fn pass_up_tight_edges(&mut self, mission: &Mission, first_new: usize) -> Result<(), Conflict> {
        let mut asker: Vec<NodeId> = (0..mission.nodes().len()).map(NodeId).collect();
        for &node in mission.order().iter().rev() {
            if self.behind[node.0].is_empty() {
                continue;
            }
            for parent in mission.parents_by(node, EdgeKind::Tight) {
                let mut lacking = self.behind[node.0].clone();
                lacking.difference_with(&self.blockers[parent.0]);
                let Some(gate) = lacking.iter().next() else {
                    continue;
                };
                if parent == mission.root() || parent.0 < first_new {
                    return Err(Conflict {
                        node: asker[node.0],
                        gate: mission.gates()[gate],
                    });
                }
                self.behind[parent.0].union_with(&lacking);
                asker[parent.0] = asker[node.0];
            }
        }
        Ok(())
    }

    /// Where a loop joins two loosely attached parts, each is a way into the other.
    fn pool_across_loops(&mut self, mission: &Mission, first_new: usize) {
        let count = mission.nodes().len();
        let mut parts = UnionFind::<usize>::new(count);
        for edge in mission
            .edges()
            .iter()
            .filter(|edge| edge.kind == EdgeKind::Tight)
        {
            parts.union(edge.from.0, edge.to.0);
        }
        let start = parts.find(mission.root().0);
        let is_hung = |&node: &usize| {
            mission
                .parents_by(NodeId(node), EdgeKind::Tight)
                .next()
                .is_none()
        };
        let mut hung: Vec<(usize, usize)> = (first_new..count)
            .filter(is_hung)
            .map(|node| (parts.find(node), node))
            .filter(|&(part, _)| part != start)
            .collect();
        hung.sort_unstable();
        for group in hung
            .chunk_by(|a, b| a.0 == b.0)
            .filter(|group| group.len() > 1)
        {
            let mut pooled = GateSet::none(mission.gates().len());
            for gate in group.iter().flat_map(|&(_, node)| self.behind[node].iter()) {
                if parts.find(mission.gates()[gate].0) != group[0].0 {
                    pooled.insert(gate);
                }
            }
            group
                .iter()
                .for_each(|&(_, node)| self.behind[node].union_with(&pooled));
        }
    }
}

/// A node that no layout keeps behind a gate as well as behind its others.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conflict {
    pub node: NodeId,
    pub gate: NodeId,
}
