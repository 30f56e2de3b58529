//! The node with which a designer keeps cells clear.

use godot::prelude::*;

/// Keeps the enemies, treasures and traps of an encounter out of some cells of a room.
///
/// Put one in a room scene where the floor should stay empty, or where a prop has no collision. The
/// player can still walk on the cells. With a [member spawn_kind], it also sets the position of the
/// room's boss, key or other mission spawn.
#[derive(GodotClass)]
#[class(tool, init, base = Marker3D)]
pub struct ReservedCells {
    /// The width, height and depth of the reserved box, in cells. The box starts at the height of
    /// this node's cell, and is centred on that cell. If a size is even, the extra cell is towards
    /// this node's +X or -Z.
    #[export]
    #[init(val = Vector3i::ONE)]
    size: Vector3i,
    /// The kind of mission spawn to place here: `start`, `goal`, `key`, `lock`, or the `spawn` that
    /// the grammar gives to a symbol. If the mission puts that kind in this room, the spawn is
    /// placed in this node's cell and faces this node's -Z.
    #[export]
    spawn_kind: GString,
}

impl ReservedCells {
    /// Its size and its spawn kind.
    pub fn settings(&self) -> ([i32; 3], String) {
        (self.size.to_array(), self.spawn_kind.to_string())
    }
}
