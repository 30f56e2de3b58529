//! Sorting the nodes of a room scene by what they are for.

use godot::classes::{CollisionShape3D, GridMap};
use godot::prelude::*;

use super::RoomVolume;
use super::marker::ConnectionMarker;
use crate::evolve::ReservedCells;

pub struct Part<T: GodotClass> {
    pub node: Gd<T>,
    /// From the room's root.
    pub path: NodePath,
    /// In the space of the room's root.
    pub transform: Transform3D,
}

#[derive(Default)]
pub struct Parts {
    pub layers: Vec<Part<GridMap>>,
    pub markers: Vec<Part<ConnectionMarker>>,
    pub reserved: Vec<Part<ReservedCells>>,
    /// The shapes of its static bodies.
    pub shapes: Vec<Part<CollisionShape3D>>,
    /// Whether anything would be lost if the room were only its cells.
    pub has_other_nodes: bool,
    /// No node has a script, or is a scene of its own.
    pub is_plain: bool,
}

/// Whether a game could have a use for a node whose class gives it none.
pub fn is_wired(node: &Gd<Node>) -> bool {
    let is_own = |name: StringName| !name.begins_with("_");
    node.get_script().is_some()
        || node.get_groups().iter_shared().any(is_own)
        || node.get_meta_list().iter_shared().any(is_own)
}

impl Parts {
    pub fn of(room: &Gd<RoomVolume>) -> Self {
        let root = room.clone().upcast::<Node>();
        let mut parts = Self {
            has_other_nodes: is_wired(&root),
            is_plain: root.get_script().is_none(),
            ..Self::default()
        };
        let children = |node: &Gd<Node>, transform| -> Vec<_> {
            let last_first = (0..node.get_child_count()).rev();
            (last_first.filter_map(|index| Some((node.get_child(index)?, transform)))).collect()
        };
        let mut pending = children(&root, Transform3D::IDENTITY);
        while let Some((node, above)) = pending.pop() {
            let spatial = node.clone().try_cast::<Node3D>();
            let transform = spatial.map_or(above, |node| above * node.get_transform());
            let is_folder = node.get_class() == "Node3D" && node.get_child_count() > 0;
            if !add(&mut parts.layers, &root, &node, transform) {
                let is_authoring = add(&mut parts.markers, &root, &node, transform)
                    || add(&mut parts.reserved, &root, &node, transform);
                parts.has_other_nodes |= is_wired(&node) || !(is_authoring || is_folder);
            }
            if (node.get_parent()).is_some_and(|body| body.get_class() == "StaticBody3D") {
                add(&mut parts.shapes, &root, &node, transform);
            }
            parts.is_plain &= node.get_script().is_none() && node.get_scene_file_path().is_empty();
            pending.extend(children(&node, transform));
        }
        parts
    }
}

fn add<T: Inherits<Node>>(
    parts: &mut Vec<Part<T>>,
    root: &Gd<Node>,
    node: &Gd<Node>,
    transform: Transform3D,
) -> bool {
    let part = node.clone().try_cast().map(|cast| Part {
        node: cast,
        path: root.get_path_to(node),
        transform,
    });
    part.map(|part| parts.push(part)).is_ok()
}
