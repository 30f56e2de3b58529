//! A layout being changed one object at a time, with running sums of its patterns.
//!
//! Its central operation is the scan, which scores one more object in every cell at once.

use super::cuts::{Cuts, has_way_round};
use super::limits::{Counts, plus_one};
use super::pattern::{Kind, Pattern, PerPattern};
use super::score::{Goal, Object, Scorer, cells_of, root, roots};
use super::tables::add_scaled;

/// The score of a cell that cannot take the object.
pub(super) const BARRED: f64 = f64::NEG_INFINITY;

/// The work of any other root, in square roots.
const OTHER_ROOT_COST: usize = 16;

pub(super) struct Board<'a> {
    pub scorer: &'a Scorer<'a>,
    pub objects: Vec<Object>,
    pub counts: Counts,
    /// What the last scan found, for each cell.
    pub scores: Vec<f64>,
    /// Cells looked at so far. Effort is bounded by this, never by the clock.
    pub work: usize,
    /// 0 for an empty gene and `BARRED` for any other cell.
    vacancy: Vec<f64>,
    /// The cells that can never take a treasure, whatever else is on the board.
    chokes: Vec<usize>,
    /// The raw values, but for support's pairs and its division by the number of enemies.
    sums: PerPattern<f64>,
    /// The sum of `1 / d` over pairs of enemies.
    enemy_pairs: f64,
    /// The sum of `1 / d` from each cell to the enemies, and to the treasures.
    near: [Vec<f64>; 2],
    /// Whether any pattern reads each of `near`.
    tracks: [bool; 3],
    cuts: Cuts,
}

impl<'a> Board<'a> {
    pub fn new(scorer: &'a Scorer<'a>, kinds: &[Kind]) -> Self {
        let site = &scorer.tables.site;
        let mut vacancy = vec![BARRED; site.len()];
        site.genes.iter().for_each(|&gene| vacancy[gene] = 0.0);
        let guards = scorer.weight(Pattern::Guard) != 0.0 && kinds.contains(&Kind::Treasure);
        let (mut cuts, mut chokes) = (Cuts::default(), Vec::new());
        if kinds.contains(&Kind::Treasure) {
            chokes.clone_from(&site.before_seals);
            cuts.find(site, [].into_iter(), |cell| chokes.push(cell));
        }
        Self {
            scorer,
            chokes,
            objects: Vec::with_capacity(scorer.limits.max),
            counts: [0; _],
            scores: vec![0.0; site.len()],
            work: 0,
            vacancy,
            sums: [0.0; _],
            enemy_pairs: 0.0,
            near: [vec![0.0; site.len()], vec![0.0; site.len()]],
            tracks: [
                guards || scorer.weight(Pattern::Support) != 0.0,
                guards,
                false,
            ],
            cuts,
        }
    }

    pub fn clear(&mut self) {
        for object in self.objects.drain(..) {
            self.vacancy[object.cell] = 0.0;
        }
        self.near.iter_mut().for_each(|near| near.fill(0.0));
        (self.counts, self.sums, self.enemy_pairs) = ([0; _], [0.0; _], 0.0);
    }

    pub fn shortfall(&self) -> usize {
        self.scorer.limits.shortfall(self.counts)
    }

    pub fn has_room_for(&self, kind: Kind) -> bool {
        self.scorer.limits.can_hold(plus_one(self.counts, kind))
    }

    /// Puts an object down if its cell, the limits and the rule for treasures allow it.
    pub fn try_put(&mut self, object: Object) -> bool {
        let site = &self.scorer.tables.site;
        let mut fits = self.vacancy[object.cell] != BARRED && self.has_room_for(object.kind);
        if fits && object.kind == Kind::Treasure {
            self.work += site.len();
            let treasures = cells_of(&self.objects, Kind::Treasure);
            fits = !self.chokes.contains(&object.cell)
                && self.cuts.allows(site, treasures, object.cell);
        }
        if fits {
            self.put(object);
        }
        fits
    }

    pub fn put(&mut self, object: Object) {
        self.tally(object, 1.0);
        self.radiate(object, 1.0);
        self.counts[object.kind as usize] += 1;
        self.vacancy[object.cell] = BARRED;
        self.objects.push(object);
    }

    pub fn take(&mut self, index: usize) -> Object {
        let object = self.objects.remove(index);
        self.vacancy[object.cell] = 0.0;
        self.counts[object.kind as usize] -= 1;
        self.radiate(object, -1.0);
        self.tally(object, -1.0);
        object
    }

    fn tally(&mut self, Object { cell, kind }: Object, sign: f64) {
        for goal in &self.scorer.goals {
            let sum = &mut self.sums[goal.pattern as usize];
            if goal.pattern.subject() == kind {
                *sum += sign * goal.term[cell];
            }
            match (goal.pattern, kind) {
                (Pattern::Guard, Kind::Enemy) => *sum += sign * self.near[1][cell],
                (Pattern::Guard, Kind::Treasure) => *sum += sign * self.near[0][cell],
                (Pattern::Support, Kind::Enemy) => self.enemy_pairs += sign * self.near[0][cell],
                _ => {}
            }
            // A root would blow up the rounding error that is left when all is taken away.
            if sum.abs() < 1e-12 {
                *sum = 0.0;
            }
        }
    }

