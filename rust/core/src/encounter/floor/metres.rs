//! Positions and distances on a room's floor, in metres.

use super::used_room::UsedRoom;
use crate::{Cell, Side};

/// Lengths in metres that differ by less than this are equal.
pub(crate) const TOLERANCE: f32 = 1e-3;

/// Where someone stands in a cell, in metres.
pub(crate) fn point(used_room: &UsedRoom, cell: usize) -> [f32; 3] {
    used_room.template.floor().point(cell)
}

/// The middle of a cell's floor, in metres.
pub(crate) fn middle(used_room: &UsedRoom, cell: Cell) -> [f32; 3] {
    let (cell, size) = (<[i32; 3]>::from(cell), used_room.template.spec().cell_size);
    [0, 1, 2].map(|axis| cell[axis] as f32 * size[axis])
}

/// The square of the distance between two points, as seen from above.
pub(crate) fn squared(a: [f32; 3], b: [f32; 3]) -> f32 {
    let (x, z) = (a[0] - b[0], a[2] - b[2]);
    x * x + z * z
}

/// As [`squared`], to the nearest point of the box between two corners.
pub(crate) fn squared_to_box(from: [f32; 3], [a, b]: [[f32; 3]; 2]) -> f32 {
    let nearest = [0, 1, 2].map(|at| from[at].max(a[at].min(b[at])).min(a[at].max(b[at])));
    squared(from, nearest)
}

/// The two ends of one side of a cell's floor.
pub(crate) fn edge(used_room: &UsedRoom, cell: Cell, side: Side) -> [[f32; 3]; 2] {
    let own = middle(used_room, cell);
    [side.right(), side.right().opposite()].map(|end| {
        let across = middle(used_room, side.step() + end.step());
        [0, 1, 2].map(|axis| own[axis] + across[axis] / 2.0)
    })
}
