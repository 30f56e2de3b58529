//! Line of sight between the centres of two cells.

use crate::space::Floor;
use crate::{Cell, Side};

/// Whether the straight line between two cells passes no wall, block or floor. A line that only
/// grazes a corner passes.
pub(super) fn sees(floor: &Floor, from: Cell, to: Cell) -> bool {
    let offset = <[i32; 3]>::from(to - from);
    let lengths = offset.map(|length| i64::from(length.abs()));
    let moves = [0, 1, 2].map(|axis| match (axis, offset[axis] > 0) {
        (0, true) => Move::Across(Side::East),
        (0, false) => Move::Across(Side::West),
        (1, true) => Move::Up,
        (1, false) => Move::Down,
        (_, true) => Move::Across(Side::South),
        (_, false) => Move::Across(Side::North),
    });
    // The line meets an axis's boundary number k after (2k + 1) / (2 * length) of its way. Times
    // the product of the lengths, these are whole numbers and compare exactly.
    let whole: i64 = lengths.iter().map(|&length| length.max(1)).product();
    let halves = lengths.map(|length| whole.checked_div(length).unwrap_or(i64::MAX));
    let mut due = halves;
    let mut at = from;
    while at != to {
        let now = due[0].min(due[1]).min(due[2]);
        let mut axes = 0;
        for axis in (0..3).filter(|&axis| halves[axis] != i64::MAX) {
            if due[axis] == now {
                axes |= 1 << axis;
                due[axis] += 2 * halves[axis];
            }
        }
        match pass(floor, at, &moves, axes) {
            Some(next) => at = next,
            None => return false,
        }
    }
    true
}

#[derive(Clone, Copy)]
enum Move {
    Across(Side),
    Up,
    Down,
}

/// Makes the move of each axis whose bit is set, in any order that is clear.
fn pass(floor: &Floor, from: Cell, moves: &[Move; 3], axes: u8) -> Option<Cell> {
    if axes == 0 {
        return Some(from);
    }
    let terrain = floor.terrain();
    let mut firsts = (0..3).filter(|axis| axes >> axis & 1 == 1);
    firsts.find_map(|axis| {
        let (to, is_barred) = match moves[axis] {
            Move::Across(side) => {
                let to = from + side.step();
                let is_barred =
                    terrain.has_wall(from, side) || terrain.has_wall(to, side.opposite());
                (to, is_barred)
            }
            Move::Up => (from + Cell::UP, terrain.has_floor(from + Cell::UP)),
            Move::Down => (from - Cell::UP, terrain.has_floor(from)),
        };
        if is_barred || terrain.is_block(to) {
            return None;
        }
        pass(floor, to, moves, axes & !(1 << axis))
    })
}
