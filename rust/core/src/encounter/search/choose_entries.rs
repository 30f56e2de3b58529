//! Chooses the entry of each object of a finished encounter, by weight, so that it spends its
//! budgets.

use super::moves::TIE;
use crate::encounter::budget::{Budget, Cost, RoomEntries, UNLIMITED, UsableEntry};
use crate::encounter::pattern::{Kind, Pattern};
use crate::encounter::score::{BARRED, Board, Object, Spending};
use crate::random::{Rng, roulette};

/// A room may leave one part in this many of a budget unspent, which gives the weights a choice.
const SLACK: Cost = 10;
/// An entry that names the pattern that an object serves has this many times its weight.
const SPECIALIST: f64 = 8.0;
/// An entry too large for an object's cell may take another that gains this share as much.
const FAIR_SHARE: f64 = 0.5;

/// What may be done to an encounter to spend its budgets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum AllowedChanges {
    /// Choose the entries.
    Entries,
    /// Also add objects, where that does not lower the score.
    Additions,
    /// Also move an object that is too large, and drop cheap objects to pay for a costly one.
    Anything,
}

impl<'a> Board<'a> {
    /// Returns whether any object was added, moved or dropped.
    pub fn choose_entries(&mut self, rng: &mut Rng, allowed: AllowedChanges) -> bool {
        let Some(room_entries) = self.scorer.room_entries else {
            return false;
        };
        let places = |objects: &[Object]| {
            let mut places: Vec<_> = objects.iter().map(|o| (o.cell, o.kind)).collect();
            places.sort_unstable();
            places
        };
        let before = places(&self.objects);
        self.rank();
        // The first `waiting` objects still have the cheapest entry.
        let mut waiting = self.objects.len();
        while waiting > 0
            || (allowed > AllowedChanges::Entries && self.add_filler(room_entries, allowed))
        {
            waiting = self.choose(room_entries, rng, waiting.max(1) - 1, allowed);
        }
        self.promote(room_entries);
        places(&self.objects) != before
    }

