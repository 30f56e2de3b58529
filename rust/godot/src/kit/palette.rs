//! From a room's tiles to the items of the level's one MeshLibrary.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use godot::classes::MeshLibrary;
use godot::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use undercroft::Cell;
use undercroft::layout::{self, RoomId};
use undercroft::level::Level;
use undercroft::room::Tile;

use super::body_count::{BodyCount, LayerBodies};
use super::cell_write::CellWrite;
use super::merged_library::{LibraryMerger, Numbering};
use super::room::KitRoom;
use crate::common::convert::to_vector;
use crate::read::Layer;

pub struct Palette {
    rooms: Vec<Numbering>,
    layers: Vec<LayerBodies>,
    /// Some room paints cells that are not its own.
    may_collide: bool,
}

impl Palette {
    /// The numbering of `rooms`, and its library. That is the designer's own where one will do, and
    /// else a merged copy.
    pub fn new(rooms: &[Arc<KitRoom>], layers: &[Layer]) -> (Self, Gd<MeshLibrary>) {
        let first = rooms
            .iter()
            .flat_map(|room| &room.grid_maps.libraries)
            .next();
        let mut merger =
            LibraryMerger::new(&first.map_or_else(MeshLibrary::new_gd, |it| it.resource.clone()));
        let of_layer = |layer: &Layer| LayerBodies {
            octant_size: layer.octant_size,
            has_collision: false,
        };
        let mut palette = Self {
            may_collide: rooms.iter().any(|it| it.paints_outside()),
            rooms: rooms
                .iter()
                .map(|room| merger.number(room, layers))
                .collect(),
            layers: layers.iter().map(of_layer).collect(),
        };
        let library = merger.finish();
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

    /// The cells of some rooms that share their GridMaps, with their doorways opened and sealed.
    /// `left_out` is the level's `shared_parts`.
    pub fn writes(
        &self,
        level: &Level,
        rooms: impl IntoIterator<Item = RoomId>,
        left_out: &[Vec<usize>],
    ) -> Vec<Vec<CellWrite>> {
        let (layout, mut painted) = (level.layout(), FxHashMap::default());
        let of_room = |id: RoomId| {
            let (template, open) = (level.template(id), layout.open_doorways(id));
            let write = |tile| self.write(layout.room(id), tile);
            let mut writes: Vec<_> = match template.geometry() {
                Some(geometry) => geometry
                    .tiles(open, &left_out[id.0])
                    .filter_map(write)
                    .collect(),
                None => template.tiles(open).filter_map(write).collect(),
            };
            if self.may_collide {
                self.separate(&mut writes, &mut painted);
            }
            writes
        };
        rooms.into_iter().map(of_room).collect()
    }

    /// `limit` is the physics engine's.
    pub fn bodies(&self, level: &Level, writes: &[CellWrite], limit: usize) -> BodyCount {
        let rooms = level.layout().rooms().iter();
        let nodes = rooms.map(|room| self.rooms[room.template.0].bodies);
        BodyCount::new(limit, &self.layers, writes, nodes.sum())
    }

    /// None for a tile of a GridMap that stays in its room.
    fn write(&self, room: &layout::Room, tile: Tile) -> Option<CellWrite> {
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
        (copy > 0 || !stays).then(|| CellWrite {
            layer: layer + copy * self.layers.len(),
            cell: to_vector(cell),
            item: *shifted.flatten().unwrap_or(&numbering.items[tile.item]),
            orientation: tile.orientation.turned(room.turns).index(),
        })
    }

    /// Two rooms may paint one cell of one layer. The second tile goes to a further copy of the
    /// layer, unless it is just like the first.
    fn separate(
        &self,
        writes: &mut Vec<CellWrite>,
        painted: &mut FxHashMap<(usize, Vector3i), (i32, u8)>,
    ) {
        writes.retain_mut(|write| {
            loop {
                let own = (write.item, write.orientation);
                match painted.entry((write.layer, write.cell)) {
                    Entry::Vacant(free) => break *free.insert(own) == own,
                    Entry::Occupied(taken) if *taken.get() == own => break false,
                    Entry::Occupied(_) => write.layer += self.layers.len(),
                }
            }
        });
    }
}
