//! Which rooms of a large level must be in the scene, and which of those a camera can see.
//!
//! `scenery` follows the camera's `view` through the doorways. Positions are in metres, from the
//! middle of the floor of the level's cell (0, 0, 0).

mod scenery;
mod view;

use rustc_hash::FxHashSet;

use super::queries::Level;
use crate::Cell;
use crate::layout::RoomId;
use crate::region::Region;
use crate::room::{Bounds, Placement};

pub use scenery::{Scenery, Sight};
pub use view::View;

/// A piece counts as part of a room if it comes this near to the room's cells.
const TOUCH: f32 = 0.3;

impl Level {
    /// The rooms at most `doors` doors from any of `sources`, the nearest first.
    #[doc(hidden)]
    pub fn rooms_within(&self, sources: &[RoomId], doors: usize) -> Vec<RoomId> {
        let mut seen = FxHashSet::default();
        let mut found: Vec<RoomId> = sources.to_vec();
        found.retain(|&room| seen.insert(room));
        let mut ring = 0..found.len();
        for _ in 0..doors {
            if ring.is_empty() {
                break;
            }
            for index in ring.clone() {
                let next = self.neighbours(found[index]).iter().map(|&(room, _)| room);
                found.extend(next.filter(|&room| seen.insert(room)));
            }
            ring = ring.end..found.len();
        }
        found
    }

    /// The other rooms that have a piece in this one, such as a wall on a shared grid line.
    #[doc(hidden)]
    pub fn rooms_reaching_into(&self, room: RoomId) -> Vec<RoomId> {
        let own: Vec<Bounds> = self.regions(room).map(|it| self.metres(it)).collect();
        let (Region { min, max }, margin) = (self.bounds(room), Cell::new(2, 0, 2));
        let mut near = self
            .room_index()
            .rooms_meeting(Region::between(min - margin, max + margin));
        near.retain(|&other| {
            let placement = self.placement(other);
            let geometry = self.template(other).geometry().filter(|_| other != room);
            let open = self.layout.open_doorways(other);
            let mut pieces = geometry.into_iter().flat_map(|it| it.overhanging(open));
            pieces.any(|piece| {
                let piece = placement.bounds(piece);
                own.iter().any(|it| it.grown(TOUCH).meets(piece))
            })
        });
        near
    }

    /// The highest room that takes up a cell at or under `cell`.
    #[doc(hidden)]
    pub fn room_under(&self, cell: Cell) -> Option<RoomId> {
        self.room_index().room_under(cell)
    }

    /// The box around a room's cells.
    #[doc(hidden)]
    pub fn extent(&self, room: RoomId) -> Bounds {
        self.metres(self.bounds(room))
    }

    /// From a room's own metres to the level's.
    fn placement(&self, id: RoomId) -> Placement {
        let room = self.layout.room(id);
        let axes = [Cell::new(1, 0, 0), Cell::UP, Cell::new(0, 0, 1)];
        Placement {
            axes: axes.map(|axis| <[i32; 3]>::from(axis.turned(room.turns)).map(|it| it as f32)),
            origin: self.floor_middle(room.cell),
        }
    }

    fn floor_middle(&self, cell: Cell) -> [f32; 3] {
        let (cell, size) = (<[i32; 3]>::from(cell), self.cell_size());
        [0, 1, 2].map(|axis| cell[axis] as f32 * size[axis])
    }

    fn cell_size(&self) -> [f32; 3] {
        self.template(RoomId(0)).spec().cell_size
    }

    fn metres(&self, region: Region) -> Bounds {
        let [x, _, z] = self.cell_size();
        let corners = [region.min, region.max + Cell::new(1, 1, 1)];
        Bounds::around(&corners.map(|it| self.floor_middle(it))).moved([-x / 2.0, 0.0, -z / 2.0])
    }
}
