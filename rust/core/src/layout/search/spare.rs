//! What shortcuts and fillers both need: the spare doorways, and the progress of each room.

use super::state::SearchState;
use crate::layout::parts::{Room, RoomId};
use crate::mission::Mission;

/// The doorways, of rooms from `first` on, that are neither joined nor reserved.
pub(super) fn spare_doorways(state: &SearchState, first: usize) -> Vec<(RoomId, usize)> {
    let board = &state.board;
    let mut kept = vec![0_u64; board.rooms.len()];
    for reserved in &board.reserved {
        kept[reserved.room.0] |= 1 << reserved.doorway;
    }
    let rooms = (first..board.rooms.len()).map(RoomId);
    rooms
        .flat_map(|room| board.spare(room).map(move |doorway| (room, doorway)))
        .filter(|&(room, doorway)| kept[room.0] >> doorway & 1 == 0)
        .collect()
}

/// How far through the mission each room lies. A room with no node follows the one before it.
pub(super) fn progress(state: &SearchState, mission: &Mission) -> Vec<f64> {
    let rooms = &state.board.rooms;
    let of_node = |room: &Room| room.node.map_or(0.0, |node| mission.progress(node));
    let mut progress: Vec<f64> = rooms.iter().map(of_node).collect();
    for [before, room] in state.board.doors.iter().map(|door| door.rooms) {
        if rooms[room.0].node.is_none() {
            progress[room.0] = progress[before.0];
        }
    }
    progress
}
