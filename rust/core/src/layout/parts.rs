//! The parts of a layout: placed rooms, and the doors between them.

use serde::{Deserialize, Serialize};

use crate::mission::NodeId;
use crate::{Cell, Turns};

/// A room's position in the list that its kit was made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TemplateId(pub usize);

/// A room's position in [`Layout::rooms`](super::Layout::rooms).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct RoomId(pub usize);

/// One room of the kit, at its place in the level.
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

    /// Converts a cell of the level to the room's own coordinates.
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

/// A mission node that is a door, and that door's position in
/// [`Layout::doors`](super::Layout::doors). A door with a direction leads from its first room to
/// its second.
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

/// A sealed doorway with free space behind it. A deferred node grows from here during play.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reserved {
    pub node: NodeId,
    pub room: RoomId,
    pub doorway: usize,
}
