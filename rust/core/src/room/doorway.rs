//! The opening that a marker stands for.

use super::spec::MarkerSpec;
use crate::region::Region;
use crate::{Cell, Side};

/// A checked marker, in its room's own coordinates. Doorways are numbered as their markers are.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Doorway {
    /// The leftmost cell of the threshold, for someone who faces out.
    pub cell: Cell,
    /// The way out.
    pub side: Side,
    pub width: i32,
    pub height: i32,
    pub thickness: i32,
}

impl Doorway {
    /// The doorway whose threshold begins `shift` cells to the left of the marker.
    pub(crate) fn shifted(marker: &MarkerSpec, shift: i32) -> Self {
        let [width, height, thickness] = marker.size;
        Self {
            cell: marker.cell - marker.side.right().step() * shift,
            side: marker.side,
            width,
            height,
            thickness,
        }
    }

    /// The room's last walkable cells, from left to right.
    pub fn threshold(&self) -> impl Iterator<Item = Cell> + use<> {
        let (first, along) = (self.cell, self.side.right().step());
        (0..self.width).map(move |index| first + along * index)
    }

    /// Every cell of the opening, through its height and thickness.
    pub fn region(&self) -> Region {
        self.outer_rows(self.thickness)
    }

    pub(crate) fn outer_rows(&self, rows: i32) -> Region {
        let across = self.side.right().step() * (self.width - 1) + Cell::UP * (self.height - 1);
        Region::between(
            self.cell,
            self.cell + across - self.side.step() * (rows - 1),
        )
    }
}

/// A doorway's real opening, in metres. The origin is the middle of the floor of its room's cell
/// (0, 0, 0).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(hidden)]
pub struct Portal {
    /// The middle of the threshold, on the plane where two rooms meet.
    pub middle: [f32; 3],
    /// The width and height of the opening.
    pub size: [f32; 2],
    /// How far inside the plane a lock has its origin.
    pub lock_depth: f32,
}
