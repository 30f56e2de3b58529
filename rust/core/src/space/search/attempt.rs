//! One try at building a plan: a move at a time, going back farther the more often it fails.

use super::board::Mark;
use super::exits::Branches;
use super::obstacle::{Marker, Obstacle, Obstacles, Reason};
use super::place::Wanted;
use super::reserve;
use super::route::{self, Effort};
use super::site::Site;
use super::task::{self, Task};
use crate::mission::Mission;
use crate::space::plan::{Job, Plan, Work};

/// Failures this few moves apart are taken for the same trouble.
const SAME_TROUBLE: usize = 4;

/// The state before a move.
struct Frame {
    mark: Mark,
    tasks: Vec<Task>,
}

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
}

impl Attempt<'_, '_> {
    /// Places the start room.
    pub fn start(&mut self, job: Job) -> bool {
        self.site.begin(0.0, std::iter::empty());
        let placed = wanted(self.site, self.plan, job, &[], 0, 0).place_first(self.site);
        match placed {
            Ok(tasks) => self.tasks = tasks,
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
        while let Some(index) = task::next(&self.tasks) {
            let depth = frames.len();
            frames.push(Frame {
                mark: self.site.board.mark(),
                tasks: self.tasks.clone(),
            });
            while troubles
                .pop_if(|trouble| depth > trouble.depth + SAME_TROUBLE)
                .is_some()
            {}
            let near = troubles
                .last_mut()
                .filter(|trouble| depth + SAME_TROUBLE >= trouble.depth);
            let pressure = near.as_ref().map_or(0, |trouble| trouble.failures);

            let task = self.tasks.remove(index);
            let Err(reason) = self.make_move(&task, pressure, depth) else {
                continue;
            };
            let behind = Some(self.marker(&task));
            self.obstacles.count(Obstacle {
                node: task.job.node,
                reason,
                behind,
            });
            match near {
                Some(trouble) => trouble.failures += 1,
                None => troubles.push(Trouble { depth, failures: 1 }),
            }
            // First try the same move harder, then the one before it. After that the doorway
            // itself is to blame, so undo the move that made it, and ever more before that.
            let resume = match pressure {
                0 => Some(depth),
                1 => Some(depth.saturating_sub(1)),
                _ => task
                    .origin
                    .checked_sub((1 << ((pressure - 2) / 2).min(20)) - 1),
            };
            self.site.steps += 1;
            let Some(resume) = resume.filter(|_| self.site.steps <= most_steps) else {
                return false;
            };
            if let Some(frame) = frames.drain(resume..).next() {
                self.site.board.go_back(frame.mark);
                self.tasks = frame.tasks;
            }
        }
        true
    }

    fn marker(&self, task: &Task) -> Marker {
        (
            self.site.board.rooms[task.doorway.0.0].template,
            task.doorway.1,
        )
    }

    fn make_move(&mut self, task: &Task, pressure: usize, depth: usize) -> Result<(), Reason> {
        let is_other_end = |other: &Task| {
            matches!(task.job.work, Work::LoopEnd(_)) && other.job.work == task.job.work
        };
        let other_end = self
            .tasks
            .iter()
            .position(is_other_end)
            .map(|index| self.tasks.remove(index));
        let progress = self.mission.progress(task.job.node);
        self.site
            .begin(progress, self.tasks.iter().map(|task| task.lane));
        match (task.job.work, other_end) {
            (Work::Reserve, _) => reserve::keep(self.site, task.job.node, task.doorway),
            (Work::LoopEnd(id), Some(other)) => {
                let effort = Effort {
                    links: 150 << pressure.min(2),
                    cost: (3 * self.site.kit.joins.span) << pressure.min(8),
                };
                if !route::join(self.site, [task.doorway, other.doorway], task.zone, effort) {
                    let (ends, refusal) = (self.plan.loop_ends(id), self.site.main_refusal());
                    return Err(Reason::OpenLoop(ends, self.marker(&other), refusal));
                }
            }
            _ => {
                let wanted = wanted(self.site, self.plan, task.job, &self.tasks, pressure, depth);
                let behind = wanted.place(self.site, task)?;
                self.tasks.extend(behind);
            }
        }
        Ok(())
    }
}

fn wanted<'a, 'k: 'a>(
    site: &Site<'k>,
    plan: &'a Plan<'a>,
    job: Job,
    waiting: &'a [Task],
    pressure: usize,
    origin: usize,
) -> Wanted<'a> {
    let node = (job.work == Work::Room).then_some(job.node);
    Wanted {
        node,
        templates: node.map_or(&site.kit.junctions, |node| plan.rooms_for(node)),
        branches: Branches {
            plan,
            first: job.first,
            least_exits: job.least_exits,
            waiting,
            is_desperate: pressure > 3,
        },
        pressure,
        origin,
    }
}
