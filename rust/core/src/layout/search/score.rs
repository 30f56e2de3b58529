//! Rates a finished layout, so that the best of several can be kept.

use super::state::SearchState;
use super::tuning::{EMPTY_WALK, REPEATED_ROOM, SPRAWL};
use crate::layout::parts::{Door, RoomId};
use crate::region::Region;

/// Lower is better. It counts the corridor pieces, their length, the size of the whole level, and
/// the doors between two copies of one room.
pub(super) fn penalty(state: &SearchState) -> f64 {
    let board = &state.board;
    let in_rooms = |cells: i32| f64::from(cells) / f64::from(state.kit.joins.span);
    let ids = || (0..board.rooms.len()).map(RoomId);
    let corridors = ids().filter(|id| board.rooms[id.0].node.is_none());
    let corridor = |id| {
        let size = board.pose(id).bounds().size();
        1.0 + EMPTY_WALK * in_rooms(size.x.max(size.z))
    };
    let whole = ids()
        .map(|id| board.pose(id).bounds())
        .reduce(Region::merged);
    let sprawl = whole.map_or(0, |it| it.size().x + it.size().y + it.size().z);
    let is_repeat = |door: &&Door| {
        let [a, b] = door.rooms.map(|id| &board.rooms[id.0]);
        a.node.is_some() && a.template == b.template
    };
    let repeats = board.doors.iter().filter(is_repeat).count();
    corridors.map(corridor).sum::<f64>()
        + SPRAWL * in_rooms(sprawl)
        + REPEATED_ROOM * repeats as f64
}
