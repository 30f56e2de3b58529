//! The 24 ways to set an item in a cell, numbered as a GridMap numbers them.

use serde::{Deserialize, Serialize};

use crate::{Cell, Side, Turns};

/// One of the 24 rotations that take axes to axes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "u8", into = "u8")]
pub struct Orientation(u8);

const X: Cell = Cell::new(1, 0, 0);
const Y: Cell = Cell::new(0, 1, 0);
const Z: Cell = Cell::new(0, 0, 1);
const NX: Cell = Cell::new(-1, 0, 0);
const NY: Cell = Cell::new(0, -1, 0);
const NZ: Cell = Cell::new(0, 0, -1);

/// Where each rotation takes the X, Y and Z axes.
#[rustfmt::skip]
const AXES: [[Cell; 3]; 24] = [
    [X, Y, Z],   [Y, NX, Z],  [NX, NY, Z],  [NY, X, Z],
    [X, Z, NY],  [Y, Z, X],   [NX, Z, Y],   [NY, Z, NX],
    [X, NY, NZ], [Y, X, NZ],  [NX, Y, NZ],  [NY, NX, NZ],
    [X, NZ, Y],  [Y, NZ, NX], [NX, NZ, NY], [NY, NZ, X],
    [NZ, Y, X],  [NZ, NX, Y], [NZ, NY, NX], [NZ, X, NY],
    [Z, NY, X],  [Z, X, Y],   [Z, Y, NX],   [Z, NX, NY],
];

/// Each rotation after one more quarter turn about Y.
const TURNED: [u8; 24] = [
    16, 5, 20, 15, 19, 9, 21, 3, 18, 13, 22, 7, 17, 1, 23, 11, 10, 6, 2, 14, 8, 12, 0, 4,
];

impl Orientation {
    /// The number that a GridMap stores.
    pub const fn index(self) -> u8 {
        self.0
    }

    /// This rotation, followed by `turns` about Y.
    pub fn turned(self, turns: Turns) -> Self {
        Self((0..turns.count()).fold(self.0, |index, _| TURNED[usize::from(index)]))
    }

    /// Where this rotation takes the X, Y and Z axes.
    pub(crate) fn axes(self) -> [Cell; 3] {
        AXES[usize::from(self.0)]
    }

    pub(crate) fn is_upright(self) -> bool {
        AXES[usize::from(self.0)][1] == Y
    }

    /// Where an item's `side` points once it is set this way, or `None` for up or down.
    pub(crate) fn side(self, side: Side) -> Option<Side> {
        let [x, _, z] = AXES[usize::from(self.0)];
        Side::of_step(x * side.step().x + z * side.step().z)
    }
}

impl TryFrom<u8> for Orientation {
    type Error = String;
    fn try_from(index: u8) -> Result<Self, String> {
        match index {
            0..24 => Ok(Self(index)),
            _ => Err(format!("an orientation must be 0 to 23, not {index}")),
        }
    }
}

impl From<Orientation> for u8 {
    fn from(orientation: Orientation) -> Self {
        orientation.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn turning_an_orientation_turns_its_axes() {
        for index in 0..24 {
            for turns in Turns::ALL {
                let turned = Orientation(index).turned(turns);
                let axes = AXES[usize::from(index)].map(|axis| axis.turned(turns));
                assert_eq!(AXES[usize::from(turned.0)], axes);
            }
        }
    }
}
