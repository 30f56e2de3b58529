//! Gives each branch behind a room one of its doorways, and rates the free space in front of them.

use rand::Rng as _;

use super::board::Refusal;
use super::obstacle::ExitProblem;
use super::room_weights::least_exits;
use super::state::SearchState;
use super::task::{Task, lane_length};
use super::tuning::{ENCLOSED, HUGE, INWARD, LARGE};
use crate::Cell;
use crate::layout::kit::{Pose, Socket, distance};
use crate::layout::parts::RoomId;
use crate::layout::plan::{BranchSize, Job, JobKind, Plan, PlanNodeId};
use crate::random::power;
use crate::region::Region;

/// A lane this long leads out of any level.
const ENDLESS: i32 = 8_000;

pub(super) struct Exit {
    pub doorway: usize,
    pub job: Job,
    pub lane: Region,
}

pub(super) struct Exits {
    pub exits: Vec<Exit>,
    /// From 0 to 1: how much of the space that they want the branches have.
    pub space: f64,
    /// From 0 to 1: how well the branches face the level's middle.
    pub aim: f64,
    /// Whether a huge branch has no lane out of the level.
    pub is_walled_in: bool,
}

impl Exits {
    /// The work behind each exit, once its room is placed.
    pub fn into_tasks(self, state: &mut SearchState, room: RoomId) -> Vec<Task> {
        let board = &mut state.board;
        let task = |exit: Exit| {
            let socket = board.pose(room).socket(exit.doorway);
            board.add_height(socket.cell.y);
            Task {
                job: exit.job,
                doorway: (room, exit.doorway),
                socket,
                lane: exit.lane,
                origin: board.room_info[room.0].origin,
            }
        };
        self.exits.into_iter().map(task).collect()
    }
}

/// The branches behind a job's room.
#[derive(Clone, Copy)]
pub(super) struct Branches<'a> {
    pub plan: &'a Plan<'a>,
    pub job: Job,
}

