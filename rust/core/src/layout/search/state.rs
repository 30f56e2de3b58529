//! The state of one attempt: the board, the random numbers, the room weights and the steps used.

use super::board::{Board, Refusal};
use super::tuning::{IMPASSABLE, SPREADS};
use crate::layout::kit::{Entry, Kit, Pose, Socket, ThemeId};
use crate::layout::parts::TemplateId;
use crate::layout::settings::Settings;
use crate::random::{Rng, power, roulette};
use crate::region::Region;
use crate::room::RoomRole;
use crate::{Cell, Side};

/// The lowest factor that `boredom` can put on a weight, so that no weight rounds to zero.
const LEAST_BOREDOM_FACTOR: f64 = 1e-60;

pub(super) struct SearchState<'k> {
    pub kit: &'k Kit,
    pub settings: &'k Settings,
    pub board: Board<'k>,
    pub rng: Rng,
    /// The lanes. A lane is a strip that is kept free in front of a doorway that is still needed.
    pub lanes: Vec<Region>,
    /// From 0 to 1: how far through the mission the current move lies.
    pub progress: f64,
    /// The factor on the space that a branch is taken to need.
    pub spread: f64,
    /// How many rounds of attempts have failed before this one.
    pub restarts: usize,
    /// Whether tight edges may share a doorway, even if a room has enough doorways for them.
    pub is_lenient: bool,
    /// Tests of fit so far. Effort is bounded by this count, never by the clock.
    pub steps: usize,
    /// How often each [`Refusal`] has been met in the current move.
    refusals: [usize; 4],
}

impl<'k> SearchState<'k> {
    pub fn new(kit: &'k Kit, settings: &'k Settings, rng: Rng, restarts: usize) -> Self {
        Self {
            kit,
            settings,
            board: Board::new(kit, settings),
            rng,
            lanes: Vec::new(),
            progress: 0.0,
            spread: SPREADS[restarts % SPREADS.len()],
            restarts,
            is_lenient: false,
            steps: 0,
            refusals: [0; 4],
        }
    }

    /// Starts on a new piece of work, around which `lanes` must stay clear.
    pub fn begin(&mut self, progress: f64, lanes: impl Iterator<Item = Region>) {
        self.progress = progress;
        self.refusals = [0; 4];
        self.lanes.clear();
        self.lanes.extend(lanes);
    }

    pub fn refuse(&mut self, refusal: Refusal) {
        self.refusals[refusal as usize] += 1;
    }

    /// What stood in the way of the current move. The designer's own limits count for more than
    /// other rooms, since they are what crowds the rooms together.
    pub fn main_refusal(&self) -> Refusal {
        let weighed = [
            (Refusal::Turn, 1),
            (Refusal::Storeys, 4),
            (Refusal::Bounds, 4),
            (Refusal::Rooms, 1),
        ];
        let count =
            |&(refusal, weight): &(Refusal, usize)| self.refusals[refusal as usize] * weight;
        weighed
            .into_iter()
            .max_by_key(count)
            .map_or(Refusal::Rooms, |(refusal, _)| refusal)
    }

