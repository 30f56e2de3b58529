//! The objects of a room while the search changes them one at a time, with running sums for each
//! pattern.
//!
//! Its main operation is the scan, which finds the score with one more object, for every cell at
//! once.

use super::object::{BARRED, Object, cells_of};
use super::root::{root, roots};
use super::scorer::{ScoredPattern, Scorer};
use super::spending::Spending;
use crate::encounter::floor::{Cuts, add_scaled, has_way_round};
use crate::encounter::limits::{Counts, plus_one};
use crate::encounter::pattern::{Kind, Pattern, PerPattern};

/// The work of any other root, in square roots.
const OTHER_ROOT_COST: usize = 16;

pub(crate) struct Board<'a> {
    pub scorer: &'a Scorer<'a>,
    pub objects: Vec<Object>,
    pub counts: Counts,
    /// What the last scan found, for each cell.
    pub scores: Vec<f64>,
    /// Cells looked at so far. Effort is bounded by this, never by the clock.
    pub work: usize,
    /// What the objects cost, if there is a spawn table.
    pub spending: Option<Spending<'a>>,
    /// 0 for a free cell that is empty, and `BARRED` for any other cell.
    vacancy: Vec<f64>,
    /// The cells that can never take a treasure, whatever else is on the board.
    choke_points: Vec<usize>,
    /// The raw value of each pattern. For support, it lacks the pairs and the division by the
    /// number of enemies.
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
        let used_room = &scorer.cell_values.used_room;
        let mut vacancy = vec![BARRED; used_room.len()];
        used_room
            .free_cells
            .iter()
            .for_each(|&cell| vacancy[cell] = 0.0);
        let guards = scorer.weight(Pattern::Guard) != 0.0 && kinds.contains(&Kind::Treasure);
        let (mut cuts, mut choke_points) = (Cuts::default(), Vec::new());
        if kinds.contains(&Kind::Treasure) {
            choke_points.clone_from(&used_room.before_seals);
            cuts.find(used_room, [].into_iter(), |cell| choke_points.push(cell));
        }
        Self {
            scorer,
            choke_points,
            objects: Vec::with_capacity(scorer.limits.max),
            counts: [0; _],
            scores: vec![0.0; used_room.len()],
            work: 0,
            spending: scorer
                .room_entries
                .map(|room_entries| Spending::new(room_entries, scorer.limits)),
            vacancy,
            sums: [0.0; _],
            enemy_pairs: 0.0,
            near: [vec![0.0; used_room.len()], vec![0.0; used_room.len()]],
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
            if let Some(spending) = &mut self.spending {
                spending.remove(object);
            }
        }
        self.near.iter_mut().for_each(|near| near.fill(0.0));
        (self.counts, self.sums, self.enemy_pairs) = ([0; _], [0.0; _], 0.0);
    }

    pub fn shortfall(&self) -> usize {
        self.scorer.limits.shortfall(self.counts)
    }

    pub fn has_room_for(&self, kind: Kind) -> bool {
        let can_pay = |spending: &Spending| spending.affordable(kind, self.counts).next().is_some();
        self.scorer.limits.can_hold(plus_one(self.counts, kind))
            && self.spending.as_ref().is_none_or(can_pay)
    }

    /// Puts an object down if its cell, the limits, the table and the rule for treasures allow it.
    pub fn try_put(&mut self, cell: usize, kind: Kind) -> bool {
        let cell_values = self.scorer.cell_values;
        let is_open = self.vacancy[cell] != BARRED && cell_values.lets(kind, cell);
        let has_room = is_open && self.scorer.limits.can_hold(plus_one(self.counts, kind));
        let mut object = has_room
            .then(|| self.with_cheapest_entry(cell, kind))
            .flatten();
        if object.is_some() && kind == Kind::Treasure {
            self.work += cell_values.used_room.len();
            let treasures = cells_of(&self.objects, Kind::Treasure);
            if self.choke_points.contains(&cell)
                || !self.cuts.allows(&cell_values.used_room, treasures, cell)
            {
                object = None;
            }
        }
        object.map(|object| self.put(object)).is_some()
    }

    /// One more object, with the cheapest entry that may stand in the cell, if any may.
    pub fn with_cheapest_entry(&self, cell: usize, kind: Kind) -> Option<Object> {
        let object = Object::new(cell, kind);
        let Some(spending) = &self.spending else {
            return Some(object);
        };
        let mut entries = spending.affordable(kind, self.counts);
        let entry = entries.find(|&entry| spending.fits(entry, cell, &self.objects))?;
        Some(object.with_entry(entry))
    }

    /// Puts an object in a cell that the last scan left open.
    pub fn place(&mut self, cell: usize, kind: Kind) {
        let object = self.with_cheapest_entry(cell, kind);
        self.put(object.expect("a scan bars the cells that no entry may take"));
    }

    pub fn put(&mut self, object: Object) {
        self.update_sums(object, 1.0);
        self.update_nearness(object, 1.0);
        self.counts[object.kind as usize] += 1;
        self.vacancy[object.cell] = BARRED;
        self.objects.push(object);
        if let Some(spending) = &mut self.spending {
            spending.add(object);
        }
    }

    pub fn take(&mut self, index: usize) -> Object {
        let object = self.objects.remove(index);
        self.vacancy[object.cell] = 0.0;
        self.counts[object.kind as usize] -= 1;
        self.update_nearness(object, -1.0);
        self.update_sums(object, -1.0);
        if let Some(spending) = &mut self.spending {
            spending.remove(object);
        }
        object
    }

    fn update_sums(&mut self, Object { cell, kind, .. }: Object, sign: f64) {
        for scored in &self.scorer.scored_patterns {
            let sum = &mut self.sums[scored.pattern as usize];
            if scored.pattern.subject() == kind {
                *sum += sign * scored.term[cell];
            }
            match (scored.pattern, kind) {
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

    fn update_nearness(&mut self, Object { cell, kind, .. }: Object, sign: f64) {
        if self.tracks[kind as usize] {
            let near = &mut self.near[kind as usize];
            add_scaled(near, &self.scorer.cell_values.closeness(cell), sign);
            self.work += near.len();
            if sign < 0.0 && self.counts[kind as usize] == 0 {
                near.fill(0.0);
            }
        }
    }

    pub fn raw(&self, scored: &ScoredPattern) -> f64 {
        let sum = self.sums[scored.pattern as usize];
        match (scored.pattern, self.counts[Kind::Enemy as usize] as f64) {
            (Pattern::Support, 0.0) => 0.0,
            (Pattern::Support, enemies) => (2.0 * self.enemy_pairs / enemies + sum) / enemies,
            _ => sum,
        }
    }

    pub fn score(&self) -> f64 {
        let scored_patterns = self.scorer.scored_patterns.iter();
        scored_patterns
            .map(|scored| self.scorer.worth(scored, self.raw(scored)))
            .sum()
    }

    /// The pattern that an object, which is off the board, would do most for.
    pub fn main_pattern(&self, Object { cell, kind, .. }: Object) -> Option<Pattern> {
        let scored_patterns = self.scorer.scored_patterns.iter();
        let wanted =
            scored_patterns.filter(|scored| scored.weight > 0.0 && scored.pattern.brings(kind));
        let part = |scored: &ScoredPattern| {
            let (others, enemies) = (self.raw(scored), self.counts[Kind::Enemy as usize] + 1);
            let own = match (scored.pattern, kind) {
                (Pattern::Guard, Kind::Treasure) => self.near[0][cell],
                (Pattern::Guard, _) => scored.term[cell] + self.near[1][cell],
                (Pattern::Support, _) => scored.term[cell] / enemies as f64,
                _ => scored.term[cell],
            };
            let worth = self.scorer.worth(scored, others + own);
            (own > 0.0).then(|| (scored.pattern, worth * own / (others + own)))
        };
        let best = wanted.filter_map(part).max_by(|a, b| a.1.total_cmp(&b.1));
        best.map(|(pattern, _)| pattern)
    }

    /// Fills `scores` with what the encounter would score with one more object in each cell. For
    /// treasures, some of these cells are forbidden: see [`Self::bar_cuts`].
    pub fn scan(&mut self, kind: Kind) {
        let scorer = self.scorer;
        let is_changed = |scored: &&ScoredPattern| scored.pattern.brings(kind);
        let others = scorer
            .scored_patterns
            .iter()
            .filter(|scored| !is_changed(scored));
        let unchanged: f64 = others
            .map(|scored| scorer.worth(scored, self.raw(scored)))
            .sum();
        for (score, vacancy) in self.scores.iter_mut().zip(&self.vacancy) {
            *score = unchanged + vacancy;
        }
        let [near_enemies, near_treasures] = &self.near;
        let degree = scorer.cell_values.profile.root;
        for scored in scorer.scored_patterns.iter().filter(is_changed) {
            let (scores, sum) = (&mut self.scores[..], self.sums[scored.pattern as usize]);
            let alone = scored.term.iter();
            match (scored.pattern, kind) {
                (Pattern::Guard, Kind::Treasure) => {
                    add_worth(scores, scored, degree, near_enemies.iter().map(|n| sum + n));
                }
                (Pattern::Guard, _) => {
                    let raw = alone
                        .zip(near_treasures)
                        .map(|(own, near)| sum + own + near);
                    add_worth(scores, scored, degree, raw);
                }
                (Pattern::Support, _) => {
                    let share = 1.0 / (self.counts[Kind::Enemy as usize] + 1) as f64;
                    let pairs = self.enemy_pairs;
                    let raw = alone
                        .zip(near_enemies)
                        .map(|(own, near)| (2.0 * share * (pairs + near) + sum + own) * share);
                    add_worth(scores, scored, degree, raw);
                }
                _ => add_worth(scores, scored, degree, alone.map(|own| sum + own)),
            }
            self.work += scores.len() * if degree == 2.0 { 1 } else { OTHER_ROOT_COST };
        }
        let barred = match kind {
            Kind::Treasure => &self.choke_points[..],
            Kind::Enemy => &scorer.cell_values.kept_clear,
            Kind::Trap => &[],
        };
        barred.iter().for_each(|&cell| self.scores[cell] = BARRED);
        if let Some(spending) = &mut self.spending {
            self.work += spending.bar(kind, self.counts, &self.objects, &mut self.scores);
        }
        self.work += self.scores.len();
    }

    /// Whether a treasure in `cell` plainly cuts nothing off. If not, it may still be allowed.
    pub fn has_way_round(&self, cell: usize) -> bool {
        let treasures = cells_of(&self.objects, Kind::Treasure);
        let is_treasure =
            |cell| self.vacancy[cell] == BARRED && treasures.clone().any(|own| own == cell);
        has_way_round(&self.scorer.cell_values.used_room, is_treasure, cell)
    }

    /// Bars, in `scores`, the cells where a treasure would cut something off.
    pub fn bar_cuts(&mut self) {
        let used_room = &self.scorer.cell_values.used_room;
        let treasures = cells_of(&self.objects, Kind::Treasure);
        self.cuts
            .find(used_room, treasures, |cell| self.scores[cell] = BARRED);
        self.work += 4 * used_room.len();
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

fn add_worth(
    scores: &mut [f64],
    scored: &ScoredPattern,
    degree: f64,
    mut raw: impl Iterator<Item = f64>,
) {
    let weight = scored.weight / root(scored.full, degree);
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
