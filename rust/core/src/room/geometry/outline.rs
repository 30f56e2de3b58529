//! The cells that a room's collision takes up.

use rustc_hash::FxHashMap;

use super::bounds::{Bounds, Y};
use super::field::{Solid, beside};
use super::lattice::{ColumnRect, Lattice};
use super::opening::{MOST_OVERHANG, TOUCHING};
use super::piece::{LOW, Piece};
use crate::region::Region;
use crate::room::footprint;
use crate::{Cell, Side};

/// A floor may reach this far into the cell below, which stays free for another room.
const FLOOR_DEPTH: f32 = 0.3;
/// Walls and roofs may reach this far into the cell above.
const ROOF_HEIGHT: f32 = 0.1;

pub(super) struct Outline<'a> {
    pub solid: Solid<'a>,
    pub lattice: Lattice,
    /// How far the room's walls and floors reach into the rooms beside it.
    pub overhang: f32,
    /// The highest point of the room.
    pub top: f32,
    /// The cells that are the room's whatever its shape: where the agent stands.
    pub walked: &'a [Cell],
    /// The cells of its tiles, which count in the columns that are the room's.
    pub painted: &'a [Cell],
}

impl Outline<'_> {
    pub fn regions(&self) -> Vec<Region> {
        let (lattice, height) = (self.lattice, self.lattice.cell[Y]);
        let sheet = ColumnRect::around(lattice, self.solid.bounds(), 2.0 * lattice.step());
        let lowest = self.lowest(sheet, |_| true);
        let depths = depths(sheet, &lowest);
        // Trim and buttresses may stick out a little too.
        let trim = (0.15 * lattice.cell[0].min(lattice.cell[2])).min(0.5);
        let shortest = lattice.steps()[0].min(lattice.steps()[1]);
        let rim = (self.overhang.max(trim) / shortest - 0.05).ceil() as u32;

        let mut columns = FxHashMap::<[i32; 2], (bool, i32)>::default();
        for (number, &low) in lowest.iter().enumerate().filter(|(_, low)| low.is_finite()) {
            let cell = lattice.cell_of(sheet.column(number), 0.0);
            let y = ((low + FLOOR_DEPTH.min(0.3 * height)) / height).floor() as i32;
            let (is_own, least) = columns.entry([cell.x, cell.z]).or_insert((false, y));
            (*is_own, *least) = (*is_own || depths[number] > rim, y.min(*least));
        }
        for cell in self.walked {
            columns.entry([cell.x, cell.z]).or_insert((true, cell.y)).0 = true;
        }
        // Rooms may share a wide rim of floor, but no wall that stands out on it.
        if self.overhang > MOST_OVERHANG + TOUCHING {
            let upright = self.lowest(sheet, |piece| piece.bounds.size()[Y] > LOW);
            let reach = (MOST_OVERHANG / shortest).ceil() as i32;
            let column_of = |at: [i32; 2]| {
                let cell = lattice.cell_of(at, 0.0);
                [cell.x, cell.z]
            };
            let is_clear = |&[x, z]: &[i32; 2]| {
                let mut around = [[-1, -1], [-1, 1], [1, -1], [1, 1]].into_iter();
                !around.any(|[a, b]| {
                    let column = column_of([x + a * reach, z + b * reach]);
                    columns.get(&column).is_some_and(|(is_own, _)| *is_own)
                })
            };
            let taken = (0..upright.len()).filter(|&number| upright[number].is_finite());
            let taken = taken.map(|number| sheet.column(number)).filter(is_clear);
            for column in taken.map(column_of).collect::<Vec<_>>() {
                columns
                    .entry(column)
                    .and_modify(|(is_own, _)| *is_own = true);
            }
        }
        columns.retain(|_, (is_own, _)| *is_own);
        let is_within = |cell: &&Cell| columns.contains_key(&[cell.x, cell.z]);
        let mut cells: Vec<Cell> = self.painted.iter().filter(is_within).copied().collect();
        cells.extend(columns.iter().map(|(&[x, z], &(_, y))| Cell::new(x, y, z)));
        cells.extend(self.walked);
        let top = ((self.top - ROOF_HEIGHT.min(0.1 * height)) / height).ceil() as i32 - 1;
        cells.extend(self.walked.first().map(|&cell| Cell {
            y: top.max(cell.y),
            ..cell
        }));
        footprint::regions(&cells)
    }

    /// For each column, the lowest point of what is in it.
    fn lowest(&self, sheet: ColumnRect, counts: impl Fn(&Piece) -> bool) -> Vec<f32> {
        let mut lowest = vec![f32::INFINITY; sheet.len()];
        // What ends on the line between two columns is not in the next.
        let reach = self.lattice.steps().map(|step| 0.45 * step);
        for piece in self.solid.pieces.iter().filter(|piece| counts(piece)) {
            for triangle in self.solid.triangles(piece) {
                let low = Bounds::around(&triangle).min[Y];
                sheet.visit(&triangle, reach, |number, _| {
                    lowest[number] = lowest[number].min(low)
                });
            }
        }
        lowest
    }
}

/// For each column, the steps to the nearest one outside the room. Diagonal steps count as one.
fn depths(sheet: ColumnRect, lowest: &[f32]) -> Vec<u32> {
    let mut depths = vec![u32::MAX; lowest.len()];
    // The sheet's rim is empty, so all of the outside is joined to its first column.
    let mut front = vec![0];
    depths[0] = 0;
    let mut next = 0;
    while let Some(&number) = front.get(next) {
        next += 1;
        let near = Side::ALL.map(|side| sheet.number(beside(sheet.column(number), side)));
        for other in near.into_iter().flatten() {
            if depths[other] != 0 && lowest[other].is_infinite() {
                depths[other] = 0;
                front.push(other);
            }
        }
    }
    let width = sheet.size[0] as usize;
    let inner = width + 1..depths.len().saturating_sub(width + 1);
    for number in inner.clone() {
        let before = [1, width - 1, width, width + 1].map(|back| depths[number - back]);
        depths[number] = before
            .into_iter()
            .fold(depths[number], |own, it| own.min(it.saturating_add(1)));
    }
    for number in inner.rev() {
        let after = [1, width - 1, width, width + 1].map(|ahead| depths[number + ahead]);
        depths[number] = after
            .into_iter()
            .fold(depths[number], |own, it| own.min(it.saturating_add(1)));
    }
    depths
}
