//! The node that marks a doorway.

use godot::classes::{IMarker3D, Marker3D};
use godot::prelude::*;
use undercroft::space::MarkerSpec;
use undercroft::{Cell, Side};

use super::warnings;
use crate::convert::to_packed;

/// A doorway of a room.
///
/// Stand it in the room's last walkable cell, with its -Z pointing out through the doorway. Two
/// rooms join where two markers of the same [member type] and [member size] stand in neighbouring
/// cells and face each other. A doorway in use is opened, and a spare one is sealed, so you may
/// paint it either way.
#[derive(GodotClass)]
#[class(tool, init, base = Marker3D)]
pub struct ConnectionMarker {
    /// The room is always entered here. A room has at most one entrance. With none, any of its
    /// markers may serve.
    #[export]
    is_entrance: bool,
    /// Only markers of the same type join. Use it to keep, say, sewer pipes from palace doors.
    #[export]
    #[var(rename = type)]
    kind: GString,
    /// The doorway's width, height and thickness in cells, each from 1 to 32. The thickness runs
    /// from the marker into the room.
    #[export]
    #[init(val = Vector3i::ONE)]
    size: Vector3i,
    /// The name of the MeshLibrary item that closes the doorway when it is not used. If empty, it
    /// is the library's first wall, or its first block if it has no wall.
    #[export]
    seal_item: GString,
    base: Base<Marker3D>,
}

#[godot_api]
impl IMarker3D for ConnectionMarker {
    fn get_configuration_warnings(&self) -> PackedStringArray {
        to_packed(warnings::of_marker(&self.to_gd().upcast()))
    }
}

impl ConnectionMarker {
    pub(super) fn spec(&self, name: String, cell: Cell, side: Side) -> MarkerSpec {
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
