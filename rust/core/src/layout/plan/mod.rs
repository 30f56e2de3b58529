//! The plan of a level: which room lies behind which, before any is placed.
//!
//! Tight edges give most of it. Each node with only loose parents is given a host: a room behind
//! all the gates that must come before it. The result is a graph of passages. Its cycles are cut
//! into chains, and the rest is a tree of side branches.

mod candidate_rooms;
mod chains;
mod graph;
mod job;
mod min_count;
mod pinned_nodes;
mod planner;
mod tree;

use super::error::SpaceError;
use super::kit::ThemeId;
use super::parts::TemplateId;
use crate::mission::NodeId;
use crate::random::Rng;
use graph::{Graph, Kind};
use planner::unkeepable;
use tree::Stop;

pub(super) use job::{Chain, ChainId, Job, Leg, Load, StopId, Work};
pub(super) use planner::Planner;

pub(super) struct Plan<'a> {
    planner: &'a Planner<'a>,
    stops: Vec<Stop>,
    chains: Vec<Chain>,
    /// The stop of each of the planner's roots.
    roots: Vec<usize>,
    is_cautious: bool,
}

impl<'a> Planner<'a> {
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
