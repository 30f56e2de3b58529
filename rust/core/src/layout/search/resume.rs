//! Starts an attempt from an existing layout: when a level grows during play, or is repaired.

use super::attempt::Attempt;
use super::cluster::Cluster;
use super::reserve;
use super::state::SearchState;
use super::task::Task;
use crate::layout::parts::{DoorNode, Reserved, RoomId};
use crate::layout::placed::Layout;
use crate::layout::plan::{Job, Plan};
use crate::layout::refit::Lifted;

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

impl Attempt<'_, '_> {
    /// Puts the rooms of a save that still stand on the board, with the doors between them.
    pub fn start_repair(&mut self, lifted: &Lifted, start: Job) -> bool {
        let (old, board) = (lifted.old, &mut self.state.board);
        let mut placed = vec![RoomId(0); old.rooms.len()];
        for plan_node in self.plan.pinned() {
            let Some((id, pose)) = self
                .plan
                .saved_id(plan_node)
                .and_then(|id| Some((id, old.pose(id)?)))
            else {
                return false;
            };
            let (room, theme) = (
                &old.rooms[id.0],
                self.plan.theme(self.plan.job(plan_node, false).node),
            );
            placed[id.0] = board.add_room(pose, (room.node, theme), room.entrance);
            board.room_info[placed[id.0].0].plan_node = Some(plan_node);
        }
        for (id, door) in old
            .doors
            .iter()
            .enumerate()
            .filter(|it| lifted.is_laid(it.1))
        {
            let node = old
                .node_of(id)
                .map(|node| DoorNode::new(node, board.doors.len()));
            board.door_nodes.extend(node);
            let [from, to] = [0, 1].map(|end| (placed[door.rooms[end].0], door.doorways[end]));
            board.add_door(from, to);
        }
        for kept in old.reserved.iter().filter(|it| lifted.keeps(it)) {
            reserve::keep(self.state, kept.node, (placed[kept.room.0], kept.doorway));
        }
        self.chain = start.chain;
        let (None, Some(entry)) = (start.chain, start.plan_node) else {
            return true;
        };
        let cluster = Cluster {
            plan: self.plan,
            entry,
            sketch: &self.sketch,
            slack: self.state.restarts,
        };
        cluster
            .branch_out(self.state)
            .map(|tasks| self.tasks = tasks)
            .is_ok()
    }
}