impl Branches<'_> {
    fn wanted_run(&self, state: &SearchState, job: Job) -> i32 {
        // What grows later must be able to get out past the whole level.
        let size = if job.kind == JobKind::Reserve {
            self.plan.size() + job.branch_size.rooms
        } else {
            job.branch_size.rooms
        };
        let room = state.board.limits.size();
        (lane_length(state.kit.joins.span, size) + stand_off(state, job.branch_size))
            .min(room.x.max(room.z) / 4 + 1)
    }

    fn kept_run(&self, state: &SearchState, job: Job) -> i32 {
        if needs_the_open(state, job) {
            ENDLESS
        } else {
            self.wanted_run(state, job)
        }
    }

    /// Judges the space around a room by which a cluster is entered. It gives away no doorway yet.
    pub fn judge_space<'p>(
        &self,
        state: &mut SearchState,
        pose: Pose<'p>,
        used: u64,
        corridors: impl Iterator<Item = Pose<'p>> + Clone,
    ) -> Result<Exits, ExitProblem> {
        let wanted = self.wanted_run(state, self.job);
        let mut runs = Vec::new();
        for doorway in pose.spare(used) {
            let planned = corridors.clone().chain([pose]).flat_map(Pose::regions);
            runs.push(state.free_run(pose.socket(doorway), wanted, planned));
        }
        runs.sort_unstable_by_key(|&run| std::cmp::Reverse(run));
        let branches = self.plan.siblings(self.job.first).take(runs.len()).count();
        runs.truncate(self.job.cycle_ways + branches);
        if runs.len() < self.job.cycle_ways || runs.contains(&0) {
            return Err(ExitProblem::Blocked);
        }
        // One way must lead into the open. The others need only space for a room or two.
        let near = wanted.min(2 * state.kit.joins.span);
        let shortest = runs[runs.len() - 1].min(near);
        Ok(Exits {
            exits: Vec::new(),
            space: (f64::from(runs[0]) / f64::from(wanted))
                .min(f64::from(shortest) / f64::from(near)),
            aim: 1.0,
            is_walled_in: false,
        })
    }

    /// Gives each branch a doorway of `pose` that is not `used`. Those left over share the last,
    /// behind a junction.
    pub fn share<'p>(
        &self,
        state: &mut SearchState,
        pose: Pose<'p>,
        used: u64,
        corridors: impl Iterator<Item = Pose<'p>> + Clone,
        heights: &[i32],
    ) -> Result<Exits, ExitProblem> {
        let plan_nodes: Vec<PlanNodeId> = self
            .plan
            .siblings(self.job.first)
            .take(pose.spare(0).count() + 1)
            .collect();
        let Some(&first) = plan_nodes.first() else {
            return self.assign(state, pose, &[], Vec::new());
        };
        let most = plan_nodes
            .iter()
            .map(|&plan_node| self.plan.job(plan_node, false))
            .chain([self.plan.job(first, true)])
            .fold(1, |most, job| most.max(self.kept_run(state, job)));
        let mut open = Vec::new();
        let spare = pose.spare(used);
        for doorway in spare.clone() {
            let planned = corridors.clone().chain([pose]).flat_map(Pose::regions);
            let run = state.free_run(pose.socket(doorway), most, planned);
            if !state
                .board
                .admits_heights(heights.iter().copied().chain([pose.socket(doorway).cell.y]))
            {
                state.refuse(Refusal::Storeys);
            } else if run > 0 {
                open.push((doorway, run));
            }
        }
        // Where types do not match, fewer doorways and a junction may.
        let mut least = least_exits(self.plan, self.job, plan_nodes.len());
        if self.job.kind == JobKind::Room && !state.is_lenient {
            let accepts =
                |&plan_node: &PlanNodeId| self.plan.job(plan_node, false).branch_size.accepts;
            let classes = plan_nodes
                .iter()
                .fold(0, |all, plan_node| all | accepts(plan_node));
            let usable = spare.filter(|&doorway| pose.socket(doorway).class.bit() & classes != 0);
            least = least.max(self.plan.tight_branches(self.job).min(usable.count()));
        }
        let mut shared = Err(ExitProblem::Blocked);
        for used in (least..=open.len().min(plan_nodes.len())).rev() {
            shared = self.assign(state, pose, &plan_nodes[..used], open.clone());
            if shared.is_ok() {
                break;
            }
        }
        let shared = shared?;
        let exit_heights = shared
            .exits
            .iter()
            .map(|exit| pose.socket(exit.doorway).cell.y);
        if !state
            .board
            .admits_heights(heights.iter().copied().chain(exit_heights))
        {
            state.refuse(Refusal::Storeys);
            return Err(ExitProblem::Blocked);
        }
        Ok(shared)
    }

    /// Gives each of `plan_nodes` one of the `open` doorways. The last brings its later siblings
    /// along.
    fn assign(
        &self,
        state: &mut SearchState,
        pose: Pose,
        plan_nodes: &[PlanNodeId],
        mut open: Vec<(usize, i32)>,
    ) -> Result<Exits, ExitProblem> {
        let mut shared = Exits {
            exits: Vec::new(),
            space: 1.0,
            aim: 1.0,
            is_walled_in: false,
        };
        for (index, &plan_node) in plan_nodes.iter().enumerate() {
            let job = self.plan.job(plan_node, index + 1 == plan_nodes.len());
            let exit = self.choose(state, pose, job, &mut open, &mut shared)?;
            shared.exits.push(exit);
        }
        Ok(shared)
    }

    /// Takes the best of the `open` doorways, each given with its free run, for one job.
    fn choose(
        &self,
        state: &mut SearchState,
        pose: Pose,
        job: Job,
        open: &mut Vec<(usize, i32)>,
        shared: &mut Exits,
    ) -> Result<Exit, ExitProblem> {
        let wanted = self.wanted_run(state, job);
        let mut best = None;
        for (index, &(doorway, run)) in open.iter().enumerate() {
            let socket = pose.socket(doorway);
            if job.branch_size.accepts & socket.class.bit() == 0 {
                continue;
            }
            let mut space = f64::from(run.min(wanted)) / f64::from(wanted);
            if needs_the_open(state, job) && run < ENDLESS {
                space *= if job.branch_size.rooms >= HUGE {
                    ENCLOSED / 2.0
                } else {
                    ENCLOSED
                };
            }

            let ahead = socket.cell + socket.side.step() * (state.kit.joins.span / 2);
            let aim = if let Some(nearness) = saved_nearness(state, self.plan, job, ahead) {
                nearness
            } else if stand_off(state, job.branch_size) > 0 {
                1.0 - nearness(state, socket.cell + socket.side.step() * wanted) / 2.0
            } else if job.branch_size.rooms >= HUGE && run >= ENDLESS {
                faces_middle(state, socket)
            } else {
                nearness(
                    state,
                    socket.cell + socket.side.step() * state.kit.joins.span,
                )
            };
            let score = power(space, 4) * aim * state.rng.random_range(0.5..1.0);
            if best.is_none_or(|(most, _, _, _)| score > most) {
                best = Some((score, index, space, aim));
            }
        }
        let (_, index, space, aim) = best.ok_or(ExitProblem::WrongType)?;
        let (doorway, run) = open.swap_remove(index);
        shared.space = shared.space.min(space);
        shared.aim *= aim;
        shared.is_walled_in |=
            needs_the_open(state, job) && job.branch_size.rooms >= HUGE && run < ENDLESS;
        let lane = state.lane(pose.socket(doorway), run.min(self.kept_run(state, job)));
        Ok(Exit { doorway, job, lane })
    }
}

