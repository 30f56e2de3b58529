//! Chooses a parent room for each mission node that has only loose edges.
//!
//! A tight edge says which room a node connects to, but a loose edge does not. The parent must be
//! chosen so that the level's walls keep the order of the mission.
//!
//! 1. `gate_constraints` finds the gates that must come before each node.
//! 2. `assign` chooses a parent room that comes after those gates.

mod assign;
mod gate_constraints;

use super::graph::{EdgeKind, Mission, NodeId};
use super::solve::PlayMap;
use crate::random::stream;
use assign::BranchWeight;

pub(crate) use assign::ParentChooser;
pub(crate) use gate_constraints::Conflict;

/// How many choices of parent rooms are tried before the mission counts as impossible to build.
const TRIES: u64 = 4;

/// Whether any layout could keep the mission's order, if its rooms had enough doorways. For
/// example, none can if a room must be next to the start and also after a gate on another branch.
pub(super) fn can_be_built(mission: &Mission) -> bool {
    let mut edges = mission.edges().iter();
    edges.all(|edge| edge.kind != EdgeKind::Loose)
        || valid_parent_rooms(mission, &|_, _| 1.0).is_some()
}

/// Parent rooms behind which walls keep the mission's order, if a few tries find any.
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
