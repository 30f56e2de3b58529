//! The node with which a designer keeps cells clear.

use godot::prelude::*;

/// Keeps evolved enemies, treasures and traps out of some cells of a room.
///
/// Put one in a room scene where the floor should stay empty, or a prop has no collision. The
/// cells can still be walked. With a [member spawn_kind], it also says where the room's boss, key
/// or other mission spawn stands.
#[derive(GodotClass)]
#[class(tool, init, base = Marker3D)]
pub struct ReservedCells {
    /// Width, height and depth in cells. The box stands on this node's cell and is centred on it.
    /// An even size has its extra cell toward the node's +X or -Z.
    #[export]
    #[init(val = Vector3i::ONE)]
    size: Vector3i,
    /// `start`, `goal`, `key`, `lock` or a symbol's own `spawn`. If the mission puts that kind in
    /// this room, it stands in this node's cell and faces this node's -Z.
    #[export]
    spawn_kind: GString,
}

impl ReservedCells {
    /// Its size and its spawn kind.
    pub fn settings(&self) -> ([i32; 3], String) {
        (self.size.to_array(), self.spawn_kind.to_string())
    }
}
