//! What an encounter has spent, and which entries it can still take.

use super::object::{BARRED, Object};
use crate::encounter::budget::{Budget, Cost, PerBudget, RoomEntries, UsableEntry};
use crate::encounter::limits::{Counts, Limits, plus_one};
use crate::encounter::pattern::Kind;

pub(crate) struct Spending<'a> {
    pub room_entries: &'a RoomEntries<'a>,
    limits: Limits,
    pub spent: PerBudget<Cost>,
    /// How many there are of each entry.
    pub used: Vec<usize>,
    /// While an object is moved, its entry is the only one allowed, whatever it costs.
    pub only: Option<usize>,
    /// The entries allowed in the last scan.
    open: Vec<usize>,
}

impl<'a> Spending<'a> {
    pub fn new(room_entries: &'a RoomEntries<'a>, limits: Limits) -> Self {
        Self {
            room_entries,
            limits,
            spent: [0; _],
            used: vec![0; room_entries.entry_places.table.entries().len()],
            only: None,
            open: Vec::new(),
        }
    }

    pub fn add(&mut self, object: Object) {
        self.spent[Budget::of(object.kind) as usize] += self.room_entries.cost(object.entry());
        self.used[object.entry()] += 1;
    }

    pub fn remove(&mut self, object: Object) {
        self.spent[Budget::of(object.kind) as usize] -= self.room_entries.cost(object.entry());
        self.used[object.entry()] -= 1;
    }

    pub fn left(&self, budget: Budget) -> Cost {
        self.room_entries.budget(budget) - self.spent[budget as usize]
    }

    /// The entries that one more object of a kind could be, the cheapest first.
    pub fn affordable(&self, kind: Kind, counts: Counts) -> impl Iterator<Item = usize> {
        let basic = &self.room_entries.basic[kind as usize];
        let usable_entries = if self.only.is_some() { &[] } else { &basic[..] };
        let (counts, budget) = (plus_one(counts, kind), Budget::of(kind));
        let has_minimum = self.limits.shortfall(counts) == 0;
        let leaves_enough = move |usable: &&UsableEntry| {
            let mut spent = self.spent;
            spent[budget as usize] += usable.cost;
            usable.cost <= self.left(budget)
                && (has_minimum || self.room_entries.can_finish(&self.limits, counts, spent))
        };
        let usable_entries = usable_entries.iter().take_while(leaves_enough);
        let usable_entries = usable_entries.filter(|usable| self.used[usable.entry] < usable.count);
        self.only
            .into_iter()
            .chain(usable_entries.map(|usable| usable.entry))
    }

    /// Whether an entry may stand in a cell, among `objects`.
    pub fn fits(&self, entry: usize, cell: usize, objects: &[Object]) -> bool {
        let entry_places = self.room_entries.entry_places;
        let touches =
            |other: &Object| entry_places.touch((entry, cell), (other.entry(), other.cell));
        entry_places.admits(entry, cell) && !objects.iter().any(touches)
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
        let (entry_places, mut open) = (
            self.room_entries.entry_places,
            std::mem::take(&mut self.open),
        );
        let is_near = |entry| {
            objects
                .iter()
                .any(|o| entry_places.may_touch(entry, o.entry()))
        };
        let is_open_floor = |entry| entry_places.admits_everywhere(entry) && !is_near(entry);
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
                *fits = entry_places.admits(entry, cell);
            }
            for other in objects
                .iter()
                .filter(|o| entry_places.may_touch(entry, o.entry()))
            {
                let other = (other.entry(), other.cell);
                let strip = entry_places.strip(entry, other);
                work += strip.len();
                strip.for_each(|cell| fits[cell] &= !entry_places.touch((entry, cell), other));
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
