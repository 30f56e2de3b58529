//! The node with which a designer keeps cells clear.

use godot::prelude::*;
use undercroft::evolve::Reservation;
use undercroft::{Cell, Side};

/// Keeps evolved enemies, treasures and traps out of some cells of a room.
///
/// Put one in a room scene wherever a prop stands, or where the floor should stay empty. The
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
    /// What this node reserves, given the room cell that it stands in and the side of its -Z.
    pub fn reservation(&self, cell: Cell, facing: Side) -> Reservation {
        let size = self.size.to_array();
        Reservation::new(cell, facing, size, &self.spawn_kind.to_string())
    }
}
