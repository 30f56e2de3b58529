//! Starts an attempt from an existing layout, when a level grows during play.

use super::reserve;
use super::state::SearchState;
use super::task::Task;
use crate::layout::parts::Reserved;
use crate::layout::placed::Layout;
use crate::layout::plan::Plan;

/// Puts an earlier layout on the board, and returns a task for each doorway that now grows.
pub(super) fn resume(state: &mut SearchState, plan: &Plan, layout: &Layout) -> Vec<Task> {
    for room in layout.rooms() {
        let pose = state.kit.joins.pose(room.template, room.cell, room.turns);
        state
            .board
            .add_room(pose, (room.node, Default::default()), room.entrance);
    }
    for door in layout.doors() {
        state.board.add_door(
            (door.rooms[0], door.doorways[0]),
            (door.rooms[1], door.doorways[1]),
        );
    }
    state.board.door_nodes = layout.door_nodes().to_vec();
    let (growing, waiting): (Vec<&Reserved>, _) = layout
        .reserved()
        .iter()
        .partition(|kept| plan.starts_at(kept.node));
    let mut tasks = Vec::new();
    for kept in growing {
        let Some(job) = plan.root(kept.node) else {
            continue;
        };
        let (doorway, socket) = (
            (kept.room, kept.doorway),
            state.board.pose(kept.room).socket(kept.doorway),
        );
        let run = reserve::run(state, socket);
        let lane = state.lane(socket, run.max(1));
        state.lanes.push(lane);
        state.board.add_height(socket.cell.y);
        tasks.push(Task {
            job,
            doorway,
            socket,
            lane,
            origin: 0,
        });
    }
    for kept in waiting {
        reserve::keep(state, kept.node, (kept.room, kept.doorway));
    }
    tasks
}
