//! One thing for the game to put in the level.

use serde::{Deserialize, Serialize};

use super::pattern::{Kind, Pattern};
use crate::layout::{Room, RoomId};
use crate::mission::NodeId;
use crate::{Cell, Side};

/// An object from evolution, or one that the mission needs.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Spawn {
    /// Its name in its level. A save holds it only if it does not follow from the other fields.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub id: String,
    pub room: RoomId,
    /// `enemy`, `treasure`, `trap`, `start`, `goal`, `key`, `lock`, or a symbol's own `spawn`.
    pub kind: String,
    /// The id of its entry in the spawn table, if it came from one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub variant: Option<String>,
    /// In the level's cells.
    pub cell: Cell,
    #[serde(default = "north")]
    pub facing: Side,
    /// The pattern that an evolved object does most for, if it does anything for one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pattern: Option<Pattern>,
    /// The route of a patrolling enemy, starting at its own cell. The way from each waypoint to the
    /// next is a straight walk, and so is the way from the last to the first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub waypoints: Vec<Cell>,
    /// The node that a mission spawn stands for. Evolved objects have none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub node: Option<NodeId>,
    /// What a key grants or a lock needs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub item: Option<String>,
    /// The nodes of the locks that a key helps to open.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub locks: Vec<NodeId>,
    /// The nodes of a lock's keys.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub keys: Vec<NodeId>,
    /// How many of `keys` open a lock: all of them, or 1.
    #[serde(default, skip_serializing_if = "is_default")]
    pub keys_needed: usize,
    /// Opening the lock uses up its key.
    #[serde(default, skip_serializing_if = "is_default")]
    pub spends: bool,
    /// The door that a lock closes, as a position in the layout's doors.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub door: Option<usize>,
    /// The width and height of the doorway that a lock closes. Its cell is the middle of the
    /// threshold. At an even width, the middle lies half a cell to the left of the way it faces.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub opening: Option<[i32; 2]>,
}

fn north() -> Side {
    Side::North
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Spawn {
    /// A spawn that is tied to nothing.
    pub fn new(room: RoomId, kind: &str, cell: Cell, facing: Side) -> Self {
        Self {
            id: String::new(),
            room,
            kind: kind.to_owned(),
            variant: None,
            cell,
            facing,
            pattern: None,
            waypoints: Vec::new(),
            node: None,
            item: None,
            locks: Vec::new(),
            keys: Vec::new(),
            keys_needed: 0,
            spends: false,
            door: None,
            opening: None,
        }
    }

    /// Whether evolution placed it, so that a reroll replaces it.
    pub fn is_evolved(&self) -> bool {
        self.node.is_none() && Kind::named(&self.kind).is_some()
    }
}

/// The spawns that were made, and the warnings for the designer.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Evolved {
    pub spawns: Vec<Spawn>,
    /// Each names its room. None is repeated.
    pub warnings: Vec<String>,
}

impl Evolved {
    pub(crate) fn append(&mut self, other: Self) {
        self.spawns.extend(other.spawns);
        for warning in other.warnings {
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
    }
}

pub(crate) fn to_level(room: &Room, spawn: &mut Spawn) {
    spawn.facing = spawn.facing.turned(room.turns);
    for cell in spawn.waypoints.iter_mut().chain([&mut spawn.cell]) {
        *cell = room.to_level(*cell);
    }
}
