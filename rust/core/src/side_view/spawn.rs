//! Things that stand in a level.

use serde::{Deserialize, Serialize};

use super::geometry::{Point, Rect};

/// An enemy, a trap, a collectible, the start, an exit or whatever else a scene marks.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Spawn {
    pub kind: String,
    /// The designer's finer name for it, such as "flying".
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub variant: String,
    /// Its bottom left cell.
    pub cell: Point,
    pub size: Point,
    /// For a moving platform, the offset to its other stop.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub travel: Point,
    /// The placed room or chunk that it belongs to.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub piece: Option<usize>,
}

fn is_zero(point: &Point) -> bool {
    *point == Point::default()
}

impl Spawn {
    pub const START: &str = "start";
    pub const EXIT: &str = "exit";
    pub const ENEMY: &str = "enemy";
    /// The verifier's routes never touch one.
    pub const TRAP: &str = "trap";
    pub const COLLECTIBLE: &str = "collectible";
    /// A one-way platform that waits at each of two stops. The verifier rides it.
    pub const MOVING_PLATFORM: &str = "moving_platform";

    /// A spawn of one cell.
    pub fn new(kind: &str, cell: Point) -> Self {
        Self {
            kind: kind.to_owned(),
            variant: String::new(),
            cell,
            size: Point::ONE,
            travel: Point::default(),
            piece: None,
        }
    }

    pub(super) fn sized(self, size: Point) -> Self {
        Self { size, ..self }
    }

    pub(super) fn rect(&self) -> Rect {
        Rect::standing(self.cell, self.size)
    }

    /// All the cells that it may ever cover.
    pub(super) fn range(&self) -> Rect {
        let (near, far) = (self.rect(), self.rect().moved(self.travel));
        Rect::around([near.cell, near.last(), far.cell, far.last()])
    }

    /// This spawn of a piece, in the level that has the piece at `offset`.
    pub(super) fn placed(mut self, piece: usize, offset: Point) -> Self {
        self.cell = self.cell + offset;
        self.piece = Some(piece);
        self
    }
}
