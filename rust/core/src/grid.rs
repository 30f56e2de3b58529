//! Cells, their four sides and quarter turns, on Godot's axes: Y is up and -Z is north.

use std::fmt;
use std::ops::{Add, Mul, Sub};

use serde::{Deserialize, Serialize};

/// A cell of the grid, or the offset between two.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(from = "[i32; 3]", into = "[i32; 3]")]
pub struct Cell {
    pub x: i32,
    pub y: i32,
    pub z: i32,
}

impl Cell {
    pub const UP: Self = Self::new(0, 1, 0);

    pub const fn new(x: i32, y: i32, z: i32) -> Self {
        Self { x, y, z }
    }

    /// The cell after `turns` about the Y axis through cell (0, 0, 0).
    pub const fn turned(self, turns: Turns) -> Self {
        let Self { x, y, z } = self;
        match turns.0 {
            0 => self,
            1 => Self::new(z, y, -x),
            2 => Self::new(-x, y, -z),
            _ => Self::new(-z, y, x),
        }
    }
}

impl Add for Cell {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y, self.z + other.z)
    }
}

impl Sub for Cell {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y, self.z - other.z)
    }
}

impl Mul<i32> for Cell {
    type Output = Self;
    fn mul(self, factor: i32) -> Self {
        Self::new(self.x * factor, self.y * factor, self.z * factor)
    }
}

impl From<[i32; 3]> for Cell {
    fn from([x, y, z]: [i32; 3]) -> Self {
        Self { x, y, z }
    }
}

impl From<Cell> for [i32; 3] {
    fn from(cell: Cell) -> Self {
        [cell.x, cell.y, cell.z]
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {}, {})", self.x, self.y, self.z)
    }
}

/// From 0 to 3 positive quarter turns about Y. Each takes `(x, y, z)` to `(z, y, -x)`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "u8", into = "u8")]
pub struct Turns(u8);

impl Turns {
    pub const ALL: [Self; 4] = [Self(0), Self(1), Self(2), Self(3)];

    pub const fn count(self) -> u8 {
        self.0
    }

    /// The turns that undo these.
    pub const fn reversed(self) -> Self {
        Self((4 - self.0) % 4)
    }
}

impl TryFrom<u8> for Turns {
    type Error = String;
    fn try_from(count: u8) -> Result<Self, String> {
        match count {
            0..4 => Ok(Self(count)),
            _ => Err(format!("turns must be 0 to 3, not {count}")),
        }
    }
}

impl From<Turns> for u8 {
    fn from(turns: Turns) -> Self {
        turns.0
    }
}

/// A level direction. Each is one quarter turn on from the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    /// -Z, Godot's forward.
    North,
    /// -X.
    West,
    /// +Z.
    South,
    /// +X.
    East,
}

impl Side {
    pub const ALL: [Self; 4] = [Self::North, Self::West, Self::South, Self::East];

    /// The offset to the neighbouring cell on this side.
    pub const fn step(self) -> Cell {
        Cell::new(0, 0, -1).turned(Turns(self as u8))
    }

    /// The side whose [`step`](Self::step) this is.
    pub fn of_step(step: Cell) -> Option<Self> {
        Self::ALL.into_iter().find(|side| side.step() == step)
    }

    pub const fn turned(self, turns: Turns) -> Self {
        Self::ALL[(self as usize + turns.0 as usize) % 4]
    }

    pub const fn opposite(self) -> Self {
        self.turned(Turns(2))
    }

    /// The side on the right of someone who faces this one.
    pub const fn right(self) -> Self {
        self.turned(Turns(3))
    }

    /// The turns that take this side to `other`.
    pub const fn turns_to(self, other: Self) -> Turns {
        Turns((4 + other as u8 - self as u8) % 4)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_turn_is_the_saved_format_s_turn() {
        assert_eq!(Cell::new(1, 2, 3).turned(Turns(1)), Cell::new(3, 2, -1));
        assert_eq!(Side::North.right().step(), Cell::new(1, 0, 0));
    }

    #[test]
    fn sides_turn_as_their_steps_do() {
        for side in Side::ALL {
            for turns in Turns::ALL {
                assert_eq!(side.turned(turns).step(), side.step().turned(turns));
                assert_eq!(side.turns_to(side.turned(turns)), turns);
                assert_eq!(side.turned(turns).turned(turns.reversed()), side);
            }
        }
    }
}
