//! The plan of a level: which room lies behind which, before any is placed.
//!
//! Tight edges give most of it. Each node with only loose parents is given a host: a room behind
//! all the gates that must come before it. The result is a graph of passages. Its cycles are cut
//! into chains, and the rest is a tree of side branches.

mod candidate_rooms;
mod chains;
mod graph;
mod min_count;
mod tree;

use super::error::SpaceError;
use super::kit::{Kit, TemplateId, ThemeId};
use super::pins;
use super::pins::Pin;
use super::placed::Layout;
use crate::mission::{Conflict, EdgeKind, Hosting, Mission, Node, NodeId};
use crate::random::Rng;
use candidate_rooms::Supply;
use graph::{Graph, Kind};
use tree::Stop;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct StopId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ChainId(usize);

/// Rooms to lay in a row between two that are placed, which closes a cycle.
pub(super) struct Chain {
    /// The placed rooms at its ends included.
    pub stops: Vec<StopId>,
    /// What lies between each two stops.
    pub legs: Vec<Leg>,
    /// How many of the legs to lay. Later chains take up any others.
    pub laid: usize,
    /// It closes no cycle: it is one leg from a placed room to a new one, and its last stop is its
    /// first again. Such chains lead from pinned rooms back to the start.
    pub is_open: bool,
    /// The room by which the chain's cluster is entered.
    pub entry: StopId,
    /// The cluster's next chain.
    pub next: Option<ChainId>,
}

/// A passage between two neighbours in a chain, which are its ends 0 and 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Leg {
    pub door: Option<NodeId>,
    /// The end that it leads from.
    pub from: usize,
    /// For each end, whether this is the way by which its room is entered.
    pub is_entrance: [bool; 2],
    /// That of its corridors: the theme of the room that it leads to.
    pub theme: ThemeId,
}

impl Leg {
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
pub(super) struct Load {
    /// How many rooms it holds.
    pub size: u32,
    /// The sum, over its rooms, of how many rooms lie before each within the branch.
    depths: u32,
    /// The classes of doorway from which it can be entered.
    pub accepts: u64,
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
    /// The stop that it builds. A junction that only parts siblings is none.
    pub stop: Option<StopId>,
    /// The door node on the way to it.
    pub door: Option<NodeId>,
    /// How many doorways its cycles need, and the first chain of those that are entered here.
    pub cycle_ways: usize,
    pub chain: Option<ChainId>,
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
    hosting: Hosting<'a>,
    /// The node of each pin.
    pinned: Vec<NodeId>,
    /// For each node, whether the goal lies behind it and no lock does.
    is_last_stretch: Vec<bool>,
}

pub(super) struct Plan<'a> {
    planner: &'a Planner<'a>,
    stops: Vec<Stop>,
    chains: Vec<Chain>,
    /// The stop of each of the planner's roots.
    roots: Vec<usize>,
    is_cautious: bool,
}

impl<'a> Planner<'a> {
    /// Refuses a mission that the kit cannot supply, or whose order no layout could keep.
    pub fn new(
        kit: &'a Kit,
        mission: &'a Mission,
        earlier: Option<&Layout>,
        pins: &[Pin],
        rng: &mut Rng,
    ) -> Result<Self, SpaceError> {
        let pinned = pins::nodes(mission, pins)?;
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
            supply: Supply::new(kit, mission, earlier, &chosen, rng)?,
            pinned,
            hosting: Hosting::new(mission, first_new).map_err(|it| unkeepable(mission, it))?,
            is_last_stretch: last_stretch(mission),
        })
    }

    /// A plan that `is_cautious` keeps loosely hung rooms where the solver took them to lie, and
    /// avoids rooms with a drop.
    pub fn plan(&self, rng: &mut Rng, is_cautious: bool) -> Result<Plan<'_>, SpaceError> {
        let welcome = |host: NodeId, exits: usize| {
            let most = self.supply.of(host).most_exits;
            let by_junction = 0.1 * f64::from(most > 0 && self.supply.has_junctions(host));
            f64::from(self.grows(host)) * if exits < most { 1.0 } else { by_junction }
        };
        let hosts = self.hosting.choose(&welcome, is_cautious, rng);
        let graph = Graph::new(
            self,
            &hosts.map_err(|it| unkeepable(self.mission, it))?,
            rng,
        );
        let (stops, chains) = tree::grow(self, &graph);
        Ok(Plan {
            planner: self,
            stops,
            chains,
            roots: graph.roots,
            is_cautious,
        })
    }

    fn grows(&self, node: NodeId) -> bool {
        node.0 >= self.first_new || self.roots.contains(&node)
    }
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

