//! The plan of a level: which room lies behind which, before any is placed.
//!
//! Tight edges give most of it. Each node with only loose parents is given a host: a room behind
//! all the gates that must come before it. The result is a tree, and each further tight parent
//! adds a loop to it.

mod demands;
mod hosts;
mod supply;
mod tree;

use demands::Demands;
use supply::Supply;
use tree::{Kind, Stop};

use super::{Kit, Layout, SpaceError, TemplateId};
use crate::mission::{Mission, NodeId};
use crate::random::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct StopId(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct LoopId(usize);

/// A loop that has one end in a branch, this many rooms down.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pull {
    pub id: LoopId,
    pub rooms: u32,
}

/// What a branch asks of the doorway that leads to it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Load {
    /// How many rooms it holds.
    pub size: u32,
    /// The sum, over its rooms, of how many rooms lie before each within the branch.
    depths: u32,
    /// The classes of doorway from which it can be entered.
    pub accepts: u64,
    pub pull: Option<Pull>,
}

impl Load {
    /// By how many rooms' widths the branch needs more ground than its own rooms reach across.
    /// A long route has none to make up. A bush has, and must stand off on a corridor.
    pub fn crowding(self, spread: f64) -> f64 {
        let size = f64::from(self.size.max(1));
        (spread * (size.sqrt() - 1.0) - f64::from(self.depths) / size - 0.5).max(0.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Work {
    Room,
    Junction,
    LoopEnd(LoopId),
    Reserve,
}

/// What to build behind one doorway.
#[derive(Clone, Copy, Debug)]
pub(super) struct Job {
    pub work: Work,
    /// The node that it builds or leads to.
    pub node: NodeId,
    /// The first of the branches behind a room or junction.
    pub first: Option<StopId>,
    pub least_exits: usize,
    pub load: Load,
}

/// All that is the same in every plan for one mission and kit.
pub(super) struct Planner<'a> {
    mission: &'a Mission,
    /// Nodes with a lower number than this belong to an earlier layout.
    first_new: usize,
    /// The nodes that growth starts from: the mission's root, or the deferred nodes just resolved.
    roots: Vec<NodeId>,
    supply: Supply<'a>,
    demands: Demands,
}

pub(super) struct Plan<'a> {
    planner: &'a Planner<'a>,
    stops: Vec<Stop>,
    loops: Vec<[NodeId; 2]>,
}

impl<'a> Planner<'a> {
    /// Refuses a mission that the kit cannot supply, or whose order no layout could keep.
    pub fn new(
        kit: &'a Kit,
        mission: &'a Mission,
        earlier: Option<&Layout>,
    ) -> Result<Self, SpaceError> {
        let first_new = earlier.map_or(0, |layout| layout.mission().nodes().len());
        let roots = match earlier {
            None => vec![mission.root()],
            Some(layout) => resolved(layout, mission)?,
        };
        Ok(Self {
            mission,
            first_new,
            roots,
            supply: Supply::new(kit, mission, earlier)?,
            demands: Demands::new(mission, first_new)?,
        })
    }

    pub fn plan(&self, rng: &mut Rng) -> Result<Plan<'_>, SpaceError> {
        let hosts = hosts::choose(self, rng)?;
        let (stops, loops) = tree::grow(self, &hosts);
        Ok(Plan {
            planner: self,
            stops,
            loops,
        })
    }

    fn grows(&self, node: NodeId) -> bool {
        node.0 >= self.first_new || self.roots.contains(&node)
    }
}

/// The deferred nodes of `layout` that `mission` has resolved.
fn resolved(layout: &Layout, mission: &Mission) -> Result<Vec<NodeId>, SpaceError> {
    let old = layout.mission();
    let is_kept = |(before, after): (&crate::mission::Node, _)| before.deferred || before == after;
    if mission.nodes().len() < old.nodes().len()
        || !old.nodes().iter().zip(mission.nodes()).all(is_kept)
    {
        let message =
            "This mission did not grow from the level's own. Resolve a deferred node of that one.";
        return Err(SpaceError::new("another mission", message.to_owned()));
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

impl Plan<'_> {
    /// How many nodes the whole mission has.
    pub fn size(&self) -> u32 {
        self.planner.mission.nodes().len() as u32
    }

    /// Whether growth starts from this node.
    pub fn starts_at(&self, node: NodeId) -> bool {
        self.planner.roots.contains(&node)
    }

    /// What grows from a node at which growth starts. An undecided room may grow nothing.
    pub fn root(&self, node: NodeId) -> Option<Job> {
        let stop = &self.stops[node.0];
        (stop.kind != Kind::Fork || stop.first.is_some()).then(|| self.job(StopId(node.0), false))
    }

    /// A stop and the later branches of its parent.
    pub fn siblings(&self, first: Option<StopId>) -> impl Iterator<Item = StopId> {
        std::iter::successors(first, |stop| self.stops[stop.0].next)
    }

    /// The job of building one stop, or that stop and its later siblings from one doorway.
    pub fn job(&self, id: StopId, with_siblings: bool) -> Job {
        let stop = &self.stops[id.0];
        let own = Job {
            work: Work::Room,
            node: stop.node,
            first: stop.first,
            least_exits: stop.least_exits,
            load: stop.load,
        };
        match (stop.kind, stop.first) {
            _ if with_siblings && stop.next.is_some() => Job {
                work: Work::Junction,
                first: Some(id),
                least_exits: 2,
                load: stop.onward,
                ..own
            },
            (Kind::Fork, Some(first)) => self.job(first, true),
            (Kind::Room | Kind::Fork, _) => own,
            (Kind::LoopEnd(id), _) => Job {
                work: Work::LoopEnd(id),
                ..own
            },
            (Kind::Reserve, _) => Job {
                work: Work::Reserve,
                ..own
            },
        }
    }

    /// The tight parent and the child that a loop joins.
    pub fn loop_ends(&self, id: LoopId) -> [NodeId; 2] {
        self.loops[id.0]
    }

    pub fn rooms_for(&self, node: NodeId) -> &[TemplateId] {
        self.planner.supply.of(node).rooms
    }

    /// A factor that keeps a scarce room for the symbol that has no other.
    pub fn availability(&self, template: TemplateId, node: Option<NodeId>) -> f64 {
        self.planner.supply.availability(template, node)
    }

    /// Whether no shortcut may lead into or around this node's room.
    pub fn is_barrier(&self, node: NodeId) -> bool {
        self.planner.demands.is_barrier[node.0]
    }
}
