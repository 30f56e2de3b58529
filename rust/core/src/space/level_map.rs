//! A layout as the solver sees it.

use super::{Layout, RoomId};
use crate::mission::{Map, Vertex};

/// Where a player can stand in a level, and which room each of those positions is in.
pub(crate) struct LevelMap<'a> {
    pub map: Map<'a>,
    /// For each room, the position just inside its entrance.
    pub entered: Vec<Vertex>,
    rooms: Vec<Option<RoomId>>,
}

impl<'a> LevelMap<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        let mission = layout.mission();
        let mut this = Self {
            map: Map::new(mission),
            entered: Vec::new(),
            rooms: Vec::new(),
        };
        // A lock's room is entered freely. Its other doorways lie behind the lock.
        let mut within = Vec::new();
        for (id, room) in layout.rooms().iter().enumerate() {
            let inside = room.node.map_or_else(|| this.map.add_place(), Map::node);
            let mut entered = inside;
            if room.node.is_some_and(|it| mission.node(it).needs.is_some()) {
                entered = this.map.add_place();
                this.map.join(entered, inside);
            }
            this.note(inside, RoomId(id));
            this.note(entered, RoomId(id));
            within.push(inside);
            this.entered.push(entered);
        }
        let position = |this: &Self, room: RoomId, doorway: usize| {
            let is_entrance = layout.room(room).entrance == Some(doorway);
            [within[room.0], this.entered[room.0]][usize::from(is_entrance)]
        };
        for (id, door) in layout.doors().iter().enumerate() {
            let sides = [0, 1].map(|end| position(&this, door.rooms[end], door.doorways[end]));
            if let Some(node) = layout.node_of_door(id) {
                let beyond = this.map.add_door(node, sides);
                this.note(Map::node(node), door.rooms[0]);
                this.note(beyond, door.rooms[1]);
            } else {
                this.map.join(sides[0], sides[1]);
            }
        }
        for kept in layout.reserved() {
            if layout.room_of(kept.node).is_none() {
                let before = position(&this, kept.room, kept.doorway);
                this.map.join(before, Map::node(kept.node));
            }
        }
        this
    }

    fn note(&mut self, position: Vertex, room: RoomId) {
        self.rooms
            .resize(self.rooms.len().max(position.0 + 1), None);
        self.rooms[position.0] = Some(room);
    }

    pub fn room_at(&self, position: Vertex) -> Option<RoomId> {
        self.rooms.get(position.0).copied().flatten()
    }
}
