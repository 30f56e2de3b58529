//! The cells of a level, room by room, and the GridMaps that they are painted in.

use std::borrow::Cow;

use godot::classes::GridMap;
use godot::prelude::*;
use undercroft::layout::RoomId;
use undercroft::level::Level;

use crate::common::handle::Handle;
use crate::kit::{BodyCount, CellWrite, Palette, RoomSet};

/// Plain data, for a worker to prepare.
#[derive(Default)]
pub struct LevelCells {
    /// For each room, the parts that are not built because a neighbour has the same part in the
    /// same place.
    pub left_out: Vec<Vec<usize>>,
    /// The cells of each room, if the rooms share their GridMaps.
    merged: Option<Vec<Vec<CellWrite>>>,
    pub bodies: BodyCount,
}

impl LevelCells {
    /// `body_limit` is the physics engine's, if it has one.
    pub fn new(
        level: &Level,
        palette: &Palette,
        is_streamed: bool,
        body_limit: Option<usize>,
    ) -> Self {
        let left_out = level.layout().shared_parts(level.kit());
        let merged = (!is_streamed).then(|| palette.writes(level, level.room_ids(), &left_out));
        let count =
            |(cells, limit): (&Vec<Vec<_>>, _)| palette.bodies(level, &cells.concat(), limit);
        Self {
            bodies: merged
                .as_ref()
                .zip(body_limit)
                .map(count)
                .unwrap_or_default(),
            left_out,
            merged,
        }
    }

    /// Whether each room has GridMaps of its own, so that it can come and go.
    pub fn is_streamed(&self) -> bool {
        self.merged.is_none() && !self.left_out.is_empty()
    }

    pub fn of(&self, level: &Level, palette: &Palette, room: RoomId) -> Cow<'_, [CellWrite]> {
        match &self.merged {
            Some(merged) => merged[room.0][..].into(),
            None => palette
                .writes(level, [room], &self.left_out)
                .concat()
                .into(),
        }
    }
}

/// One GridMap for each layer in use: those of a whole level, or of one room of a streamed level.
#[derive(Clone, Default)]
pub struct GridMaps {
    parent: Handle<Node3D>,
    /// The level's cell that is their cell (0, 0, 0).
    corner: Vector3i,
    /// By the layer of a [`CellWrite`].
    maps: Vec<Option<Handle<GridMap>>>,
}

impl GridMaps {
    pub fn new(parent: &Gd<Node3D>, corner: Vector3i) -> Self {
        Self {
            parent: Handle::new(parent),
            corner,
            maps: Vec::new(),
        }
    }

    /// A layer's GridMap, unless the game has freed it. It is made when it is first asked for.
    pub fn layer(&mut self, set: &RoomSet, layer: usize) -> Option<Gd<GridMap>> {
        self.maps.resize(self.maps.len().max(layer + 1), None);
        if self.maps[layer].is_none() {
            let (mut parent, mut map) = (self.parent.get()?, set.make_layer(layer));
            let position = map.get_position() + self.corner.to_vector3() * set.grid.size;
            map.set_position(position);
            self.maps[layer] = Some(Handle::new(&map));
            parent.add_child_ex(&map).force_readable_name(true).done();
        }
        self.maps[layer]?.get()
    }

    /// After `set` has gained rooms.
    pub fn update(&self, set: &RoomSet) {
        let maps = self.maps.iter().flatten().filter_map(|it| it.get());
        maps.for_each(|mut map| set.update(&mut map));
    }

    pub fn paint(&mut self, set: &RoomSet, writes: &[CellWrite]) {
        for run in writes.chunk_by(|a, b| a.layer == b.layer) {
            if let Some(mut map) = self.layer(set, run[0].layer) {
                run.iter().for_each(|it| it.apply(&mut map, self.corner));
            }
        }
    }
}
