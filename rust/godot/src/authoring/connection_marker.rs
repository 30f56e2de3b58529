//! The node that marks a doorway.

use godot::classes::Marker3D;
use godot::prelude::*;
use undercroft::space::MarkerSpec;
use undercroft::{Cell, Side};

/// A doorway of a room.
///
/// Stand it in the doorway or just inside it, with its -Z pointing out. Two rooms join wall to wall,
/// where markers of the same [member type] and [member size] face each other. A doorway in use is
/// opened, and a spare one is sealed. In a [GridMap] you may paint it either way. Other nodes that
/// close it go in [member when_sealed].
#[derive(GodotClass)]
#[class(tool, init, base = Marker3D)]
pub struct ConnectionMarker {
    /// The room is always entered here. A room has at most one entrance. With none, any of its
    /// markers may serve.
    #[export]
    is_entrance: bool,
    /// The doorway stays open and gets no room, as a way in from your own scene. Put the room in a
    /// [PinnedRoom], so that you know where the doorway is.
    #[export]
    pub leads_outside: bool,
    /// Only markers of the same type join. Use it to keep, say, sewer pipes from palace doors.
    #[export]
    #[var(rename = type)]
    kind: GString,
    /// The doorway's width, height and thickness in cells, each from 1 to 32. The thickness runs
    /// from the marker into the room. In a wall that is not painted, the opening is measured, and
    /// this only tells which markers may join.
    #[export]
    #[init(val = Vector3i::ONE)]
    size: Vector3i,
    /// The name of the MeshLibrary item that closes the doorway when it is not used. If empty, the
    /// wall beside the doorway is copied.
    #[export]
    seal_item: GString,
    /// Closes the doorway when it is not used, unless [member when_sealed] or [member seal_item]
    /// does. Its origin stands in the middle of the threshold, with its -Z pointing out.
    #[export]
    pub seal_scene: Option<Gd<PackedScene>>,
    /// Nodes of the room that exist only if the doorway is in use, such as a CSG cut or a frame.
    #[export]
    pub when_open: Array<NodePath>,
    /// Nodes of the room that exist only if the doorway is not in use, such as a piece of wall.
    #[export]
    pub when_sealed: Array<NodePath>,
    /// Whether the doorway is in use. In a built room it is set before `_ready` runs.
    #[var(no_set)]
    pub is_open: bool,
    base: Base<Marker3D>,
}

impl ConnectionMarker {
    pub fn spec(&self, name: String, cell: Cell, side: Side) -> MarkerSpec {
        MarkerSpec {
            name,
            cell,
            side,
            is_entrance: self.is_entrance,
            kind: self.kind.to_string(),
            size: self.size.to_array(),
            seal_item: self.seal_item.to_string().trim().to_owned(),
        }
    }
}
