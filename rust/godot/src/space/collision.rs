//! Reading collision shapes as the hulls that a navigation mesh keeps clear of.

use std::sync::Arc;

use godot::classes::{ConcavePolygonShape3D, MeshLibrary, Shape3D};
use godot::prelude::*;
use rustc_hash::FxHashMap;
use undercroft::space::{Hull, Solids};

use super::Room;

/// A shape's hulls: one for each triangle of a mesh, which may be an arch, and else its box.
fn hulls(shape: &Gd<Shape3D>, transform: Transform3D) -> Vec<Hull> {
    let place = |point: &Vector3| (transform * *point).to_array();
    if let Ok(mesh) = shape.clone().try_cast::<ConcavePolygonShape3D>() {
        let faces = mesh.get_faces();
        let triangles = faces.as_slice().chunks(3);
        return (triangles.map(|corners| corners.iter().map(place).collect())).collect();
    }
    let corners = |bounds: Aabb| (0..8).map(|n| place(&bounds.get_corner(n))).collect();
    let outline = shape.clone().get_debug_mesh();
    (outline.map(|mesh| corners(mesh.get_aabb())).into_iter()).collect()
}

fn hulls_of_item(library: &Gd<MeshLibrary>, id: i32) -> Vec<Hull> {
    // Shapes alternate with their transforms.
    let parts: Vec<Variant> = library.get_item_shapes(id).iter_shared().collect();
    let read = |[shape, transform]: &[Variant; 2]| {
        Some(hulls(&shape.try_to().ok()?, transform.try_to().ok()?))
    };
    (parts.as_chunks().0.iter().filter_map(read).flatten()).collect()
}

/// The collision of each room. Rooms that share a library share its hulls.
pub fn solids(rooms: &[Arc<Room>]) -> Vec<Solids> {
    let mut known = FxHashMap::<_, Arc<[Hull]>>::default();
    let read = |room: &Arc<Room>| {
        let mut items = Vec::new();
        for library in &room.libraries {
            for entry in &library.entries {
                let hulls = known.entry((library.resource.instance_id(), entry.id));
                let read = || hulls_of_item(&library.resource, entry.id).into();
                items.push(Arc::clone(hulls.or_insert_with(read)));
            }
        }
        let floor = Vector3::UP * room.grid.ground;
        let from_root = Transform3D::IDENTITY.translated(-room.grid.pivot - floor);
        Solids {
            items,
            layers: (room.layers.iter())
                .map(|layer| ((layer.offset - floor).to_array(), layer.cell_scale))
                .collect(),
            others: (room.shapes.iter())
                .flat_map(|(shape, transform)| hulls(shape, from_root * *transform))
                .collect(),
        }
    };
    rooms.iter().map(read).collect()
}
