//! Chooses the entry of each object of a finished layout, by weight, so that it spends its budgets.

use super::moves::TIE;
use crate::encounter::budget::{Budget, Cost, Offer, Stock, UNLIMITED};
use crate::encounter::pattern::{Kind, Pattern};
use crate::encounter::score::{BARRED, Board, Ledger, Object};
use crate::random::{Rng, roulette};

/// A room may leave one part in this many of a budget unspent, which gives the weights a choice.
const SLACK: Cost = 10;
/// An entry that names the pattern that an object serves has this many times its weight.
const SPECIALIST: f64 = 8.0;
/// An entry too large for an object's cell may take another that gains this share as much.
const FAIR_SHARE: f64 = 0.5;

/// What may be done to a layout to spend its budgets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Licence {
    /// Choose the entries.
    Entries,
    /// Also add objects, where that does not lower the score.
    Additions,
    /// Also move an object that is too large, and drop cheap objects to pay for a dear one.
    Anything,
}

impl<'a> Board<'a> {
    /// Returns whether any object was added, moved or dropped.
    pub fn recruit(&mut self, rng: &mut Rng, licence: Licence) -> bool {
        let Some(stock) = self.scorer.stock else {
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
        while waiting > 0 || (licence > Licence::Entries && self.add_filler(stock, licence)) {
            waiting = self.choose(stock, rng, waiting.max(1) - 1, licence);
        }
        self.promote(stock);
        places(&self.objects) != before
    }

    fn ledger(&self) -> &Ledger<'a> {
        self.ledger.as_ref().expect("a room with a stock has one")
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
        let whole = self.ledger().stock.budget(budget);
        whole != UNLIMITED && self.ledger().left(budget) > whole / SLACK
    }

