//! What blocks sight between neighbouring cells.

use crate::Cell;
use crate::cell_map::CellMap;

/// For each cell, a bit for each axis on which the view to the next cell up that axis is blocked.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cover(CellMap<u8>);

fn address(from: Cell, step: Cell) -> (Cell, u8) {
    let bit = step.x.abs() + 2 * step.y.abs() + 4 * step.z.abs();
    (from.min(from + step), bit as u8)
}

impl Cover {
    pub fn bar(&mut self, from: Cell, step: Cell) {
        let (cell, bit) = address(from, step);
        *self.0.at(cell) |= bit;
    }

    pub fn is_clear(&self, from: Cell, step: Cell) -> bool {
        let (cell, bit) = address(from, step);
        self.0.get(cell) & bit == 0
    }
}
