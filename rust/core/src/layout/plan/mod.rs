//! The plan of a level: which room connects to which. It has no positions yet.
//!
//! 1. `planner` holds what all plans share. That includes the `candidate_rooms` of each mission
//!    node, after `pinned_nodes` and `min_count` have fixed some of them.
//! 2. Each node with only loose edges gets a parent room, which comes after all the gates that must
//!    come before the node.
//! 3. `graph` lists the passages that are needed, adds junctions, and finds the cycles.
//! 4. `chains` splits the cycles into chains, and `tree` arranges the rest as side branches.
//!
//! For a repair, `saved` makes the graph from a saved layout instead.
//!
//! The search reads a plan through the types in `job`.

mod candidate_rooms;
mod chains;
mod graph;
mod job;
mod min_count;
mod pinned_nodes;
mod planner;
mod saved;
mod tactics;
mod tree;

use super::error::SpaceError;
use super::kit::ThemeId;
use super::parts::{RoomId, TemplateId};
use crate::Cell;
use crate::mission::NodeId;
use crate::random::Rng;
use graph::{Graph, VertexKind};
use planner::order_conflict;
use tree::PlanNode;

pub(super) use job::{BranchSize, Chain, ChainId, ChainPassage, Job, JobKind, PlanNodeId};
pub(super) use planner::Planner;
pub(super) use tactics::Tactics;

/// One way to connect the mission's rooms. Each attempt of the search makes its own.
pub(super) struct Plan<'a> {
    planner: &'a Planner<'a>,
    plan_nodes: Vec<PlanNode>,
    chains: Vec<Chain>,
    /// The plan node of each of the planner's roots.
    roots: Vec<usize>,
    pinned: Vec<usize>,
    is_cautious: bool,
}

