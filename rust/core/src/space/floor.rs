//! The cells of one room that the player can reach.

use rustc_hash::FxHashMap;

use super::terrain::Terrain;
use crate::{Cell, Side};

/// A room's reachable cells, in its own coordinates and with every doorway open.
///
/// Cells are numbered in sorted order, whatever order they were painted in.
#[derive(Clone, Debug)]
pub struct Floor {
    cells: Vec<Cell>,
    neighbours: Vec<[Option<usize>; 4]>,
    numbers: FxHashMap<Cell, usize>,
    terrain: Terrain,
}

impl Floor {
    /// All that can be walked to from `start`, which is walkable.
    pub(super) fn flood(terrain: Terrain, start: Cell) -> Self {
        let mut numbers = FxHashMap::from_iter([(start, 0)]);
        let mut cells = vec![start];
        let mut next = 0;
        while let Some(&from) = cells.get(next) {
            next += 1;
            for to in Side::ALL
                .map(|side| terrain.step(from, side))
                .into_iter()
                .flatten()
            {
                if numbers.insert(to, 0).is_none() {
                    cells.push(to);
                }
            }
        }
        cells.sort_unstable();
        numbers.extend(cells.iter().copied().zip(0..));
        let neighbours = cells
            .iter()
            .map(|&from| Side::ALL.map(|side| terrain.step(from, side).map(|to| numbers[&to])))
            .collect();
        Self {
            cells,
            neighbours,
            numbers,
            terrain,
        }
    }

    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// A cell's position in [`cells`](Self::cells).
    pub fn number(&self, cell: Cell) -> Option<usize> {
        self.numbers.get(&cell).copied()
    }

    /// The cell that one step reaches on each of [`Side::ALL`].
    pub fn neighbours(&self, number: usize) -> [Option<usize>; 4] {
        self.neighbours[number]
    }

    /// The way that the stairs in a cell climb.
    pub fn stairs(&self, cell: Cell) -> Option<Side> {
        self.terrain.stairs(cell)
    }

    /// Walls, blocks and floors, in any cell of the room.
    pub(crate) fn terrain(&self) -> &Terrain {
        &self.terrain
    }
}
