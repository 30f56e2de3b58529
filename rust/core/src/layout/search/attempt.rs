//! One attempt to build a plan. It makes one move at a time. The more often a move fails, the
//! further back it goes.

use std::rc::Rc;

use super::board::Checkpoint;
use super::cluster::Cluster;
use super::obstacle::{Obstacle, Obstacles, StuckRooms};
use super::place::PlacementRequest;
use super::sketch::Sketch;
use super::state::SearchState;
use super::task::Task;
use super::tuning::SAME_STUCK_POINT;
use super::{chain, reserve, task};
use crate::layout::plan::{ChainId, Job, JobKind, Plan};
use crate::mission::Mission;

/// The state before a move.
struct BeforeMove {
    checkpoint: Checkpoint,
    tasks: Vec<Task>,
    chain: Option<ChainId>,
    sketch: Rc<Sketch>,
}

/// Why a move failed, the number of the earlier move that most likely caused that, and the rooms at
/// which it failed.
type MoveFailure = (Obstacle, usize, StuckRooms);

/// A point that the search has not yet got past.
struct StuckPoint {
    depth: usize,
    failures: usize,
}

pub(super) struct Attempt<'a, 'k> {
    pub state: &'a mut SearchState<'k>,
    pub mission: &'a Mission,
    pub plan: &'a Plan<'a>,
    pub obstacles: &'a mut Obstacles,
    pub tasks: Vec<Task>,
    /// The chain to lay before any task.
    pub chain: Option<ChainId>,
    /// The sketch of that chain's cluster.
    pub sketch: Rc<Sketch>,
}

impl Attempt<'_, '_> {
    /// Places the start room, or the pinned rooms from which a way will lead to it.
    pub fn start(&mut self, job: Job) -> bool {
        self.state.begin(0.0, std::iter::empty());
        let (kit, pins) = (self.state.kit, &self.state.settings.pins);
        if self.plan.grows_from_pins() {
            for (plan_node, pin) in self.plan.pinned().zip(pins) {
                let node = self.plan.job(plan_node, false).node;
                let owner = (Some(node), self.plan.theme(node));
                let room = self.state.board.add_room(pin.pose(kit), owner, None);
                self.state.board.room_info[room.0].plan_node = Some(plan_node);
            }
            self.chain = job.chain;
            return true;
        }
        let request = PlacementRequest {
            plan: self.plan,
            job,
            retries: 0,
        };
        match request.place_first(self.state, pins.first().map(|pin| pin.pose(kit))) {
            Ok(tasks) => (self.tasks, self.chain) = (tasks, job.chain),
            Err(reason) => self.obstacles.count(Obstacle {
                node: job.node,
                reason,
                behind: None,
            }),
        }
        !self.state.board.rooms.is_empty()
    }

