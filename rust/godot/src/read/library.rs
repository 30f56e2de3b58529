//! Reading a MeshLibrary's items and their roles.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use godot::classes::MeshLibrary;
use godot::prelude::*;
use rustc_hash::FxHasher;
use undercroft::room::geometry::{Bounds, Collider, ItemSolid};
use undercroft::room::{Item, ItemRole, ItemShape, RoleSource};

use super::shapes;
use crate::common::convert::{to_bounds, to_placement, to_text};
use crate::common::handle::share;
use crate::common::resource_stamp::ResourceStamp;

/// `SpaceBuilder.item_roles`, checked.
pub type ItemRoles = BTreeMap<String, ItemRole>;

pub fn read_roles(dictionary: &AnyDictionary) -> Result<ItemRoles, String> {
    let read = |(key, value): (Variant, Variant)| {
        let name = to_text(&key).ok_or_else(|| {
            format!(
                "item_roles has the key {key}, which is not text. Use the item's name: its id \
                 changes when the MeshLibrary is exported again."
            )
        })?;
        let role = to_text(&value).and_then(|role| ItemRole::named(&role));
        let role = role.ok_or_else(|| {
            let roles: Vec<_> = ItemRole::all().map(ItemRole::name).collect();
            let roles = roles.join(", ");
            format!(
                "item_roles[\"{name}\"] is \"{value}\", which is not a role. Use one of: {roles}."
            )
        })?;
        Ok((name.trim().to_owned(), role))
    };
    dictionary.iter_shared().map(read).collect()
}

pub struct LibraryItem {
    pub id: i32,
    /// With the role that it was assigned, or that its name implies.
    pub item: Item,
    pub solid: ItemSolid,
    /// Why its collision is not read exactly.
    pub(super) flaw: Option<&'static str>,
}

/// What an item's mesh shows, for a room that is read from roles.
pub struct ItemMesh {
    pub item: Item,
    pub source: RoleSource,
    /// How far above the mesh's origin someone stands on it, in cells.
    pub surface: Option<f32>,
    pub collider: Arc<Collider>,
}

/// A MeshLibrary, as it looks in cells of one size.
pub struct Library {
    pub resource: Gd<MeshLibrary>,
    /// In order of id.
    pub entries: Vec<LibraryItem>,
    /// Read on first use, since Godot is slow to give a mesh's faces.
    meshes: OnceLock<Vec<ItemMesh>>,
    cell_size: Vector3,
    stamp: u64,
    shapes: ResourceStamp,
}

fn collider_of(resource: &Gd<MeshLibrary>, id: i32) -> (Collider, Option<&'static str>) {
    // Shapes alternate with their transforms.
    let parts: Vec<Variant> = resource.get_item_shapes(id).iter_shared().collect();
    let (mut whole, mut flaw) = (Collider::default(), None);
    for [shape, transform] in parts.as_chunks().0 {
        if let (Ok(shape), Ok(transform)) = (shape.try_to(), transform.try_to::<Transform3D>()) {
            let collider = shapes::of_shape(&shape, shapes::scale_of(transform));
            whole.add(&collider, &to_placement(transform));
            flaw = flaw.or(shapes::flaw(&shape, transform.basis));
        }
    }
    (whole, flaw)
}

impl Library {
    pub fn read(resource: &Gd<MeshLibrary>, cell_size: Vector3, roles: &ItemRoles) -> Self {
        let shapeless = ItemShape::new(&[], cell_size.to_array());
        let read = |&id: &i32| {
            let name = resource.get_item_name(id).to_string();
            let assigned = roles.get(name.trim()).copied();
            let (item, source) = Item::recognise(&name, assigned, &shapeless);
            let placement = resource.get_item_mesh_transform(id);
            let look = resource
                .get_item_mesh(id)
                .map(|mesh| to_bounds(placement * mesh.get_aabb()));
            let (collider, flaw) = collider_of(resource, id);
            let solid = ItemSolid {
                collider: Arc::new(collider),
                look: look.unwrap_or(Bounds::EMPTY),
                is_called_wall: source != RoleSource::Shape
                    && matches!(item.role, ItemRole::Wall | ItemRole::Block),
                assigned,
            };
            LibraryItem {
                id,
                item,
                solid,
                flaw,
            }
        };
        let ids = resource.get_item_list();
        let shapes_of = |&id: &i32| Vec::from_iter(resource.get_item_shapes(id).iter_shared());
        Self {
            shapes: ResourceStamp::of(ids.as_slice().iter().flat_map(shapes_of)),
            entries: ids.as_slice().iter().map(read).collect(),
            meshes: OnceLock::new(),
            resource: resource.clone(),
            cell_size,
            stamp: stamp(resource),
        }
    }

