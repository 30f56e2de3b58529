//! What is the same in every plan for one mission and kit.

use super::candidate_rooms::CandidateRooms;
use super::pinned_nodes;
use super::saved::{SavedPlan, SavedRoom};
use crate::layout::error::{SpaceError, SpaceErrorKind};
use crate::layout::kit::Kit;
use crate::layout::placed::Layout;
use crate::layout::refit::Lifted;
use crate::layout::settings::{Pin, Settings};
use crate::mission::{Conflict, EdgeKind, Mission, Node, NodeId, ParentChooser};
use crate::random::Rng;

impl<'a> Planner<'a> {
    /// Fails if the kit lacks rooms for the mission, or if no layout could keep the mission's
    /// order.
    pub fn new(
        (kit, settings): (&'a Kit, &Settings),
        mission: &'a Mission,
        earlier: Option<&Layout>,
        pins: &[Pin],
        rng: &mut Rng,
    ) -> Result<Self, SpaceError> {
        let pinned = pinned_nodes::find(mission, pins)?;
        let chosen = pinned
            .iter()
            .zip(pins)
            .map(|(&node, pin)| (node, pin.template));
        let chosen: Vec<_> = chosen.collect();
        let first_new = earlier.map_or(0, |layout| layout.mission().nodes().len());
        let roots = match earlier {
            None => vec![mission.root()],
            Some(layout) => resolved(layout, mission)?,
        };
        Ok(Self {
            mission,
            first_new,
            roots,
            candidate_rooms: CandidateRooms::new((kit, settings), mission, earlier, &chosen, rng)?,
            pinned,
            chooser: ParentChooser::new(mission, first_new)
                .map_err(|it| order_conflict(mission, it))?,
            is_last_stretch: last_stretch(mission),
            saved: None,
        })
    }

    /// A planner whose one plan has the rooms and the doors of a saved layout.
    pub fn for_repair(
        (kit, settings): (&'a Kit, &Settings),
        lifted: &Lifted<'a>,
    ) -> Result<Self, SpaceError> {
        let mission = lifted.old.mission;
        let themes = mission.themes().into_iter();
        let themes = Vec::from_iter(themes.map(|it| it.filter(|_| lifted.keeps_themes)));
        Ok(Self {
            mission,
            first_new: 0,
            roots: vec![mission.root()],
            candidate_rooms: CandidateRooms::none(kit, &themes),
            pinned: Vec::new(),
            chooser: ParentChooser::new(mission, mission.nodes().len())
                .map_err(|it| order_conflict(mission, it))?,
            is_last_stretch: last_stretch(mission),
            saved: Some(SavedPlan::new((kit, settings), lifted)),
        })
    }

    /// The room of the save that a vertex stands for, in a repair.
    pub(super) fn saved_room(&self, vertex: usize) -> Option<&SavedRoom> {
        self.saved.as_ref()?.rooms[vertex].as_ref()
    }

    pub(super) fn grows(&self, node: NodeId) -> bool {
        node.0 >= self.first_new || self.roots.contains(&node)
    }
}

/// All that is the same in every plan for one mission and kit.
pub(crate) struct Planner<'a> {
    pub(super) mission: &'a Mission,
    /// Nodes with a lower number than this belong to an earlier layout.
    pub(super) first_new: usize,
    /// The nodes that growth starts from: the mission's root, or the deferred nodes just resolved.
    pub(super) roots: Vec<NodeId>,
    pub(super) candidate_rooms: CandidateRooms<'a>,
    pub(super) chooser: ParentChooser<'a>,
    /// The node of each pin.
    pub(super) pinned: Vec<NodeId>,
    /// For each node, whether the goal lies behind it and no lock does.
    pub(super) is_last_stretch: Vec<bool>,
    pub(super) saved: Option<SavedPlan>,
}

fn last_stretch(mission: &Mission) -> Vec<bool> {
    let count = mission.nodes().len();
    let (mut has_goal, mut has_lock) = (vec![false; count], vec![false; count]);
    for &node in mission.order().iter().rev() {
        let mut children = mission.children(node);
        has_lock[node.0] =
            mission.node(node).needs.is_some() || children.clone().any(|it| has_lock[it.0.0]);
        has_goal[node.0] = node == mission.goal()
            || children.any(|(child, kind)| kind == EdgeKind::Tight && has_goal[child.0]);
    }
    (0..count).map(|it| has_goal[it] && !has_lock[it]).collect()
}

pub(super) fn order_conflict(mission: &Mission, Conflict { node, gate }: Conflict) -> SpaceError {
    let message = format!(
        "The mission cannot be built: {} must come after {}, but it also follows a node on \
         another branch, and no place lies behind both. Make it a lock (give its symbol \"needs\") \
         and put its keys on those branches.",
        mission.describe(node),
        mission.describe(gate)
    );
    SpaceError::new(SpaceErrorKind::GateOrder, "separate gates", message).with_node(node)
}

/// The deferred nodes of `layout` that `mission` has resolved.
fn resolved(layout: &Layout, mission: &Mission) -> Result<Vec<NodeId>, SpaceError> {
    let old = layout.mission();
    let is_kept = |(before, after): (&Node, _)| before.deferred || before == after;
    if mission.nodes().len() < old.nodes().len()
        || !old.nodes().iter().zip(mission.nodes()).all(is_kept)
    {
        let message =
            "This mission is not the level's own. Resolve a deferred node of the level's mission.";
        return Err(SpaceError::new(
            SpaceErrorKind::OtherMission,
            "another mission",
            message.to_owned(),
        ));
    }
    let has_changed = |&node: &NodeId| {
        old.node(node) != mission.node(node)
            || old.children(node).len() != mission.children(node).len()
    };
    Ok(layout
        .reserved()
        .iter()
        .map(|kept| kept.node)
        .filter(has_changed)
        .collect())
}
