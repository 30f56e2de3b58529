//! Placing one room or junction behind a doorway, with corridors before it where needed.

use rand::Rng as _;

use super::corridors::{CorridorSearch, Heading, PathId};
use super::exits::{Branches, Exits, nearness, saved_nearness, stand_off};
use super::obstacle::{ExitProblem, Reason};
use super::room_weights;
use super::state::SearchState;
use super::task::Task;
use crate::layout::kit::{Entry, Pose};
use crate::layout::parts::{RoomId, TemplateId};
use crate::layout::plan::{ChainPassage, Job, Plan};
use crate::random::{power, roulette};
use crate::region::Region;
use crate::room::RoomRole;
use crate::{Cell, Turns};

/// A room or junction to find a place for.
#[derive(Clone, Copy)]
pub(super) struct PlacementRequest<'a> {
    pub plan: &'a Plan<'a>,
    pub job: Job,
    /// How often moves have failed here. The higher it is, the further the search looks.
    pub retries: usize,
}

struct Location<'k> {
    pose: Pose<'k>,
    entrance: Option<usize>,
    path: PathId,
    exits: Exits,
    fitness: f64,
}

impl PlacementRequest<'_> {
    /// Places the start room, at its pin if it has one, and returns the tasks behind it.
    pub fn place_first<'k>(
        &self,
        state: &mut SearchState<'k>,
        pin: Option<Pose<'k>>,
    ) -> Result<Vec<Task>, Reason> {
        let templates = self.plan.templates_for(self.job);
        let mut weights = room_weights::weights(state, self.plan, self.job, 0, &[])?;
        let mut reason = Reason::UsedUp;
        while let Some(chosen) = state.choose_by_weight(&mut weights) {
            let template = templates[chosen];
            let mut exit_problem = ExitProblem::Blocked;
            let mut locations = Vec::new();
            for &turns in &Turns::ALL[..if pin.is_some() { 1 } else { 4 }] {
                let pose = pin.unwrap_or_else(|| first_pose(state, template, turns));
                if pin.is_some() || state.fits(pose, std::iter::empty()) {
                    match self.exits(state, (pose, None), std::iter::empty(), &[]) {
                        Ok(exits) => locations.push(Location {
                            pose,
                            entrance: None,
                            path: CorridorSearch::START,
                            fitness: power(exits.space, 4),
                            exits,
                        }),
                        Err(why) => exit_problem = why,
                    }
                }
            }
            match choose(state, locations) {
                Some(location) => return Ok(self.build(state, location).1),
                None => reason = Reason::of(state, template, exit_problem),
            }
        }
        Err(reason)
    }

    /// Places the room behind a task's doorway, and returns the tasks behind it.
    pub fn place(&self, state: &mut SearchState, task: &Task) -> Result<Vec<Task>, Reason> {
        let templates = self.plan.templates_for(self.job);
        let beside = [state.board.rooms[task.doorway.0.0].template];
        let mut weights = room_weights::weights(state, self.plan, self.job, 1, &beside)?;
        let leads_to = state.kit.joins.class(task.socket.class).leads_to;
        for (weight, &template) in weights.iter_mut().zip(templates) {
            let classes = state
                .kit
                .template(template)
                .ways_in()
                .map(|doorway| state.kit.joins.class_of(Entry { template, doorway }));
            if classes.fold(0, |all, class| all | class.bit()) & leads_to == 0 {
                *weight = 0.0;
            }
        }
        let (mut reason, theme) = (Reason::NoWayIn, self.plan.theme(self.job.node));
        for _ in 0..2 + self.retries {
            let Some(chosen) = state.choose_by_weight(&mut weights) else {
                break;
            };
            let mut corridor_search = CorridorSearch::new(
                task.socket,
                Heading::Outward(stand_off(state, task.job.branch_size)),
                i32::MAX,
                theme,
            );
            match self.locate(state, task, &mut corridor_search, templates[chosen]) {
                Ok(location) => {
                    let first_door = state.board.doors.len();
                    let before = corridor_search.build(state, location.path, task.doorway);
                    let entrance = location.entrance.unwrap_or_default();
                    // The corridors may have taken the last of a room that serves as one too.
                    let before = before
                        .filter(|_| state.left(templates[chosen]) > 0)
                        .ok_or(Reason::UsedUp)?;
                    let (room, tasks) = self.build(state, location);
                    state.board.add_door(before, (room, entrance));
                    let passage = ChainPassage {
                        door: self.job.door,
                        from: 0,
                        is_entrance: [false, true],
                        theme,
                    };
                    state
                        .board
                        .finish_passage(first_door, [task.doorway.0, room], passage);
                    return Ok(tasks);
                }
                Err(exit_problem) => reason = Reason::of(state, templates[chosen], exit_problem),
            }
        }
        Err(reason)
    }

    /// The exits of a room at `pose`. A room on a cycle gets none until its cycles are closed.
    fn exits<'p>(
        &self,
        state: &mut SearchState,
        (pose, entrance): (Pose<'p>, Option<usize>),
        corridors: impl Iterator<Item = Pose<'p>> + Clone,
        heights: &[i32],
    ) -> Result<Exits, ExitProblem> {
        let (plan, job) = (self.plan, self.job);
        let used = entrance.map_or(0, |doorway| 1 << doorway);
        match job.chain {
            Some(_) => Branches { plan, job }.judge_space(state, pose, used, corridors),
            None => Branches { plan, job }.share(state, pose, used, corridors, heights),
        }
    }

    /// Follows corridors until the room fits with space to grow, and chooses among the places
    /// found.
    fn locate<'k>(
        &self,
        state: &mut SearchState<'k>,
        task: &Task,
        corridor_search: &mut CorridorSearch<'k>,
        template: TemplateId,
    ) -> Result<Location<'k>, ExitProblem> {
        let stand_off = stand_off(state, task.job.branch_size);
        let patience = (8 << self.retries.min(4)) + stand_off;
        let mut path = if stand_off > 0 {
            None
        } else {
            self.lead_in(state, corridor_search)
        }
        .unwrap_or(CorridorSearch::START);
        let mut locations: Vec<Location> = Vec::new();
        let mut exit_problem = ExitProblem::Blocked;
        for paths in 1..=6 * patience {
            let socket = corridor_search.socket(path);
            let away = corridor_search.away(socket).min(stand_off);
            for doorway in state.kit.template(template).ways_in() {
                let entry = Entry { template, doorway };
                if state.kit.joins.class_of(entry) != socket.class {
                    continue;
                }
                let pose = state.kit.joins.attach(socket, entry);
                if !state.fits(pose, corridor_search.poses(path)) {
                    continue;
                }
                let heights: Vec<i32> = if state.settings.max_storeys > 0 {
                    corridor_search.heights(path).collect()
                } else {
                    Vec::new()
                };
                match self.exits(
                    state,
                    (pose, Some(doorway)),
                    corridor_search.poses(path),
                    &heights,
                ) {
                    Ok(exits) => {
                        let detour = (corridor_search.cost(path) - away) + (stand_off - away);
                        let directness =
                            1.0 / (1.0 + f64::from(detour) / f64::from(state.kit.joins.span));
                        let middle = pose.bounds().middle();
                        let compactness = match (
                            saved_nearness(state, self.plan, self.job, middle),
                            stand_off,
                        ) {
                            (Some(nearness), _) => nearness,
                            (None, 0) => nearness(state, middle),
                            _ => 1.0,
                        };
                        let fitness =
                            power(exits.space, 4) * exits.aim * power(directness, 2) * compactness;
                        locations.push(Location {
                            pose,
                            entrance: Some(doorway),
                            path,
                            exits,
                            fitness,
                        });
                    }
                    Err(why) => exit_problem = exit_problem.max(why),
                }
            }
            let has_space = locations.iter().any(|location| location.exits.space >= 1.0);
            let is_hopeless = exit_problem != ExitProblem::Blocked && paths >= patience;
            if (has_space && away == stand_off)
                || (paths >= patience && !locations.is_empty())
                || is_hopeless
            {
                break;
            }
            let Some(next) = corridor_search.advance(state, None) else {
                break;
            };
            path = next;
        }
        choose(state, locations).ok_or(exit_problem)
    }

    /// Starts with a corridor even if the room would fit without one, as often as `corridor_chance`
    /// says. A corridor that is still below its `min_count` is always used.
    fn lead_in<'k>(
        &self,
        state: &mut SearchState<'k>,
        corridor_search: &mut CorridorSearch<'k>,
    ) -> Option<PathId> {
        let (kit, socket) = (state.kit, corridor_search.socket(CorridorSearch::START));
        let mut entries = state.entries(socket, RoomRole::Corridor, self.plan.theme(self.job.node));
        if self.retries > 0 {
            return None;
        } else if entries.iter().any(|it| state.is_short(it.template)) {
            entries.retain(|it| state.is_short(it.template));
        } else if state.rng.random_bool(state.settings.corridor_chance) {
            entries.retain(|it| kit.template(it.template).inner_count() == 2);
        } else {
            return None;
        }
        let mut weights = state.entry_weights(&entries);
        let (entry, class) = (entries[state.choose_by_weight(&mut weights)?], socket.class);
        let doorway = kit
            .joins
            .unturned(entry.template)
            .spare(1 << entry.doorway)
            .next()?;
        let keeps_class = kit.joins.class_of(Entry { doorway, ..entry }) == class;
        let mut steps = kit.joins.class(class).steps.iter().filter(|_| keeps_class);
        let step = steps.find(|step| {
            step.equivalents
                .iter()
                .any(|equivalent| equivalent.entry == entry)
        })?;
        corridor_search.lead_with(state, step)
    }

    fn build(&self, state: &mut SearchState, location: Location) -> (RoomId, Vec<Task>) {
        let board = &mut state.board;
        let owner = (self.job.room_node(), self.plan.theme(self.job.node));
        let room = board.add_room(location.pose, owner, location.entrance);
        board.room_info[room.0].plan_node = self.job.plan_node;
        (room, location.exits.into_tasks(state, room))
    }
}

