//! The outer loop of the search: it runs attempts, keeps the best, and restarts if all of them fail.

use rayon::prelude::*;

use super::attempt::Attempt;
use super::board::Board;
use super::fillers::add_fillers;
use super::obstacle::Obstacles;
use super::resume::resume;
use super::score;
use super::shortcuts::add_shortcuts;
use super::state::SearchState;
use super::tuning::{
    ALL_STEPS, ATTEMPT_STEPS, EARLY_ROOMS, FLAT_STEPS, FULL_CHOICE, MOST_ATTEMPTS, MOST_REJECTIONS,
    REPAIR_ATTEMPTS, REPAIR_STEPS, STRICT_ATTEMPTS,
};
use crate::layout::error::{SpaceError, SpaceErrorKind};
use crate::layout::kit::Kit;
use crate::layout::placed::Layout;
use crate::layout::plan::{Plan, Planner, Tactics};
use crate::layout::refit::{Lifted, OldLayout};
use crate::layout::settings::Settings;
use crate::layout::verify;
use crate::mission::Mission;
use crate::random::stream;

/// What to lay out: a mission, around the rooms of `earlier` if there is one.
#[derive(Clone, Copy)]
pub(super) struct LayoutSearch<'a> {
    pub kit: &'a Kit,
    pub mission: &'a Mission,
    pub earlier: Option<&'a Layout>,
    /// The saved layout to repair, if this is a repair.
    pub lifted: Option<&'a Lifted<'a>>,
    pub settings: &'a Settings,
    pub seed: i64,
    /// Whether a layout that is not guaranteed is rejected.
    pub is_strict: bool,
}

