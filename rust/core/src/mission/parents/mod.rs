//! Where rooms with only loose parents can hang, so that walls keep the mission's order.

mod assign;
mod gate_constraints;

use super::graph::{EdgeKind, Mission, NodeId};
use super::solve::PlayMap;
use crate::random::stream;
use assign::BranchWeight;

pub(crate) use assign::ParentChooser;
pub(crate) use gate_constraints::Conflict;

/// How many ways to hang a mission are tried before it is taken to have none.
const TRIES: u64 = 4;

/// Whether rooms with doorways enough could keep the mission's order. They cannot where, say, a
/// room adjoins the start and must still come after a gate on another branch.
pub(super) fn can_be_built(mission: &Mission) -> bool {
    let mut edges = mission.edges().iter();
    edges.all(|edge| edge.kind != EdgeKind::Loose)
        || valid_parent_rooms(mission, &|_, _| 1.0).is_some()
}

/// Hosts behind which walls keep the mission's order, if a few tries find any.
pub(super) fn valid_parent_rooms(
    mission: &Mission,
    branch_weight: BranchWeight,
) -> Option<Vec<Option<NodeId>>> {
    let chooser = ParentChooser::new(mission, 0).ok()?;
    let keeps_order = |parent_rooms: &Vec<Option<NodeId>>| {
        let level = PlayMap::of_parent_rooms(mission, parent_rooms);
        let built = level.blockers();
        let mut nodes = chooser
            .constraints
            .blockers
            .iter()
            .zip(&built)
            .take(parent_rooms.len());
        nodes.all(|(must, does)| must.is_subset(does)) && level.check_as_asked(&mut 0).is_ok()
    };
    let mut tries = (0..TRIES).map_while(|number| {
        let rng = &mut stream(0, "hosting", number);
        chooser.choose(branch_weight, number % 2 == 1, rng).ok()
    });
    tries.find(keeps_order)
}