fn unkeepable(mission: &Mission, Conflict { node, gate }: Conflict) -> SpaceError {
    let message = format!(
        "The mission cannot be built: {} must come after {}, but it also follows a node on \
         another branch, and no place lies behind both. Make it a lock (give its symbol \"needs\") \
         and put its keys on those branches.",
        mission.describe(node),
        mission.describe(gate)
    );
    SpaceError::new("separate gates", message)
}

/// The deferred nodes of `layout` that `mission` has resolved.
fn resolved(layout: &Layout, mission: &Mission) -> Result<Vec<NodeId>, SpaceError> {
    let old = layout.mission();
    let is_kept = |(before, after): (&Node, _)| before.deferred || before == after;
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
        let position = self.planner.roots.iter().position(|&root| root == node)?;
        let id = self.roots[position];
        match self.stops[id].kind {
            Kind::Source => Some(self.job(self.stops[id].first?, true)),
            _ => Some(self.job(StopId(id), false)),
        }
    }

    /// A stop and the later branches of its parent.
    pub fn siblings(&self, first: Option<StopId>) -> impl Iterator<Item = StopId> {
        std::iter::successors(first, |stop| self.stops[stop.0].next)
    }

    /// The job of building one stop, or that stop and its later siblings from one doorway.
    pub fn job(&self, id: StopId, with_siblings: bool) -> Job {
        let stop = &self.stops[id.0];
        if with_siblings && stop.next.is_some() {
            return Job {
                work: Work::Junction,
                node: stop.node,
                first: Some(id),
                stop: None,
                door: None,
                cycle_ways: 0,
                chain: None,
                load: stop.onward,
            };
        }
        Job {
            work: match stop.kind {
                Kind::Room => Work::Room,
                Kind::Junction | Kind::Source => Work::Junction,
                Kind::Reserve => Work::Reserve,
            },
            node: stop.node,
            first: stop.first,
            stop: Some(id),
            door: stop.door,
            cycle_ways: stop.cycle_ways,
            chain: stop.chain,
            load: stop.load,
        }
    }

    /// How many of a job's side branches stand for tight edges.
    pub fn tight_branches(&self, job: Job) -> usize {
        job.first.map_or(0, |it| self.stops[it.0].tight_onward)
    }

    pub fn chain(&self, id: ChainId) -> &Chain {
        &self.chains[id.0]
    }

    /// The chains of a cluster that come after this one.
    pub fn chains_after<'p>(&'p self, chain: &Chain) -> impl Iterator<Item = &'p Chain> + use<'p> {
        let next = |chain: &Chain| chain.next.map(|id| self.chain(id));
        std::iter::successors(next(chain), move |it| next(it))
    }

    /// The stop of each pin.
    pub fn pinned(&self) -> impl Iterator<Item = StopId> + Clone {
        self.planner.pinned.iter().map(|node| StopId(node.0))
    }

    /// Whether the start's cluster grows from pinned rooms, rather than from the start alone.
    pub fn grows_from_pins(&self) -> bool {
        self.pinned().any(|stop| !self.is_start(stop))
    }

    pub fn is_start(&self, stop: StopId) -> bool {
        stop.0 == self.planner.mission.root().0
    }

    pub fn theme(&self, node: NodeId) -> ThemeId {
        self.planner.supply.theme(node)
    }

    pub fn has_junctions(&self, job: Job) -> bool {
        self.planner.supply.has_junctions(job.node)
    }

    /// The templates that can do a job.
    pub fn templates_for(&self, job: Job) -> &[TemplateId] {
        match job.work {
            Work::Room => self.planner.supply.of(job.node).rooms,
            _ => self.planner.supply.junction(job.node).rooms,
        }
    }

    /// A factor that keeps a scarce room for the symbol that has no other.
    pub fn availability(&self, template: TemplateId, node: Option<NodeId>) -> f64 {
        self.planner.supply.availability(template, node)
    }

    /// Whether a job's room would end a side branch with nothing of the mission in it.
    pub fn is_bare_end(&self, job: Job) -> bool {
        let mission = self.planner.mission;
        let node = mission.node(job.node);
        (job.work, job.first, job.cycle_ways) == (Work::Room, None, 0)
            && node.grants.is_none()
            && node.spawn.is_none()
            && job.node != mission.goal()
    }

    /// Whether a drop with no way back is likely to do no harm in a job's room. The verifier decides.
    pub fn may_drop(&self, job: Job) -> bool {
        let is_safe = job.cycle_ways > 0 || self.planner.is_last_stretch[job.node.0];
        is_safe && !self.is_cautious && job.node != self.planner.mission.root()
    }

    /// Whether no shortcut may lead into or around this node's room.
    pub fn is_barrier(&self, node: NodeId) -> bool {
        self.planner.hosting.is_barrier(node)
    }
}

impl Job {
    /// The node whose room it builds.
    pub fn room_node(self) -> Option<NodeId> {
        (self.work == Work::Room).then_some(self.node)
    }
}
