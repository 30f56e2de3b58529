//! Boxes of cells.

use crate::{Cell, Turns};

/// A box of cells that includes both its corners.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region {
    pub min: Cell,
    pub max: Cell,
}

impl Region {
    /// Every cell that a GridMap can hold, less a margin so that no neighbour overflows.
    pub(crate) const WORLD: Self = Self {
        min: Cell::new(-32_000, -32_000, -32_000),
        max: Cell::new(32_000, 32_000, 32_000),
    };

    /// The smallest box that holds both cells.
    pub fn between(a: Cell, b: Cell) -> Self {
        Self {
            min: Cell::new(a.x.min(b.x), a.y.min(b.y), a.z.min(b.z)),
            max: Cell::new(a.x.max(b.x), a.y.max(b.y), a.z.max(b.z)),
        }
    }

    pub(crate) fn around(cells: impl IntoIterator<Item = Cell>) -> Option<Self> {
        cells
            .into_iter()
            .map(|cell| Self::between(cell, cell))
            .reduce(Self::merged)
    }

    pub fn merged(self, other: Self) -> Self {
        Self {
            min: Self::between(self.min, other.min).min,
            max: Self::between(self.max, other.max).max,
        }
    }

    /// The part that lies within `other`, which it must meet.
    pub(crate) fn clipped(self, other: Self) -> Self {
        Self {
            min: Self::between(self.min, other.min).max,
            max: Self::between(self.max, other.max).min,
        }
    }

    pub fn contains(self, cell: Cell) -> bool {
        self.meets(Self::between(cell, cell))
    }

    pub(crate) fn holds(self, other: Self) -> bool {
        self.contains(other.min) && self.contains(other.max)
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        (self.min.x <= other.max.x)
            & (other.min.x <= self.max.x)
            & (self.min.z <= other.max.z)
            & (other.min.z <= self.max.z)
            & (self.min.y <= other.max.y)
            & (other.min.y <= self.max.y)
    }

    /// The box after `turns`, moved by `offset`.
    pub fn placed(self, offset: Cell, turns: Turns) -> Self {
        Self::between(
            offset + self.min.turned(turns),
            offset + self.max.turned(turns),
        )
    }

    pub(crate) fn moved(self, offset: Cell) -> Self {
        Self {
            min: self.min + offset,
            max: self.max + offset,
        }
    }

    pub(crate) fn middle(self) -> Cell {
        let sum = self.min + self.max;
        Cell::new(sum.x / 2, sum.y / 2, sum.z / 2)
    }

    pub(crate) fn size(self) -> Cell {
        self.max - self.min + Cell::new(1, 1, 1)
    }

    pub(crate) fn cells(self) -> impl Iterator<Item = Cell> {
        let Self { min, max } = self;
        (min.y..=max.y).flat_map(move |y| {
            (min.z..=max.z).flat_map(move |z| (min.x..=max.x).map(move |x| Cell::new(x, y, z)))
        })
    }
}
