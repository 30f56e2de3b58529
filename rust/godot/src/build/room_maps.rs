//! The GridMaps of one room of a streamed level.

use godot::classes::GridMap;
use godot::prelude::*;

use crate::kit::{CellWrite, RoomSet};

/// The metadata of such a GridMap: its layer, and the level's cell that is its cell (0, 0, 0).
const PLACE: &str = "_undercroft_place";

impl RoomSet {
    /// Gives `holder` a GridMap for each layer that it lacks, and paints them.
    pub fn paint_room(&self, holder: &Gd<Node3D>, writes: &[CellWrite]) {
        let children = holder.get_children();
        let placed = |child: Gd<Node>| {
            let place = child.has_meta(PLACE).then(|| child.get_meta(PLACE))?;
            let Vector4i { x, y, z, w } = place.try_to().ok()?;
            let map = child.try_cast::<GridMap>().ok()?;
            Some((w as usize, Vector3i::new(x, y, z), map))
        };
        let mut maps: Vec<_> = children.iter_shared().filter_map(placed).collect();
        // Counted from its own corner, a small room fills one octant, which is the fewest draw
        // calls.
        let corner = writes.iter().map(|it| it.cell).reduce(Vector3i::coord_min);
        let corner = corner.unwrap_or_default();
        for write in writes {
            let known = maps.iter().position(|it| it.0 == write.layer);
            let index = known.unwrap_or_else(|| {
                let mut map = self.make_layer(write.layer);
                let position = map.get_position() + corner.to_vector3() * self.grid.size;
                map.set_position(position);
                let place = Vector4i::new(corner.x, corner.y, corner.z, write.layer as i32);
                map.set_meta(PLACE, &place.to_variant());
                let mut holder = holder.clone();
                holder.add_child_ex(&map).force_readable_name(true).done();
                maps.push((write.layer, corner, map));
                maps.len() - 1
            });
            let (_, first, map) = &mut maps[index];
            write.apply(map, *first);
        }
    }
}
