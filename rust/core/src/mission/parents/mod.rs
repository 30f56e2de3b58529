//! Where rooms with only loose parents can hang, so that walls keep the mission's order.

mod assign;
mod gate_constraints;

use super::graph::{EdgeKind, Mission, NodeId};
use super::solve::Map;
use crate::random::{Rng, stream};
use gate_constraints::Demands;

/// How many ways to hang a mission are tried before it is taken to have none.
const TRIES: u64 = 4;

/// A node that no layout keeps behind a gate as well as behind its others.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conflict {
    pub node: NodeId,
    pub gate: NodeId,
}

/// How gladly the room of a node takes another branch when it has so many: from 0 to 1.
pub(crate) type Welcome<'a> = &'a dyn Fn(NodeId, usize) -> f64;

pub(crate) struct Hosting<'a> {
    mission: &'a Mission,
    /// Nodes with a lower number are placed already.
    first_new: usize,
    demands: Demands,
}

impl<'a> Hosting<'a> {
    pub fn new(mission: &'a Mission, first_new: usize) -> Result<Self, Conflict> {
        Ok(Self {
            mission,
            first_new,
            demands: Demands::new(mission, first_new)?,
        })
    }

    /// For each new node, the node whose room it lies behind. Hosts that are chosen with
    /// `is_cautious` lie where the solver took them to.
    pub fn choose(
        &self,
        welcome: Welcome,
        is_cautious: bool,
        rng: &mut Rng,
    ) -> Result<Vec<Option<NodeId>>, Conflict> {
        assign::choose(self, welcome, is_cautious, rng)
    }

    /// Whether play must not find a second way into or around this node.
    pub fn is_barrier(&self, node: NodeId) -> bool {
        self.demands.is_barrier[node.0]
    }
}

/// Whether rooms with doorways enough could keep the mission's order. They cannot where, say, a
/// room adjoins the start and must still come after a gate on another branch.
pub(super) fn can_be_built(mission: &Mission) -> bool {
    let mut edges = mission.edges().iter();
    edges.all(|edge| edge.kind != EdgeKind::Loose) || valid_hosts(mission, &|_, _| 1.0).is_some()
}

/// Hosts behind which walls keep the mission's order, if a few tries find any.
pub(super) fn valid_hosts(mission: &Mission, welcome: Welcome) -> Option<Vec<Option<NodeId>>> {
    let hosting = Hosting::new(mission, 0).ok()?;
    let keeps_order = |hosts: &Vec<Option<NodeId>>| {
        let level = Map::of_hosts(mission, hosts);
        let built = level.blockers();
        let mut nodes = hosting
            .demands
            .blockers
            .iter()
            .zip(&built)
            .take(hosts.len());
        nodes.all(|(must, does)| must.is_subset(does)) && level.check_as_asked(&mut 0).is_ok()
    };
    let mut tries = (0..TRIES).map_while(|number| {
        let rng = &mut stream(0, "hosting", number);
        hosting.choose(welcome, number % 2 == 1, rng).ok()
    });
    tries.find(keeps_order)
}

impl Mission {
    /// A node's parents by edges of one kind.
    pub(crate) fn parents_by(
        &self,
        node: NodeId,
        wanted: EdgeKind,
    ) -> impl Iterator<Item = NodeId> + Clone {
        let parents = self.parents(node);
        parents.filter_map(move |(parent, kind)| (kind == wanted).then_some(parent))
    }
}