/// Whether a branch is so large that it needs a free lane out of the level. Otherwise other rooms
/// could enclose it.
fn needs_the_open(state: &SearchState, job: Job) -> bool {
    state.settings.bounds.is_none() && job.branch_size.rooms >= LARGE
}

/// The length of corridor that a branch with many forks needs, to get away from the other rooms.
pub(super) fn stand_off(state: &SearchState, branch_size: BranchSize) -> i32 {
    let ground = state.board.limits.size();
    ((branch_size.crowding(state.spread) * f64::from(state.kit.joins.span)) as i32)
        .min(ground.x.max(ground.z) / 4)
}

/// From 1 for a doorway that faces the level's middle to less for one that faces away. Far from the
/// middle, [`nearness`] hardly differs between doorways, and the level would wander off.
fn faces_middle(state: &SearchState, socket: Socket) -> f64 {
    let (to_middle, step) = (state.board.middle() - socket.cell, socket.side.step());
    let ahead = f64::from(to_middle.x * step.x + to_middle.z * step.z);
    let whole = f64::from(to_middle.x.abs() + to_middle.z.abs()).max(1.0);
    nearness(state, socket.cell) * (1.0 - INWARD * (1.0 - ahead / whole) / 2.0)
}

/// In a repair, from 1 where a job's room stood toward 0 far from there.
pub(super) fn saved_nearness(
    state: &SearchState,
    plan: &Plan,
    job: Job,
    cell: Cell,
) -> Option<f64> {
    let away = distance(plan.saved_place(job.plan_node?)?, cell * 2);
    let away = f64::from(away) / f64::from(state.kit.joins.span);
    Some(1.0 / (1.0 + away * away))
}

/// From 1 at the level's middle toward 0 far outside it.
pub(super) fn nearness(state: &SearchState, cell: Cell) -> f64 {
    let radius = lane_length(state.kit.joins.span, state.board.rooms.len() as u32 / 8 + 1);
    let middle = state.board.middle();
    // Height counts for more than ground, or levels would grow into towers.
    let away = distance(cell, middle) + 3 * (cell.y - middle.y).abs();
    let away = f64::from(away) / f64::from(radius);
    1.0 / (1.0 + away * away)
}
