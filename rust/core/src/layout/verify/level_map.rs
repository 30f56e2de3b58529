//! A layout as the solver sees it.

use rustc_hash::FxHashMap;

use crate::layout::kit::Kit;
use crate::layout::parts::RoomId;
use crate::layout::placed::Layout;
use crate::mission::{PlayMap, Vertex};
use crate::room::OneWayDrop;

/// Where a player can stand in a level, and which room each of those positions is in.
pub(crate) struct LevelMap<'a> {
    pub map: PlayMap<'a>,
    /// For each room, the position just inside its entrance.
    pub entered: Vec<Vertex>,
    rooms: Vec<Option<RoomId>>,
}

impl<'a> LevelMap<'a> {
    pub fn new(kit: &Kit, layout: &'a Layout) -> Self {
        let mission = layout.mission();
        let mut this = Self {
            map: PlayMap::new(mission),
            entered: Vec::new(),
            rooms: Vec::new(),
        };
        // A lock's room is entered freely. Its other doorways lie behind the lock.
        let mut within = Vec::new();
        let mut ledges = FxHashMap::default();
        for (id, room) in layout.rooms().iter().enumerate() {
            let inside = room
                .node
                .map_or_else(|| this.map.add_place(), PlayMap::node);
            let mut entered = inside;
            if room.node.is_some_and(|it| mission.node(it).needs.is_some()) {
                entered = this.map.add_place();
                this.map.join(entered, inside);
            }
            this.note(inside, RoomId(id));
            this.note(entered, RoomId(id));
            within.push(inside);
            if let Some(one_way_drop) = kit.template(room.template).one_way_drop() {
                for (doorway, ledge) in this.add_ledges(layout, RoomId(id), one_way_drop, entered) {
                    ledges.insert((RoomId(id), doorway), ledge);
                }
            }
            this.entered.push(entered);
        }
        let position = |this: &Self, room: RoomId, doorway: usize| {
            let is_entrance = layout.room(room).entrance == Some(doorway);
            let ledge = ledges.get(&(room, doorway)).copied();
            ledge.unwrap_or([within[room.0], this.entered[room.0]][usize::from(is_entrance)])
        };
        for (id, door) in layout.doors().iter().enumerate() {
            let sides = [0, 1].map(|end| position(&this, door.rooms[end], door.doorways[end]));
            if let Some(node) = layout.node_of_door(id) {
                let beyond = this.map.add_door(node, sides);
                this.note(PlayMap::node(node), door.rooms[0]);
                this.note(beyond, door.rooms[1]);
            } else {
                this.map.join(sides[0], sides[1]);
            }
        }
        for kept in layout.reserved() {
            if layout.room_of(kept.node).is_none() {
                let before = position(&this, kept.room, kept.doorway);
                this.map.join(before, PlayMap::node(kept.node));
            }
        }
        this
    }

    /// Adds a position for each doorway in use that lies above a room's main `floor`.
    fn add_ledges(
        &mut self,
        layout: &Layout,
        room: RoomId,
        one_way_drop: &OneWayDrop,
        floor: Vertex,
    ) -> Vec<(usize, Vertex)> {
        let mut ledges: Vec<(usize, Vertex)> = Vec::new();
        let is_open = |doorway: &usize| layout.open_doorways(room) >> doorway & 1 == 1;
        for doorway in one_way_drop.upper().filter(is_open) {
            let (ledge, foot) = (self.map.add_place(), self.map.add_place());
            self.note(ledge, room);
            self.note(foot, room);
            self.map.add_drop(ledge, foot);
            self.map.join(foot, floor);
            for &(other, theirs) in &ledges {
                match (
                    one_way_drop.leads(doorway, other),
                    one_way_drop.leads(other, doorway),
                ) {
                    (true, true) => self.map.join(ledge, theirs),
                    (true, false) => self.map.add_drop(ledge, theirs),
                    (false, true) => self.map.add_drop(theirs, ledge),
                    (false, false) => {}
                }
            }
            ledges.push((doorway, ledge));
        }
        ledges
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