    /// Puts the best further object that an underspent budget pays for at the front.
    fn add_filler(&mut self, stock: &Stock, licence: Licence) -> bool {
        let mut best: Option<(f64, usize, Kind)> = None;
        let floor = match licence {
            Licence::Anything => f64::MIN,
            _ => self.score() - TIE,
        };
        for &kind in Kind::ALL {
            let is_free = stock.offers[kind as usize].iter().all(|o| o.cost == 0);
            let is_due = stock.is_wanted[kind as usize] && self.is_underspent(Budget::of(kind));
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

    /// Draws the entry of the first object, which goes to the back. The `waiting` objects behind
    /// it have not had their turn. Returns how many of those are left.
    fn choose(&mut self, stock: &Stock, rng: &mut Rng, waiting: usize, licence: Licence) -> usize {
        let budget = Budget::of(self.objects[0].kind);
        let spare = match licence {
            Licence::Anything => self.spare_objects(budget, waiting),
            _ => Vec::new(),
        };
        let (with, old) = (self.score(), self.take(0));
        let good_enough = with - (with - self.score()).abs() * (1.0 - FAIR_SHARE);
        let cost_of = |object: &Object| stock.cost(object.entry());
        let refund: Cost = spare.iter().map(|&at| cost_of(&self.objects[at])).sum();
        let mut offers = self.candidates(stock, old, refund, waiting, licence);
        let new = loop {
            let least = offers.iter().map(|&(_, waste)| waste).min().unwrap_or(0);
            let tolerated = least.max(stock.budget(budget) / SLACK);
            let weight =
                |&(offer, waste): &(Offer, Cost)| offer.weight * f64::from(waste <= tolerated);
            let Some(drawn) = roulette(rng, offers.iter().map(weight)) else {
                break old;
            };
            let new = old.cast_as(offers.remove(drawn).0.entry);
            if self.ledger().fits(new.entry(), new.cell, &self.objects) {
                break new;
            }
            let (cell, score) = self.best_cell_for(new);
            if score >= good_enough - TIE {
                break Object { cell, ..new };
            }
        };
        let mut left = waiting;
        for at in spare {
            if cost_of(&new) > self.ledger().left(budget) {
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

    /// The offers that could take the place of `old`, which is off the board. Each comes with the
    /// part of the budget that the other objects could then not spend.
    fn candidates(
        &self,
        stock: &Stock,
        old: Object,
        refund: Cost,
        waiting: usize,
        licence: Licence,
    ) -> Vec<(Offer, Cost)> {
        let (ledger, budget) = (self.ledger(), Budget::of(old.kind));
        let (mut places, mut unspent) = (0, ledger.left(budget));
        for object in &self.objects[..waiting] {
            if Budget::of(object.kind) == budget {
                places += 1;
                unspent += stock.cost(object.entry());
            }
        }
        if licence > Licence::Entries {
            places += self.open_places(stock, budget).saturating_sub(1) as Cost;
        }
        let (cheapest, dearest) = stock.cost_range(budget).unwrap_or_default();
        let waste = |rest: Cost| match stock.budget(budget) {
            UNLIMITED => 0,
            _ => (rest - places.min(rest / cheapest.max(1)) * dearest).max(0),
        };
        let may_stand = |entry| match licence {
            Licence::Anything => stock.ground.suits(entry, old.cell),
            _ => ledger.fits(entry, old.cell, &self.objects),
        };
        let served = self.main_pattern(old);
        let offers = stock.offers[old.kind as usize].iter();
        offers
            .take_while(|offer| offer.cost <= ledger.left(budget) + refund)
            .filter(|offer| ledger.used[offer.entry] < offer.count && may_stand(offer.entry))
            .map(|&offer| {
                let patterns = &stock.ground.table.entries()[offer.entry].patterns;
                let is_specialist = served.is_some_and(|pattern| patterns.contains(&pattern));
                let weight = offer.weight * if is_specialist { SPECIALIST } else { 1.0 };
                (Offer { weight, ..offer }, waste(unspent - offer.cost))
            })
            .collect()
    }

    /// How many more objects of a budget's wanted kinds the limits allow.
    fn open_places(&self, stock: &Stock, budget: Budget) -> usize {
        let limits = &self.scorer.limits;
        let kinds = budget.kinds().iter().map(|&kind| kind as usize);
        let wanted = kinds.filter(|&kind| stock.is_wanted[kind]);
        let by_kind: usize = wanted.map(|k| limits.kind_max[k] - self.counts[k]).sum();
        by_kind.min(limits.max - self.objects.len())
    }

    /// Where the draws have left a budget underspent, gives objects the dearest entry that fits.
    fn promote(&mut self, stock: &Stock) {
        for _ in 0..self.objects.len() {
            let budget = Budget::of(self.objects[0].kind);
            let is_underspent = self.is_underspent(budget);
            let old = self.take(0);
            let ledger = self.ledger();
            let costs = stock.cost(old.entry()) + 1..=ledger.left(budget);
            let dearer = stock.offers[old.kind as usize].iter().rfind(|offer| {
                is_underspent
                    && costs.contains(&offer.cost)
                    && ledger.used[offer.entry] < offer.count
                    && ledger.fits(offer.entry, old.cell, &self.objects)
            });
            self.put(dearer.map_or(old, |offer| old.cast_as(offer.entry)));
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
        if let Some(ledger) = &mut self.ledger {
            ledger.only = object.map(Object::entry);
        }
    }

    /// Of the cells that the last scan scored at least `floor`, bars those in which `old` would
    /// serve another pattern. A guard would else take the place that was meant for an archer.
    pub fn bar_other_roles(&mut self, old: Object, floor: f64) {
        let wanted = self.scorer.goals.iter().filter(|goal| goal.weight > 0.0);
        if wanted.filter(|goal| goal.pattern.brings(old.kind)).count() < 2 {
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
    pub fn stow_treasures(&mut self, rng: &mut Rng) {
        let (site, kind) = (&self.scorer.tables.site, Kind::Treasure);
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
                    *score = f64::from(site.depth[cell]) - site.neighbours(cell).count() as f64;
                }
            }
            let drawn = self.draw_cell(rng, (self.peak() - 2.0).max(f64::MIN));
            let cell = drawn.map_or(old.cell, |(cell, _)| cell);
            self.put(Object { cell, ..old });
        }
    }
}