impl LayoutSearch<'_> {
    /// The layout, and how many others the verifier rejected on the way.
    ///
    /// It tries the kit's trusted rooms first, and then all of them. With strict settings, that
    /// second search shows which rooms the level cannot do without, so that the error names them.
    pub fn run(&self) -> Result<(Layout, usize), SpaceError> {
        let Some(kit) = self.kit.trusted(self.is_strict) else {
            return self.restart_until_valid();
        };
        Self { kit, ..*self }.restart_until_valid().or_else(|_| {
            let is_strict = false;
            let found = Self { is_strict, ..*self }.restart_until_valid()?;
            if self.is_strict {
                found.0.check_strictly(self.kit)?;
            }
            Ok(found)
        })
    }

    fn restart_until_valid(&self) -> Result<(Layout, usize), SpaceError> {
        self.settings.check()?;
        // A level that grows or is repaired has its pinned rooms already.
        let pins = if self.earlier.is_none() && self.lifted.is_none() {
            &self.settings.pins[..]
        } else {
            &[]
        };
        if !pins.is_empty() {
            self.kit.check_pins(self.settings)?;
        }
        let new_planner = |restarts| {
            let rng = &mut stream(self.seed, "quota", restarts);
            let input = (self.kit, self.settings);
            match self.lifted {
                Some(lifted) => Planner::for_repair(input, lifted),
                None => Planner::new(input, self.mission, self.earlier, pins, rng),
            }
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
        // Only the longest attempt of each round counts toward this limit, so that more candidates
        // do not use it up sooner.
        let all_steps = self.allowance(ALL_STEPS);
        let mut attempts = 0..count;
        for restarts in 0..self.lifted.map_or(MOST_ATTEMPTS, |_| REPAIR_ATTEMPTS) {
            if has_quota && restarts > 0 {
                planner = new_planner(restarts).unwrap_or(planner);
            }
            let is_lenient = restarts >= STRICT_ATTEMPTS || steps > all_steps / 2;
            let tactics = self.tactics(restarts, rejections.len());
            let attempt = |number| {
                let rng = stream(self.seed, "space", number);
                let mut state = SearchState::new(self.kit, self.settings, rng, restarts as usize);
                state.is_lenient = is_lenient;
                let plan = planner.plan(&mut state.rng, tactics)?;
                Ok(self.attempt(state, plan))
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
            let penalty = |it: &Result<Candidate, _>| it.as_ref().ok().and_then(|it| it.penalty);
            candidates.sort_by_key(|it| penalty(it).map(f64::to_bits));
            let mut most_steps = 0;
            for mut candidate in candidates.into_iter().flatten() {
                most_steps = most_steps.max(candidate.state.steps);
                obstacles.add(std::mem::take(&mut candidate.obstacles));
                match candidate.penalty.map(|_| self.finish(candidate)) {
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

    fn tactics(&self, restarts: u64, rejections: usize) -> Tactics {
        let is_flat = self.kit.is_flat(self.settings);
        Tactics {
            is_cautious: rejections > 4 && restarts.is_multiple_of(2),
            regroups: is_flat && restarts > 0,
            early_rooms: EARLY_ROOMS * usize::from(is_flat && !restarts.is_multiple_of(3)),
        }
    }

    /// The steps that one attempt may take.
    fn attempt_steps(&self, restarts: usize) -> usize {
        if self.lifted.is_some() {
            self.allowance(REPAIR_STEPS)
        } else if self.kit.is_flat(self.settings) {
            self.allowance(FLAT_STEPS) * (1 + restarts / 8)
        } else {
            self.allowance(ATTEMPT_STEPS) * (1 + restarts.min(3))
        }
    }

    fn allowance(&self, (base, each): (usize, usize)) -> usize {
        base + each * self.mission.nodes().len()
    }

    fn attempt<'p>(&self, mut state: SearchState<'p>, plan: Plan<'p>) -> Candidate<'p> {
        let mut obstacles = Obstacles::default();
        let most_steps = self.attempt_steps(state.restarts);
        let tasks = self.earlier.map(|layout| resume(&mut state, &plan, layout));
        let mut attempt = Attempt {
            state: &mut state,
            mission: self.mission,
            plan: &plan,
            obstacles: &mut obstacles,
            tasks: tasks.unwrap_or_default(),
            chain: None,
            sketch: Default::default(),
        };
        let has_start = self.earlier.is_some()
            || plan.root(self.mission.root()).is_some_and(|job| {
                match self.lifted.filter(|it| it.is_standing.contains(&true)) {
                    Some(lifted) => attempt.start_repair(lifted, job),
                    None => attempt.start(job),
                }
            });
        let is_finished = has_start && attempt.finish(most_steps);
        Candidate {
            penalty: is_finished.then(|| score::penalty(&state)),
            state,
            plan,
            obstacles,
        }
    }

    /// Deals with the spare doorways, and verifies the result.
    fn finish(
        &self,
        Candidate {
            mut state, plan, ..
        }: Candidate,
    ) -> Result<Layout, SpaceError> {
        if let Some(lifted) = self.lifted {
            return self.finish_repair(lifted.old, state.board, &plan);
        }
        let first_room = self.earlier.map_or(0, |layout| layout.rooms().len());
        let first_node = self
            .earlier
            .map_or(0, |layout| layout.mission().nodes().len());
        add_shortcuts(&mut state, &plan, self.mission, first_room);
        add_fillers(&mut state, self.mission, first_room);
        let board = state.board;
        let layout = Layout::with_door_nodes(
            self.kit,
            self.mission.clone(),
            board.rooms,
            (board.doors, board.door_nodes),
            board.reserved,
        )?;
        verify::check_passages(self.kit, &layout, first_node, state.is_lenient)?;
        verify::check_counts(self.kit, &layout)?;
        verify::check_sky(self.kit, &layout, first_room)?;
        if self.is_strict {
            layout.check_strictly(self.kit)?;
        }
        Ok(layout)
    }

    fn finish_repair(
        &self,
        old: &OldLayout,
        board: Board,
        plan: &Plan,
    ) -> Result<Layout, SpaceError> {
        let saved = board
            .room_info
            .iter()
            .map(|it| plan.saved_id(it.plan_node?));
        let placed = OldLayout {
            rooms: board.rooms,
            doors: board.doors,
            door_nodes: board.door_nodes,
            reserved: board.reserved,
            ..old.clone()
        };
        let message = || "The saved rooms do not form a level.".to_owned();
        let broken = || SpaceError::new(SpaceErrorKind::InvalidLayout, "broken parts", message());
        let renumbered = old.renumbered(placed, &Vec::from_iter(saved));
        renumbered.ok_or_else(broken)?.as_it_stood()
    }
}

/// The result of one attempt.
struct Candidate<'a> {
    state: SearchState<'a>,
    plan: Plan<'a>,
    obstacles: Obstacles,
    /// Lower is better. It is `None` if the attempt did not finish.
    penalty: Option<f64>,
}
