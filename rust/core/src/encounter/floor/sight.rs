//! Line of sight between the centres of two cells.

use crate::Cell;
use crate::region::Region;
use crate::room::Floor;

/// The six moves out of a cell. Those along axis `a` are `2a`, going up it, and `2a + 1`.
const MOVES: [Cell; 6] = [
    Cell::new(1, 0, 0),
    Cell::new(-1, 0, 0),
    Cell::new(0, 1, 0),
    Cell::new(0, -1, 0),
    Cell::new(0, 0, 1),
    Cell::new(0, 0, -1),
];
const KNOWN: u16 = 1 << MOVES.len();

/// Traces lines through one room. Many cross the same cells, so it remembers what it finds there.
pub(crate) struct Sight<'a> {
    floor: &'a Floor,
    bounds: Region,
    /// How far each move goes in `found`.
    strides: [isize; 6],
    /// For each cell of `bounds` and each move `m`: bit `m` if it is clear, `KNOWN << m` if that
    /// has been looked up.
    found: Vec<u16>,
}

impl<'a> Sight<'a> {
    pub fn new(floor: &'a Floor) -> Self {
        let origin = Region::between(Cell::default(), Cell::default());
        let bounds = Region::around(floor.cells().iter().copied()).unwrap_or(origin);
        let size = bounds.size();
        Self {
            floor,
            bounds,
            strides: MOVES.map(|step| index(size, step)),
            found: vec![0; (size.x * size.y * size.z) as usize],
        }
    }

    /// Whether the straight line between two of the floor's cells passes no wall, block or floor.
    /// A line that only grazes a corner passes.
    pub fn sees(&mut self, from: Cell, to: Cell) -> bool {
        let offset = <[i32; 3]>::from(to - from);
        let moves = [0, 1, 2].map(|axis| 2 * axis + usize::from(offset[axis] < 0));
        // The line meets an axis's boundary number k after (2k + 1) / (2 * length) of its way.
        // Times the product of the lengths, these are whole numbers and compare exactly.
        let [x, y, z] = offset.map(|length| length.abs().max(1));
        let halves = [y * z, x * z, x * y];
        let mut due = [0, 1, 2].map(|axis| {
            if offset[axis] == 0 {
                i32::MAX
            } else {
                halves[axis]
            }
        });
        let [mut at, end] =
            [from, to].map(|cell| index(self.bounds.size(), cell - self.bounds.min));
        while at != end {
            let now = due[0].min(due[1]).min(due[2]);
            let (mut axes, start) = (0_u8, at);
            for axis in 0..3 {
                if due[axis] == now {
                    axes |= 1 << axis;
                    due[axis] += 2 * halves[axis];
                    at += self.strides[moves[axis]];
                }
            }
            let passes = if axes.is_power_of_two() {
                self.can_move(start, moves[axes.trailing_zeros() as usize])
            } else {
                self.can_turn(start, &moves, axes)
            };
            if !passes {
                return false;
            }
        }
        true
    }

    /// Whether the moves of the axes whose bits are set can be made in some order.
    fn can_turn(&mut self, at: isize, moves: &[usize; 3], axes: u8) -> bool {
        let mut firsts = (0..3).filter(|axis| axes >> axis & 1 == 1);
        axes == 0
            || firsts.any(|axis| {
                let next = at + self.strides[moves[axis]];
                self.can_move(at, moves[axis]) && self.can_turn(next, moves, axes & !(1 << axis))
            })
    }

    fn can_move(&mut self, at: isize, step: usize) -> bool {
        let found = &mut self.found[at as usize];
        if *found & KNOWN << step == 0 {
            let (size, at) = (self.bounds.size(), at as i32);
            let cell = Cell::new(at % size.x, at / size.x / size.z, at / size.x % size.z);
            let is_clear = self.floor.is_clear(self.bounds.min + cell, MOVES[step]);
            *found |= (KNOWN | u16::from(is_clear)) << step;
        }
        *found >> step & 1 == 1
    }
}

fn index(size: Cell, cell: Cell) -> isize {
    (cell.x + size.x * (cell.z + size.z * cell.y)) as isize
}
