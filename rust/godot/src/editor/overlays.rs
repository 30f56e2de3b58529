//! What the gizmos draw. A room is often half made, so none of this logs an error.

use godot::prelude::*;
use undercroft::Cell;

use crate::convert::to_vector;
use crate::level::GeneratedLevel;
use crate::space::{RoomVolume, draft_grid, read_room};

#[godot_api(secondary)]
impl RoomVolume {
    // Each walkable cell, with the middle of its floor. Empty while the room has a fault.
    #[func(gd_self, rename = _get_floor)]
    fn floor_points(this: Gd<Self>) -> VarDictionary {
        let Ok(room) = read_room(&this) else {
            return VarDictionary::new();
        };
        let entry = |&cell: &Cell| (to_vector(cell).to_variant(), room.stand(cell).to_variant());
        room.template.floor().cells().iter().map(entry).collect()
    }

    // The cell of a marker at `point` that faces `forward`. Empty while nothing is painted.
    #[func(gd_self, rename = _get_cell_box)]
    fn cell_box(this: Gd<Self>, point: Vector3, forward: Vector3) -> Aabb {
        let grid = read_room(&this).map_or_else(|_| draft_grid(&this), |room| Some(room.grid));
        grid.map_or_else(Aabb::default, |grid| {
            Aabb::new(grid.corner_of(grid.marker_cell(point, forward)), grid.size)
        })
    }
}

#[godot_api(secondary)]
impl GeneratedLevel {
    // The two ends of each step that can be taken in a room, one pair after another.
    #[func(rename = _get_steps)]
    fn steps(&self, room: i64) -> Array<Vector3i> {
        let Ok(id) = self.room_id(room) else {
            return Array::new();
        };
        let placed = self.core().layout().room(id);
        let floor = self.room_set().room(placed.template).template.floor();
        let steps = (0..floor.cells().len()).flat_map(|from| {
            let ends = floor.neighbours(from).into_iter().flatten();
            ends.flat_map(move |to| [from, to])
        });
        steps
            .map(|number| to_vector(placed.to_level(floor.cells()[number])))
            .collect()
    }
}