    /// Does every task, or gives up once the state's count of steps passes `most_steps`.
    pub fn finish(&mut self, most_steps: usize) -> bool {
        let mut frames: Vec<BeforeMove> = Vec::new();
        let mut stuck_points: Vec<StuckPoint> = Vec::new();
        while self.chain.is_some() || !self.tasks.is_empty() {
            let depth = frames.len();
            frames.push(BeforeMove {
                checkpoint: self.state.board.checkpoint(),
                tasks: self.tasks.clone(),
                chain: self.chain,
                sketch: self.sketch.clone(),
            });
            while stuck_points
                .pop_if(|stuck_point| depth > stuck_point.depth + SAME_STUCK_POINT)
                .is_some()
            {}
            let near = stuck_points
                .last_mut()
                .filter(|stuck_point| depth + SAME_STUCK_POINT >= stuck_point.depth);
            let retries = near.as_ref().map_or(0, |stuck_point| stuck_point.failures);

            self.state.board.move_number = depth;
            let is_chain = self.chain.is_some();
            let outcome = match (self.chain, task::next(&self.tasks)) {
                (Some(chain), _) => self.lay_chain(chain, retries),
                (None, Some(index)) => self.do_task(index, retries),
                (None, None) => Ok(()),
            };
            let Err((obstacle, origin, stuck)) = outcome else {
                continue;
            };
            self.obstacles.count(obstacle);
            // Copying the rooms for the editor takes time, and most levels need no restart.
            if self.state.restarts > 0 {
                self.obstacles
                    .note_progress(obstacle, &self.state.board, stuck);
            }
            match near {
                Some(stuck_point) => stuck_point.failures += 1,
                None => stuck_points.push(StuckPoint { depth, failures: 1 }),
            }
            // After the first failure, repeat the move with more effort. A chain has already done
            // that. After the second, undo the move before it. After that, undo the move that
            // placed the doorway, and more and more moves before that one.
            let resume = match retries {
                0 if is_chain => Some(depth.saturating_sub(1)),
                0 => Some(depth),
                1 => Some(depth.saturating_sub(1)),
                _ => origin.checked_sub((1 << ((retries - 2) / 2).min(20)) - 1),
            };
            self.state.steps += 1;
            let Some(resume) = resume.filter(|_| self.state.steps <= most_steps) else {
                return false;
            };
            if let Some(frame) = frames.drain(resume..).next() {
                self.state.board.go_back(frame.checkpoint);
                (self.tasks, self.chain, self.sketch) = (frame.tasks, frame.chain, frame.sketch);
            }
        }
        true
    }

    fn begin(&mut self, job: Job) {
        let lanes = self.tasks.iter().map(|task| task.lane);
        self.state.begin(self.mission.progress(job.node), lanes);
    }

    fn do_task(&mut self, index: usize, retries: usize) -> Result<(), MoveFailure> {
        let task = self.tasks.remove(index);
        let (job, (room, doorway)) = (task.job, task.doorway);
        self.begin(job);
        if job.kind == JobKind::Reserve {
            reserve::keep(self.state, job.node, task.doorway);
            return Ok(());
        }
        let request = PlacementRequest {
            plan: self.plan,
            job,
            retries,
        };
        let behind = request.place(self.state, &task).map_err(|reason| {
            let obstacle = Obstacle {
                node: job.node,
                reason,
                behind: Some((self.state.board.rooms[room.0].template, doorway)),
            };
            (obstacle, task.origin, vec![(room, Some(doorway))])
        })?;
        self.tasks.extend(behind);
        self.chain = job.chain;
        Ok(())
    }

    fn lay_chain(&mut self, id: ChainId, retries: usize) -> Result<(), MoveFailure> {
        let chain = self.plan.chain(id);
        let job = self
            .plan
            .job(chain.plan_nodes[chain.plan_nodes.len() / 2], false);
        self.begin(job);
        if self.plan.job(chain.entry, false).chain == Some(id) {
            self.sketch = Rc::new(Sketch::new(self.state, self.plan, chain));
        }
        let cluster = Cluster {
            sketch: &self.sketch,
            plan: self.plan,
            entry: chain.entry,
            slack: retries / 2 + self.state.restarts.min(4),
        };
        let ends = [0, chain.plan_nodes.len() - 1]
            .map(|end| self.state.board.room_of(chain.plan_nodes[end]));
        let [near, far] = ends.map(|room| self.state.board.room_info[room.0].origin);
        let origin = near.max(far);
        chain::lay(self.state, &cluster, chain).map_err(|(reason, marker)| {
            let obstacle = Obstacle {
                node: job.node,
                reason,
                behind: Some(marker),
            };
            (
                obstacle,
                origin,
                vec![(ends[0], Some(marker.1)), (ends[1], None)],
            )
        })?;
        self.chain = chain.next;
        if chain.next.is_none() {
            let tasks = cluster.branch_out(self.state).map_err(|(obstacle, room)| {
                let origin = origin.max(self.state.board.room_info[room.0].origin);
                (obstacle, origin, vec![(room, None)])
            });
            self.tasks.extend(tasks?);
        }
        Ok(())
    }
}
