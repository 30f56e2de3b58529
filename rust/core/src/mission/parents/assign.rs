//! Chooses the parent room of each node, at random among those that keep the mission's order.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::Rng as _;
use rustc_hash::FxHashSet;

use super::gate_constraints::{Conflict, GateConstraints};
use crate::mission::graph::{EdgeKind, Keys, Mission, NodeId};
use crate::mission::solve::GateSet;
use crate::random::{Rng, roulette};

/// How often to start again, and how often within that to move branches behind other gates.
const TRIES: usize = 8;
const ROUNDS: usize = 8;
/// A lock may come into view this many rooms before its key.
const LOCK_LEAD: usize = 6;

/// Each node's parent room, or `None` where growth starts or there is none to do.
fn choose(
    chooser: &ParentChooser,
    branch_weight: BranchWeight,
    is_cautious: bool,
    rng: &mut Rng,
) -> Result<Vec<Option<NodeId>>, Conflict> {
    let mut first_conflict = None;
    for _ in 0..TRIES {
        let mut behind = chooser.constraints.behind.clone();
        for _ in 0..ROUNDS {
            let mut assignment = Assignment::new(chooser, &behind, branch_weight, is_cautious);
            assignment.assign_all(rng);
            let Some(conflict) = assignment.conflict else {
                return Ok(assignment.parent_room);
            };
            first_conflict.get_or_insert(conflict);
            let moves = assignment.moves;
            if moves.is_empty() {
                break;
            }
            for (node, gate) in moves {
                behind[node.0].insert(gate);
            }
        }
    }
    let (node, gate) = first_conflict.unwrap_or((chooser.mission.root(), chooser.mission.root()));
    Err(Conflict { node, gate })
}

struct Assignment<'a> {
    chooser: &'a ParentChooser<'a>,
    behind: &'a [GateSet],
    branch_weight: BranchWeight<'a>,
    is_cautious: bool,
    parent_room: Vec<Option<NodeId>>,
    child_rooms: Vec<Vec<NodeId>>,
    /// For each node, the gates that are sure to come before any child of its room.
    guard: Vec<GateSet>,
    /// For each node, the parent room of its group of tightly joined nodes. It is `None` if the
    /// group has several, or none.
    base: Vec<Option<NodeId>>,
    /// How many doorways, besides the way in, each node's room needs so far.
    exits: Vec<usize>,
    /// The nodes that have been handled. All of them can be completed, so each is a safe parent
    /// room.
    done: Vec<NodeId>,
    is_done: Vec<bool>,
    /// A node that no parent room keeps behind this gate as well as its others.
    conflict: Option<(NodeId, NodeId)>,
    /// Branches to move behind one more gate each, which may solve the conflicts.
    moves: Vec<(NodeId, usize)>,
}

impl<'a> Assignment<'a> {
    fn new(
        chooser: &'a ParentChooser<'a>,
        behind: &'a [GateSet],
        branch_weight: BranchWeight<'a>,
        is_cautious: bool,
    ) -> Self {
        let mission = chooser.mission;
        let count = mission.nodes().len();
        let exits = (0..count).map(NodeId).map(|node| {
            let is_tight = |&(child, kind): &(NodeId, _)| {
                kind == EdgeKind::Tight && child.0 >= chooser.first_new
            };
            let loops = mission
                .parents_by(node, EdgeKind::Tight)
                .count()
                .saturating_sub(1);
            mission.children(node).filter(is_tight).count()
                + loops
                + usize::from(mission.node(node).deferred)
        });
        Self {
            chooser,
            behind,
            branch_weight,
            is_cautious,
            parent_room: vec![None; count],
            child_rooms: vec![Vec::new(); count],
            guard: chooser.constraints.blockers[..count].to_vec(),
            base: vec![None; count],
            exits: exits.collect(),
            done: Vec::new(),
            is_done: vec![false; count],
            conflict: None,
            moves: Vec::new(),
        }
    }

    /// The gates that a node must wait for although it does not descend from them.
    fn added_gates(&self, node: NodeId) -> Vec<NodeId> {
        if self.behind[node.0].is_subset(&self.chooser.constraints.blockers[node.0]) {
            return Vec::new();
        }
        let mut added = self.behind[node.0].clone();
        added.difference_with(&self.chooser.constraints.blockers[node.0]);
        added
            .iter()
            .map(|gate| self.chooser.mission.gates()[gate])
            .collect()
    }

