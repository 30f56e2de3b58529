//! The spawns that the mission needs: start, goal, keys, locks and each symbol's own.

use rustc_hash::FxHashMap;

use crate::encounter::floor::{RoomUse, UsedRoom, middle};
use crate::encounter::spawn::Spawn;
use crate::layout::{DoorNode, Layout, RoomId};
use crate::mission::{Keys, NodeId};
use crate::room::Template;

const START: &str = "start";
pub(crate) const GOAL: &str = "goal";
pub(crate) const KEY: &str = "key";
pub(crate) const LOCK: &str = "lock";

/// A layout, indexed for its mission's spawns.
pub(crate) struct MissionSpawns<'a> {
    layout: &'a Layout,
    /// The door at each doorway in use. A doorway kept for a deferred node has none yet.
    doors: FxHashMap<(RoomId, usize), usize>,
    /// The doors that are mission nodes, by the room in which their spawns stand.
    door_nodes: FxHashMap<RoomId, Vec<(DoorNode, usize)>>,
    /// For each room, a bit for each doorway that is in use or is kept to be.
    open: Vec<u64>,
    /// For each node, the locks that its item helps to open.
    locks: Vec<Vec<NodeId>>,
}

impl<'a> MissionSpawns<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        let mission = layout.mission();
        let is_lock = |room: RoomId| {
            layout
                .room(room)
                .node
                .is_some_and(|node| mission.node(node).needs.is_some())
        };
        let doors =
            layout.doors().iter().enumerate().flat_map(|(id, door)| {
                [0, 1].map(|end| ((door.rooms[end], door.doorways[end]), id))
            });
        let rooms = (0..layout.rooms().len()).map(RoomId);
        let mut open: Vec<u64> = rooms.map(|room| layout.open_doorways(room)).collect();
        for kept in layout.reserved() {
            open[kept.room.0] |= 1 << kept.doorway;
        }
        let mut locks = vec![Vec::new(); mission.nodes().len()];
        for lock in (0..locks.len()).map(NodeId) {
            let (Keys::All(keys) | Keys::Any(keys) | Keys::Spent(keys)) = mission.keys(lock);
            keys.iter().for_each(|key| locks[key.0].push(lock));
        }
        let mut door_nodes = FxHashMap::<_, Vec<_>>::default();
        for &placed in layout.door_nodes() {
            let door = layout.doors()[placed.door];
            // The doorways of a lock's room hold that room's own lock.
            let end = usize::from(is_lock(door.rooms[0]));
            let standing = door_nodes.entry(door.rooms[end]).or_default();
            standing.push((placed, door.doorways[end]));
        }
        Self {
            layout,
            door_nodes,
            doors: doors.filter(|&((room, _), _)| is_lock(room)).collect(),
            open,
            locks,
        }
    }

    /// The doorways that hold a lock: in a lock's room, all in use but the entrance.
    fn locked(&self, id: RoomId) -> Option<u64> {
        let room = self.layout.room(id);
        self.layout.mission().node(room.node?).needs.as_ref()?;
        Some(self.open[id.0] & !room.entrance.map_or(0, |doorway| 1 << doorway))
    }

    pub fn usage(&self, id: RoomId) -> RoomUse<'a> {
        let (room, mission) = (self.layout.room(id), self.layout.mission());
        let mut spots = Vec::new();
        if let Some(node) = room.node {
            let traits = mission.node(node);
            spots.extend((node == mission.root()).then_some(START));
            // What guards a room takes its best cell, before what it guards.
            let own = traits.spawn.as_deref();
            spots.extend(own.filter(|&kind| !spots.contains(&kind) && !self.is_doubled(id, kind)));
            let standard = [
                (GOAL, node == mission.goal()),
                (KEY, traits.grants.is_some()),
                (LOCK, self.locked(id) == Some(0)),
            ];
            let wanted = standard
                .into_iter()
                .filter(|&(kind, is_wanted)| is_wanted && own != Some(kind));
            spots.extend(wanted.map(|(kind, _)| kind));
            spots.extend(traits.also_grants.iter().map(|_| KEY));
        }
        RoomUse {
            open: self.open[id.0],
            entrance: room.entrance,
            spots,
        }
    }

    /// Whether a symbol's own spawn is the lock that its doorways hold anyway.
    fn is_doubled(&self, id: RoomId, kind: &str) -> bool {
        kind == LOCK && self.locked(id).is_some_and(|doorways| doorways != 0)
    }

    /// The spawns inside a room, in its own cells. `used_room` was made for `usage`.
    pub fn inside(&self, id: RoomId, usage: &RoomUse, used_room: &UsedRoom) -> Vec<Spawn> {
        let spots = usage.spots.iter().zip(&used_room.spots);
        let spawn = |(&kind, &(cell, facing))| Spawn::new(id, kind, used_room.cell(cell), facing);
        let mut spawns: Vec<Spawn> = spots.map(spawn).collect();
        let node = self.layout.room(id).node;
        let items = node
            .into_iter()
            .flat_map(|it| self.layout.mission().node(it).items());
        for (key, item) in spawns.iter_mut().filter(|it| it.kind == KEY).zip(items) {
            key.item = Some(item.to_owned());
        }
        spawns.into_iter().map(|spawn| self.tied(spawn)).collect()
    }

    /// The spawns in a room's doorways, in its own cells. Each faces into the room.
    pub fn in_doorways(&self, id: RoomId, template: &Template) -> Vec<Spawn> {
        let locked = self.locked(id).unwrap_or(0);
        let standing = |kind: &str, number: usize, door: Option<usize>, node: Option<NodeId>| {
            let doorway = &template.doorways()[number];
            let mut spawn = Spawn::new(id, kind, middle(doorway), doorway.side.opposite());
            (spawn.door, spawn.node) = (door, node);
            spawn.opening = Some([doorway.width, doorway.height]);
            self.tied(spawn)
        };
        let mut spawns: Vec<Spawn> = (0..template.doorways().len())
            .filter(|number| locked >> number & 1 == 1)
            .map(|number| standing(LOCK, number, self.doors.get(&(id, number)).copied(), None))
            .collect();
        for &(DoorNode { node, door }, number) in self.door_nodes.get(&id).into_iter().flatten() {
            let traits = self.layout.mission().node(node);
            let lock = traits.needs.as_ref().map(|_| LOCK);
            let own = traits.spawn.as_deref().filter(|&kind| Some(kind) != lock);
            let kinds = lock.into_iter().chain(own);
            spawns.extend(kinds.map(|kind| standing(kind, number, Some(door), Some(node))));
        }
        spawns
    }

    /// Ties a mission spawn to its node, and a key and a lock to each other.
    pub fn tied(&self, mut spawn: Spawn) -> Spawn {
        let mission = self.layout.mission();
        let door = spawn.node.filter(|&it| mission.node(it).door.is_some());
        spawn.node = door.or(self.layout.room(spawn.room).node);
        let Some(node) = spawn.node else { return spawn };
        if spawn.kind == KEY {
            spawn.item = spawn.item.or_else(|| mission.node(node).grants.clone());
            spawn.locks.clone_from(&self.locks[node.0]);
            spawn
                .locks
                .retain(|&lock| mission.node(lock).needs == spawn.item);
        } else if spawn.kind == LOCK {
            spawn.item.clone_from(&mission.node(node).needs);
            (spawn.keys, spawn.keys_needed, spawn.spends) = match mission.keys(node) {
                Keys::All(keys) => (keys.to_vec(), keys.len(), false),
                Keys::Any(keys) => (keys.to_vec(), 1, false),
                Keys::Spent(keys) => (keys.to_vec(), 1, true),
            };
        }
        spawn
    }
}
