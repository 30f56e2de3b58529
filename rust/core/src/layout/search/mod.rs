//! The layout search.
//!
//! A [`Plan`] says which room lies behind which. An [`Attempt`] builds it: each cluster of cycles
//! chain by chain, and then its side branches, backtracking where it is stuck. Several attempts run
//! at once, and the best is kept. When all fail, the search starts again with new plans. Spare
//! doorways are dealt with last, and the verifier has the final word.

mod attempt;
mod board;
mod chain;
mod chain_end;
mod cluster;
mod corridors;
mod exits;
mod gap_cost;
mod graph_drawing;
mod leaks;
mod obstacle;
mod place;
mod reserve;
mod room_weights;
mod route;
mod score;
mod sketch;
mod spare;
mod state;
mod task;
mod tuning;

use rayon::prelude::*;

use super::error::SpaceError;
use super::kit::Kit;
use super::placed::{Layout, Reserved};
use super::plan::{Plan, Planner};
use super::settings::Settings;
use super::verify;
use crate::mission::Mission;
use crate::random::stream;
use attempt::Attempt;
use obstacle::Obstacles;
use state::Site;
use task::Task;
use tuning::{
    ALL_STEPS, ATTEMPT_STEPS, FULL_CHOICE, MOST_ATTEMPTS, MOST_REJECTIONS, STRICT_ATTEMPTS,
};

pub use graph_drawing::draw_graph;

/// What to lay out: a mission, around the rooms of `earlier` if there is one.
pub(super) struct Search<'a> {
    pub kit: &'a Kit,
    pub mission: &'a Mission,
    pub earlier: Option<&'a Layout>,
    pub settings: &'a Settings,
    pub seed: i64,
}

/// What one attempt left behind.
struct Candidate<'a> {
    site: Site<'a>,
    plan: Plan<'a>,
    obstacles: Obstacles,
    /// `None` if it did not finish.
    demerits: Option<f64>,
}