    /// In the order of the entries.
    pub fn meshes(&self) -> &[ItemMesh] {
        let read = |entry: &LibraryItem| {
            let placement = self.resource.get_item_mesh_transform(entry.id);
            let faces = self
                .resource
                .get_item_mesh(entry.id)
                .map(|mesh| mesh.get_faces());
            let faces = faces.iter().flat_map(PackedArray::as_slice);
            let mut corners: Vec<[f32; 3]> = faces
                .map(|&corner| (placement * corner).to_array())
                .collect();
            // A dedicated server has only placeholders for meshes.
            if corners.is_empty() {
                corners = entry.solid.collider.triangles.as_flattened().to_vec();
            }
            let shape = ItemShape::new(&corners, self.cell_size.to_array());
            let (item, source) = Item::recognise(&entry.item.name, entry.solid.assigned, &shape);
            ItemMesh {
                item,
                source,
                surface: shape.surface(),
                collider: Arc::new(Collider::mesh(&corners, false)),
            }
        };
        self.meshes
            .get_or_init(|| self.entries.iter().map(read).collect())
    }

    pub fn position_of(&self, id: i32) -> Option<usize> {
        self.entries
            .binary_search_by_key(&id, |entry| entry.id)
            .ok()
    }
}

/// Changes when an item does. A library's `changed` signal misses some edits.
fn stamp(resource: &Gd<MeshLibrary>) -> u64 {
    let mut hasher = FxHasher::default();
    for &id in resource.get_item_list().as_slice() {
        let mesh = resource.get_item_mesh(id);
        let parts = [
            resource.get_item_name(id).to_variant(),
            resource.get_item_mesh_transform(id).to_variant(),
            resource.get_item_shapes(id).to_variant(),
            mesh.to_variant(),
            mesh.map(|mesh| mesh.get_aabb())
                .unwrap_or_default()
                .to_variant(),
        ];
        (id, parts.map(|part| part.hash_u32())).hash(&mut hasher);
    }
    hasher.finish()
}

/// The libraries read so far, which rooms share, and the settings that rooms are read with.
#[derive(Clone, Default)]
pub struct Libraries {
    pub(super) solid_layers: u32,
    roles: ItemRoles,
    read: Vec<Arc<Library>>,
}

impl Libraries {
    pub fn new(roles: ItemRoles, solid_layers: u32) -> Self {
        Self {
            solid_layers,
            roles,
            read: Vec::new(),
        }
    }

    pub fn get(&mut self, resource: &Gd<MeshLibrary>, cell_size: Vector3) -> Arc<Library> {
        let is_it = |old: &&Arc<Library>| old.resource == *resource && old.cell_size == cell_size;
        if let Some(library) = self.read.iter().find(is_it) {
            return Arc::clone(library);
        }
        let library = share(Library::read(resource, cell_size, &self.roles));
        self.read.push(Arc::clone(&library));
        library
    }

    /// Whether reading them again with these settings would give the same.
    pub fn are_current(&self, roles: &ItemRoles, solid_layers: u32) -> bool {
        (&self.roles, self.solid_layers) == (roles, solid_layers)
            && self
                .read
                .iter()
                .all(|old| old.stamp == stamp(&old.resource) && old.shapes.is_current())
    }

    /// Drops the libraries that no room uses any more.
    pub fn prune(&mut self) {
        self.read.retain(|library| Arc::strong_count(library) > 1);
    }
}