    fn spending(&self) -> &Spending<'a> {
        self.spending.as_ref().expect("a room with a stock has one")
    }

    /// Sorts the objects by what the score would lose without each, the most first.
    fn rank(&mut self) {
        let mut ranked = Vec::with_capacity(self.objects.len());
        for _ in 0..self.objects.len() {
            let object = self.take(0);
            ranked.push((self.score(), object));
            self.put(object);
        }
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.objects = ranked.into_iter().map(|(_, object)| object).collect();
    }

    fn is_underspent(&self, budget: Budget) -> bool {
        let whole = self.spending().room_entries.budget(budget);
        whole != UNLIMITED && self.spending().left(budget) > whole / SLACK
    }

    /// Puts the best further object that an underspent budget pays for at the front.
    fn add_filler(&mut self, room_entries: &RoomEntries, allowed: AllowedChanges) -> bool {
        let mut best: Option<(f64, usize, Kind)> = None;
        let floor = match allowed {
            AllowedChanges::Anything => f64::MIN,
            _ => self.score() - TIE,
        };
        for &kind in Kind::ALL {
            let is_free = room_entries.usable_entries[kind as usize]
                .iter()
                .all(|o| o.cost == 0);
            let is_due =
                room_entries.is_wanted[kind as usize] && self.is_underspent(Budget::of(kind));
            if is_due && !is_free && self.has_room_for(kind) {
                let (cell, score) = self.best_cell(kind, None, BARRED);
                if score >= floor && best.is_none_or(|(top, ..)| score > top + TIE) {
                    best = Some((score, cell, kind));
                }
            }
        }
        let Some((_, cell, kind)) = best else {
            return false;
        };
        self.place(cell, kind);
        self.objects.rotate_right(1);
        true
    }

    /// Chooses the entry of the first object, which goes to the back. The `waiting` objects behind
    /// it have not had their turn. Returns how many of those are left.
    fn choose(
        &mut self,
        room_entries: &RoomEntries,
        rng: &mut Rng,
        waiting: usize,
        allowed: AllowedChanges,
    ) -> usize {
        let budget = Budget::of(self.objects[0].kind);
        let spare = match allowed {
            AllowedChanges::Anything => self.spare_objects(budget, waiting),
            _ => Vec::new(),
        };
        let (with, old) = (self.score(), self.take(0));
        let good_enough = with - (with - self.score()).abs() * (1.0 - FAIR_SHARE);
        let cost_of = |object: &Object| room_entries.cost(object.entry());
        let refund: Cost = spare.iter().map(|&at| cost_of(&self.objects[at])).sum();
        let mut usable_entries = self.candidates(room_entries, old, refund, waiting, allowed);
        let new = loop {
            let least = usable_entries
                .iter()
                .map(|&(_, waste)| waste)
                .min()
                .unwrap_or(0);
            let tolerated = least.max(room_entries.budget(budget) / SLACK);
            let weight = |&(usable, waste): &(UsableEntry, Cost)| {
                usable.weight * f64::from(waste <= tolerated)
            };
            let Some(chosen) = roulette(rng, usable_entries.iter().map(weight)) else {
                break old;
            };
            let new = old.with_entry(usable_entries.remove(chosen).0.entry);
            if self.spending().fits(new.entry(), new.cell, &self.objects) {
                break new;
            }
            let (cell, score) = self.best_cell_for(new);
            if score >= good_enough - TIE {
                break Object { cell, ..new };
            }
        };
        let mut left = waiting;
        for at in spare {
            if cost_of(&new) > self.spending().left(budget) {
                self.take(at);
                left -= 1;
            }
        }
        self.put(new);
        left
    }

    /// The waiting objects of a budget that the limits could do without, the least useful first.
    /// Their positions are those that they have once the first object is taken.
    fn spare_objects(&self, budget: Budget, waiting: usize) -> Vec<usize> {
        let (mut counts, short) = (self.counts, self.shortfall());
        let mut is_spare = |kind: Kind| {
            let mut fewer = counts;
            fewer[kind as usize] -= 1;
            let is_spare = Budget::of(kind) == budget
                && fewer[kind as usize] > 0
                && self.scorer.limits.shortfall(fewer) <= short;
            if is_spare {
                counts = fewer;
            }
            is_spare
        };
        let places = (0..waiting).rev();
        places
            .filter(|at| is_spare(self.objects[at + 1].kind))
            .collect()
    }

    /// The entries that could take the place of `old`, which is off the board. Each comes with the
    /// part of the budget that the other objects could then not spend.
    fn candidates(
        &self,
        room_entries: &RoomEntries,
        old: Object,
        refund: Cost,
        waiting: usize,
        allowed: AllowedChanges,
    ) -> Vec<(UsableEntry, Cost)> {
        let (spending, budget) = (self.spending(), Budget::of(old.kind));
        let (mut places, mut unspent) = (0, spending.left(budget));
        for object in &self.objects[..waiting] {
            if Budget::of(object.kind) == budget {
                places += 1;
                unspent += room_entries.cost(object.entry());
            }
        }
        if allowed > AllowedChanges::Entries {
            places += self.open_places(room_entries, budget).saturating_sub(1) as Cost;
        }
        let (cheapest, costliest) = room_entries.cost_range(budget).unwrap_or_default();
        let waste = |rest: Cost| match room_entries.budget(budget) {
            UNLIMITED => 0,
            _ => (rest - places.min(rest / cheapest.max(1)) * costliest).max(0),
        };
        let may_stand = |entry| match allowed {
            AllowedChanges::Anything => room_entries.entry_places.suits(entry, old.cell),
            _ => spending.fits(entry, old.cell, &self.objects),
        };
        let served = self.main_pattern(old);
        let usable_entries = room_entries.usable_entries[old.kind as usize].iter();
        usable_entries
            .take_while(|usable| usable.cost <= spending.left(budget) + refund)
            .filter(|usable| spending.used[usable.entry] < usable.count && may_stand(usable.entry))
            .map(|&usable| {
                let patterns = &room_entries.entry_places.table.entries()[usable.entry].patterns;
                let is_specialist = served.is_some_and(|pattern| patterns.contains(&pattern));
                let weight = usable.weight * if is_specialist { SPECIALIST } else { 1.0 };
                (
                    UsableEntry { weight, ..usable },
                    waste(unspent - usable.cost),
                )
            })
            .collect()
    }

    /// How many more objects of a budget's wanted kinds the limits allow.
    fn open_places(&self, room_entries: &RoomEntries, budget: Budget) -> usize {
        let limits = &self.scorer.limits;
        let kinds = budget.kinds().iter().map(|&kind| kind as usize);
        let wanted = kinds.filter(|&kind| room_entries.is_wanted[kind]);
        let by_kind: usize = wanted.map(|k| limits.kind_max[k] - self.counts[k]).sum();
        by_kind.min(limits.max - self.objects.len())
    }

    /// Where the choices have left a budget underspent, gives objects the most expensive entry that
    /// fits.
    fn promote(&mut self, room_entries: &RoomEntries) {
        for _ in 0..self.objects.len() {
            let budget = Budget::of(self.objects[0].kind);
            let is_underspent = self.is_underspent(budget);
            let old = self.take(0);
            let spending = self.spending();
            let costs = room_entries.cost(old.entry()) + 1..=spending.left(budget);
            let costlier = room_entries.usable_entries[old.kind as usize]
                .iter()
                .rfind(|usable| {
                    is_underspent
                        && costs.contains(&usable.cost)
                        && spending.used[usable.entry] < usable.count
                        && spending.fits(usable.entry, old.cell, &self.objects)
                });
            self.put(costlier.map_or(old, |usable| old.with_entry(usable.entry)));
        }
    }

    /// The best cell for an object that is off the board, and the score with it there.
    fn best_cell_for(&mut self, object: Object) -> (usize, f64) {
        self.keep_entry(Some(object));
        let best = self.best_cell(object.kind, Some(object), BARRED);
        self.keep_entry(None);
        best
    }

    /// Makes scans look for a cell for this object as it is, or with `None` for any entry.
    pub fn keep_entry(&mut self, object: Option<Object>) {
        if let Some(spending) = &mut self.spending {
            spending.only = object.map(Object::entry);
        }
    }

    /// Among the cells that the last scan scored at least `floor`, bars those in which `old` would
    /// serve another pattern. Otherwise a guard could take the place that was meant for an archer.
    pub fn bar_other_roles(&mut self, old: Object, floor: f64) {
        let wanted = self
            .scorer
            .scored_patterns
            .iter()
            .filter(|scored| scored.weight > 0.0);
        if wanted
            .filter(|scored| scored.pattern.brings(old.kind))
            .count()
            < 2
        {
            return;
        }
        let role = self.main_pattern(old);
        for cell in 0..self.scores.len() {
            if self.scores[cell] >= floor && self.main_pattern(Object { cell, ..old }) != role {
                self.scores[cell] = BARRED;
            }
        }
    }

    /// Moves each object, as it is, to its best cell.
    pub fn settle(&mut self) {
        for _ in 0..self.objects.len() {
            let old = self.take(0);
            let (cell, _) = self.best_cell_for(old);
            self.put(Object { cell, ..old });
        }
    }

    /// Moves the treasures that no pattern places to the back of the room, against a wall.
    pub fn move_treasures_back(&mut self, rng: &mut Rng) {
        let (used_room, kind) = (&self.scorer.cell_values.used_room, Kind::Treasure);
        if self.scorer.weight(Pattern::Guard) != 0.0 {
            return;
        }
        for _ in 0..self.counts[kind as usize] {
            let oldest = self.objects.iter().position(|object| object.kind == kind);
            let old = self.take(oldest.unwrap_or(0));
            self.keep_entry(Some(old));
            self.scan(kind);
            self.bar_cuts();
            self.keep_entry(None);
            for (cell, score) in self.scores.iter_mut().enumerate() {
                if *score != BARRED {
                    *score = f64::from(used_room.depth[cell])
                        - used_room.neighbours(cell).count() as f64;
                }
            }
            let chosen = self.choose_cell(rng, (self.peak() - 2.0).max(f64::MIN));
            let cell = chosen.map_or(old.cell, |(cell, _)| cell);
            self.put(Object { cell, ..old });
        }
    }
}