    /// Goes through the nodes in the order of play, holding each back until its gates are placed.
    fn assign_all(&mut self, rng: &mut Rng) {
        let (mission, constraints) = (self.chooser.mission, &self.chooser.constraints);
        let count = mission.nodes().len();
        let mut waits: Vec<usize> = (0..count)
            .map(|node| mission.parents(NodeId(node)).len())
            .collect();
        let mut followers = vec![Vec::new(); count];
        for node in (0..count).map(NodeId) {
            for before in self
                .added_gates(node)
                .into_iter()
                .chain(constraints.first_key[node.0])
            {
                followers[before.0].push(node);
                waits[node.0] += 1;
            }
        }
        let mut ready = BinaryHeap::from([Reverse(constraints.rank[mission.root().0])]);
        let popped = |ready: &mut BinaryHeap<_>| ready.pop().map(|Reverse(it)| mission.order()[it]);
        while let Some(node) = popped(&mut ready).or_else(|| self.reached_round_a_ring()) {
            if self.is_done[node.0] {
                continue;
            }
            if node.0 >= self.chooser.first_new && node != mission.root() {
                self.assign(node, rng);
            }
            self.done.push(node);
            self.is_done[node.0] = true;
            let children = mission.children(node).map(|(child, _)| child);
            for next in children.chain(followers[node.0].iter().copied()) {
                waits[next.0] -= 1;
                if waits[next.0] == 0 {
                    ready.push(Reverse(constraints.rank[next.0]));
                }
            }
        }
        // The remaining nodes wait for each other: each needs a gate or key that lies behind
        // itself.
        let stuck = mission
            .order()
            .iter()
            .copied()
            .find(|node| !self.is_done[node.0]);
        if let Some(node) = stuck {
            let awaited = self
                .added_gates(node)
                .into_iter()
                .chain(constraints.first_key[node.0]);
            let gate = awaited
                .into_iter()
                .find(|gate| !self.is_done[gate.0])
                .unwrap_or(node);
            self.conflict.get_or_insert((node, gate));
            self.moves.clear();
        }
    }

    /// A node that still waits for a tight parent, but that the player can come to from another
    /// side. A key on a ring may be reached before the lock that is its parent.
    fn reached_round_a_ring(&self) -> Option<NodeId> {
        let mission = self.chooser.mission;
        let is_done = |node: NodeId| self.is_done[node.0];
        let order = mission.order();
        if self.done.len() == order.len() {
            return None;
        }
        let has_key = |node| match mission.keys(node) {
            Keys::All(keys) => keys.iter().copied().all(is_done),
            Keys::Any(keys) | Keys::Spent(keys) => keys.iter().copied().any(is_done),
        };
        order.iter().copied().find(|&node| {
            !is_done(node)
                && mission.parents_by(node, EdgeKind::Tight).next().is_some()
                && self.tight_neighbours(node).any(is_done)
                && mission.parents_by(node, EdgeKind::Loose).all(is_done)
                && has_key(node)
        })
    }

