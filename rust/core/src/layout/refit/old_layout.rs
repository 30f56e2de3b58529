//! A saved layout whose room scenes may have changed, and which of its rooms no longer fit.

use crate::layout::error::SpaceError;
use crate::layout::kit::{Kit, Pose, Socket};
use crate::layout::parts::{Door, DoorNode, Reserved, Room, RoomId};
use crate::layout::placed::Layout;
use crate::mission::{Mission, NodeId};
use crate::region::Region;

impl<'a> OldLayout<'a> {
    /// Numbers the doorways of patched rooms as their markers are now. A door gets the two that
    /// face each other, and otherwise what `doorway_now` says.
    pub fn rejoined(mut self, doorway_now: impl Fn(RoomId, usize) -> Option<usize>) -> Self {
        let saved = self.clone();
        let is_patched = |room: RoomId| saved.changes[room.0] != Change::None;
        let guess = |room, doorway| {
            let now = is_patched(room).then(|| doorway_now(room, doorway));
            now.flatten().unwrap_or(doorway)
        };
        let mut used = vec![0_u64; self.rooms.len()];
        let choices = |used: &[u64], room: RoomId, guess: usize| -> Vec<(usize, Socket)> {
            let Some(pose) = saved.pose(room) else {
                return Vec::new();
            };
            starting_with(guess, pose.doorway_count())
                .filter(|&it| (it == guess || is_patched(room)) && used[room.0] >> it & 1 == 0)
                .map(|it| (it, pose.socket(it)))
                .collect()
        };
        for (door, old) in self.doors.iter_mut().zip(&saved.doors) {
            door.doorways = [0, 1].map(|end| guess(old.rooms[end], old.doorways[end]));
            let [near, far] = [0, 1].map(|end| choices(&used, old.rooms[end], door.doorways[end]));
            let mut pairs = near
                .iter()
                .flat_map(|near| far.iter().map(move |far| (near, far)));
            if let Some((near, far)) = pairs.find(|(near, far)| meet(near.1, far.1)) {
                door.doorways = [near.0, far.0];
                (0..2).for_each(|end| used[old.rooms[end].0] |= 1 << door.doorways[end]);
            }
            for (end, room) in old.rooms.into_iter().enumerate() {
                if saved.rooms[room.0].entrance == Some(old.doorways[end]) {
                    self.rooms[room.0].entrance = Some(door.doorways[end]);
                }
            }
        }
        for kept in self.reserved.iter_mut().filter(|it| is_patched(it.room)) {
            // Of the spare doorways, it is one with open ground in front.
            let spare = choices(&used, kept.room, guess(kept.room, kept.doorway));
            let known = doorway_now(kept.room, kept.doorway);
            let rank = |&&(doorway, socket): &&(usize, Socket)| {
                (
                    Some(doorway) != known,
                    saved.poses().any(|it| it.meets(saved.lane(socket))),
                )
            };
            if let Some(&(doorway, _)) = spare.iter().min_by_key(rank) {
                kept.doorway = doorway;
                used[kept.room.0] |= 1 << doorway;
            }
        }
        self
    }

    /// The layout with every room in its saved place, if that is still valid.
    pub fn as_it_stood(&self) -> Result<Layout, SpaceError> {
        let Self {
            rooms,
            doors,
            reserved,
            ..
        } = self.clone();
        let doors = (doors, self.door_nodes.clone());
        Layout::with_door_nodes(self.kit, self.mission.clone(), rooms, doors, reserved)
    }

    /// The rooms whose scene is gone, or is patched so that it misses a door or runs into a room.
    pub fn misfits(&self) -> Vec<RoomId> {
        let mut has_loose_door = vec![false; self.rooms.len()];
        for door in self.doors.iter().filter(|door| !self.is_joined(door)) {
            door.rooms
                .iter()
                .for_each(|room| has_loose_door[room.0] = true);
        }
        let is_misfit = |&id: &RoomId| match self.changes[id.0] {
            Change::None => false,
            Change::Patched => has_loose_door[id.0] || self.clashing(id).next().is_some(),
            Change::Gone => true,
        };
        (0..self.rooms.len())
            .map(RoomId)
            .filter(is_misfit)
            .collect()
    }

