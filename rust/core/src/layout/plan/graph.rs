//! The passages that a level needs, and which of them lie on cycles.

use rand::Rng as _;
use rand::seq::SliceRandom;

use super::planner::Planner;
use super::tactics::Tactics;
use crate::mission::{DoorKind, EdgeKind, NodeId};
use crate::random::Rng;

/// What stands at a vertex of the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum VertexKind {
    Room,
    /// A junction that takes the passages for which a room has no doorway.
    Junction,
    /// A corridor, a filler or a cap of a saved level.
    Plain,
    /// A reserved doorway from which the level now grows.
    Source,
    /// A doorway to keep for a deferred node.
    Reserve,
}

/// A way between two vertices, with nothing but corridors in it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Passage {
    /// The parent's end, then the child's.
    pub ends: [usize; 2],
    /// The mission node that is a door in it.
    pub door: Option<NodeId>,
    /// Whether it stands for a tight edge. Those get their doorways first.
    pub is_tight: bool,
    /// Of the passages into a room, the one with the lowest value is taken to be its entrance.
    pub lateness: (bool, usize),
    /// Whether it is built already, as in a repair.
    pub is_laid: bool,
    /// Whether it belongs to a side branch that is laid with the chains of its cluster.
    pub is_early: bool,
}

impl Passage {
    pub fn other_end(&self, vertex: usize) -> usize {
        self.ends[usize::from(self.ends[0] == vertex)]
    }
}

/// The first vertices are the mission's nodes, by number. Those of doors have no passage.
#[derive(Default)]
pub(super) struct Graph {
    pub vertices: Vec<(VertexKind, NodeId)>,
    pub passages: Vec<Passage>,
    /// The vertex from which each of the planner's roots grows.
    pub roots: Vec<usize>,
    /// The vertices whose rooms stand before the search begins.
    pub pinned: Vec<usize>,
    /// The passages at each vertex.
    pub around: Vec<Vec<usize>>,
    /// For each passage, whether it lies on a cycle. A way from the start to a pinned room counts
    /// as one, since it is laid in the same way.
    pub is_on_cycle: Vec<bool>,
}

impl Graph {
    pub fn new(
        planner: &Planner,
        parent_rooms: &[Option<NodeId>],
        tactics: Tactics,
        rng: &mut Rng,
    ) -> Self {
        let mut graph = Self {
            pinned: planner.pinned.iter().map(|node| node.0).collect(),
            ..Self::default()
        };
        for node in (0..parent_rooms.len()).map(NodeId) {
            let options = planner.candidate_rooms.of(node);
            let kind = match (options.is_placed, options.rooms) {
                (true, _) => VertexKind::Source,
                (false, []) => VertexKind::Reserve,
                (false, _) => VertexKind::Room,
            };
            graph.add_vertex(kind, node);
        }
        for &root in &planner.roots {
            let mut source = root.0;
            if planner.first_new > 0 && graph.vertices[root.0].0 != VertexKind::Source {
                source = graph.add_vertex(VertexKind::Source, root);
                graph.join([source, root.0], true);
            }
            graph.roots.push(source);
        }
        for (node, &parent_room) in (0..).map(NodeId).zip(parent_rooms) {
            graph.add_ways_to(planner, node, parent_room);
        }
        graph.find_cycles();
        graph.mark_early_branches(tactics);
        let count = graph.vertices.len();
        let mut vertex = 0;
        while vertex < graph.vertices.len() {
            while graph.add_junction(planner, vertex, tactics, rng) {}
            vertex += 1;
        }
        if graph.vertices.len() > count {
            graph.find_cycles();
            graph.mark_early_branches(tactics);
        }
        graph
    }

    pub fn add_vertex(&mut self, kind: VertexKind, node: NodeId) -> usize {
        self.vertices.push((kind, node));
        self.around.push(Vec::new());
        self.vertices.len() - 1
    }

    pub fn join(&mut self, ends: [usize; 2], is_tight: bool) -> &mut Passage {
        let id = self.passages.len();
        ends.iter().for_each(|&end| self.around[end].push(id));
        self.is_on_cycle.push(false);
        self.passages.push(Passage {
            ends,
            door: None,
            is_tight,
            lateness: (false, 0),
            is_laid: false,
            is_early: false,
        });
        &mut self.passages[id]
    }

    fn add_ways_to(&mut self, planner: &Planner, node: NodeId, parent_room: Option<NodeId>) {
        let mission = planner.mission;
        if !planner.grows(node) || mission.node(node).door.is_some() {
            return;
        }
        if mission.node(node).deferred && self.vertices[node.0].0 != VertexKind::Reserve {
            let reserve = self.add_vertex(VertexKind::Reserve, node);
            self.join([node.0, reserve], false);
        }
        let Some(parent_room) = parent_room else {
            return;
        };
        let tight = mission.parents_by(node, EdgeKind::Tight);
        if tight.clone().next().is_none() {
            let beyond = mission
                .door_sides(parent_room)
                .map_or(parent_room, |sides| sides[1]);
            self.join([beyond.0, node.0], false);
        }
        for parent in tight {
            let traits = mission.node(parent);
            let door = traits.door.map(|_| parent);
            let before = door.and_then(|door| mission.parents_by(door, EdgeKind::Tight).next());
            let room = before.unwrap_or(parent);
            let is_back_way = traits.reversed || traits.door == Some(DoorKind::Secret);
            let passage = self.join([room.0, node.0], true);
            passage.door = door;
            passage.lateness = (is_back_way, mission.depth(room));
        }
    }

