//! Between cells and positions.

use godot::prelude::*;
use undercroft::Cell;
use undercroft::layout::Region;

use crate::common::convert::{to_cell, to_vector};

/// Where the cells of a room, or of a level, lie in its own space.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    pub size: Vector3,
    /// Where the mesh in cell (0, 0, 0) has its origin. Items and rooms turn about such points.
    pub pivot: Vector3,
    /// How far above its pivot a cell begins. It is never above the floor.
    pub bottom: f32,
    /// How far above its pivot the floor of most cells lies.
    pub ground: f32,
}

impl Grid {
    pub fn pivot_of(&self, cell: Cell) -> Vector3 {
        self.pivot + to_vector(cell).to_vector3() * self.size
    }

    /// From the middle of a cell to its corner toward +X and +Z.
    pub fn to_corner(self) -> Vector3 {
        self.size * Vector3::new(0.5, 0.0, 0.5)
    }

    /// The middle of the floor of cell (0, 0, 0).
    pub fn origin(&self) -> Vector3 {
        self.pivot + Vector3::UP * self.ground
    }

    pub fn cell_at(&self, point: Vector3) -> Cell {
        let from_corner = point - self.corner_of(Cell::default());
        // Feet and markers that sink a little into the floor still stand in its cell.
        let lift = Vector3::UP * 0.25;
        to_cell((from_corner / self.size + lift).floor().to_vector3i())
    }

    /// A marker on the very edge of a doorway belongs to the cell behind it.
    pub fn marker_cell(&self, point: Vector3, forward: Vector3) -> Cell {
        self.cell_at(point - forward * self.size * 0.01)
    }

    /// The cell's lowest corner on every axis.
    pub fn corner_of(&self, cell: Cell) -> Vector3 {
        self.pivot_of(cell) + Vector3::new(-self.size.x / 2.0, self.bottom, -self.size.z / 2.0)
    }

    pub fn box_around(&self, region: Region) -> Aabb {
        let (low, high) = (self.corner_of(region.min), self.corner_of(region.max));
        Aabb::new(low, high + self.size - low)
    }

    /// The cells that lie wholly within `bounds`, where an axis of size 0 has no limit.
    pub fn cells_within(&self, bounds: Aabb) -> Result<Option<Region>, String> {
        const FAR: f32 = 32_000.0;
        if bounds.size == Vector3::ZERO {
            return Ok(None);
        }
        let in_cells =
            |point: Vector3| ((point - self.corner_of(Cell::default())) / self.size).to_array();
        let (low, high) = (in_cells(bounds.position), in_cells(bounds.end()));
        let spans = [0, 1, 2].map(|axis| match bounds.size.to_array()[axis] {
            0.0 => [-FAR, FAR],
            // Bounds that lie on the floor hold it, however thick it is.
            _ if axis == 1 => [(low[1] - 0.25).ceil(), (high[1] + 0.01).floor() - 1.0],
            _ => [(low[axis] - 0.01).ceil(), (high[axis] + 0.01).floor() - 1.0],
        });
        if !spans.iter().all(|[first, last]| first <= last) {
            return Err(format!(
                "SpaceBuilder.bounds holds no whole cell of size {}. Make it larger, or set its \
                 size to 0 for no limit.",
                self.size
            ));
        }
        let corner = |end: usize| Cell::from(spans.map(|span| span[end].clamp(-FAR, FAR) as i32));
        Ok(Some(Region::between(corner(0), corner(1))))
    }
}
