//! Which room and door of a new layout stands for each of a saved one.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::play::PlayState;
use crate::layout::{Door, Layout, OldLayout, Room, RoomId};
use crate::level::queries::Level;
use crate::mission::NodeId;

pub(super) struct IdMap {
    pub rooms: Vec<RoomId>,
    pub doors: Vec<Option<usize>>,
}

/// The doors at each room: the room behind, and the door's number.
pub(super) struct DoorGraph(Vec<Vec<(RoomId, usize)>>);

impl DoorGraph {
    pub fn new(room_count: usize, doors: &[Door]) -> Self {
        let mut ways = vec![Vec::new(); room_count];
        for (id, Door { rooms, .. }) in doors.iter().enumerate() {
            (0..2).for_each(|end| ways[rooms[end].0].push((rooms[1 - end], id)));
        }
        Self(ways)
    }

    /// `from`, and then the rooms behind the doors that `can_pass` from a room, nearest first.
    pub fn spread(
        &self,
        from: RoomId,
        can_pass: impl Fn(RoomId, usize) -> bool,
    ) -> impl Iterator<Item = RoomId> {
        let (mut queue, mut seen) = (VecDeque::from([from]), BTreeSet::from([from]));
        std::iter::from_fn(move || {
            let room = queue.pop_front()?;
            let open = self.0[room.0].iter().filter(|way| can_pass(room, way.1));
            queue.extend(open.map(|way| way.0).filter(|&next| seen.insert(next)));
            Some(room)
        })
    }

    /// The mission node that lies nearest on each side of a door.
    fn nodes_beside(&self, rooms: &[Room], door: &Door, id: usize) -> [Option<NodeId>; 2] {
        door.rooms.map(|room| {
            let mut beyond = self.spread(room, |_, door| door != id);
            beyond.find_map(|room| rooms[room.0].node)
        })
    }
}

impl IdMap {
    /// Every room and door keeps its number.
    pub fn none(old: &OldLayout) -> Self {
        Self {
            rooms: (0..old.rooms.len()).map(RoomId).collect(),
            doors: (0..old.doors.len()).map(Some).collect(),
        }
    }

    /// For another layout of the same mission. What stood in a corridor or a filler goes to the
    /// nearest mission room. Of the plain doors, only those with a state are looked for.
    pub fn between(old: &OldLayout, new: &Layout, play: &PlayState) -> Self {
        let before = DoorGraph::new(old.rooms.len(), &old.doors);
        let after = DoorGraph::new(new.rooms().len(), new.doors());
        let room_for = |room| {
            let mut near = before.spread(RoomId(room), |_, _| true);
            let found = near.find_map(|room| new.room_of(old.rooms[room.0].node?));
            found.unwrap_or(RoomId(0))
        };

        // A door is known by the nodes on its two sides, and by which of their rooms it touches.
        let describe = |ways: &DoorGraph, rooms: &[Room], (id, door): (usize, &Door)| {
            let touches = door.rooms.map(|room| rooms[room.0].node.is_some());
            (ways.nodes_beside(rooms, door, id), touches)
        };
        let wanted = old.doors.iter().enumerate();
        let wanted: Vec<_> = wanted.map(|it| describe(&before, &old.rooms, it)).collect();
        let offered = new.doors().iter().enumerate();
        let mut offered: Vec<_> = offered
            .map(|it| Some(describe(&after, new.rooms(), it)))
            .collect();
        let mut doors = vec![None; wanted.len()];
        for placed in &old.door_nodes {
            let now = new.door_nodes().iter().find(|it| it.node == placed.node);
            if let Some(slot) = doors.get_mut(placed.door) {
                *slot = now.map(|it| it.door);
            }
        }
        new.door_nodes()
            .iter()
            .for_each(|it| offered[it.door] = None);
        for strictness in (0..3).rev() {
            for (id, (slot, (nodes, touches))) in doors.iter_mut().zip(&wanted).enumerate() {
                let is_like =
                    |(own, own_touches): ([Option<NodeId>; 2], [bool; 2])| match strictness {
                        2 => own == *nodes && own_touches == *touches,
                        1 => own == *nodes || own == [nodes[1], nodes[0]],
                        _ => own
                            .iter()
                            .any(|node| node.is_some() && nodes.contains(node)),
                    };
                if slot.is_none() && play.knows_door(id) {
                    *slot = offered
                        .iter_mut()
                        .position(|it| it.take_if(|it| is_like(*it)).is_some());
                }
            }
        }
        for &id in play.doors.keys() {
            if let Some(slot @ None) = doors.get_mut(id) {
                let near = after.spread(room_for(old.doors[id].rooms[1].0), |_, _| true);
                let mut near = near.flat_map(|room| &after.0[room.0]).map(|way| way.1);
                *slot = near.find(|&door| offered[door].take().is_some());
            }
        }
        Self {
            rooms: (0..old.rooms.len()).map(room_for).collect(),
            doors,
        }
    }

    /// Gives the doors' states their new numbers, and drops the states that nothing in `level` has.
    pub fn carry_play(&self, level: &Level, play: &mut PlayState, warnings: &mut Vec<String>) {
        let mut lost = Vec::new();
        let mut doors = BTreeMap::new();
        for (old, state) in std::mem::take(&mut play.doors) {
            match self.doors.get(old).copied().flatten() {
                Some(new) => _ = doors.insert(new, state),
                None => lost.push(format!("door {old}")),
            }
        }
        play.doors = doors;
        let flags = std::mem::take(&mut play.blocks_navigation).into_iter();
        let carried = flags.filter_map(|(old, blocks)| Some(((*self.doors.get(old)?)?, blocks)));
        play.blocks_navigation = carried.collect();
        let ids: BTreeSet<&str> = level.spawns().iter().map(|spawn| &*spawn.id).collect();
        let strays = play.spawns.extract_if(.., |id, _| !ids.contains(&**id));
        lost.extend(strays.map(|(id, _)| format!("spawn \"{id}\"")));
        if !lost.is_empty() {
            warnings.push(format!(
                "The saved level has a state for {}, which the level does not have. It was dropped.",
                lost.join(", ")
            ));
        }
    }
}
