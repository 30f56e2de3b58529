//! From a room's tiles to the items of the level's one MeshLibrary.

use godot::classes::{GridMap, MeshLibrary};
use godot::prelude::*;
use rustc_hash::FxHashMap;
use undercroft::Turns;
use undercroft::level::Level;
use undercroft::space::{ItemRole, Orientation, RoomId};

use super::Room;
use super::layer::Layer;
use crate::convert::to_vector;

/// The arguments of one `set_cell_item`, and the GridMap that it is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Stroke {
    pub layer: usize,
    pub cell: Vector3i,
    pub item: i32,
    pub orientation: u8,
}

/// How one room's layers and items are numbered in the level.
#[derive(Default)]
struct Numbering {
    layers: Vec<usize>,
    items: Vec<i32>,
    /// The copy of an item that stands where an offset layer put it, by layer, item and the
    /// orientation in its room.
    shifted: FxHashMap<(usize, usize, Orientation), i32>,
}

pub struct Palette {
    rooms: Vec<Numbering>,
    layer_count: usize,
}

/// An item of some library, and a transform on top of its own.
type Original = (Gd<MeshLibrary>, i32, Transform3D);

impl Palette {
    /// The numbering of `rooms`, which has some, and its library. That is the designer's own where
    /// one will do, and else a merged copy.
    pub(super) fn mix(rooms: &[&Room], layers: &[Layer]) -> (Self, Gd<MeshLibrary>) {
        let first = &rooms[0].libraries[0].resource;
        let mut mixer = Mixer::new(first);
        let rooms = (rooms.iter().map(|room| mixer.number(room, layers))).collect();
        let layer_count = layers.len();
        (Self { rooms, layer_count }, mixer.finish())
    }

    /// A room's cells, with its doorways opened and sealed.
    pub fn strokes(&self, level: &Level, id: RoomId) -> impl Iterator<Item = Stroke> {
        let room = level.layout().room(id);
        let numbering = &self.rooms[room.template.0];
        let spare = |layer| self.layer_count + layer - numbering.layers.len();
        (level.layout().tiles(level.kit(), id)).map(move |tile| {
            let own = || tile.orientation.turned(room.turns.reversed());
            let shifted = (!numbering.shifted.is_empty())
                .then(|| numbering.shifted.get(&(tile.layer, tile.item, own())));
            let layer = numbering.layers.get(tile.layer).copied();
            Stroke {
                layer: layer.unwrap_or_else(|| spare(tile.layer)),
                cell: to_vector(tile.cell),
                item: *shifted.flatten().unwrap_or(&numbering.items[tile.item]),
                orientation: tile.orientation.index(),
            }
        })
    }
}

/// Items of the first library keep their ids, and all others are numbered after them.
struct Mixer {
    first: Gd<MeshLibrary>,
    next_id: i32,
    added: Vec<Original>,
}

impl Mixer {
    fn new(first: &Gd<MeshLibrary>) -> Self {
        Self {
            next_id: first.get_last_unused_item_id(),
            first: first.clone(),
            added: Vec::new(),
        }
    }

    fn id(&mut self, original: Original) -> i32 {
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

    fn number(&mut self, room: &Room, layers: &[Layer]) -> Numbering {
        let entries: Vec<_> = (room.libraries.iter())
            .flat_map(|library| {
                library
                    .entries
                    .iter()
                    .map(|entry| (&library.resource, entry))
            })
            .collect();
        let original = |item: usize, by| (entries[item].0.clone(), entries[item].1.id, by);
        let mut numbering = Numbering::default();
        for item in 0..entries.len() {
            (numbering.items).push(self.id(original(item, Transform3D::IDENTITY)));
        }
        for (index, own) in room.layers.iter().enumerate() {
            let position = layers.iter().position(|layer| layer.name == own.name);
            let position = position.unwrap_or_default();
            numbering.layers.push(position);
            let layer = &layers[position];
            let offset = (own.offset - layer.offset) / layer.cell_scale;
            if offset.length() < 1e-4 && own.cell_scale == layer.cell_scale {
                continue;
            }
            let scale = Basis::from_scale(Vector3::splat(own.cell_scale / layer.cell_scale));
            let painted = (room.template.spec().tiles.iter())
                .filter(|tile| tile.layer == index)
                .map(|tile| (tile.item, tile.orientation));
            let seals = (0..entries.len())
                .filter(|&item| {
                    matches!(entries[item].1.item.role, ItemRole::Wall | ItemRole::Block)
                })
                .flat_map(|item| {
                    Turns::ALL.map(|turns| (item, Orientation::default().turned(turns)))
                });
            let rotations = GridMap::new_alloc();
            for (item, orientation) in painted.chain(seals) {
                (numbering.shifted.entry((index, item, orientation))).or_insert_with(|| {
                    let basis =
                        rotations.get_basis_with_orthogonal_index(orientation.index().into());
                    self.id(original(
                        item,
                        Transform3D::new(scale, basis.transposed() * offset),
                    ))
                });
            }
            rotations.free();
        }
        numbering
    }

    fn finish(self) -> Gd<MeshLibrary> {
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

fn copy((from, id, by): &Original, to: &mut Gd<MeshLibrary>, new_id: i32) {
    let (id, by) = (*id, *by);
    to.create_item(new_id);
    to.set_item_name(new_id, &from.get_item_name(id));
    to.set_item_mesh(new_id, from.get_item_mesh(id).as_ref());
    to.set_item_mesh_transform(new_id, by * from.get_item_mesh_transform(id));
    to.set_item_mesh_cast_shadow(new_id, from.get_item_mesh_cast_shadow(id));
    // Called by name, since the bindings leave out the navigation classes as experimental.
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