impl<'a> Planner<'a> {
    pub fn plan(&self, rng: &mut Rng, tactics: Tactics) -> Result<Plan<'_>, SpaceError> {
        let is_cautious = tactics.is_cautious;
        if let Some(saved) = &self.saved {
            return Ok(self.plan_of(&saved.graph, is_cautious));
        }
        let branch_weight = |parent_room: NodeId, exits: usize| {
            let most = self.candidate_rooms.of(parent_room).most_exits;
            let by_junction =
                0.1 * f64::from(most > 0 && self.candidate_rooms.has_junctions(parent_room));
            f64::from(self.grows(parent_room)) * if exits < most { 1.0 } else { by_junction }
        };
        let parent_rooms = self.chooser.choose(&branch_weight, is_cautious, rng);
        let graph = Graph::new(
            self,
            &parent_rooms.map_err(|it| order_conflict(self.mission, it))?,
            tactics,
            rng,
        );
        Ok(self.plan_of(&graph, is_cautious))
    }

    fn plan_of(&self, graph: &Graph, is_cautious: bool) -> Plan<'_> {
        let (plan_nodes, chains) = tree::grow(self, graph);
        Plan {
            planner: self,
            plan_nodes,
            chains,
            roots: graph.roots.clone(),
            pinned: graph.pinned.clone(),
            is_cautious,
        }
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

    /// The first job behind a node from which the level grows. It is `None` if the node's room is
    /// already placed and nothing follows it.
    pub fn root(&self, node: NodeId) -> Option<Job> {
        let position = self.planner.roots.iter().position(|&root| root == node)?;
        let id = self.roots[position];
        match self.plan_nodes[id].kind {
            VertexKind::Source => Some(self.job(self.plan_nodes[id].first?, true)),
            _ => Some(self.job(PlanNodeId(id), false)),
        }
    }

    /// A plan node and the later branches of its parent.
    pub fn siblings(&self, first: Option<PlanNodeId>) -> impl Iterator<Item = PlanNodeId> {
        std::iter::successors(first, |plan_node| self.plan_nodes[plan_node.0].next)
    }

    /// The job of building one plan node, or that plan node and its later siblings from one
    /// doorway.
    pub fn job(&self, id: PlanNodeId, with_siblings: bool) -> Job {
        let plan_node = &self.plan_nodes[id.0];
        if with_siblings && plan_node.next.is_some() {
            return Job {
                kind: JobKind::Junction,
                node: plan_node.node,
                first: Some(id),
                plan_node: None,
                door: None,
                cycle_ways: 0,
                chain: None,
                branch_size: plan_node.onward,
            };
        }
        Job {
            kind: match plan_node.kind {
                VertexKind::Room => JobKind::Room,
                VertexKind::Junction | VertexKind::Plain | VertexKind::Source => JobKind::Junction,
                VertexKind::Reserve => JobKind::Reserve,
            },
            node: plan_node.node,
            first: plan_node.first,
            plan_node: Some(id),
            door: plan_node.door,
            cycle_ways: plan_node.cycle_ways,
            chain: plan_node.chain,
            branch_size: plan_node.branch_size,
        }
    }

    /// How many of a job's side branches stand for tight edges.
    pub fn tight_branches(&self, job: Job) -> usize {
        job.first.map_or(0, |it| self.plan_nodes[it.0].tight_onward)
    }

    pub fn chain(&self, id: ChainId) -> &Chain {
        &self.chains[id.0]
    }

    /// The chains of a cluster that come after this one.
    pub fn chains_after<'p>(&'p self, chain: &Chain) -> impl Iterator<Item = &'p Chain> + use<'p> {
        let next = |chain: &Chain| chain.next.map(|id| self.chain(id));
        std::iter::successors(next(chain), move |it| next(it))
    }

    /// The plan node of each pin, or in a repair of each room that stands.
    pub fn pinned(&self) -> impl Iterator<Item = PlanNodeId> + Clone {
        self.pinned.iter().copied().map(PlanNodeId)
    }

    pub fn is_repair(&self) -> bool {
        self.planner.saved.is_some()
    }

    /// In a repair, the number that a plan node's room had.
    pub fn saved_id(&self, plan_node: PlanNodeId) -> Option<RoomId> {
        Some(self.planner.saved_room(plan_node.0)?.id)
    }

    /// In a repair, where the middle of a plan node's room was, in half cells.
    pub fn saved_place(&self, plan_node: PlanNodeId) -> Option<Cell> {
        Some(self.planner.saved_room(plan_node.0)?.place)
    }

    /// Whether the start's cluster grows from pinned rooms, rather than from the start alone.
    pub fn grows_from_pins(&self) -> bool {
        self.pinned().any(|plan_node| !self.is_start(plan_node))
    }

    pub fn is_start(&self, plan_node: PlanNodeId) -> bool {
        plan_node.0 == self.planner.mission.root().0
    }

    pub fn theme(&self, node: NodeId) -> ThemeId {
        self.planner.candidate_rooms.theme(node)
    }

    pub fn has_junctions(&self, job: Job) -> bool {
        self.planner.candidate_rooms.has_junctions(job.node)
    }

    /// The templates that can do a job.
    pub fn templates_for(&self, job: Job) -> &[TemplateId] {
        if let Some(saved) = job.plan_node.and_then(|it| self.planner.saved_room(it.0)) {
            return &saved.templates;
        }
        match job.kind {
            JobKind::Room => self.planner.candidate_rooms.of(job.node).rooms,
            _ => self.planner.candidate_rooms.junction(job.node).rooms,
        }
    }

    /// A factor that keeps a scarce room for the symbol that has no other.
    pub fn availability(&self, template: TemplateId, node: Option<NodeId>) -> f64 {
        self.planner.candidate_rooms.availability(template, node)
    }

    /// Whether a job's room would end a side branch with nothing of the mission in it.
    pub fn is_empty_dead_end(&self, job: Job) -> bool {
        let mission = self.planner.mission;
        let node = mission.node(job.node);
        (job.kind, job.first, job.cycle_ways) == (JobKind::Room, None, 0)
            && node.grants.is_none()
            && node.spawn.is_none()
            && job.node != mission.goal()
    }

    /// Whether a drop with no way back is likely to do no harm in a job's room. The verifier
    /// decides.
    pub fn may_drop(&self, job: Job) -> bool {
        let is_safe = job.cycle_ways > 0 || self.planner.is_last_stretch[job.node.0];
        is_safe && !self.is_cautious && job.node != self.planner.mission.root()
    }

    /// Whether no shortcut may lead into or around this node's room.
    pub fn is_barrier(&self, node: NodeId) -> bool {
        self.planner.chooser.is_barrier(node)
    }
}