    fn tight_neighbours(&self, node: NodeId) -> impl Iterator<Item = NodeId> + Clone + use<'a> {
        let mission = self.chooser.mission;
        let links = mission.parents(node).chain(mission.children(node));
        links.filter_map(|(other, kind)| (kind == EdgeKind::Tight).then_some(other))
    }

    fn assign(&mut self, node: NodeId, rng: &mut Rng) {
        let mut tight = self.chooser.mission.parents_by(node, EdgeKind::Tight);
        let is_hung = tight.clone().next().is_none();
        let mut neighbours = self.tight_neighbours(node);
        let parent_room = match neighbours.find(|it| !is_hung && self.is_done[it.0]) {
            Some(parent) => {
                let base = self.base[parent.0];
                self.base[node.0] = base.filter(|_| tight.all(|other| self.base[other.0] == base));
                parent
            }
            None => {
                let parent_room = self.find_parent_room(node, rng);
                self.base[node.0] = Some(parent_room);
                self.exits[parent_room.0] += 1;
                parent_room
            }
        };
        if let Some(base) = self.base[node.0] {
            let inherited = self.guard[base.0].clone();
            self.guard[node.0].union_with(&inherited);
        }
        self.parent_room[node.0] = Some(parent_room);
        self.child_rooms[parent_room.0].push(node);
    }

    fn covers(&self, parent_room: NodeId, node: NodeId) -> bool {
        self.behind[node.0].is_subset(&self.guard[parent_room.0])
    }

    /// How well a room would take one more branch.
    fn spare(&self, parent_room: NodeId) -> f64 {
        let mission = self.chooser.mission;
        let is_end = parent_room == mission.goal() || mission.node(parent_room).deferred;
        let is_room = mission.node(parent_room).door.is_none();
        f64::from(is_room)
            * (self.branch_weight)(parent_room, self.exits[parent_room.0])
            * if is_end { 1e-6 } else { 1.0 }
    }

    /// Chooses a parent room from near the node's parents, and failing that from anywhere.
    fn find_parent_room(&mut self, node: NodeId, rng: &mut Rng) -> NodeId {
        let mission = self.chooser.mission;
        let anchor = mission.anchor(node).filter(|_| self.is_cautious);
        if let Some(anchor) =
            anchor.filter(|&it| self.covers(it, node) && (self.branch_weight)(it, 0) > 0.0)
        {
            return anchor;
        }
        let mut anchors: Vec<NodeId> = mission.parents_by(node, EdgeKind::Loose).collect();
        anchors.extend(self.added_gates(node));
        let is_lock = mission.node(node).needs.is_some();
        let mut choices = Vec::new();
        for &anchor in &anchors {
            // What connects to a door is built off the room beyond it.
            if mission.node(anchor).door.is_some() && self.covers(anchor, node) {
                choices.push((anchor, 1.0));
            }
            let way_back = std::iter::successors(Some(anchor), |room| self.parent_room[room.0]);
            let near = way_back
                .take(if is_lock { LOCK_LEAD } else { 2 })
                .take_while(|&room| self.covers(room, node));
            for (back, room) in near.enumerate() {
                // A lock is better seen before its key. Anything else is better right after its
                // parent.
                let weight = if (back == 0) == is_lock { 0.2 } else { 1.0 };
                choices.push((room, weight * self.spare(room)));
                let is_open =
                    |child_room: &&NodeId| !self.chooser.constraints.is_barrier[child_room.0];
                let beside = self.child_rooms[room.0]
                    .iter()
                    .rev()
                    .take(4)
                    .filter(is_open);
                choices
                    .extend(beside.map(|&child_room| (child_room, 0.1 * self.spare(child_room))));
            }
        }
        if choices.iter().all(|&(_, weight)| weight == 0.0) {
            let usable = |&&room: &&NodeId| self.spare(room) > 0.0 && self.covers(room, node);
            let far: Vec<_> = self
                .done
                .iter()
                .rev()
                .filter(usable)
                .take(8)
                .map(|&room| (room, self.spare(room)))
                .collect();
            choices.extend(far);
        }
        match roulette(rng, choices.iter().map(|&(_, weight)| weight)) {
            Some(chosen) => choices[chosen].0,
            // With no doorway to spare anywhere, the search names the room that lacks one.
            None if !choices.is_empty() => choices[0].0,
            None => self.note_conflict(node, &anchors, rng),
        }
    }

    /// Handles a node that must come after two gates on separate branches. If a loose edge allows
    /// it, this proposes to move one branch behind the other's gate. Returns a parent room to go on
    /// with.
    fn note_conflict(&mut self, node: NodeId, anchors: &[NodeId], rng: &mut Rng) -> NodeId {
        let one = anchors[rng.random_range(0..anchors.len())];
        let Some(gate) = self.last_lacking(node, one) else {
            return one;
        };
        self.conflict.get_or_insert((node, gate));
        let other = self.last_lacking(node, gate);
        let moved = self
            .move_behind(one, gate)
            .or_else(|| self.move_behind(gate, other?));
        self.moves.extend(moved);
        one
    }

    /// The latest gate that `node` must lie behind and `parent_room` does not.
    fn last_lacking(&self, node: NodeId, parent_room: NodeId) -> Option<NodeId> {
        let lacking = self.behind[node.0]
            .iter()
            .filter(|&gate| !self.guard[parent_room.0].contains(gate));
        let gates = lacking.map(|gate| self.chooser.mission.gates()[gate]);
        gates.max_by_key(|gate| self.chooser.constraints.rank[gate.0])
    }

    /// The largest loosely attached branch that holds `room` and not `gate`, with the gate's
    /// number.
    fn move_behind(&self, room: NodeId, gate: NodeId) -> Option<(NodeId, usize)> {
        let mission = self.chooser.mission;
        let way_back =
            |from| std::iter::successors(Some(from), |room: &NodeId| self.parent_room[room.0]);
        let shared: FxHashSet<NodeId> = way_back(gate).collect();
        let is_hung = |&room: &NodeId| {
            self.parent_room[room.0].is_some()
                && mission.parents_by(room, EdgeKind::Tight).next().is_none()
        };
        let branch = way_back(room)
            .take_while(|room| !shared.contains(room))
            .filter(is_hung)
            .last()?;
        Some((branch, mission.gate_index(gate)?))
    }
}

/// From 0 to 1: how well the room of a node can take one more branch, given how many it has.
pub(crate) type BranchWeight<'a> = &'a dyn Fn(NodeId, usize) -> f64;

pub(crate) struct ParentChooser<'a> {
    mission: &'a Mission,
    /// Nodes with a lower number are placed already.
    first_new: usize,
    pub(super) constraints: GateConstraints,
}

impl<'a> ParentChooser<'a> {
    pub fn new(mission: &'a Mission, first_new: usize) -> Result<Self, Conflict> {
        Ok(Self {
            mission,
            first_new,
            constraints: GateConstraints::new(mission, first_new)?,
        })
    }

    /// For each new node, the node whose room it lies behind. Parent rooms that are chosen with
    /// `is_cautious` lie where the solver took them to.
    pub fn choose(
        &self,
        branch_weight: BranchWeight,
        is_cautious: bool,
        rng: &mut Rng,
    ) -> Result<Vec<Option<NodeId>>, Conflict> {
        choose(self, branch_weight, is_cautious, rng)
    }

    /// Whether play must not find a second way into or around this node.
    pub fn is_barrier(&self, node: NodeId) -> bool {
        self.constraints.is_barrier[node.0]
    }
}
