//! A room while it grows.

use rustc_hash::FxHashMap;

use super::pattern::{Connection, Stamp};
use crate::region::Region;
use crate::style::plan::{Letter, Plan, PlanError};
use crate::{Cell, Side};

const HIGHEST_FLOOR: i32 = 9;

#[derive(Clone)]
pub(super) struct Canvas {
    letters: FxHashMap<Cell, Letter>,
    bounds: Region,
    max_size: i32,
    /// The cells that were drawn as doorways.
    pub doorways: Vec<Cell>,
    pub open: Vec<Connection>,
}

impl Canvas {
    pub fn new(start: Stamp, max_size: i32) -> Self {
        let bounds = Region::around(start.letters.iter().map(|it| it.0));
        let bounds = bounds.unwrap_or(Region::between(Cell::default(), Cell::default()));
        Self {
            letters: start.letters.into_iter().collect(),
            max_size: max_size.max(bounds.size().x).max(bounds.size().z),
            doorways: start.doorways,
            open: start.connections,
            bounds,
        }
    }

    pub fn is_free(&self, cell: Cell) -> bool {
        !self.letters.contains_key(&cell)
    }

    /// Adds a rule's stamp, which has been placed `at` a connection. Returns whether it fits. If it
    /// does not, the canvas is spoilt.
    pub fn add(&mut self, stamp: &Stamp, at: Connection, merges: bool) -> bool {
        let back = at.side.opposite();
        let is_on_wall = |cell: Cell| {
            let (offset, step) = (cell - at.cell, at.side.step());
            offset.x * step.x + offset.z * step.z == 0
        };
        for &(cell, letter) in &stamp.letters {
            let may_touch = |side: Side| merges || (side == back && is_on_wall(cell));
            let is_apart = |side: Side| may_touch(side) || self.is_free(cell + side.step());
            let is_clear = (self.letters.get(&cell)).is_none_or(|&old| merges && old == letter);
            let is_too_high = matches!(letter, Letter::Floor(height) if height > HIGHEST_FLOOR);
            if !is_clear || is_too_high || !Side::ALL.into_iter().all(is_apart) {
                return false;
            }
            self.bounds = self.bounds.merged(Region::between(cell, cell));
        }
        self.letters.extend(stamp.letters.iter().copied());
        self.doorways.extend(&stamp.doorways);
        self.open.extend(&stamp.connections);
        let size = self.bounds.size();
        size.x.max(size.z) <= self.max_size
            && !stamp.letters.iter().any(|it| self.meets_at_corner(it.0))
    }

    /// Four walls would meet in that corner, and no pack has a piece for it.
    fn meets_at_corner(&self, cell: Cell) -> bool {
        Side::ALL.into_iter().any(|side| {
            let (ahead, right) = (side.step(), side.right().step());
            self.is_free(cell + ahead)
                && self.is_free(cell + right)
                && !self.is_free(cell + ahead + right)
        })
    }

    /// The plan, with no doorways yet, and the cell that has become its cell (0, 0, 0).
    pub fn plan(&self) -> Result<(Plan, Cell), PlanError> {
        Plan::of_letters(self.letters.iter().map(|(&cell, &letter)| (cell, letter)))
    }
}
