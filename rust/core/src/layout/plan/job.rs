//! What a plan asks the search to build: jobs for the branches, and chains for the cycles.

use crate::layout::kit::ThemeId;
use crate::mission::NodeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PlanNodeId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ChainId(pub usize);

/// Rooms to lay in a row between two that are placed, which closes a cycle.
pub(crate) struct Chain {
    /// The placed rooms at its ends included.
    pub plan_nodes: Vec<PlanNodeId>,
    /// What lies between each two stops.
    pub passages: Vec<ChainPassage>,
    /// How many of the legs to lay. Later chains take up any others.
    pub laid: usize,
    /// It closes no cycle: it is one leg from a placed room to a new one, and its last stop is its
    /// first again. Such chains lead from pinned rooms back to the start.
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
    /// That of its corridors: the theme of the room that it leads to.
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

/// What a branch asks of the doorway that leads to it.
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
    /// By how many rooms' widths the branch needs more ground than its own rooms reach across.
    /// A long route has none to make up. A bush has, and must stand off on a corridor.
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
    /// The stop that it builds. A junction that only parts siblings is none.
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
