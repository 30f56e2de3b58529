//! Keeping space behind a doorway for what a deferred node will grow into.

use super::state::SearchState;
use super::task::lane_length;
use crate::layout::kit::Socket;
use crate::layout::parts::{Reserved, RoomId};
use crate::mission::NodeId;
use crate::region::Region;

/// The lane is as long as a branch of this many rooms would want, so it leads out of most levels.
const LANE_ROOMS: u32 = 2500;

/// The length of the lane that can be kept in front of a socket.
pub(super) fn run(state: &mut SearchState, socket: Socket) -> i32 {
    state.free_run(
        socket,
        lane_length(state.kit.joins.span, LANE_ROOMS),
        std::iter::empty(),
    )
}

/// Takes a lane from the doorway to the open, and a plot for a room as near along it as one fits.
pub(super) fn keep(state: &mut SearchState, node: NodeId, (room, doorway): (RoomId, usize)) {
    state.board.reserved.push(Reserved {
        node,
        room,
        doorway,
    });
    let socket = state.board.pose(room).socket(doorway);
    let span = state.kit.joins.span;
    let run = run(state, socket);
    state.board.add_height(socket.cell.y);
    let (ahead, aside) = (socket.side.step(), socket.side.right().step() * span);
    let slice = state.lane(socket, 1);
    let plot = |offset: i32| {
        let near = slice.moved(ahead * offset - aside);
        near.merged(slice.moved(ahead * (offset + 2 * span) + aside))
    };
    let is_free = |plot: &Region| {
        state.board.taken_in(*plot).next().is_none()
            && !state.lanes.iter().any(|lane| lane.meets(*plot))
    };
    if let Some(plot) = (0..run).step_by(2).map(plot).find(is_free) {
        state.board.take(plot);
    }
    if run > 0 {
        state.board.take(state.lane(socket, run));
    }
}
