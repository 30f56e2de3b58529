//! The default method: a small genetic algorithm whose children each climb to a local optimum.

use rand::Rng as _;
use rand::seq::SliceRandom;

use super::choose_entries::AllowedChanges;
use super::moves::TIE;
use super::observer::Observer;
use crate::Side;
use crate::encounter::pattern::{Kind, Pattern};
use crate::encounter::score::{Board, Object, Scorer};
use crate::random::Rng;

const POPULATION: usize = 4;
/// The search stops when this many children in a row have failed to beat the best, and some more
/// for each different score that climbing has ended on: a room with one peak is soon done.
const PATIENCE: usize = 4;
const RUGGED_PATIENCE: usize = 12;
const PATIENCE_PER_PEAK: usize = 2;
const MAX_PEAKS: usize = 12;
/// Where little variety is allowed, a near miss shows. Below this variety the patience rises, to
/// `THOROUGHNESS` times as much at 0.
const EASY_VARIETY: f64 = 0.1;
const THOROUGHNESS: f64 = 6.0;
/// The cells that one room's search may look at. Only halls with dozens of objects reach it.
pub(crate) const MAX_WORK: usize = 60_000_000;
/// From this many cells times objects, the search stops as soon as it can prove its result best.
const LARGE_ROOM: usize = 1000;
const VARY_PASSES: usize = 2;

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

struct TunedSearch<'a> {
    board: Board<'a>,
    kinds: Vec<Kind>,
    /// Best first. No two have the same score, which keeps the parents different.
    population: Vec<Individual>,
    child: Individual,
    peaks: Vec<f64>,
    stalled: usize,
    /// Whether objects score in pairs. The score then has many local peaks, since a gain may need
    /// several objects to change at once.
    is_rugged: bool,
    /// The cells to build groups around, with the best cell for a single enemy first.
    start_cells: Vec<usize>,
}

pub(super) fn search(scorer: &Scorer, rng: &mut Rng, observe: Observer) -> Vec<Object> {
    let mut search = TunedSearch::new(scorer);
    let mut born = 0;
    while !search.has_converged() {
        if search.is_rugged && born % 2 == 1 {
            search.immigrate(rng, born / 2);
        } else {
            let wanted = if born < POPULATION {
                search.first_generation(rng)
            } else {
                search.breed(rng)
            };
            search.develop(rng, wanted);
        }
        search.board.climb(&search.kinds, MAX_WORK);
        observe(born / POPULATION, born % POPULATION, &search.board.objects);
        search.select();
        born += 1;
        if search.stalled == 0 && search.is_worth_proving() && search.board.is_proven_best() {
            break;
        }
    }
    search.finish(rng)
}

impl<'a> TunedSearch<'a> {
    fn new(scorer: &'a Scorer<'a>) -> Self {
        let kinds = useful_kinds(scorer);
        let mut board = Board::new(scorer, &kinds);
        let scores_pairs = scorer.weight(Pattern::Support) != 0.0
            || (scorer.weight(Pattern::Guard) > 0.0 && kinds.contains(&Kind::Treasure));
        let is_rugged = scores_pairs && kinds.contains(&Kind::Enemy);
        let mut start_cells = Vec::new();
        if is_rugged {
            board.scan(Kind::Enemy);
            start_cells.extend(scorer.cell_values.cells_for(Kind::Enemy));
            start_cells.sort_by(|&a, &b| board.scores[b].total_cmp(&board.scores[a]));
        }
        Self {
            board,
            kinds,
            population: Vec::with_capacity(POPULATION + 1),
            child: Individual::default(),
            peaks: Vec::with_capacity(MAX_PEAKS),
            stalled: 0,
            is_rugged: !start_cells.is_empty(),
            start_cells,
        }
    }

    /// In a small room, more children cost little, and give `finish` more encounters to choose
    /// from.
    fn is_worth_proving(&self) -> bool {
        let scorer = self.board.scorer;
        scorer.cell_values.used_room.len() * scorer.limits.max >= LARGE_ROOM
    }

    fn has_converged(&self) -> bool {
        let base = if self.is_rugged {
            RUGGED_PATIENCE
        } else {
            PATIENCE
        };
        let strictness =
            (1.0 - self.board.scorer.cell_values.profile.variety / EASY_VARIETY).max(0.0);
        let patience = (base + PATIENCE_PER_PEAK * self.peaks.len()) as f64
            * (1.0 + (THOROUGHNESS - 1.0) * strictness);
        let is_spent = self.board.work >= MAX_WORK;
        !self.population.is_empty() && (self.stalled as f64 >= patience || is_spent)
    }

    /// Adds a new individual that has no parents: one enemy, and then the objects that suit it
    /// best. The best group often stands around a cell that is worth little alone, and random
    /// choice would rarely try that cell.
    fn immigrate(&mut self, rng: &mut Rng, number: usize) {
        let used_room = &self.board.scorer.cell_values.used_room;
        let (cell, kind) = (
            self.start_cells[number % self.start_cells.len()],
            Kind::Enemy,
        );
        self.board.clear();
        self.board.try_put(cell, kind);
        // Once every post has been tried, a random neighbour keeps the groups from repeating.
        if number >= self.start_cells.len() {
            let cell = used_room.step(cell, Side::ALL[rng.random_range(0..4)]);
            let kind = self.kinds[rng.random_range(0..self.kinds.len())];
            if cell != used_room.len() {
                self.board.try_put(cell, kind);
            }
        }
        self.board.grow(&self.kinds);
    }

