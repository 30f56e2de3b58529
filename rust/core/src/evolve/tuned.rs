//! The default method: a small genetic algorithm whose children each climb to a local optimum.

use rand::Rng as _;

use super::board::Board;
use super::method::Observer;
use super::moves::TIE;
use super::pattern::{Kind, Pattern};
use super::score::{Object, Scorer};
use crate::Side;
use crate::random::{Rng, shuffle};

const POPULATION: usize = 4;
/// The search stops after this many children in a row have failed to beat the best, and as many
/// more for each different score that climbing has ended on: a room with one peak is soon done.
const PATIENCE: usize = 4;
const PATIENCE_PER_PEAK: usize = 6;
const MAX_PEAKS: usize = 12;
/// The cells that one room's search may look at. Only halls with dozens of objects reach it.
const MAX_WORK: usize = 60_000_000;
const WANDERINGS: usize = 2;

/// A sparse genome: only the genes that are not empty.
#[derive(Clone, Default)]
struct Individual {
    objects: Vec<Object>,
    shortfall: usize,
    score: f64,
}

impl Individual {
    fn beats(&self, other: &Self) -> bool {
        self.shortfall < other.shortfall
            || (self.shortfall == other.shortfall && self.score > other.score + TIE)
    }

    fn ties(&self, other: &Self) -> bool {
        !self.beats(other) && !other.beats(self)
    }
}

struct Search<'a> {
    board: Board<'a>,
    kinds: Vec<Kind>,
    /// Best first. No two have the same score, which keeps the parents different.
    population: Vec<Individual>,
    child: Individual,
    peaks: Vec<f64>,
    stalled: usize,
}

pub(super) fn search(scorer: &Scorer, rng: &mut Rng, observe: Observer) -> Vec<Object> {
    let kinds = useful_kinds(scorer);
    let mut search = Search {
        board: Board::new(scorer, &kinds),
        kinds,
        population: Vec::with_capacity(POPULATION + 1),
        child: Individual::default(),
        peaks: Vec::with_capacity(MAX_PEAKS),
        stalled: 0,
    };
    let mut born = 0;
    while !search.has_converged() {
        if born < POPULATION {
            search.found(rng);
        } else {
            search.breed(rng);
        }
        search.board.climb(&search.kinds, MAX_WORK);
        observe(born / POPULATION, born % POPULATION, &search.board.objects);
        search.select();
        born += 1;
    }
    search.finish(rng)
}

impl Search<'_> {
    fn has_converged(&self) -> bool {
        let patience = PATIENCE + PATIENCE_PER_PEAK * self.peaks.len();
        self.stalled >= patience || self.board.work >= MAX_WORK
    }

    fn found(&mut self, rng: &mut Rng) {
        let limits = self.board.scorer.limits;
        let wanted = rng.random_range(limits.min..=limits.max);
        self.board.clear();
        self.board.scatter(rng, &self.kinds, wanted);
    }

    /// Crossover cuts the room in two and takes each part from one parent, which keeps groups
    /// whole. Mutation then draws some of the child's objects anew.
    fn breed(&mut self, rng: &mut Rng) {
        let site = &self.board.scorer.tables.site;
        let mut tournament = || {
            let mut draw = || rng.random_range(0..self.population.len());
            &self.population[draw().min(draw())].objects
        };
        let (mother, father) = (tournament(), tournament());
        let pivot = site.cell(rng.random_range(0..site.len()));
        let across = Side::ALL[rng.random_range(0..4)].step();
        let is_beyond = |object: &&Object| {
            let offset = site.cell(object.cell) - pivot;
            offset.x * across.x + offset.z * across.z > 0
        };
        let genes = &mut self.child.objects;
        genes.clear();
        genes.extend(mother.iter().filter(is_beyond));
        genes.extend(father.iter().filter(|object| !is_beyond(object)));
        shuffle(rng, genes);
        let kept = rng.random_range(0..genes.len().max(1));
        let wanted = rng.random_range(kept..=self.board.scorer.limits.max.max(kept)) + 1;
        self.board.clear();
        for &object in &genes[..kept] {
            self.board.try_put(object);
        }
        self.board.scatter(rng, &self.kinds, wanted);
    }

    /// Lets the board's layout into the population, in place of the worst or of its equal.
    fn select(&mut self) {
        let (child, population) = (&mut self.child, &mut self.population);
        child.objects.clone_from(&self.board.objects);
        (child.shortfall, child.score) = (self.board.shortfall(), self.board.score());
        let is_new_peak = self
            .peaks
            .iter()
            .all(|peak| (peak - child.score).abs() > TIE);
        if is_new_peak && self.peaks.len() < MAX_PEAKS {
            self.peaks.push(child.score);
        }
        let is_best = population.first().is_none_or(|best| child.beats(best));
        self.stalled = if is_best { 0 } else { self.stalled + 1 };
        if let Some(equal) = population.iter_mut().find(|other| other.ties(child)) {
            std::mem::swap(equal, child);
            return;
        }
        let rank = population.iter().filter(|other| other.beats(child)).count();
        population.insert(rank, std::mem::take(child));
        if population.len() > POPULATION {
            *child = population.pop().unwrap_or_default();
        }
    }

    /// The best layout, or with variety, one drawn from those near enough to it in score.
    fn finish(mut self, rng: &mut Rng) -> Vec<Object> {
        let variety = self.board.scorer.tables.profile.variety;
        let best = &self.population[0];
        if variety == 0.0 {
            return self.population.swap_remove(0).objects;
        }
        let floor = best.score - (variety * best.score.abs() - TIE).max(TIE / 2.0);
        let is_near =
            |other: &&Individual| other.shortfall == best.shortfall && other.score >= floor;
        let near = self.population.iter().take_while(is_near).count().max(1);
        self.board.clear();
        for &object in &self.population[rng.random_range(0..near)].objects {
            self.board.put(object);
        }
        for _ in 0..WANDERINGS {
            self.board.wander(rng, &self.kinds, floor);
        }
        self.board.prune();
        self.board.objects
    }
}

/// The kinds that a best layout may need, in order of preference. A kind that no pattern rewards
/// is only ever there to meet a minimum, and is left out if an earlier kind does that at no cost.
fn useful_kinds(scorer: &Scorer) -> Vec<Kind> {
    let limits = &scorer.limits;
    let mut is_filled = limits.min == 0;
    let mut kinds = Vec::new();
    for kind in [Kind::Enemy, Kind::Trap, Kind::Treasure] {
        let mut goals = scorer.goals.iter().filter(|goal| match kind {
            Kind::Treasure => goal.pattern == Pattern::Guard,
            _ => goal.pattern.subject() == kind,
        });
        // Support is a mean, so one more enemy can raise or lower it whatever its sign.
        let is_mean = goals.clone().any(|goal| goal.pattern == Pattern::Support);
        let can_gain = is_mean || goals.clone().any(|goal| goal.weight > 0.0);
        let can_cost = is_mean || goals.any(|goal| goal.weight < 0.0);
        let is_asked_for = limits.kind_min[kind as usize] > 0;
        if limits.most(kind) > 0 && (can_gain || is_asked_for || !is_filled) {
            kinds.push(kind);
            is_filled |= !can_cost && limits.kind_max[kind as usize] >= limits.min;
        }
    }
    kinds
}
