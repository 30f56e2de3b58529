//! The node that marks a doorway.

use godot::classes::Marker3D;
use godot::prelude::*;
use undercroft::room::MarkerSpec;
use undercroft::{Cell, Side};

/// Marks a doorway of a room.
///
/// Place it in the doorway or just inside it, with its -Z axis pointing out of the room. Two rooms
/// are joined wall to wall, where two markers with the same [member type] and [member size] face
/// each other.
///
/// A doorway that is used is opened, and a spare doorway is sealed. In a [GridMap], you can paint
/// the doorway open or closed. If other nodes close it, list them in [member when_sealed].
#[derive(GodotClass)]
#[class(tool, init, base = Marker3D)]
pub struct ConnectionMarker {
    /// If `true`, the room is always entered through this doorway. A room can have at most one
    /// entrance. If it has none, any of its markers may be the entrance.
    #[export]
    is_entrance: bool,
    /// If `true`, the doorway stays open and no room is joined to it. Use it as a way into the
    /// level from your own scene. Put the room in a [PinnedRoom], so that you know where the
    /// doorway will be.
    #[export]
    pub leads_outside: bool,
    /// Only markers of the same type are joined. For example, use it to keep sewer pipes from
    /// joining palace doors.
    #[export]
    #[var(rename = type)]
    kind: GString,
    /// The doorway's width, height and thickness in cells, each from 1 to 32. The thickness is
    /// measured from the marker into the room. If the wall is not painted in a [GridMap], the real
    /// opening is measured, and this size only decides which markers can be joined.
    #[export]
    #[init(val = Vector3i::ONE)]
    size: Vector3i,
    /// The name of the MeshLibrary item that closes the doorway when it is not used. If this is
    /// empty and nothing else closes the doorway, the wall beside it is copied.
    #[export]
    seal_item: GString,
    /// The scene that closes the doorway when it is not used. [member when_sealed] and
    /// [member seal_item] take priority over it. Its origin is placed in the middle of the
    /// threshold, with its -Z axis pointing out of the room.
    #[export]
    pub seal_scene: Option<Gd<PackedScene>>,
    /// The nodes of the room that exist only if the doorway is used, such as a CSG cut or a door
    /// frame.
    #[export]
    pub when_open: Array<NodePath>,
    /// The nodes of the room that exist only if the doorway is not used, such as a piece of wall.
    #[export]
    pub when_sealed: Array<NodePath>,
    /// Whether the doorway is used. In a generated room, it is set before `_ready` runs.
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
