//! Splitting a level's cells into batches, so that they can be written over many frames.

use undercroft::level::Level;

use crate::kit::{BodyCount, CellWrite, Palette};

const CELLS_PER_STEP: usize = 32;
/// A GridMap visits all its octants in each frame in which it changes. Once that alone fills the
/// budget, small steps would take a time that grows with the square of the level.
const MOST_CELL_STEPS: usize = 200;

/// A level's cells in small batches. Plain data, for a worker to prepare.
#[derive(Default)]
pub struct CellBatches {
    pub batches: Vec<Vec<CellWrite>>,
    pub bodies: BodyCount,
}

impl CellBatches {
    /// `body_limit` is the physics engine's, if it has one.
    pub fn new(level: &Level, palette: &Palette, body_limit: Option<usize>) -> Self {
        let mut writes = palette.writes(level);
        let bodies = palette.bodies(level, &writes, body_limit);
        // A GridMap rebuilds a whole octant for any change, so each should be touched in few
        // frames. It also visits all its other octants, so a frame should touch few GridMaps.
        writes.sort_by_key(|write| (write.layer, write.cell.to_array().map(|it| it >> 3)));
        Self {
            batches: writes
                .chunks(CELLS_PER_STEP.max(writes.len() / MOST_CELL_STEPS))
                .map(<[_]>::to_vec)
                .collect(),
            bodies,
        }
    }
}