fn choose<'k>(state: &mut SearchState, mut locations: Vec<Location<'k>>) -> Option<Location<'k>> {
    // Squaring favours the best places. Most of the others are near copies of one poor place.
    let weights = locations
        .iter()
        .map(|location| power(location.fitness, 2).max(f64::MIN_POSITIVE));
    let chosen = roulette(&mut state.rng, weights)?;
    Some(locations.swap_remove(chosen))
}

/// The start room stands at the origin. With bounds it stands anywhere within them, as near to
/// height 0 as they allow. On an axis that they leave free, it stands at 0.
fn first_pose<'k>(state: &mut SearchState<'k>, template: TemplateId, turns: Turns) -> Pose<'k> {
    let at_origin = state.kit.joins.pose(template, Cell::default(), turns);
    if state.settings.bounds.is_none() {
        return at_origin;
    }
    let (own, Region { min, max }) = (at_origin.bounds(), state.board.limits);
    let (low, high) = (min - own.min, max - own.max);
    let mut between = |low: i32, high: i32| match high - low > Region::WORLD.max.x {
        true => 0.clamp(low, high),
        false => state.rng.random_range(low..=high.max(low)),
    };
    let cell = Cell::new(
        between(low.x, high.x),
        0.min(high.y).max(low.y),
        between(low.z, high.z),
    );
    Pose { cell, ..at_origin }
}
