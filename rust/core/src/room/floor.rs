//! The cells of one room that the player can reach.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cover::Cover;
use crate::{Cell, Side};

/// Where in a cell someone stands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spot {
    /// In metres from the middle of the floor of cell (0, 0, 0).
    pub point: [f32; 3],
    /// The distance to the nearest solid. It is measured only to a little past the agent's radius.
    pub clearance: f32,
    /// The way that the ground climbs, if it is steep.
    pub stairs: Option<Side>,
    /// Nothing has pushed it from the middle of the cell.
    pub is_central: bool,
    /// A spawn fits here.
    pub is_roomy: bool,
}

/// A room's reachable cells, in its own coordinates and with every doorway open.
///
/// Cells are numbered in sorted order, whatever order they were painted in.
#[derive(Clone, Debug)]
pub struct Floor {
    cells: Vec<Cell>,
    spots: Vec<Spot>,
    neighbours: Vec<[Option<usize>; 4]>,
    numbers: FxHashMap<Cell, usize>,
    cover: Cover,
}

impl Floor {
    /// All that can be walked to from `start`. `describe` gives a cell's spot, and the cell that a
    /// step on each side reaches. Every step can be walked back.
    pub(super) fn flood(
        start: Cell,
        cover: Cover,
        describe: impl Fn(Cell) -> (Spot, [Option<Cell>; 4]),
    ) -> Self {
        let mut seen = FxHashSet::from_iter([start]);
        let (mut pending, mut found) = (vec![start], Vec::new());
        while let Some(cell) = pending.pop() {
            let (spot, steps) = describe(cell);
            pending.extend(steps.into_iter().flatten().filter(|&to| seen.insert(to)));
            found.push((cell, spot, steps));
        }
        found.sort_unstable_by_key(|&(cell, ..)| cell);
        let cells: Vec<Cell> = found.iter().map(|&(cell, ..)| cell).collect();
        let numbers: FxHashMap<Cell, usize> = cells.iter().copied().zip(0..).collect();
        let numbered = |steps: [Option<Cell>; 4]| steps.map(|to| to.map(|to| numbers[&to]));
        Self {
            spots: found.iter().map(|&(_, spot, _)| spot).collect(),
            neighbours: found.iter().map(|&(.., steps)| numbered(steps)).collect(),
            cells,
            numbers,
            cover,
        }
    }

    pub(super) fn change_spots(&mut self, change: impl Fn(Spot) -> Spot) {
        self.spots.iter_mut().for_each(|spot| *spot = change(*spot));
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
        self.spots[self.number(cell)?].stairs
    }

    /// Where someone stands in a cell, in metres from the middle of the floor of cell (0, 0, 0).
    #[doc(hidden)]
    pub fn point(&self, number: usize) -> [f32; 3] {
        self.spots[number].point
    }

    /// The metres from that point to the nearest solid, up to a little past the agent's radius.
    #[doc(hidden)]
    pub fn clearance(&self, number: usize) -> f32 {
        self.spots[number].clearance
    }

    pub(crate) fn spot(&self, number: usize) -> Spot {
        self.spots[number]
    }

    /// Whether nothing blocks the view from a cell to the one next to it.
    pub(crate) fn is_clear(&self, from: Cell, step: Cell) -> bool {
        self.cover.is_clear(from, step)
    }
}
