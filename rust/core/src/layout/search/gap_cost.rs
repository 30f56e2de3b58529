//! Rates the gap that the remaining rooms of a chain must close.

use super::tuning::{HEIGHT_COST, TOO_CLOSE_COST, TOO_FAR_COST};
use crate::Cell;
use crate::layout::kit::{Socket, distance};

/// How hard it would be to join two doorways with this many rooms. Lower is better.
pub(super) fn gap_cost(span: i32, from: Socket, to: Socket, rooms: usize) -> i32 {
    // Where the middles of the first and the last of those rooms would be, in half cells.
    let ahead = if rooms == 0 { 1 } else { span + 1 };
    let [first, last] = [from, to].map(|it| Cell { y: 0, ..it.cell } * 2 + it.side.step() * ahead);
    let apart = distance(first, last) / 2;
    let reach = span * (rooms as i32 - 1).max(0);
    // Each doorway that faces away from the other needs a room to turn in.
    let faces_away = |own: Socket, other: Cell| {
        let (offset, step) = (other - own.cell * 2, own.side.step());
        i32::from(offset.x * step.x + offset.z * step.z < 0)
    };
    let way = apart + span * (faces_away(from, last) + faces_away(to, first)) / 2;
    TOO_FAR_COST * (way - reach).max(0)
        + TOO_CLOSE_COST * (reach.min(span) - apart).max(0)
        + HEIGHT_COST * (from.cell.y - to.cell.y).abs()
}