    /// The other rooms that a room runs into.
    pub(super) fn clashing(&self, id: RoomId) -> impl Iterator<Item = RoomId> {
        let others = (0..self.rooms.len())
            .map(RoomId)
            .filter(move |&it| it != id);
        others.filter(move |&it| {
            self.pose(id)
                .zip(self.pose(it))
                .is_some_and(|(a, b)| a.clashes(b))
        })
    }

    /// Whether a door's two doorways still open on each other.
    pub(super) fn is_joined(&self, door: &Door) -> bool {
        let [near, far] = [0, 1].map(|end| self.socket(door.rooms[end], door.doorways[end]));
        near.zip(far).is_some_and(|(near, far)| meet(near, far))
    }

    /// Whether the room at one end of a door is entered by it.
    pub(in crate::layout) fn is_entrance(&self, door: &Door, end: usize) -> bool {
        self.rooms[door.rooms[end].0].entrance == Some(door.doorways[end])
    }

    /// The mission node that a door stands for.
    pub(in crate::layout) fn node_of(&self, door: usize) -> Option<NodeId> {
        self.door_nodes
            .iter()
            .find(|it| it.door == door)
            .map(|it| it.node)
    }

    /// For each room, its own node, or else that of the nearest room behind it, or else that of the
    /// nearest before it. A room has the theme of this node.
    pub(in crate::layout) fn nearest_nodes(&self) -> Vec<NodeId> {
        let mut nodes = Vec::from_iter(self.rooms.iter().map(|room| room.node));
        for (from, to) in [(1, 0), (0, 1)] {
            let mut has_grown = true;
            while std::mem::take(&mut has_grown) {
                for Door { rooms, .. } in &self.doors {
                    if let (Some(node), None) = (nodes[rooms[from].0], nodes[rooms[to].0]) {
                        (nodes[rooms[to].0], has_grown) = (Some(node), true);
                    }
                }
            }
        }
        nodes
            .into_iter()
            .map(|it| it.unwrap_or(self.mission.root()))
            .collect()
    }

    pub(in crate::layout) fn pose(&self, id: RoomId) -> Option<Pose<'a>> {
        let room = &self.rooms[id.0];
        let pose = || self.kit.joins.pose(room.template, room.cell, room.turns);
        (self.changes[id.0] != Change::Gone).then(pose)
    }

    fn poses(&self) -> impl Iterator<Item = Pose<'a>> {
        (0..self.rooms.len()).filter_map(|id| self.pose(RoomId(id)))
    }

    pub(super) fn socket(&self, room: RoomId, doorway: usize) -> Option<Socket> {
        let pose = self.pose(room).filter(|it| doorway < it.doorway_count())?;
        Some(pose.socket(doorway))
    }

    /// The ground in front of a reserved doorway that growth will need first.
    fn lane(&self, socket: Socket) -> Region {
        let step = socket.side.step();
        let far = socket.cell + step * (8 * self.kit.joins.span);
        Region::between(socket.facing().cell, far)
    }
}

/// What has happened to a room's scene since the level was saved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Change {
    None,
    Patched,
    /// The room's `template` means nothing.
    Gone,
}

/// The parts of a saved layout, which may no longer fit together. The rooms that they name exist.
#[derive(Clone)]
pub(crate) struct OldLayout<'a> {
    pub kit: &'a Kit,
    pub mission: &'a Mission,
    pub rooms: Vec<Room>,
    pub changes: Vec<Change>,
    pub doors: Vec<Door>,
    pub door_nodes: Vec<DoorNode>,
    pub reserved: Vec<Reserved>,
}

/// Whether two doorways open on each other, whatever their types.
fn meet(near: Socket, far: Socket) -> bool {
    let wanted = near.facing();
    (wanted.cell, wanted.side, wanted.width) == (far.cell, far.side, far.width)
}

/// The numbers below `count`, with `first` first.
fn starting_with(first: usize, count: usize) -> impl Iterator<Item = usize> + Clone {
    let rest = (0..count).filter(move |&it| it != first);
    (first < count).then_some(first).into_iter().chain(rest)
}
