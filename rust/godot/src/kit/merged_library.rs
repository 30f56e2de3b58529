//! Merging the rooms' MeshLibraries into the one library that a level uses.

use godot::classes::{GridMap, MeshLibrary};
use godot::prelude::*;
use rustc_hash::FxHashMap;
use undercroft::room::{Orientation, Tile};

use super::room::KitRoom;
use crate::read::Layer;

/// How one room's layers and items are numbered in the level.
pub(super) struct Numbering {
    /// Each with whether it stays in its room.
    pub layers: Vec<(usize, bool)>,
    pub items: Vec<i32>,
    /// The copy of an item that stands where an offset layer put it, by layer, item and the
    /// orientation in its room.
    pub shifted: FxHashMap<(usize, usize, Orientation), i32>,
    pub is_on_corners: bool,
    /// In a room that was read from roles, the layer whose copies take the seals.
    pub seal_layer: Option<usize>,
    /// The physics bodies among its nodes.
    pub bodies: usize,
}

impl Numbering {
    /// The room's layer that a tile belongs with, and which copy of it holds the tile.
    pub fn layer_of(&self, tile: Tile) -> (usize, usize) {
        let count = self.layers.len();
        match self.seal_layer {
            Some(layer) if tile.layer >= count => (layer, tile.layer - count + 1),
            _ => (tile.layer % count, tile.layer / count),
        }
    }
}

/// An item of some library, and a transform on top of its own.
type SourceItem = (Gd<MeshLibrary>, i32, Transform3D);

/// Items of the first library keep their ids, and all others are numbered after them.
pub(super) struct LibraryMerger {
    first: Gd<MeshLibrary>,
    next_id: i32,
    added: Vec<SourceItem>,
}

impl LibraryMerger {
    pub fn new(first: &Gd<MeshLibrary>) -> Self {
        Self {
            next_id: first.get_last_unused_item_id(),
            first: first.clone(),
            added: Vec::new(),
        }
    }

    fn id(&mut self, original: SourceItem) -> i32 {
        if original.0 == self.first && original.2 == Transform3D::IDENTITY {
            return original.1;
        }
        let known = self.added.iter().position(|old| *old == original);
        let position = known.unwrap_or_else(|| {
            self.added.push(original);
            self.added.len() - 1
        });
        self.next_id + position as i32
    }

    pub fn number(&mut self, room: &KitRoom, layers: &[Layer]) -> Numbering {
        let (grid_maps, template) = (&room.grid_maps, &room.template);
        let libraries = grid_maps.libraries.iter();
        let entries: Vec<_> = libraries
            .flat_map(|it| it.entries.iter().map(|entry| (&it.resource, entry.id)))
            .collect();
        let original = |item: usize, by| (entries[item].0.clone(), entries[item].1, by);
        let merged = |own: &Layer| {
            (
                layers
                    .iter()
                    .position(|layer| layer.merges_with(own))
                    .unwrap_or_default(),
                own.kept_in_room.is_some(),
            )
        };
        let mut numbering = Numbering {
            layers: grid_maps.layers.iter().map(merged).collect(),
            items: (0..entries.len())
                .map(|item| self.id(original(item, Transform3D::IDENTITY)))
                .collect(),
            shifted: FxHashMap::default(),
            bodies: room.scan.nodes.len(),
            is_on_corners: grid_maps.layers.iter().any(|layer| layer.is_on_corners),
            seal_layer: template
                .geometry()
                .is_none()
                .then_some(grid_maps.main_layer),
        };
        let rotations = GridMap::new_alloc();
        for tile in room.all_tiles() {
            let (index, _) = numbering.layer_of(tile);
            let (own, layer) = (&grid_maps.layers[index], &layers[numbering.layers[index].0]);
            let offset = (own.offset - layer.offset) / layer.cell_scale;
            if offset.length() < 2e-3 && own.cell_scale == layer.cell_scale {
                continue;
            }
            numbering
                .shifted
                .entry((index, tile.item, tile.orientation))
                .or_insert_with(|| {
                    let scale =
                        Basis::from_scale(Vector3::splat(own.cell_scale / layer.cell_scale));
                    let basis =
                        rotations.get_basis_with_orthogonal_index(tile.orientation.index().into());
                    self.id(original(
                        tile.item,
                        Transform3D::new(scale, basis.transposed() * offset),
                    ))
                });
        }
        rotations.free();
        numbering
    }

    pub fn finish(self) -> Gd<MeshLibrary> {
        if self.added.is_empty() {
            return self.first;
        }
        let mut merged = MeshLibrary::new_gd();
        for &id in self.first.get_item_list().as_slice() {
            copy(
                &(self.first.clone(), id, Transform3D::IDENTITY),
                &mut merged,
                id,
            );
        }
        for (original, id) in self.added.iter().zip(self.next_id..) {
            copy(original, &mut merged, id);
        }
        merged
    }
}

fn copy((from, id, by): &SourceItem, to: &mut Gd<MeshLibrary>, new_id: i32) {
    let (id, by) = (*id, *by);
    to.create_item(new_id);
    to.set_item_name(new_id, &from.get_item_name(id));
    to.set_item_mesh(new_id, from.get_item_mesh(id).as_ref());
    to.set_item_mesh_transform(new_id, by * from.get_item_mesh_transform(id));
    to.set_item_mesh_cast_shadow(new_id, from.get_item_mesh_cast_shadow(id));
    // Called by name, since gdext leaves out the navigation classes as experimental.
    let mesh = from.clone().call("get_item_navigation_mesh", vslice![id]);
    to.call("set_item_navigation_mesh", vslice![new_id, mesh]);
    let navigation = from.get_item_navigation_mesh_transform(id);
    to.set_item_navigation_mesh_transform(new_id, by * navigation);
    to.set_item_navigation_layers(new_id, from.get_item_navigation_layers(id));
    // Shapes alternate with their transforms.
    let moved = |part: Variant| match part.try_to::<Transform3D>() {
        Ok(transform) => (by * transform).to_variant(),
        Err(_) => part,
    };
    let shapes: VarArray = from.get_item_shapes(id).iter_shared().map(moved).collect();
    to.set_item_shapes(new_id, &shapes);
}
