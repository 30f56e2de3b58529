//! Finding the piece that a body belongs to: the mesh and the body that make one wall or prop.

use godot::classes::base_material_3d::{Flags, TextureParam};
use godot::classes::{BaseMaterial3D, Material, MeshInstance3D};
use godot::prelude::*;

use super::scene_nodes::NodeState;

fn descendants(node: &Gd<Node>) -> Vec<Gd<Node>> {
    let (mut found, mut next) = (vec![node.clone()], 0);
    while let Some(node) = found.get(next).cloned() {
        found.extend(node.get_children().iter_shared());
        next += 1;
    }
    found
}

/// An imported model has its body under its mesh, and that under the root of its scene.
pub(super) fn whole_piece(
    root: &Gd<Node>,
    solid: &Gd<Node>,
    state: NodeState,
) -> (Gd<Node>, Transform3D) {
    let (mut whole, mut transform) = (solid.clone(), state.transform);
    while let Some(parent) = whole
        .get_parent()
        .filter(|parent| root.is_ancestor_of(parent))
        && let Ok(spatial) = whole.clone().try_cast::<Node3D>()
        && spatial.get_transform().basis.determinant() != 0.0
        && !spatial.is_set_as_top_level()
        && (parent.is_class("MeshInstance3D") || !parent.get_scene_file_path().is_empty())
        && parent.get_child_count() <= 4
        && descendants(&parent)
            .iter()
            .filter(|it| it.is_class("PhysicsBody3D"))
            .count()
            <= 1
    {
        (whole, transform) = (parent, transform * spatial.get_transform().affine_inverse());
    }
    (whole, transform)
}

/// Whether a piece has only meshes and shapes, so that it can be copied, or replaced by an equal
/// piece.
pub(super) fn is_plain(whole: &Gd<Node>) -> bool {
    pub(super) const SOLID: [&str; 4] = [
        "Node3D",
        "StaticBody3D",
        "CollisionShape3D",
        "CollisionPolygon3D",
    ];
    let is_seen = |node: &Gd<Node>| node.is_class("MeshInstance3D") || node.is_class("CSGShape3D");
    let is_inert = |node: &Gd<Node>| {
        let class = node.get_class();
        node.get_script().is_none()
            && !node.is_unique_name_in_owner()
            && (node == whole || !node.get("top_level").booleanize())
            && (is_seen(node) || SOLID.iter().any(|&name| class == name))
    };
    let nodes = descendants(whole);
    let bodies = nodes
        .iter()
        .filter(|node| node.is_class("PhysicsBody3D"))
        .count();
    // A body whose mesh is elsewhere is only half a piece.
    let has_mesh_elsewhere = || {
        let family = whole
            .get_parent()
            .map(|parent| (parent.get_children(), parent));
        family.is_some_and(|(children, parent)| {
            is_seen(&parent) || children.iter_shared().any(|it| is_seen(&it))
        })
    };
    bodies <= 1
        && nodes.iter().all(is_inert)
        && (nodes.iter().any(is_seen) || !has_mesh_elsewhere())
}

/// The first material of a piece that looks the same on any box.
pub(super) fn material_of(whole: &Gd<Node>) -> Option<Gd<Material>> {
    descendants(whole).into_iter().find_map(|node| {
        if node.is_class("CSGShape3D") {
            let named = |name: &str| node.get(name).try_to::<Gd<Material>>().ok();
            return named("material_override").or_else(|| named("material"));
        }
        let mesh = node.try_cast::<MeshInstance3D>().ok()?;
        let has_surface = mesh
            .get_mesh()
            .is_some_and(|mesh| mesh.get_surface_count() > 0);
        let material = has_surface.then(|| mesh.get_active_material(0))??;
        let plain = material.clone().try_cast::<BaseMaterial3D>().ok()?;
        let needs_uv = plain.get_texture(TextureParam::ALBEDO).is_some()
            && !plain.get_flag(Flags::UV1_USE_TRIPLANAR);
        (!needs_uv).then_some(material)
    })
}
