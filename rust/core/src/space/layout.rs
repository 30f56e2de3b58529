//! Placed rooms and the doors between them.

use serde::{Deserialize, Serialize};

use super::{Kit, SpaceError, TemplateId, Tile, verify};
use crate::mission::{Mission, NodeId};
use crate::room::geometry::SharedPieces;
use crate::{Cell, Turns};

/// A room's position in [`Layout::rooms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct RoomId(pub usize);

/// A template, placed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Room {
    /// `None` for corridors, fillers and caps.
    pub node: Option<NodeId>,
    pub template: TemplateId,
    pub cell: Cell,
    pub turns: Turns,
    /// The doorway that it is entered by. The start room has none.
    pub entrance: Option<usize>,
}

impl Room {
    /// Where one of the room's own cells lies in the level.
    pub fn to_level(&self, own: Cell) -> Cell {
        self.cell + own.turned(self.turns)
    }

    /// The room's own name for a cell of the level.
    pub fn to_own(&self, cell: Cell) -> Cell {
        (cell - self.cell).turned(self.turns.reversed())
    }
}

/// Two doorways, joined. The first room is the one nearer the start, unless the door closes a loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Door {
    pub rooms: [RoomId; 2],
    pub doorways: [usize; 2],
}

/// A sealed doorway with space kept behind it, from which a deferred node will grow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reserved {
    pub node: NodeId,
    pub room: RoomId,
    pub doorway: usize,
}

/// A level's rooms and doors, which keep every guarantee.
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    mission: Mission,
    rooms: Vec<Room>,
    doors: Vec<Door>,
    reserved: Vec<Reserved>,
    index: verify::Index,
}

impl Layout {
    /// Puts a layout together from its parts, as when loading it, and verifies it. The parts may
    /// be anything: whatever is wrong with them is an error.
    pub fn new(
        kit: &Kit,
        mission: Mission,
        rooms: Vec<Room>,
        doors: Vec<Door>,
        reserved: Vec<Reserved>,
    ) -> Result<Self, SpaceError> {
        let index = verify::index(kit, &mission, &rooms, &doors, &reserved)?;
        let layout = Self {
            mission,
            rooms,
            doors,
            reserved,
            index,
        };
        verify::check(kit, &layout)?;
        Ok(layout)
    }

    pub fn mission(&self) -> &Mission {
        &self.mission
    }

    pub fn rooms(&self) -> &[Room] {
        &self.rooms
    }

    pub fn room(&self, id: RoomId) -> &Room {
        &self.rooms[id.0]
    }

    pub fn doors(&self) -> &[Door] {
        &self.doors
    }

    pub fn reserved(&self) -> &[Reserved] {
        &self.reserved
    }

    /// A node's room. Only a deferred node that waits behind a reserved doorway has none.
    pub fn room_of(&self, node: NodeId) -> Option<RoomId> {
        self.index.room_of_node[node.0]
    }

    /// The doorways of a room that are in use: bit `n` is set for doorway `n`.
    pub fn open_doorways(&self, room: RoomId) -> u64 {
        self.index.open[room.0]
    }

    /// For each room, the positions of the parts that it leaves out, since it shares a wall or a
    /// floor with another room.
    #[doc(hidden)]
    pub fn shared_parts(&self, kit: &Kit) -> Vec<Vec<usize>> {
        let mut shared = SharedPieces::new(self.rooms.len());
        for (id, room) in self.rooms.iter().enumerate() {
            if let Some(geometry) = kit.template(room.template).geometry() {
                let open = self.open_doorways(RoomId(id));
                geometry.share((id, room.cell, room.turns), open, &mut shared);
            }
        }
        shared.left_out()
    }

    /// A room's tiles where they lie in the level, with its doorways opened and sealed.
    pub fn tiles<'a>(&self, kit: &'a Kit, id: RoomId) -> impl Iterator<Item = Tile> + use<'a> {
        let room = *self.room(id);
        let own = kit.template(room.template).tiles(self.open_doorways(id));
        own.map(move |tile| Tile {
            cell: room.to_level(tile.cell),
            orientation: tile.orientation.turned(room.turns),
            ..tile
        })
    }
}