    fn radiate(&mut self, Object { cell, kind }: Object, sign: f64) {
        if self.tracks[kind as usize] {
            let near = &mut self.near[kind as usize];
            add_scaled(near, &self.scorer.tables.closeness(cell), sign);
            self.work += near.len();
            if sign < 0.0 && self.counts[kind as usize] == 0 {
                near.fill(0.0);
            }
        }
    }

    fn raw(&self, goal: &Goal) -> f64 {
        let sum = self.sums[goal.pattern as usize];
        match (goal.pattern, self.counts[Kind::Enemy as usize] as f64) {
            (Pattern::Support, 0.0) => 0.0,
            (Pattern::Support, enemies) => (2.0 * self.enemy_pairs / enemies + sum) / enemies,
            _ => sum,
        }
    }

    pub fn score(&self) -> f64 {
        let goals = self.scorer.goals.iter();
        goals
            .map(|goal| self.scorer.worth(goal, self.raw(goal)))
            .sum()
    }

    /// Fills `scores` with what the layout would score with one more object in each cell. For
    /// treasures, some of these cells are forbidden: see [`Self::bar_cuts`].
    pub fn scan(&mut self, kind: Kind) {
        let scorer = self.scorer;
        let is_changed = |goal: &&Goal| match kind {
            Kind::Treasure => goal.pattern == Pattern::Guard,
            _ => goal.pattern.subject() == kind,
        };
        let others = scorer.goals.iter().filter(|goal| !is_changed(goal));
        let unchanged: f64 = others.map(|goal| scorer.worth(goal, self.raw(goal))).sum();
        for (score, vacancy) in self.scores.iter_mut().zip(&self.vacancy) {
            *score = unchanged + vacancy;
        }
        let [near_enemies, near_treasures] = &self.near;
        let degree = scorer.tables.profile.root;
        for goal in scorer.goals.iter().filter(is_changed) {
            let (scores, sum) = (&mut self.scores[..], self.sums[goal.pattern as usize]);
            let alone = goal.term.iter();
            match (goal.pattern, kind) {
                (Pattern::Guard, Kind::Treasure) => {
                    add_worth(scores, goal, degree, near_enemies.iter().map(|n| sum + n));
                }
                (Pattern::Guard, _) => {
                    let raw = alone
                        .zip(near_treasures)
                        .map(|(own, near)| sum + own + near);
                    add_worth(scores, goal, degree, raw);
                }
                (Pattern::Support, _) => {
                    let share = 1.0 / (self.counts[Kind::Enemy as usize] + 1) as f64;
                    let pairs = self.enemy_pairs;
                    let raw = (alone.zip(near_enemies))
                        .map(|(own, near)| (2.0 * share * (pairs + near) + sum + own) * share);
                    add_worth(scores, goal, degree, raw);
                }
                _ => add_worth(scores, goal, degree, alone.map(|own| sum + own)),
            }
            self.work += scores.len() * if degree == 2.0 { 1 } else { OTHER_ROOT_COST };
        }
        if kind == Kind::Treasure {
            (self.chokes.iter()).for_each(|&cell| self.scores[cell] = BARRED);
        }
        self.work += self.scores.len();
    }

    /// Whether a treasure in `cell` plainly cuts nothing off. If not, it may still be allowed.
    pub fn has_way_round(&self, cell: usize) -> bool {
        let kind = Kind::Treasure;
        let is_treasure =
            |cell| self.vacancy[cell] == BARRED && self.objects.contains(&Object { cell, kind });
        has_way_round(&self.scorer.tables.site, is_treasure, cell)
    }

    /// Bars, in `scores`, the cells where a treasure would cut something off.
    pub fn bar_cuts(&mut self) {
        let site = &self.scorer.tables.site;
        let treasures = cells_of(&self.objects, Kind::Treasure);
        (self.cuts).find(site, treasures, |cell| self.scores[cell] = BARRED);
        self.work += 4 * site.len();
    }

    /// The highest score of the last scan.
    pub fn peak(&self) -> f64 {
        // Four running maxima do not wait on each other, as one would.
        let higher = |a: f64, b: f64| if b > a { b } else { a };
        let (fours, rest) = self.scores.as_chunks::<4>();
        let lanes = fours.iter().fold([BARRED; 4], |lanes, four| {
            std::array::from_fn(|lane| higher(lanes[lane], four[lane]))
        });
        lanes.iter().chain(rest).copied().fold(BARRED, higher)
    }
}

fn add_worth(scores: &mut [f64], goal: &Goal, degree: f64, mut raw: impl Iterator<Item = f64>) {
    let weight = goal.weight / root(goal.full, degree);
    // The default has a loop of its own, which the compiler can vectorise.
    if degree == 2.0 {
        for (score, raw) in scores.iter_mut().zip(raw) {
            *score += weight * if raw > 0.0 { raw } else { 0.0 }.sqrt();
        }
        return;
    }
    for chunk in scores.chunks_mut(16) {
        let shares = [(); 16].map(|()| raw.next().unwrap_or(0.0));
        for (score, root) in chunk.iter_mut().zip(roots(shares, degree)) {
            *score += weight * root;
        }
    }
}
