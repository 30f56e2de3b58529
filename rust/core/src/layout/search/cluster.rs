//! A cluster of connected cycles, while its chains are placed. Its rooms keep their spare doorways
//! free until the last chain is closed. Only then do the side branches get them.

use super::board::{Checkpoint, Refusal};
use super::exits::Branches;
use super::obstacle::{ExitProblem, Obstacle, Reason};
use super::room_weights::least_exits;
use super::sketch::Sketch;
use super::state::SearchState;
use super::task::{Task, lane_length};
use super::tuning::{ESCAPES, OPEN_WAY_SLACK};
use crate::Cell;
use crate::layout::kit::Socket;
use crate::layout::parts::RoomId;
use crate::layout::plan::{Plan, PlanNodeId};
use crate::region::Region;

pub(super) struct Cluster<'a> {
    pub plan: &'a Plan<'a>,
    pub entry: PlanNodeId,
    pub sketch: &'a Sketch,
    /// Rises with each failure. A higher value allows more corridors, and needs less free space.
    pub slack: usize,
}

impl Cluster<'_> {
    /// The cluster's rooms so far. No other room is placed between them, except for corridors.
    pub fn rooms(&self, state: &SearchState) -> Vec<(RoomId, PlanNodeId)> {
        let room_info = state.board.room_info.iter().enumerate();
        let is_first = self.plan.is_start(self.entry);
        let room_info = room_info.skip(if is_first {
            0
        } else {
            state.board.room_of(self.entry).0
        });
        room_info
            .filter_map(|(room, note)| Some((RoomId(room), note.plan_node?)))
            .collect()
    }

    /// Whether the rooms that were placed since `checkpoint` leave every room the doorways that it
    /// needs.
    pub fn has_space(&self, state: &mut SearchState, checkpoint: Checkpoint) -> bool {
        if !state.board.is_within_storeys() {
            state.refuse(Refusal::Storeys);
            return false;
        }
        let Some(new) = state.board.bounds_since(checkpoint) else {
            return true;
        };
        let margin = Cell::new(1, 0, 1) * (2 * state.kit.joins.span);
        let near = Region::between(new.min - margin, new.max + margin);
        let mut rooms = self.rooms(state);
        rooms.retain(|&(room, _)| state.board.pose(room).bounds().meets(near));
        let mut newest_first = rooms.iter().rev();
        newest_first.all(|&(room, plan_node)| self.keeps_doorways(state, room, plan_node, &rooms))
    }

    fn cycle_ways_left(&self, state: &SearchState, room: RoomId, plan_node: PlanNodeId) -> usize {
        let way_in = plan_node == self.entry && state.board.rooms[room.0].entrance.is_some();
        let laid = state.board.open[room.0].count_ones() as usize - usize::from(way_in);
        self.plan.job(plan_node, false).cycle_ways - laid
    }

    /// The space in front of the doorways that the cluster's rooms still need, once the current
    /// chain has `taken` some. Corridors that keep out of it are likely to pass
    /// [`Self::has_space`].
    pub fn lanes(&self, state: &mut SearchState, taken: &[(RoomId, usize)]) -> Vec<Region> {
        let mut lanes = Vec::new();
        for (room, plan_node) in self.rooms(state) {
            let is_free = |doorway: &usize| !taken.contains(&(room, *doorway));
            let ways = taken.iter().filter(|it| it.0 == room).count();
            let cycle_ways = self
                .cycle_ways_left(state, room, plan_node)
                .saturating_sub(ways);
            let spare = state.board.spare(room).filter(is_free);
            let wanted = self.wanted_runs(state, plan_node, spare.clone().count(), cycle_ways);
            let Some(&longest) = wanted.last() else {
                continue;
            };
            let pose = state.board.pose(room);
            let run = |it| {
                (
                    state.free_run(pose.socket(it), longest, std::iter::empty()),
                    it,
                )
            };
            let mut runs: Vec<(i32, usize)> = spare.map(run).collect();
            runs.sort_unstable();
            for (&wanted, &(run, doorway)) in wanted.iter().rev().zip(runs.iter().rev()) {
                lanes.extend((run > 0).then(|| state.lane(pose.socket(doorway), wanted.min(run))));
            }
        }
        lanes
    }

    /// The free cells that a room needs in front of its `spare` doorways, the shortest run first.
    fn wanted_runs(
        &self,
        state: &SearchState,
        plan_node: PlanNodeId,
        spare: usize,
        cycle_ways: usize,
    ) -> Vec<i32> {
        let (job, span) = (self.plan.job(plan_node, false), state.kit.joins.span);
        let exits = spare.saturating_sub(cycle_ways);
        let branches = self.plan.siblings(job.first).take(exits);
        let mut wanted: Vec<i32> = branches
            .map(
                |branch| match self.plan.job(branch, false).branch_size.rooms {
                    0 | 1 => span / 2 + 1,
                    size => lane_length(span, size).min(3 * span),
                },
            )
            .collect();
        if state.is_lenient {
            wanted.truncate(least_exits(self.plan, job, wanted.len()));
        }
        let ease = (self.slack / 2).min(8);
        wanted
            .iter_mut()
            .for_each(|run| *run = (*run >> ease).max(1));
        let way = match ESCAPES[state.restarts % ESCAPES.len()] {
            // The rooms of a save stand as close as they were put.
            _ if self.plan.is_repair() => 1,
            0 => ((span / 2 + 1) >> ease).max(1),
            escape => escape,
        };
        wanted.extend(std::iter::repeat_n(way, cycle_ways));
        wanted.sort_unstable();
        wanted
    }

    fn keeps_doorways(
        &self,
        state: &mut SearchState,
        room: RoomId,
        plan_node: PlanNodeId,
        others: &[(RoomId, PlanNodeId)],
    ) -> bool {
        let (spare, span) = (state.board.spare(room), state.kit.joins.span);
        let cycle_ways = self.cycle_ways_left(state, room, plan_node);
        let wanted = self.wanted_runs(state, plan_node, spare.clone().count(), cycle_ways);
        if wanted.is_empty() {
            return true;
        }
        let longest = wanted.last().copied().unwrap_or(1);
        let mut runs = Vec::new();
        for socket in spare
            .map(|doorway| state.board.pose(room).socket(doorway))
            .collect::<Vec<_>>()
        {
            let run = state.free_run(socket, longest, std::iter::empty());
            let meets = run == 0 && cycle_ways > 0 && self.faces_a_doorway(state, socket, others);
            let is_level = state.board.admits_heights([socket.cell.y]);
            runs.push(if meets {
                span
            } else {
                run * i32::from(is_level)
            });
        }
        runs.sort_unstable();
        let mut pairs = wanted.iter().rev().zip(runs.iter().rev());
        runs.len() >= wanted.len() && pairs.all(|(&wanted, &run)| run >= wanted)
    }

    fn faces_a_doorway(
        &self,
        state: &SearchState,
        socket: Socket,
        others: &[(RoomId, PlanNodeId)],
    ) -> bool {
        others.iter().any(|&(room, plan_node)| {
            let (pose, mut spare) = (state.board.pose(room), state.board.spare(room));
            spare.any(|doorway| pose.socket(doorway) == socket.facing())
                && self.cycle_ways_left(state, room, plan_node) > 0
        })
    }

    /// Gives the side branches of all the cluster's rooms their doorways, the largest first.
    pub fn branch_out(&self, state: &mut SearchState) -> Result<Vec<Task>, (Obstacle, RoomId)> {
        let mut rooms = self.rooms(state);
        let size = |plan_node| {
            self.plan
                .job(plan_node, false)
                .first
                .map(|it| self.plan.job(it, true).branch_size.rooms)
        };
        rooms.sort_by_key(|&(_, plan_node)| std::cmp::Reverse(size(plan_node)));
        // On one storey, a huge branch that is walled in fails only after it has filled its pocket.
        let needs_open_way = state.kit.is_flat(state.settings) && self.slack < OPEN_WAY_SLACK;
        let mut tasks = Vec::new();
        for (room, plan_node) in rooms {
            let (job, pose) = (self.plan.job(plan_node, false), state.board.pose(room));
            let branches = Branches {
                plan: self.plan,
                job,
            };
            let used = state.board.open[room.0];
            let exits = branches.share(state, pose, used, std::iter::empty(), &[]);
            let exits = exits.and_then(|exits| match exits.is_walled_in && needs_open_way {
                true => Err(ExitProblem::Blocked),
                false => Ok(exits),
            });
            let exits = exits.map_err(|exit_problem| {
                (
                    Obstacle {
                        node: job.node,
                        reason: Reason::of(state, pose.shape.template, exit_problem),
                        behind: None,
                    },
                    room,
                )
            })?;
            state.lanes.extend(exits.exits.iter().map(|exit| exit.lane));
            tasks.extend(exits.into_tasks(state, room));
        }
        Ok(tasks)
    }
}