    /// Tarjan's search for bridges, without recursion. Every other passage lies on a cycle.
    pub fn find_cycles(&mut self) {
        self.is_on_cycle.fill(true);
        let mut number = vec![usize::MAX; self.vertices.len()];
        let mut lowest = number.clone();
        let mut count = 0;
        // A vertex, the passage that led to it, and how many of its passages have been followed.
        let mut stack: Vec<_> = self.roots.iter().map(|&root| (root, None, 0)).collect();
        while let Some((vertex, way_in, followed)) = stack.pop() {
            if followed == 0 {
                (number[vertex], lowest[vertex]) = (count, count);
                if self.pinned.contains(&vertex) {
                    lowest[vertex] = 0;
                }
                count += 1;
            }
            if let Some(&passage) = self.around[vertex].get(followed) {
                stack.push((vertex, way_in, followed + 1));
                let next = self.passages[passage].other_end(vertex);
                if number[next] == usize::MAX {
                    stack.push((next, Some(passage), 0));
                } else if Some(passage) != way_in {
                    lowest[vertex] = lowest[vertex].min(number[next]);
                }
            } else if let Some(passage) = way_in {
                let before = self.passages[passage].other_end(vertex);
                lowest[before] = lowest[before].min(lowest[vertex]);
                self.is_on_cycle[passage] = lowest[vertex] < number[vertex];
            }
        }
    }

    /// Makes the small side branches of the rooms on cycles a part of their cluster.
    fn mark_early_branches(&mut self, tactics: Tactics) {
        self.passages.iter_mut().for_each(|it| it.is_early = false);
        let is_on_cycle = self.is_on_cycle.clone();
        let has_cycle = |vertex: usize| self.around[vertex].iter().any(|&it| is_on_cycle[it]);
        for first in (0..self.passages.len()).filter(|_| tactics.early_rooms > 0) {
            if is_on_cycle[first] || !has_cycle(self.passages[first].ends[0]) {
                continue;
            }
            let (mut branch, mut next) = (vec![first], 0);
            while next < branch.len() && branch.len() <= tactics.early_rooms {
                let vertex = self.passages[branch[next]].ends[1];
                if has_cycle(vertex) || self.vertices[vertex].0 == VertexKind::Reserve {
                    break;
                }
                let way_in = branch[next];
                branch.extend(self.around[vertex].iter().filter(|&&it| it != way_in));
                next += 1;
            }
            for &passage in branch.iter().filter(|_| next == branch.len()) {
                (self.is_on_cycle[passage], self.passages[passage].is_early) = (true, true);
            }
        }
    }

    /// Moves passages to a new junction if the kit has no room with enough doorways for a vertex.
    /// Side branches need only one doorway between them, since the search can part them behind it.
    fn add_junction(
        &mut self,
        planner: &Planner,
        vertex: usize,
        tactics: Tactics,
        rng: &mut Rng,
    ) -> bool {
        let (kind, node) = self.vertices[vertex];
        let doorways = match kind {
            VertexKind::Room => planner.candidate_rooms.of(node).most_doorways,
            VertexKind::Junction | VertexKind::Plain => {
                planner.candidate_rooms.junction(node).most_doorways
            }
            VertexKind::Source | VertexKind::Reserve => 1,
        };
        if self.around[vertex].len() <= doorways || !planner.candidate_rooms.has_junctions(node) {
            return false;
        }
        let (mut ways_in, mut ways_on, mut branches) = (Vec::new(), Vec::new(), Vec::new());
        for &passage in &self.around[vertex] {
            if self.passages[passage].ends[1] == vertex {
                ways_in.push(vec![passage]);
            } else if self.is_on_cycle[passage] {
                ways_on.push(vec![passage]);
            } else {
                branches.push(passage);
            }
        }
        ways_on.extend((!branches.is_empty()).then_some(branches));
        let excess = (ways_in.len() + ways_on.len()).saturating_sub(doorways);
        let is_gate = kind == VertexKind::Room && planner.mission.node(node).gate;
        // Passages that share a gate's doorway may bypass the gate. The shuffle lets another plan
        // group them differently.
        if is_gate || tactics.regroups {
            ways_in.shuffle(rng);
            ways_on.shuffle(rng);
        }
        let is_before = match (ways_in.len(), ways_on.len()) {
            (0, _) => false,
            (2.., 2..) => rng.random(),
            (ways_in, _) => doorways == 1 || ways_in > 1,
        };
        // A junction must not join a way into a gate to a way out of it, since that would bypass
        // the gate.
        let (is_before, group) = match (doorways == 1 && !is_gate, is_before) {
            (true, _) => (is_before, [ways_in, ways_on].concat()),
            (false, true) => (true, ways_in),
            (false, false) => (false, ways_on),
        };
        if excess == 0 || group.len() < 2 {
            return false;
        }
        let moved = group[group.len().saturating_sub(excess + 1)..].concat();
        let junction = self.add_vertex(VertexKind::Junction, node);
        for &passage in &moved {
            let ends = &mut self.passages[passage].ends;
            ends[usize::from(ends[1] == vertex)] = junction;
        }
        self.around[vertex].retain(|passage| self.passages[*passage].ends.contains(&vertex));
        let is_on_cycle = doorways > 1 && moved.iter().any(|&passage| self.is_on_cycle[passage]);
        let lateness = moved.iter().map(|&it| self.passages[it].lateness).min();
        self.around[junction] = moved;
        let ends = if is_before {
            [junction, vertex]
        } else {
            [vertex, junction]
        };
        self.join(ends, true).lateness = lateness.unwrap_or_default();
        self.is_on_cycle[self.passages.len() - 1] = is_on_cycle;
        true
    }
}
