//! The triangles of a tree of CSG shapes, in each state of the doorways that change it.

use godot::classes::CsgShape3D;
use godot::prelude::*;
use undercroft::room::geometry::{Collider, Presence};

use super::shapes;
use crate::common::objects::plain_copy;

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
    let Some(mut copy) = copy_of(&root.clone().upcast()) else {
        return Collider::default();
    };
    for (path, _) in conditions
        .iter()
        .filter(|(_, presence)| !presence.holds(open))
    {
        copy.get_node_or_null(path).into_iter().for_each(Gd::free);
    }
    let shape = copy.bake_collision_shape();
    copy.free();
    shape
        .map(|shape| shapes::of_shape(&shape.upcast()))
        .unwrap_or_default()
}

/// A copy of the shapes alone, so that no script of the designer's runs.
fn copy_of(node: &Gd<Node>) -> Option<Gd<CsgShape3D>> {
    let original = node.clone().try_cast::<CsgShape3D>().ok()?;
    let mut copy = plain_copy(&original.upcast())?
        .try_cast::<CsgShape3D>()
        .ok()?;
    for child in node
        .get_children()
        .iter_shared()
        .filter_map(|child| copy_of(&child))
    {
        copy.add_child(&child);
    }
    Some(copy)
}
