//! Why a text is not a plan.

use std::fmt;

use super::{MAX_DOORWAYS, MAX_SIDE};
use crate::Cell;

/// A letter's place in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place(Cell);

impl From<Cell> for Place {
    fn from(cell: Cell) -> Self {
        Self(cell)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "row {}, column {}", self.0.z + 1, self.0.x + 1)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PlanError {
    #[error("The plan has no floor. Draw floor with \".\".")]
    NoFloor,
    #[error("The plan is {0} by {1} cells, and the limit is {MAX_SIDE} by {MAX_SIDE}.")]
    TooLarge(usize, usize),
    #[error("The plan has {0} doorways, and the limit is {MAX_DOORWAYS}.")]
    TooManyDoorways(usize),
    #[error(
        "The plan has the unknown letter {0:?} at {1}. Use \".\" for floor, 1 to 9 for raised \
         floor, D, N, E, S or W for a doorway, o for a pillar, ^, >, v or < for stairs, _ for a \
         pit, and a space for the outside."
    )]
    UnknownLetter(char, Place),
    #[error("The plan's doorway at {0} does not lead out. Move it to the room's outer edge.")]
    DoorwayInside(Place),
    #[error("The plan's stairs at {0} need floor at both ends. Add floor, or turn the arrow.")]
    LooseStairs(Place),
    #[error(
        "The plan's stairs at {0} lead from height {1} to height {2}, but a flight climbs exactly \
         one. Turn the arrow, or change the floor's digit."
    )]
    WrongRise(Place, i32, i32),
    #[error(
        "The plan's floor at {0} cannot be reached from that at {1}. Join them with floor or \
         stairs. Pillars and pits block the way."
    )]
    CutOff(Place, Place),
}