    /// Starts a child of the first generation, which inherits nothing. Returns how many objects it
    /// should have.
    fn first_generation(&mut self, rng: &mut Rng) -> usize {
        let limits = self.board.scorer.limits;
        self.child.objects.clear();
        rng.random_range(limits.min..=limits.max)
    }

    /// Crossover cuts the room in two and takes each part from one parent, which keeps groups
    /// whole. Returns the objects that the child is to have.
    fn breed(&mut self, rng: &mut Rng) -> usize {
        let used_room = &self.board.scorer.cell_values.used_room;
        let mut tournament = || {
            let mut pick = || rng.random_range(0..self.population.len());
            &self.population[pick().min(pick())].objects
        };
        let (mother, father) = (tournament(), tournament());
        let pivot = used_room.cell(rng.random_range(0..used_room.len()));
        let across = Side::ALL[rng.random_range(0..4)].step();
        let is_beyond = |object: &&Object| {
            let offset = used_room.cell(object.cell) - pivot;
            offset.x * across.x + offset.z * across.z > 0
        };
        let genes = &mut self.child.objects;
        genes.clear();
        genes.extend(mother.iter().filter(is_beyond));
        genes.extend(father.iter().filter(|object| !is_beyond(object)));
        self.mutate(rng)
    }

    /// Nudges one object, or drops some for others to be chosen in their place.
    fn mutate(&mut self, rng: &mut Rng) -> usize {
        let (scorer, genes) = (self.board.scorer, &mut self.child.objects);
        let used_room = &scorer.cell_values.used_room;
        genes.shuffle(rng);
        if rng.random_ratio(1, 4)
            && let Some(first) = genes.first_mut()
        {
            // Two steps reach the diagonal cells too.
            for _ in 0..rng.random_range(1..=2) {
                let next = used_room.step(first.cell, Side::ALL[rng.random_range(0..4)]);
                first.cell = if next == used_room.len() {
                    first.cell
                } else {
                    next
                };
            }
            if rng.random_ratio(1, 3) {
                first.kind = self.kinds[rng.random_range(0..self.kinds.len())];
            }
            return genes.len();
        }
        genes.truncate(rng.random_range(0..genes.len().clamp(1, scorer.limits.max)));
        rng.random_range(genes.len() + 1..=scorer.limits.max)
    }

    /// Sets the child's genes on the board, repaired and made up to `wanted` at random.
    fn develop(&mut self, rng: &mut Rng, wanted: usize) {
        self.board.clear();
        for &object in &self.child.objects {
            if !self.board.try_put(object.cell, object.kind) {
                self.board.drop_anywhere(rng, object.kind);
            }
        }
        self.board.scatter(rng, &self.kinds, wanted);
        if self.is_rugged {
            let follower = if rng.random_ratio(1, 4) {
                Kind::Enemy
            } else {
                Kind::Treasure
            };
            self.board.arrange(follower);
        }
    }

    /// Lets the board's encounter into the population, in place of the worst or of its equal.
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

    /// The best encounter, or with variety, one chosen at random from those near enough to it in
    /// score.
    fn finish(mut self, rng: &mut Rng) -> Vec<Object> {
        let (board, best) = (&mut self.board, &self.population[0]);
        let variety = board.scorer.cell_values.profile.variety;
        let floor_below = |score: f64| score - (variety * score.abs() - TIE).max(TIE / 2.0);
        let mut floor = floor_below(best.score);
        let is_near =
            |other: &&Individual| other.shortfall == best.shortfall && other.score >= floor;
        let near = self.population.iter().take_while(is_near).count().max(1);
        board.clear();
        for &object in &self.population[rng.random_range(0..near)].objects {
            board.put(object);
        }
        let deadline = board.work + MAX_WORK;
        if variety == 0.0 {
            board.choose_entries(rng, AllowedChanges::Additions);
        } else {
            if board.choose_entries(rng, AllowedChanges::Anything) {
                board.settle();
                floor = floor_below(board.score());
            }
            for _ in 0..VARY_PASSES {
                board.vary(rng, &self.kinds, floor, deadline);
            }
        }
        match board.spending {
            Some(_) => board.move_treasures_back(rng),
            None => board.prune(),
        }
        self.board.objects
    }
}

/// The kinds that a best encounter may need, in order of preference. A kind that no pattern rewards
/// is only ever there to meet a minimum, and is left out if an earlier kind does that at no cost.
pub(crate) fn useful_kinds(scorer: &Scorer) -> Vec<Kind> {
    let limits = &scorer.limits;
    let mut is_filled = limits.min == 0;
    let mut kinds = Vec::new();
    for kind in [Kind::Enemy, Kind::Trap, Kind::Treasure] {
        let mut scored_patterns = scorer
            .scored_patterns
            .iter()
            .filter(|scored| scored.pattern.brings(kind));
        // Support is a mean, so one more enemy can raise or lower it whatever its sign.
        let is_mean = scored_patterns
            .clone()
            .any(|scored| scored.pattern == Pattern::Support);
        let can_gain = is_mean || scored_patterns.clone().any(|scored| scored.weight > 0.0);
        let can_cost = is_mean || scored_patterns.any(|scored| scored.weight < 0.0);
        let is_asked_for = limits.kind_min[kind as usize] > 0;
        if limits.most(kind) > 0 && (can_gain || is_asked_for || !is_filled) {
            kinds.push(kind);
            is_filled |= !can_cost && limits.kind_max[kind as usize] >= limits.min;
        }
    }
    kinds
}
