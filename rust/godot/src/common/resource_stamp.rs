//! Detecting that a resource from which collision is made has been edited.
//!
//! Values are compared, since some resources emit `changed` only in the next frame.

use godot::classes::{ArrayMesh, Curve3D, Mesh, PrimitiveMesh, Shape3D};
use godot::prelude::*;

use super::objects::stored_properties;

/// The properties that Godot's shapes have between them.
const OF_SHAPES: [&str; 9] = [
    "size",
    "radius",
    "height",
    "points",
    "data",
    "backface_collision",
    "map_width",
    "map_depth",
    "map_data",
];

/// The shapes, curves and meshes among some values, as they were.
#[derive(Default)]
pub struct ResourceStamp {
    properties: Vec<(Gd<Resource>, StringName, Variant)>,
    meshes: Vec<(Gd<ArrayMesh>, (Aabb, i32))>,
}

impl ResourceStamp {
    pub fn of(values: impl IntoIterator<Item = Variant>) -> Self {
        let (mut stamp, of_shapes) = (Self::default(), OF_SHAPES.map(StringName::from));
        let objects = values
            .into_iter()
            .filter(|it| it.get_type() == VariantType::OBJECT);
        for resource in objects.filter_map(|it| it.try_to::<Gd<Resource>>().ok()) {
            let names = match_class! { resource.clone(),
                _ @ Shape3D => of_shapes.to_vec(),
                _ @ Curve3D => stored_properties(&resource),
                _ @ PrimitiveMesh => stored_properties(&resource),
                mesh @ ArrayMesh => {
                    stamp.meshes.push((mesh.clone(), outline(&mesh)));
                    continue;
                },
                _ => continue,
            };
            for name in names.into_iter().filter(|it| !it.begins_with("resource_")) {
                let value = resource.get(&name);
                if !value.is_nil() {
                    stamp.properties.push((resource.clone(), name, value));
                }
            }
        }
        stamp
    }

    pub fn is_current(&self) -> bool {
        let mut properties = self.properties.iter();
        properties.all(|(resource, name, old)| is_same(old, &resource.get(name)))
            && self.meshes.iter().all(|(mesh, old)| outline(mesh) == *old)
    }
}

/// A mesh's vertices are on the graphics card, and too slow to fetch for each level.
fn outline(mesh: &Gd<ArrayMesh>) -> (Aabb, i32) {
    let lengths = (0..mesh.get_surface_count()).map(|it| mesh.surface_get_array_len(it));
    (mesh.upcast_ref::<Mesh>().get_aabb(), lengths.sum())
}

fn is_same(old: &Variant, new: &Variant) -> bool {
    // An array that was not written to still shares its memory with the old one.
    let start = |value: &Variant| value.to::<PackedVector3Array>().as_slice().as_ptr();
    let is_points = |value: &Variant| value.get_type() == VariantType::PACKED_VECTOR3_ARRAY;
    // NaN, which is a hole in a height map, does not equal itself.
    (is_points(old) && is_points(new) && start(old) == start(new))
        || old == new
        || old.hash_u32() == new.hash_u32()
}
