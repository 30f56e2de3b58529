//! The level while it grows: what each cell is used for.

use super::stamp::{CellUse, Stamp};
use crate::side_view::geometry::{Grid, Point, Rect};

pub(super) struct Occupancy {
    pub uses: Grid<CellUse>,
    /// Where chunks may lie: the level less the ground of its exit.
    pub open: Rect,
    /// The row of each column's highest ground.
    pub surface: Vec<Option<i32>>,
    /// The number of floating chunks in each column.
    crowding: Vec<i32>,
    density: i32,
    /// The highest row from which ground may extend down, which keeps some sky free.
    skyline: i32,
}

impl Occupancy {
    pub fn new(bounds: Rect, exit_width: i32, density: i32) -> Self {
        let width = bounds.size.x as usize;
        Self {
            uses: Grid::new(bounds, CellUse::Free),
            open: Rect::new(0, 0, bounds.size.x - exit_width, bounds.size.y),
            surface: vec![None; width],
            crowding: vec![0; width],
            density,
            skyline: bounds.size.y * 3 / 5,
        }
    }

    pub fn has_floor(&self, feet: Point) -> bool {
        self.uses
            .get(feet.moved(0, 1))
            .is_some_and(CellUse::is_floor)
    }

    /// Whether the chunk stays in bounds, clashes with nothing and is mostly new.
    pub fn fits(&self, stamp: &Stamp, offset: Point) -> bool {
        let rect = stamp.rect.moved(offset);
        if !self.open.encloses(rect) {
            return false;
        }
        let has_room = match stamp.feet.first() {
            Some(&(foot, _)) => (self.skyline..self.open.size.y - 1).contains(&(foot.y + offset.y)),
            None => rect
                .columns()
                .all(|x| self.crowding[x as usize] < self.density),
        };
        if !has_room {
            return false;
        }
        let (mut filled, mut fresh) = (0, 0);
        for &(cell, own) in &stamp.cells {
            let cell = cell + offset;
            // Only air can lie outside, and the player's head must stay in the picture.
            let old = self.uses.get(cell).unwrap_or(CellUse::Free);
            if cell.y < 0 || !own.suits(old) {
                return false;
            }
            let is_item = |cell| self.uses.get(cell) == Some(CellUse::Item);
            let around = Rect::standing(cell, Point::ONE).grown(1);
            // Two patterns of coins that touch read as neither.
            if own == CellUse::Item && old != CellUse::Item && around.cells().any(is_item) {
                return false;
            }
            if own != CellUse::Air {
                filled += 1;
                fresh += i32::from(own != old);
            }
        }
        2 * fresh > filled
            && stamp.feet.iter().all(|&(foot, own)| {
                let foot = foot + offset;
                let under = &self.uses.column(foot.x)[foot.y as usize + 1..];
                under.iter().all(|&old| own.suits(old))
            })
    }

    pub fn add(&mut self, stamp: &Stamp, offset: Point) {
        for &(cell, own) in &stamp.cells {
            self.claim(cell + offset, own);
        }
        for &(foot, own) in &stamp.feet {
            let foot = foot + offset;
            for y in foot.y + 1..self.open.size.y {
                self.claim(Point::new(foot.x, y), own);
            }
        }
        if !stamp.is_grounded() {
            for x in stamp.rect.moved(offset).columns() {
                self.crowding[x as usize] += 1;
            }
        }
    }

    pub fn claim(&mut self, cell: Point, own: CellUse) {
        let claimed = self.uses.fill(cell, CellUse::Free, own)
            || own == CellUse::Item && self.uses.fill(cell, CellUse::Air, own);
        if claimed && own == CellUse::Ground {
            let surface = &mut self.surface[cell.x as usize];
            *surface = Some(surface.map_or(cell.y, |row| row.min(cell.y)));
        }
    }
}