    /// Whether a room fits among the placed ones, the lanes and the corridors `planned` for it.
    pub fn fits<'p>(&mut self, pose: Pose, mut planned: impl Iterator<Item = Pose<'p>>) -> bool {
        self.steps += 1;
        let verdict = self.board.admits(pose).and_then(|()| {
            let is_blocked = self.lanes.iter().any(|&lane| pose.meets(lane))
                || planned.any(|piece| piece.clashes(pose));
            if is_blocked {
                Err(Refusal::Rooms)
            } else {
                Ok(())
            }
        });
        verdict.inspect_err(|&refusal| self.refuse(refusal)).is_ok()
    }

    /// The space that a straight corridor of this length would take in front of a socket.
    pub fn lane(&self, socket: Socket, length: i32) -> Region {
        let mut lane = self.kit.joins.class(socket.class).lane;
        lane.min.z = -length;
        lane.placed(socket.cell, Side::North.turns_to(socket.side))
    }

    /// How many cells of lane are free in front of a socket, up to `most`.
    pub fn free_run(
        &mut self,
        socket: Socket,
        most: i32,
        planned: impl Iterator<Item = Region>,
    ) -> i32 {
        self.steps += 1;
        let lane = self.lane(socket, most);
        let ahead = |cell: Cell| {
            let (offset, step) = (cell - socket.cell, socket.side.step());
            offset.x * step.x + offset.z * step.z
        };
        let to_obstacle = planned
            .chain(self.lanes.iter().copied())
            .filter(|other| other.meets(lane))
            .chain(self.board.taken_in(lane))
            .map(|other| ahead(other.min).min(ahead(other.max)) - 1)
            .fold(most, i32::min);
        let limits = self.board.limits;
        let to_bounds = ahead(limits.min).max(ahead(limits.max));
        if to_obstacle.min(to_bounds) <= 0 {
            self.refuse(if to_bounds <= 0 {
                Refusal::Bounds
            } else {
                Refusal::Rooms
            });
        }
        to_obstacle.min(to_bounds).max(0)
    }

    /// How many more times `max_count` lets a template be placed.
    pub fn left(&self, template: TemplateId) -> u32 {
        match self.kit.template(template).spec().max_count {
            0 => u32::MAX,
            most => most.saturating_sub(self.board.uses[template.0]),
        }
    }

    /// Whether a template is still short of its `min_count`.
    pub fn is_short(&self, template: TemplateId) -> bool {
        self.board.uses[template.0] < self.kit.template(template).spec().min_count
    }

    /// The ways into a socket's class of the rooms that have this role and theme.
    pub fn entries(&self, socket: Socket, role: RoomRole, theme: ThemeId) -> Vec<Entry> {
        let mut entries = self.kit.joins.class(socket.class).entries.clone();
        entries.retain(|entry| {
            self.kit.template(entry.template).serves_as(role)
                && self.kit.themes.get(theme).admits(entry.template)
        });
        entries
    }

    /// The factor that the registers put on a template for the current move.
    pub fn register(&self, template: TemplateId) -> f64 {
        let tags = &self.kit.template(template).spec().tags;
        self.settings.registers.factor(tags, self.progress)
    }

    /// A template's weight times its registers, or 0 if it is used up.
    pub fn base_weight(&self, template: TemplateId) -> f64 {
        let room = self.kit.template(template);
        let weight = room.spec().weight * if room.is_passable() { 1.0 } else { IMPASSABLE };
        f64::from(self.left(template) > 0) * weight * self.register(template)
    }

    /// The base weight of each template, multiplied by `boredom` once for each use beyond its fair
    /// share. This evens out luck, and keeps the proportions of the weights.
    pub fn weights(&self, templates: impl Iterator<Item = TemplateId> + Clone) -> Vec<f64> {
        let uses = |template: TemplateId| f64::from(self.board.uses[template.0]);
        let mut weights: Vec<f64> = templates.clone().map(|it| self.base_weight(it)).collect();
        let usable = templates.clone().zip(&weights).filter(|it| *it.1 > 0.0);
        let all_uses: f64 = usable.clone().map(|(template, _)| uses(template)).sum();
        let all_weights: f64 = weights.iter().sum();
        let lead =
            |template, base_weight: f64| uses(template) - all_uses * (base_weight / all_weights);
        let least = usable.fold(0.0, |least, (it, &base_weight)| {
            lead(it, base_weight).min(least)
        });
        for (weight, template) in weights.iter_mut().zip(templates) {
            let lead = (lead(template, *weight) - least + 0.5) as u32;
            *weight *= power(self.settings.boredom, lead).max(LEAST_BOREDOM_FACTOR);
        }
        weights
    }

    /// The weights of templates, each shared among its ways in.
    pub fn entry_weights(&self, entries: &[Entry]) -> Vec<f64> {
        let mut weights = self.weights(entries.iter().map(|entry| entry.template));
        for (weight, entry) in weights.iter_mut().zip(entries) {
            *weight /= self.kit.template(entry.template).ways_in().count() as f64;
        }
        weights
    }

    /// Chooses a position by weight, and sets its weight to zero so that it is not chosen again.
    pub fn choose_by_weight(&mut self, weights: &mut [f64]) -> Option<usize> {
        let chosen = roulette(&mut self.rng, weights.iter().copied())?;
        weights[chosen] = 0.0;
        Some(chosen)
    }
}
