//! The starter's doors, remade from a style's pieces and to the size of its doorways.

use godot::classes::{BoxShape3D, CollisionShape3D, MeshInstance3D};
use godot::prelude::*;
use undercroft::style::assemble::DoorLooks;

use super::model::Materials;
use crate::common::starter;

/// The opening that the starter's leaves were made for.
const STARTER_OPENING: [f32; 2] = [2.0, 2.9];
/// A door's collision reaches this far into the wall.
const OVERLAP: f32 = 0.05;

/// A scene for each kind of door. There are none if the starter content was left out.
pub fn scenes(looks: &DoorLooks, materials: &Materials) -> Vec<(&'static str, Gd<PackedScene>)> {
    let starters = starter::doors().unwrap_or_default();
    let scene = |kind: &'static str| {
        let starter: Gd<PackedScene> = starters.get(kind)?.try_to().ok()?;
        let mut root = starter.instantiate()?;
        root.set_scene_file_path("");
        let mut scene = PackedScene::new_gd();
        let packed = refit(&root, kind == "secret", looks, materials).map(|()| scene.pack(&root));
        root.free();
        packed.map(|_| (kind, scene))
    };
    ["one_way", "shortcut", "secret"]
        .into_iter()
        .filter_map(scene)
        .collect()
}

fn refit(root: &Gd<Node>, is_secret: bool, looks: &DoorLooks, materials: &Materials) -> Option<()> {
    let [width, height] = looks.opening;
    let mut leaf = root.try_get_node_as::<MeshInstance3D>("Leaf")?;
    match if is_secret {
        Some(&looks.secret)
    } else {
        looks.leaf.as_ref()
    } {
        Some(mesh) => leaf.set_mesh(materials.build(mesh).as_ref()),
        None => leaf.set_scale(Vector3::new(
            width / STARTER_OPENING[0],
            height / STARTER_OPENING[1],
            1.0,
        )),
    }
    let resize = |path: &str, change: &dyn Fn(Vector3) -> Vector3| {
        let mut node = root.try_get_node_as::<CollisionShape3D>(path)?;
        let size = change(node.get_shape()?.try_cast::<BoxShape3D>().ok()?.get_size());
        let mut shape = BoxShape3D::new_gd();
        shape.set_size(size);
        node.set_shape(&shape);
        let position = Vector3 {
            y: size.y / 2.0,
            ..node.get_position()
        };
        node.set_position(position);
        Some(size)
    };
    let depth = |own: f32| if is_secret { looks.depth } else { own };
    let solid = resize("Shape", &|old| {
        Vector3::new(width + 2.0 * OVERLAP, height, depth(old.z))
    })?;
    // A secret door opens only for a player who presses against it.
    let reach = |own: f32| if is_secret { solid.z + 0.34 } else { own };
    resize("Trigger/Shape", &|old| {
        Vector3::new(width, old.y.min(height), reach(old.z))
    })
    .map(drop)
}
