//! The points at which a room is sampled: a square of them in each cell.

use super::bounds::{Bounds, Point, Polygon, Triangle, X, Y, Z};
use crate::Cell;

/// A lattice point's numbers along X and Z. Point (0, 0) is the middle of cell (0, 0, 0).
pub type Column = [i32; 2];

/// The most columns in one room. A larger room is sampled more coarsely.
const MOST_COLUMNS: f32 = 1.5e6;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lattice {
    /// The points along each side of a cell. Both are odd, so that a row of points runs down the
    /// very middle of the narrowest corridor.
    pub counts: [i32; 2],
    pub cell: Point,
}

impl Lattice {
    /// Points about `step` metres apart, for rooms of up to `area` square metres.
    pub fn new(cell: Point, step: f32, area: f32) -> Self {
        let step = step.max((area / MOST_COLUMNS).sqrt());
        let count = |size: f32| {
            let least = if size > 2.0 * step { 3 } else { 1 };
            (((size / step + 1e-3) as i32).clamp(least, 4001) - 1) | 1
        };
        let counts = [count(cell[X]), count(cell[Z])];
        Self { counts, cell }
    }

    pub fn steps(self) -> [f32; 2] {
        [0, 1].map(|axis| self.cell[2 * axis] / self.counts[axis] as f32)
    }

    /// The longer of the two steps.
    pub fn step(self) -> f32 {
        self.steps()[0].max(self.steps()[1])
    }

    pub fn point(self, [x, z]: Column, height: f32) -> Point {
        let [across, down] = self.steps();
        [x as f32 * across, height, z as f32 * down]
    }

    pub fn cell_of(self, column: Column, height: f32) -> Cell {
        let [x, z] = [0, 1].map(|n| (column[n] + self.counts[n] / 2).div_euclid(self.counts[n]));
        // Feet that sink a little into the floor still stand in its cell.
        Cell::new(x, (height / self.cell[Y] + 0.25).floor() as i32, z)
    }

    pub fn middle_of(self, cell: Cell) -> Column {
        [cell.x * self.counts[0], cell.z * self.counts[1]]
    }

    /// The numbers of the points between two values on axis 0 (X) or 1 (Z).
    pub fn between(self, axis: usize, [low, high]: [f32; 2]) -> [i32; 2] {
        let step = self.steps()[axis];
        [(low / step).ceil() as i32, (high / step).floor() as i32]
    }
}

/// A rectangle of a lattice's columns, numbered row by row.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ColumnRect {
    pub lattice: Lattice,
    pub first: Column,
    pub size: [i32; 2],
}

impl ColumnRect {
    /// The columns within `margin` of a box that is not empty.
    pub fn around(lattice: Lattice, bounds: Bounds, margin: f32) -> Self {
        let spans = [0, 1].map(|axis| lattice.between(axis, bounds.grown(margin).span(2 * axis)));
        Self {
            lattice,
            first: spans.map(|[first, _]| first),
            size: spans.map(|[first, last]| (last - first + 1).max(1)),
        }
    }

    pub fn len(self) -> usize {
        self.size[0] as usize * self.size[1] as usize
    }

    pub fn number(self, column: Column) -> Option<usize> {
        let [x, z] = [column[0] - self.first[0], column[1] - self.first[1]];
        let is_within = (0..self.size[0]).contains(&x) && (0..self.size[1]).contains(&z);
        is_within.then(|| z as usize * self.size[0] as usize + x as usize)
    }

    pub fn column(self, number: usize) -> Column {
        let width = self.size[0] as usize;
        let [x, z] = [number % width, number / width].map(|n| n as i32);
        [self.first[0] + x, self.first[1] + z]
    }

    fn range(self, axis: usize, [low, high]: [f32; 2], reach: f32) -> std::ops::Range<i32> {
        let [first, last] = self.lattice.between(axis, [low - reach, high + reach]);
        let end = self.first[axis] + self.size[axis];
        first.max(self.first[axis])..last.saturating_add(1).min(end)
    }

    /// Visits the columns that lie within `reach` of a triangle on both axes, seen from above.
    pub fn visit(self, triangle: &Triangle, reach: [f32; 2], mut visit: impl FnMut(usize, Column)) {
        let bounds = Bounds::around(triangle);
        let is_small = bounds.size()[X].min(bounds.size()[Z]) < 0.5 * self.lattice.step();
        for z in self.range(1, bounds.span(Z), reach[1]) {
            let mut span = bounds.span(X);
            if !is_small {
                let middle = self.lattice.point([0, z], 0.0)[Z];
                let row = [middle - reach[1], middle + reach[1]];
                let part = Polygon::new(triangle).between(Z, row);
                if part.corners().is_empty() {
                    continue;
                }
                span = part.bounds().span(X);
            }
            let row = (z - self.first[1]) as usize * self.size[0] as usize;
            for x in self.range(0, span, reach[0]) {
                visit(row + (x - self.first[0]) as usize, [x, z]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_cell_has_a_point_in_its_middle_and_an_odd_number_on_a_side() {
        for (size, count) in [(0.25, 1), (1.0, 3), (1.25, 5), (3.0, 11), (4.0, 15)] {
            let lattice = Lattice::new([size; 3], 0.25, 100.0);
            assert_eq!(lattice.counts, [count; 2]);
            let cell = Cell::new(-2, 0, 3);
            let [x, z] = lattice.middle_of(cell);
            assert_eq!(lattice.cell_of([x - count / 2, z + count / 2], 0.0), cell);
            assert_eq!(lattice.cell_of([x - count / 2 - 1, z], 0.0).x, -3);
        }
    }
}