impl Search<'_> {
    /// The layout, and how many others the verifier rejected on the way.
    pub fn run(&self) -> Result<(Layout, usize), SpaceError> {
        self.settings.check()?;
        // A level that grows has its pinned rooms already.
        let pins = if self.earlier.is_none() {
            &self.settings.pins[..]
        } else {
            &[]
        };
        if !pins.is_empty() {
            self.kit.check_pins(self.settings)?;
        }
        let new_planner = |restarts| {
            let rng = &mut stream(self.seed, "quota", restarts);
            Planner::new(self.kit, self.mission, self.earlier, pins, rng)
        };
        let mut planner = new_planner(0)?;
        let has_quota = self
            .kit
            .templates()
            .iter()
            .any(|it| it.spec().min_count > 0);
        let mut obstacles = Obstacles::default();
        let mut rejections = Vec::new();
        let mut steps = 0;
        let wanted = u64::from(self.settings.candidates);
        let count =
            (wanted * FULL_CHOICE / self.mission.nodes().len().max(1) as u64).clamp(1, wanted);
        // More candidates make a level better. They must not make it likelier to fail.
        let all_steps = self.allowance(ALL_STEPS);
        let mut attempts = 0..count;
        for restarts in 0..MOST_ATTEMPTS {
            if has_quota && restarts > 0 {
                planner = new_planner(restarts).unwrap_or(planner);
            }
            let is_lenient = restarts >= STRICT_ATTEMPTS || steps > all_steps / 2;
            let is_cautious = rejections.len() > 4 && restarts % 2 == 0;
            let attempt = |number| {
                let rng = stream(self.seed, "space", number);
                let mut site = Site::new(self.kit, self.settings, rng, restarts as usize);
                site.is_lenient = is_lenient;
                let plan = planner.plan(&mut site.rng, is_cautious)?;
                Ok(self.attempt(site, plan))
            };
            let candidates: Vec<Result<_, SpaceError>> =
                attempts.clone().into_par_iter().map(attempt).collect();
            attempts = attempts.end..attempts.end + 1;
            let (mut candidates, mut unplanned): (Vec<_>, Vec<_>) =
                candidates.into_iter().partition(Result::is_ok);
            if let (true, 0, Some(Err(error))) = (candidates.is_empty(), restarts, unplanned.pop())
            {
                return Err(error);
            }
            let demerits = |it: &Result<Candidate, _>| it.as_ref().ok().and_then(|it| it.demerits);
            candidates.sort_by_key(|it| demerits(it).map(f64::to_bits));
            let mut most_steps = 0;
            for mut candidate in candidates.into_iter().flatten() {
                most_steps = most_steps.max(candidate.site.steps);
                obstacles.add(std::mem::take(&mut candidate.obstacles));
                match candidate.demerits.map(|_| self.finish(candidate)) {
                    Some(Ok(layout)) => return Ok((layout, rejections.len())),
                    Some(Err(rejection)) => rejections.push(rejection),
                    None => {}
                }
            }
            steps += most_steps + self.mission.nodes().len();
            if steps > all_steps || rejections.len() >= MOST_REJECTIONS + count as usize {
                break;
            }
        }
        let frequency =
            |error: &&SpaceError| rejections.iter().filter(|other| other == error).count();
        let rejection = rejections.iter().max_by_key(frequency).cloned();
        let error = rejection.unwrap_or_else(|| obstacles.error(self.kit, self.mission));
        if pins.is_empty() {
            return Err(error);
        }
        let names: Vec<&str> = pins.iter().map(|pin| &*pin.name).collect();
        Err(error.with_advice(&format!(
            "Check also that the pinned rooms (\"{}\") have enough doorways, with space in front \
             of them, at heights that stairs can join.",
            names.join("\", \"")
        )))
    }

    fn allowance(&self, (base, each): (usize, usize)) -> usize {
        base + each * self.mission.nodes().len()
    }

    fn attempt<'p>(&self, mut site: Site<'p>, plan: Plan<'p>) -> Candidate<'p> {
        let mut obstacles = Obstacles::default();
        let most_steps = self.allowance(ATTEMPT_STEPS) * (1 + site.restarts.min(3));
        let tasks = self.earlier.map(|layout| resume(&mut site, &plan, layout));
        let mut attempt = Attempt {
            site: &mut site,
            mission: self.mission,
            plan: &plan,
            obstacles: &mut obstacles,
            tasks: tasks.unwrap_or_default(),
            chain: None,
            sketch: Default::default(),
        };
        let has_start = self.earlier.is_some()
            || plan
                .root(self.mission.root())
                .is_some_and(|job| attempt.start(job));
        let is_finished = has_start && attempt.finish(most_steps);
        Candidate {
            demerits: is_finished.then(|| score::demerits(&site)),
            site,
            plan,
            obstacles,
        }
    }

    /// Deals with the spare doorways, and verifies the result.
    fn finish(&self, Candidate { mut site, plan, .. }: Candidate) -> Result<Layout, SpaceError> {
        let first_room = self.earlier.map_or(0, |layout| layout.rooms().len());
        let first_node = self
            .earlier
            .map_or(0, |layout| layout.mission().nodes().len());
        spare::add_shortcuts(&mut site, &plan, self.mission, first_room);
        spare::add_fillers(&mut site, self.mission, first_room);
        let board = site.board;
        let layout = Layout::with_door_nodes(
            self.kit,
            self.mission.clone(),
            board.rooms,
            (board.doors, board.door_nodes),
            board.reserved,
        )?;
        verify::check_passages(self.kit, &layout, first_node, site.is_lenient)?;
        verify::check_counts(self.kit, &layout)?;
        Ok(layout)
    }
}

/// Puts an earlier layout on the board, and returns a task for each doorway that now grows.
fn resume(site: &mut Site, plan: &Plan, layout: &Layout) -> Vec<Task> {
    for room in layout.rooms() {
        let pose = site.kit.joins.pose(room.template, room.cell, room.turns);
        site.board
            .add_room(pose, (room.node, Default::default()), room.entrance);
    }
    for door in layout.doors() {
        site.board.add_door(
            (door.rooms[0], door.doorways[0]),
            (door.rooms[1], door.doorways[1]),
        );
    }
    site.board.door_nodes = layout.door_nodes().to_vec();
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
            site.board.pose(kept.room).socket(kept.doorway),
        );
        let run = reserve::run(site, socket);
        let lane = site.lane(socket, run.max(1));
        site.lanes.push(lane);
        site.board.add_height(socket.cell.y);
        tasks.push(Task {
            job,
            doorway,
            socket,
            lane,
            origin: 0,
        });
    }
    for kept in waiting {
        reserve::keep(site, kept.node, (kept.room, kept.doorway));
    }
    tasks
}
