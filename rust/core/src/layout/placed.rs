//! A finished layout, and what can be asked of it. `verify` holds its constructors.

use super::kit::Kit;
use super::parts::{Door, DoorNode, Reserved, Room, RoomId};
use crate::mission::{DoorKind, Mission, NodeId};
use crate::room::{SharedPieces, Tile};

/// Where a level's rooms stand, and the doors between them. It has passed the verifier.
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    pub(super) mission: Mission,
    pub(super) rooms: Vec<Room>,
    pub(super) doors: Vec<Door>,
    pub(super) door_nodes: Vec<DoorNode>,
    pub(super) reserved: Vec<Reserved>,
    pub(super) index: Index,
    /// How the player can get stuck. Only a mission that allows softlocks has one.
    pub(super) softlock: Option<String>,
}

impl Layout {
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

    /// The room of a mission node. It is `None` for a door, and for a deferred node that still
    /// waits behind a reserved doorway.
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

/// What a layout looks up often.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Index {
    pub room_of_node: Vec<Option<RoomId>>,
    pub node_of_door: Vec<Option<NodeId>>,
    /// For each room, a bit for each doorway in use.
    pub open: Vec<u64>,
}
