//! The triangles of a tree of CSG shapes, in each state of the doorways that change it.

use godot::classes::csg_polygon_3d::Mode;
use godot::classes::{CsgPolygon3D, CsgShape3D, Path3D};
use godot::prelude::*;
use undercroft::room::geometry::{Collider, Presence};

use super::shapes;
use crate::common::convert::to_placement;
use crate::common::objects::{plain_copy, world_transform};

/// The tree's surface while every doorway is in use, and then what each adds to it when it is
/// sealed. `conditions` are the listed nodes in the tree.
pub fn read(
    root: &Gd<CsgShape3D>,
    conditions: &[(NodePath, Presence)],
) -> Vec<(Collider, Presence)> {
    let open = bake(root, conditions, u64::MAX);
    let involved = conditions
        .iter()
        .fold(0, |all, (_, it)| all | it.open | it.sealed);
    let seal = |doorway: usize| {
        let sealed = bake(root, conditions, !(1 << doorway));
        (sealed.without(&open), Presence::when_sealed(doorway))
    };
    let seals: Vec<_> = (0..64)
        .filter(|doorway| involved >> doorway & 1 == 1)
        .map(seal)
        .collect();
    [(open, Presence::default())]
        .into_iter()
        .chain(seals)
        .collect()
}

/// Godot works out a tree at once only while it is outside the scene, so this uses a copy.
fn bake(root: &Gd<CsgShape3D>, conditions: &[(NodePath, Presence)], open: u64) -> Collider {
    let Some(mut copy) = copy_of(&root.clone().upcast(), true) else {
        return Collider::default();
    };
    for (path, _) in conditions
        .iter()
        .filter(|(_, presence)| !presence.holds(open))
    {
        copy.get_node_or_null(path).into_iter().for_each(Gd::free);
    }
    let (shape, transform) = (copy.bake_collision_shape(), copy.get_transform());
    copy.free();
    let collider = shape.map(|shape| shapes::of_shape(&shape.upcast(), 1));
    collider
        .unwrap_or_default()
        .placed(&to_placement(transform))
}

/// A copy of the shapes alone, so that no script of the designer's runs.
fn copy_of(node: &Gd<Node>, is_root: bool) -> Option<Gd<CsgShape3D>> {
    let original = node.clone().try_cast::<CsgShape3D>().ok()?;
    let mut copy = plain_copy(&original.upcast())?
        .try_cast::<CsgShape3D>()
        .ok()?;
    for child in node
        .get_children()
        .iter_shared()
        .filter_map(|child| copy_of(&child, false))
    {
        copy.add_child(&child);
    }
    if is_root {
        copy.set_transform(Transform3D::IDENTITY);
    }
    if let Some(path) = node.clone().try_cast().ok().as_ref().and_then(path_of)
        && let Ok(mut polygon) = copy.clone().try_cast::<CsgPolygon3D>()
    {
        make_path_local(&mut polygon, &path);
        let mut own = Path3D::new_alloc();
        own.set_curve(path.get_curve().as_ref());
        polygon.add_child(&own);
        let to_own = polygon.get_path_to(&own);
        polygon.set_path_node(&to_own);
    }
    Some(copy)
}

/// The path that a polygon is drawn along, if it is in that mode.
pub(super) fn path_of(polygon: &Gd<CsgPolygon3D>) -> Option<Gd<Path3D>> {
    let path = polygon.get_path_node();
    let is_used = polygon.get_mode() == Mode::PATH && !path.is_empty();
    (is_used && (polygon.is_inside_tree() || !path.is_absolute()))
        .then(|| polygon.try_get_node_as(&path))?
}

/// Without `path_local`, Godot applies the path's global transform on top of the polygon's own, so
/// the shape would depend on where its room is placed. This keeps the shape that it has now.
pub(super) fn make_path_local(polygon: &mut Gd<CsgPolygon3D>, path: &Gd<Path3D>) {
    let by = world_transform(&path.clone().upcast());
    if polygon.is_path_local() || !by.basis.determinant().is_normal() {
        return;
    }
    polygon.set_path_local(true);
    let own = polygon.get_transform();
    polygon.set_transform(own * by);
    for child in polygon.get_children().iter_shared() {
        if let Ok(mut child) = child.try_cast::<Node3D>() {
            let own = child.get_transform();
            child.set_transform(by.affine_inverse() * own);
        }
    }
}
