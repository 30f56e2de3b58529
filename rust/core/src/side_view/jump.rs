//! What the player's body can do.

use serde::{Deserialize, Serialize};

use super::error::{SideError, within};
use super::geometry::Point;

/// A full jump peaks this far above the highest ledge that it is trusted to reach.
const OVERSHOOT: f64 = 0.5;
/// How late the player may be with a key, in the time it takes to fall one tile.
pub(super) const LAG: f64 = 0.2;
/// How far the feet must be over a ledge for a landing to count, in tiles.
pub(super) const FOOTHOLD: f64 = 0.3;

/// The body and its jump, in tiles.
///
/// The body steers in the air, and stops rising when the jump key is released. Time is counted
/// in the time it takes to fall one tile, which makes the model independent of gravity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct JumpModel {
    pub body: Point,
    /// The widest gap that a jump crosses, even while it climbs `height - 1`.
    pub length: i32,
    /// The highest ledge that a jump reaches.
    pub height: i32,
    /// Whether the body can drop through a one-way platform that it stands on.
    pub drop_through: bool,
}

impl Default for JumpModel {
    fn default() -> Self {
        Self {
            body: Point::new(1, 4),
            length: 4,
            height: 5,
            drop_through: false,
        }
    }
}

impl JumpModel {
    pub(super) const MAX: i32 = 16;

    pub fn check(&self) -> Result<(), SideError> {
        within("body_size.x", self.body.x, 1, Self::MAX)?;
        within("body_size.y", self.body.y, 1, Self::MAX)?;
        within("jump_length", self.length, 1, Self::MAX)?;
        within("jump_height", self.height, 1, Self::MAX)
    }

    /// The upward speed at take-off, in tiles a second, under `gravity` in tiles a second squared.
    pub fn jump_speed(&self, gravity: f64) -> f64 {
        (2.0 * gravity * self.peak()).sqrt()
    }

    /// The sideways speed that the jumps need, in tiles a second.
    pub fn run_speed(&self, gravity: f64) -> f64 {
        self.pace() * (gravity / 2.0).sqrt()
    }

    pub(super) fn peak(&self) -> f64 {
        f64::from(self.height) + OVERSHOOT
    }

    /// The sideways speed in the model's own time.
    pub(super) fn pace(&self) -> f64 {
        // A tenth of a tile is added as a margin, so that the longest jump does not depend on
        // rounding.
        let airborne = self.peak().sqrt() + (0.9 + OVERSHOOT).sqrt() - LAG;
        ((f64::from(self.length) + FOOTHOLD) / airborne).max(1.0)
    }

    /// The most that one generated platform rises over the last.
    pub(super) fn step(&self) -> i32 {
        (self.height - 1).max(1)
    }
}
