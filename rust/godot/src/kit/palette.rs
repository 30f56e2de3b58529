//! From a room's tiles to the items of the level's one MeshLibrary.

use std::collections::hash_map::Entry;

use godot::classes::{GridMap, MeshLibrary};
use godot::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use undercroft::Cell;
use undercroft::level::Level;
use undercroft::space::{self, Orientation, RoomId, Tile};

use super::Layer;
use super::bodies::{Bodies, LayerBodies};
use crate::convert::to_vector;
use crate::space::Room;

/// The arguments of one `set_cell_item`, and the GridMap that it is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Stroke {
    /// Past the number of the level's layers, it stands for a further copy of one.
    pub layer: usize,
    pub cell: Vector3i,
    pub item: i32,
    pub orientation: u8,
}

impl Stroke {
    /// `first` is the level's cell that is the GridMap's cell (0, 0, 0).
    pub fn write(&self, map: &mut Gd<GridMap>, first: Vector3i) {
        let call = map.set_cell_item_ex(self.cell - first, self.item);
        call.orientation(self.orientation.into()).done();
    }

    pub fn erased(self) -> Self {
        let item = GridMap::INVALID_CELL_ITEM;
        Self { item, ..self }
    }

    /// What turns one set of cells into another. The game may have changed those that both have.
    pub fn changes(before: &[Self], after: &[Self]) -> Vec<Self> {
        let [was, is] = [before, after].map(|it| it.iter().collect::<FxHashSet<_>>());
        let gone = before.iter().filter(|stroke| !is.contains(stroke));
        let added = after.iter().filter(|stroke| !was.contains(stroke));
        gone.map(|it| it.erased()).chain(added.copied()).collect()
    }
}

/// How one room's layers and items are numbered in the level.
struct Numbering {
    /// Each with whether it stays in its room.
    layers: Vec<(usize, bool)>,
    items: Vec<i32>,
    /// The copy of an item that stands where an offset layer put it, by layer, item and the
    /// orientation in its room.
    shifted: FxHashMap<(usize, usize, Orientation), i32>,
    is_on_corners: bool,
    /// In a room that was read from roles, the layer whose copies take the seals.
    seal_layer: Option<usize>,
    /// The physics bodies among its nodes.
    bodies: usize,
}

pub struct Palette {
    rooms: Vec<Numbering>,
    layers: Vec<LayerBodies>,
    /// Some room paints cells that are not its own.
    may_collide: bool,
}

/// An item of some library, and a transform on top of its own.
type Original = (Gd<MeshLibrary>, i32, Transform3D);

impl Palette {
    /// The numbering of `rooms`, and its library. That is the designer's own where one will do, and
    /// else a merged copy.
    pub fn mix(rooms: &[Room], layers: &[Layer]) -> (Self, Gd<MeshLibrary>) {
        let first = rooms
            .iter()
            .flat_map(|room| &room.painting.libraries)
            .next();
        let mut mixer =
            Mixer::new(&first.map_or_else(MeshLibrary::new_gd, |it| it.resource.clone()));
        let of_layer = |layer: &Layer| LayerBodies {
            octant_size: layer.octant_size,
            has_collision: false,
        };
        let mut palette = Self {
            may_collide: rooms.iter().any(Room::paints_outside),
            rooms: rooms
                .iter()
                .map(|room| mixer.number(room, layers))
                .collect(),
            layers: layers.iter().map(of_layer).collect(),
        };
        let library = mixer.finish();
        let mut painted = FxHashSet::default();
        for (room, numbering) in rooms.iter().zip(&palette.rooms) {
            let of_tile = |tile: &Tile| {
                (
                    numbering.layers[numbering.layer_of(*tile).0].0,
                    numbering.items[tile.item],
                )
            };
            painted.extend(room.template.spec().tiles.iter().map(of_tile));
        }
        for (layer, item) in painted {
            palette.layers[layer].has_collision |=
                layers[layer].collision_layer != 0 && !library.get_item_shapes(item).is_empty();
        }
        (palette, library)
    }

    /// A level's cells, with its doorways opened and sealed.
    pub fn strokes(&self, level: &Level) -> Vec<Stroke> {
        let left_out = level.layout().shared_parts(level.kit());
        self.strokes_of(
            level,
            level.room_ids().zip(left_out.iter().map(Vec::as_slice)),
        )
    }

