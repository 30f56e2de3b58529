//! What a layout has spent, and which entries it can still take.

use super::object::{BARRED, Object};
use crate::encounter::budget::{Budget, Cost, Offer, PerBudget, Stock};
use crate::encounter::limits::{Counts, Limits, plus_one};
use crate::encounter::pattern::Kind;

pub(crate) struct Ledger<'a> {
    pub stock: &'a Stock<'a>,
    limits: Limits,
    pub spent: PerBudget<Cost>,
    /// How many there are of each entry.
    pub used: Vec<usize>,
    /// While an object is moved, its entry is the only one on offer, whatever it costs.
    pub only: Option<usize>,
    /// The entries on offer in the last scan.
    open: Vec<usize>,
}

impl<'a> Ledger<'a> {
    pub fn new(stock: &'a Stock<'a>, limits: Limits) -> Self {
        Self {
            stock,
            limits,
            spent: [0; _],
            used: vec![0; stock.ground.table.entries().len()],
            only: None,
            open: Vec::new(),
        }
    }

    pub fn add(&mut self, object: Object) {
        self.spent[Budget::of(object.kind) as usize] += self.stock.cost(object.entry());
        self.used[object.entry()] += 1;
    }

    pub fn remove(&mut self, object: Object) {
        self.spent[Budget::of(object.kind) as usize] -= self.stock.cost(object.entry());
        self.used[object.entry()] -= 1;
    }

    pub fn left(&self, budget: Budget) -> Cost {
        self.stock.budget(budget) - self.spent[budget as usize]
    }

    /// The entries that one more object of a kind could be, the cheapest first.
    pub fn affordable(&self, kind: Kind, counts: Counts) -> impl Iterator<Item = usize> {
        let basic = &self.stock.basic[kind as usize];
        let offers = if self.only.is_some() { &[] } else { &basic[..] };
        let (counts, budget) = (plus_one(counts, kind), Budget::of(kind));
        let has_minimum = self.limits.shortfall(counts) == 0;
        let leaves_enough = move |offer: &&Offer| {
            let mut spent = self.spent;
            spent[budget as usize] += offer.cost;
            offer.cost <= self.left(budget)
                && (has_minimum || self.stock.can_finish(&self.limits, counts, spent))
        };
        let offers = offers.iter().take_while(leaves_enough);
        let offers = offers.filter(|offer| self.used[offer.entry] < offer.count);
        self.only.into_iter().chain(offers.map(|offer| offer.entry))
    }

    /// Whether an entry may stand in a cell, among `objects`.
    pub fn fits(&self, entry: usize, cell: usize, objects: &[Object]) -> bool {
        let ground = self.stock.ground;
        let touches = |other: &Object| ground.touch((entry, cell), (other.entry(), other.cell));
        ground.admits(entry, cell) && !objects.iter().any(touches)
    }

    /// Bars, in `scores`, the cells in which no affordable entry of a kind may stand. Returns the
    /// cells that it looked at.
    pub fn bar(
        &mut self,
        kind: Kind,
        counts: Counts,
        objects: &[Object],
        scores: &mut [f64],
    ) -> usize {
        let (ground, mut open) = (self.stock.ground, std::mem::take(&mut self.open));
        let is_near = |entry| objects.iter().any(|o| ground.may_touch(entry, o.entry()));
        let is_open_floor = |entry| ground.admits_everywhere(entry) && !is_near(entry);
        open.clear();
        let mut entries = self.affordable(kind, counts).inspect(|&e| open.push(e));
        let is_free = entries.any(is_open_floor);
        drop(entries);
        if is_free {
            self.open = open;
            return 0;
        }
        let (mut is_open, mut fits) = (vec![false; scores.len()], vec![false; scores.len()]);
        let mut work = 0;
        for &entry in &open {
            for (cell, fits) in fits.iter_mut().enumerate() {
                *fits = ground.admits(entry, cell);
            }
            for other in objects
                .iter()
                .filter(|o| ground.may_touch(entry, o.entry()))
            {
                let other = (other.entry(), other.cell);
                let strip = ground.strip(entry, other);
                work += strip.len();
                strip.for_each(|cell| fits[cell] &= !ground.touch((entry, cell), other));
            }
            is_open
                .iter_mut()
                .zip(&fits)
                .for_each(|(all, own)| *all |= own);
            work += scores.len();
        }
        let closed = scores.iter_mut().zip(is_open).filter(|cell| !cell.1);
        closed.for_each(|(score, _)| *score = BARRED);
        self.open = open;
        work
    }
}
