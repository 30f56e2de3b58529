//! One try at building a plan: a move at a time, going back farther the more often it fails.

use std::rc::Rc;

use super::board::Mark;
use super::cluster::Cluster;
use super::obstacle::{Obstacle, Obstacles, Stuck};
use super::place::Request;
use super::sketch::Sketch;
use super::state::Site;
use super::task::Task;
use super::tuning::SAME_TROUBLE;
use super::{chain, reserve, task};
use crate::layout::plan::{ChainId, Job, Plan, Work};
use crate::mission::Mission;

/// The state before a move.
struct Frame {
    mark: Mark,
    tasks: Vec<Task>,
    chain: Option<ChainId>,
    sketch: Rc<Sketch>,
}

/// What stopped a move, and the number of the earlier move that is most to blame.
type Failure = (Obstacle, usize, Stuck);

/// A point that the search has not yet got past.
struct Trouble {
    depth: usize,
    failures: usize,
}

pub(super) struct Attempt<'a, 'k> {
    pub site: &'a mut Site<'k>,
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
        self.site.begin(0.0, std::iter::empty());
        let (kit, pins) = (self.site.kit, &self.site.settings.pins);
        if self.plan.grows_from_pins() {
            for (stop, pin) in self.plan.pinned().zip(pins) {
                let node = self.plan.job(stop, false).node;
                let owner = (Some(node), self.plan.theme(node));
                let room = self.site.board.add_room(pin.pose(kit), owner, None);
                self.site.board.notes[room.0].stop = Some(stop);
            }
            self.chain = job.chain;
            return true;
        }
        let request = Request {
            plan: self.plan,
            job,
            pressure: 0,
        };
        match request.place_first(self.site, pins.first().map(|pin| pin.pose(kit))) {
            Ok(tasks) => (self.tasks, self.chain) = (tasks, job.chain),
            Err(reason) => self.obstacles.count(Obstacle {
                node: job.node,
                reason,
                behind: None,
            }),
        }
        !self.site.board.rooms.is_empty()
    }

    /// Does every task, or gives up once the site's count of steps passes `most_steps`.
    pub fn finish(&mut self, most_steps: usize) -> bool {
        let mut frames: Vec<Frame> = Vec::new();
        let mut troubles: Vec<Trouble> = Vec::new();
        while self.chain.is_some() || !self.tasks.is_empty() {
            let depth = frames.len();
            frames.push(Frame {
                mark: self.site.board.mark(),
                tasks: self.tasks.clone(),
                chain: self.chain,
                sketch: self.sketch.clone(),
            });
            while troubles
                .pop_if(|trouble| depth > trouble.depth + SAME_TROUBLE)
                .is_some()
            {}
            let near = troubles
                .last_mut()
                .filter(|trouble| depth + SAME_TROUBLE >= trouble.depth);
            let pressure = near.as_ref().map_or(0, |trouble| trouble.failures);

            self.site.board.move_number = depth;
            let is_chain = self.chain.is_some();
            let outcome = match (self.chain, task::next(&self.tasks)) {
                (Some(chain), _) => self.lay_chain(chain, pressure),
                (None, Some(index)) => self.do_task(index, pressure),
                (None, None) => Ok(()),
            };
            let Err((obstacle, origin, stuck)) = outcome else {
                continue;
            };
            self.obstacles.count(obstacle);
            // Most levels need no restart, and should not pay for a picture of their failures.
            if self.site.restarts > 0 {
                self.obstacles
                    .note_progress(obstacle, &self.site.board, stuck);
            }
            match near {
                Some(trouble) => trouble.failures += 1,
                None => troubles.push(Trouble { depth, failures: 1 }),
            }
            // First try the same move harder, as a chain has already done, then the one before it.
            // After that the doorway itself is to blame, so undo the move that made it, and ever
            // more before that.
            let resume = match pressure {
                0 if is_chain => Some(depth.saturating_sub(1)),
                0 => Some(depth),
                1 => Some(depth.saturating_sub(1)),
                _ => origin.checked_sub((1 << ((pressure - 2) / 2).min(20)) - 1),
            };
            self.site.steps += 1;
            let Some(resume) = resume.filter(|_| self.site.steps <= most_steps) else {
                return false;
            };
            if let Some(frame) = frames.drain(resume..).next() {
                self.site.board.go_back(frame.mark);
                (self.tasks, self.chain, self.sketch) = (frame.tasks, frame.chain, frame.sketch);
            }
        }
        true
    }

    fn begin(&mut self, job: Job) {
        let lanes = self.tasks.iter().map(|task| task.lane);
        self.site.begin(self.mission.progress(job.node), lanes);
    }

    fn do_task(&mut self, index: usize, pressure: usize) -> Result<(), Failure> {
        let task = self.tasks.remove(index);
        let (job, (room, doorway)) = (task.job, task.doorway);
        self.begin(job);
        if job.work == Work::Reserve {
            reserve::keep(self.site, job.node, task.doorway);
            return Ok(());
        }
        let request = Request {
            plan: self.plan,
            job,
            pressure,
        };
        let behind = request.place(self.site, &task).map_err(|reason| {
            let obstacle = Obstacle {
                node: job.node,
                reason,
                behind: Some((self.site.board.rooms[room.0].template, doorway)),
            };
            (obstacle, task.origin, vec![(room, Some(doorway))])
        })?;
        self.tasks.extend(behind);
        self.chain = job.chain;
        Ok(())
    }

    fn lay_chain(&mut self, id: ChainId, pressure: usize) -> Result<(), Failure> {
        let chain = self.plan.chain(id);
        let job = self.plan.job(chain.stops[chain.stops.len() / 2], false);
        self.begin(job);
        if self.plan.job(chain.entry, false).chain == Some(id) {
            self.sketch = Rc::new(Sketch::new(self.site, self.plan, chain));
        }
        let cluster = Cluster {
            sketch: &self.sketch,
            plan: self.plan,
            entry: chain.entry,
            slack: pressure / 2 + self.site.restarts.min(4),
        };
        let ends = [0, chain.stops.len() - 1].map(|end| self.site.board.room_of(chain.stops[end]));
        let [near, far] = ends.map(|room| self.site.board.notes[room.0].origin);
        let origin = near.max(far);
        chain::lay(self.site, &cluster, chain).map_err(|(reason, marker)| {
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
            let tasks = cluster.branch_out(self.site).map_err(|(obstacle, room)| {
                let origin = origin.max(self.site.board.notes[room.0].origin);
                (obstacle, origin, vec![(room, None)])
            });
            self.tasks.extend(tasks?);
        }
        Ok(())
    }
}