    pub fn room_strokes(&self, level: &Level, room: RoomId, left_out: &[usize]) -> Vec<Stroke> {
        self.strokes_of(level, [(room, left_out)].into_iter())
    }

    /// `limit` is the physics engine's, if it has one.
    pub fn bodies(&self, level: &Level, strokes: &[Stroke], limit: Option<usize>) -> Bodies {
        let rooms = level.layout().rooms().iter();
        let nodes = rooms.map(|room| self.rooms[room.template.0].bodies);
        let count = |limit| Bodies::new(limit, &self.layers, strokes, nodes.sum());
        limit.map(count).unwrap_or_default()
    }

    fn strokes_of<'a>(
        &self,
        level: &Level,
        rooms: impl Iterator<Item = (RoomId, &'a [usize])>,
    ) -> Vec<Stroke> {
        let (layout, mut strokes) = (level.layout(), Vec::new());
        for (id, left_out) in rooms {
            let (template, open) = (level.template(id), layout.open_doorways(id));
            let stroke = |tile| self.stroke(layout.room(id), tile);
            match template.geometry() {
                Some(geometry) => strokes.extend(geometry.tiles(open, left_out).filter_map(stroke)),
                None => strokes.extend(template.tiles(open).filter_map(stroke)),
            }
        }
        if self.may_collide {
            self.separate(&mut strokes);
        }
        strokes
    }

    /// None for a tile of a GridMap that stays in its room.
    fn stroke(&self, room: &space::Room, tile: Tile) -> Option<Stroke> {
        let numbering = &self.rooms[room.template.0];
        let (own, copy) = numbering.layer_of(tile);
        let shifted = (!numbering.shifted.is_empty())
            .then(|| numbering.shifted.get(&(own, tile.item, tile.orientation)));
        let mut cell = room.to_level(tile.cell);
        if numbering.is_on_corners {
            // The tile's place, turned about the middle of a cell that lies half a cell off.
            let half = Cell::new(1, 0, 1);
            let doubled = half - half.turned(room.turns);
            cell = cell + Cell::new(doubled.x / 2, 0, doubled.z / 2);
        }
        let (layer, stays) = numbering.layers[own];
        (copy > 0 || !stays).then(|| Stroke {
            layer: layer + copy * self.layers.len(),
            cell: to_vector(cell),
            item: *shifted.flatten().unwrap_or(&numbering.items[tile.item]),
            orientation: tile.orientation.turned(room.turns).index(),
        })
    }

    /// Two rooms may paint one cell of one layer. The second tile goes to a further copy of the
    /// layer, unless it is just like the first.
    fn separate(&self, strokes: &mut Vec<Stroke>) {
        let mut painted = FxHashMap::with_capacity_and_hasher(strokes.len(), Default::default());
        strokes.retain_mut(|stroke| {
            loop {
                let own = (stroke.item, stroke.orientation);
                match painted.entry((stroke.layer, stroke.cell)) {
                    Entry::Vacant(free) => break *free.insert(own) == own,
                    Entry::Occupied(taken) if *taken.get() == own => break false,
                    Entry::Occupied(_) => stroke.layer += self.layers.len(),
                }
            }
        });
    }
}

impl Numbering {
    /// The room's layer that a tile belongs with, and which copy of it holds the tile.
    fn layer_of(&self, tile: Tile) -> (usize, usize) {
        let count = self.layers.len();
        match self.seal_layer {
            Some(layer) if tile.layer >= count => (layer, tile.layer - count + 1),
            _ => (tile.layer % count, tile.layer / count),
        }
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
        let (painting, template) = (&room.painting, &room.template);
        let libraries = painting.libraries.iter();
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
                own.home.is_some(),
            )
        };
        let mut numbering = Numbering {
            layers: painting.layers.iter().map(merged).collect(),
            items: (0..entries.len())
                .map(|item| self.id(original(item, Transform3D::IDENTITY)))
                .collect(),
            shifted: FxHashMap::default(),
            bodies: room.scan.nodes.len(),
            is_on_corners: painting.layers.iter().any(|layer| layer.is_on_corners),
            seal_layer: template.geometry().is_none().then_some(painting.main_layer),
        };
        let rotations = GridMap::new_alloc();
        for tile in room.all_tiles() {
            let (index, _) = numbering.layer_of(tile);
            let (own, layer) = (&painting.layers[index], &layers[numbering.layers[index].0]);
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
