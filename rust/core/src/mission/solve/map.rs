//! Where a player can stand, and how they get from one position to the next.

use super::gate_set::GateSet;
use super::reach::{Reach, Vertex};
use crate::mission::graph::{DoorKind, EdgeKind, Mission, NodeId};

/// The positions of a mission or a level: one for each node, and any number of plain places.
/// The player stands at a node only after completing it, which they do from next to it.
pub(crate) struct PlayMap<'a> {
    pub(super) reach: Reach<'a>,
    /// Every step that the player can take, from one position to another.
    pub(super) steps: Vec<(usize, usize)>,
    /// The steps that have no step back.
    pub(super) drops: Vec<(usize, usize)>,
    /// For each door, the place just beyond it.
    pub(super) beyond: Vec<Option<usize>>,
    /// A node, and another that must be completed first.
    pub(super) waits: Vec<(usize, usize)>,
    pub(super) start: usize,
    /// For each node that a step leads to, the vertex that means "the player is next to it".
    next_to: Vec<Option<Vertex>>,
}

impl<'a> PlayMap<'a> {
    /// A map with no way but the one from the start to the mission's root.
    pub fn new(mission: &'a Mission) -> Self {
        let mut map = Self::unjoined(mission);
        map.join(Vertex(map.start), Self::node(mission.root()));
        map
    }

    fn unjoined(mission: &'a Mission) -> Self {
        let mut reach = Reach::new(mission);
        let start = reach.add_place();
        reach.start(start);
        Self {
            reach,
            steps: Vec::new(),
            drops: Vec::new(),
            beyond: vec![None; mission.nodes().len()],
            waits: Vec::new(),
            start: start.0,
            next_to: vec![None; mission.nodes().len()],
        }
    }

    /// What the mission allows. A tight edge is a way in both directions, unless a door says
    /// otherwise. A node waits for its loose parents, and with no tight one lies beside its anchor.
    pub fn of_mission(mission: &'a Mission) -> Self {
        let mut map = Self::unjoined(mission);
        let edges = |kind| mission.edges().iter().filter(move |edge| edge.kind == kind);
        for edge in edges(EdgeKind::Loose) {
            map.reach.require(edge.to, Self::node(edge.from));
            map.waits.push((edge.to.0, edge.from.0));
        }
        map.add_tight_edges();
        for node in 0..mission.nodes().len() {
            if let Some(NodeId(anchor)) = mission.anchor(NodeId(node)) {
                let beside = map.beyond[anchor].unwrap_or(anchor);
                map.steps.extend([(beside, node), (node, beside)]);
                if let Some(next_to) = map.next_to[node] {
                    map.reach.feed(Vertex(beside), next_to);
                }
            }
        }
        map
    }

    /// The level that has each node with no tight parent beside its parent room.
    pub fn of_parent_rooms(mission: &'a Mission, parent_rooms: &[Option<NodeId>]) -> Self {
        let mut map = Self::unjoined(mission);
        map.add_tight_edges();
        for (node, parent_room) in (0..).map(NodeId).zip(parent_rooms) {
            if let Some(parent_room) = parent_room.filter(|_| mission.anchor(node).is_some()) {
                let beside = mission
                    .door_sides(parent_room)
                    .map_or(parent_room, |sides| sides[1]);
                map.join(Self::node(beside), Self::node(node));
            }
        }
        map
    }

    fn add_tight_edges(&mut self) {
        let mission = self.reach.mission;
        self.join(Vertex(self.start), Self::node(mission.root()));
        for edge in mission
            .edges()
            .iter()
            .filter(|it| it.kind == EdgeKind::Tight)
        {
            if let Some(sides) = mission.door_sides(edge.to) {
                self.add_door(edge.to, sides.map(Self::node));
            } else if mission.node(edge.from).door.is_none() {
                self.join(Self::node(edge.from), Self::node(edge.to));
            }
        }
    }

    pub fn node(node: NodeId) -> Vertex {
        Vertex(node.0)
    }

    pub fn add_place(&mut self) -> Vertex {
        self.reach.add_place()
    }

    /// Adds a way in both directions.
    pub fn join(&mut self, a: Vertex, b: Vertex) {
        self.add_step(a, b);
        self.add_step(b, a);
    }

    /// Adds a way in one direction.
    pub fn add_drop(&mut self, from: Vertex, to: Vertex) {
        self.add_step(from, to);
        self.drops.push((from.0, to.0));
    }

    /// Puts a door node between the position that it leads from and the one that it leads to.
    /// Returns the place just beyond the door.
    pub fn add_door(&mut self, node: NodeId, [from, to]: [Vertex; 2]) -> Vertex {
        let (door, beyond) = (Self::node(node), self.add_place());
        self.beyond[node.0] = Some(beyond.0);
        self.join(from, door);
        self.join(beyond, to);
        match self.reach.mission.node(node).door {
            Some(DoorKind::OneWay) => self.add_drop(door, beyond),
            Some(DoorKind::Shortcut) => {
                self.add_step(door, beyond);
                // The way back reaches nothing new, since the door must be open already.
                self.steps.push((beyond.0, door.0));
            }
            _ => self.join(door, beyond),
        }
        beyond
    }

    fn add_step(&mut self, from: Vertex, to: Vertex) {
        self.steps.push((from.0, to.0));
        let place = match self.next_to.get(to.0) {
            None => to,
            Some(&Some(next_to)) => next_to,
            Some(None) => {
                let next_to = self.reach.add_place();
                self.reach.require(NodeId(to.0), next_to);
                *self.next_to[to.0].insert(next_to)
            }
        };
        self.reach.feed(from, place);
    }

    /// Whether a step leads to the node.
    pub fn has_way_to(&self, node: NodeId) -> bool {
        self.next_to[node.0].is_some()
    }

    /// Whether each position can be reached, if the player could always walk back.
    pub fn reached(&self) -> Vec<bool> {
        self.reach.reached()
    }

    /// For each position, the gates any one of which, shut for good, keeps the player from it.
    pub fn blockers(&self) -> Vec<GateSet> {
        self.reach.blockers()
    }
}
