//! The whole-numbered points on which a navigation mesh has its vertices.

use crate::space::Room;
use crate::{Cell, Side};

/// Godot takes vertices that are nearer than this for one.
const LEAST_SQUARE: f32 = 0.25;

/// A rectangle of floor or stairs: its corners on the lattice, clockwise from above.
pub(super) type Patch = [Cell; 4];

/// A cell has `squares` squares a side, and each is two points across. The count is odd, so that
/// a row of squares runs down the very middle of the narrowest corridor.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lattice {
    pub squares: i32,
    pub cell: [f32; 3],
}

impl Lattice {
    pub fn new(cell: [f32; 3]) -> Self {
        let most = ((cell[0].min(cell[2]) / LEAST_SQUARE) as i32).clamp(3, 15);
        let squares = (most - 1) | 1;
        Self { squares, cell }
    }

    /// The point in the middle of a cell's floor, or below the middle of its stairs.
    pub fn middle(self, cell: Cell) -> Cell {
        cell * (2 * self.squares)
    }

    /// The point on a cell's floor or stairs that lies `x` and `z` from its middle.
    pub fn on_ground(self, cell: Cell, stairs: Option<Side>, x: i32, z: i32) -> Cell {
        let rise = |climb: Side| self.squares + climb.step().x * x + climb.step().z * z;
        self.middle(cell) + Cell::new(x, stairs.map_or(0, rise), z)
    }

    pub fn place(self, patch: Patch, room: &Room) -> Patch {
        patch.map(|corner| self.middle(room.cell) + corner.turned(room.turns))
    }

    pub fn position(self, point: Cell) -> [f32; 3] {
        let point = <[i32; 3]>::from(point);
        [0, 1, 2].map(|axis| point[axis] as f32 * self.cell[axis] / (2 * self.squares) as f32)
    }
}
