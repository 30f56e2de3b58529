//! What a plan asks the search to build: jobs for the branches, and chains for the cycles.

use crate::layout::kit::ThemeId;
use crate::mission::NodeId;

/// A position among the nodes of a plan. The first ones match the mission's nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PlanNodeId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ChainId(pub usize);

/// A row of rooms to place between two rooms that are already placed. It closes a cycle.
pub(crate) struct Chain {
    /// The plan nodes in order, including the placed rooms at both ends.
    pub plan_nodes: Vec<PlanNodeId>,
    /// What lies between each two plan nodes.
    pub passages: Vec<ChainPassage>,
    /// How many of the passages this chain builds. Later chains build the rest.
    pub laid: usize,
    /// Whether the chain closes no cycle. It is then one passage from a placed room to a new room,
    /// and its last plan node repeats its first. Such chains lead from pinned rooms to the start.
    pub is_open: bool,
    /// The room by which the chain's cluster is entered.
    pub entry: PlanNodeId,
    /// The cluster's next chain.
    pub next: Option<ChainId>,
}

/// A passage between two neighbours in a chain, which are its ends 0 and 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ChainPassage {
    pub door: Option<NodeId>,
    /// The end that it leads from.
    pub from: usize,
    /// For each end, whether this is the way by which its room is entered.
    pub is_entrance: [bool; 2],
    /// The theme of its corridors, which is that of the room that it leads to.
    pub theme: ThemeId,
}

impl ChainPassage {
    /// The same passage, seen from `end`.
    pub fn seen_from(self, end: usize) -> Self {
        Self {
            from: self.from ^ end,
            is_entrance: [self.is_entrance[end], self.is_entrance[1 - end]],
            ..self
        }
    }
}

/// How large a branch is, and which doorways can lead to it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BranchSize {
    /// How many rooms it holds.
    pub rooms: u32,
    /// The sum, over its rooms, of how many rooms lie before each within the branch.
    pub depths: u32,
    /// The classes of doorway from which it can be entered.
    pub accepts: u64,
}

impl BranchSize {
    /// How much more space the branch needs than its own rooms span, in room widths. For a long row
    /// of rooms this is 0. A branch that forks often needs more, so it starts with a corridor.
    pub fn crowding(self, spread: f64) -> f64 {
        let rooms = f64::from(self.rooms.max(1));
        (spread * (rooms.sqrt() - 1.0) - f64::from(self.depths) / rooms - 0.5).max(0.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum JobKind {
    Room,
    Junction,
    Reserve,
}

/// What to build behind one doorway.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Job {
    pub kind: JobKind,
    /// The node that it builds or leads to.
    pub node: NodeId,
    /// The first of the branches behind a room or junction.
    pub first: Option<PlanNodeId>,
    /// The plan node that it builds. It is `None` for a junction that only separates siblings.
    pub plan_node: Option<PlanNodeId>,
    /// The door node on the way to it.
    pub door: Option<NodeId>,
    /// How many doorways its cycles need, and the first chain of those that are entered here.
    pub cycle_ways: usize,
    pub chain: Option<ChainId>,
    pub branch_size: BranchSize,
}

impl Job {
    /// The node whose room it builds.
    pub fn room_node(self) -> Option<NodeId> {
        (self.kind == JobKind::Room).then_some(self.node)
    }
}
