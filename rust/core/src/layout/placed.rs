//! Placed rooms and the doors between them.

use serde::{Deserialize, Serialize};

use super::error::SpaceError;
use super::kit::{Kit, TemplateId};
use super::verify;
use crate::mission::{DoorKind, Mission, NodeId};
use crate::room::{SharedPieces, Tile};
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

/// A mission node that is a door, and that door's position in [`Layout::doors`]. A door with a
/// direction leads from its first room to its second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DoorNode {
    pub node: NodeId,
    pub door: usize,
}

impl DoorNode {
    pub fn new(node: NodeId, door: usize) -> Self {
        Self { node, door }
    }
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
    door_nodes: Vec<DoorNode>,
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
        Self::with_door_nodes(kit, mission, rooms, (doors, Vec::new()), reserved)
    }

    /// As [`Self::new`], for a mission some of whose nodes are doors.
    pub fn with_door_nodes(
        kit: &Kit,
        mission: Mission,
        rooms: Vec<Room>,
        (doors, door_nodes): (Vec<Door>, Vec<DoorNode>),
        reserved: Vec<Reserved>,
    ) -> Result<Self, SpaceError> {
        let index = verify::index(kit, &mission, &rooms, (&doors, &door_nodes), &reserved)?;
        let layout = Self {
            mission,
            rooms,
            doors,
            door_nodes,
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

    pub fn door_nodes(&self) -> &[DoorNode] {
        &self.door_nodes
    }

    /// The mission node that a door stands for, by the door's position.
    pub fn node_of_door(&self, door: usize) -> Option<NodeId> {
        self.index.node_of_door[door]
    }

    pub fn door_kind(&self, door: usize) -> DoorKind {
        let kind = self
            .node_of_door(door)
            .and_then(|node| self.mission.node(node).door);
        kind.unwrap_or_default()
    }

    /// A node's room. A door has none, nor has a deferred node that waits behind a reserved doorway.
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
