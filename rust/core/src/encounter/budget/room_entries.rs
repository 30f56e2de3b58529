//! The entries that one room may use, and the limits that its budgets leave it.

use super::allowance::{Allowance, EntryShare};
use super::entry_places::EntryPlaces;
use super::table::{Budget, Cost, PerBudget, UNLIMITED};
use crate::encounter::limits::{Counts, Limits};
use crate::encounter::pattern::{Kind, PerKind};
use crate::encounter::profile::Profile;

/// An entry, as one room may use it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct UsableEntry {
    /// Its position in the table.
    pub entry: usize,
    pub cost: Cost,
    pub weight: f64,
    /// The most of it in this room.
    pub count: usize,
}

pub(crate) struct RoomEntries<'a> {
    pub entry_places: &'a EntryPlaces<'a>,
    pub allowance: &'a Allowance,
    /// The cheapest first.
    pub usable_entries: PerKind<Vec<UsableEntry>>,
    /// The entries that no cheaper entry can replace everywhere. The search needs only these.
    pub basic: PerKind<Vec<UsableEntry>>,
    /// The kinds that the room is to have.
    pub is_wanted: PerKind<bool>,
}

impl<'a> RoomEntries<'a> {
    pub fn new(
        entry_places: &'a EntryPlaces<'a>,
        allowance: &'a Allowance,
        profile: &Profile,
    ) -> Self {
        let mut usable_entries: PerKind<Vec<UsableEntry>> = Default::default();
        for (index, entry) in entry_places.table.entries().iter().enumerate() {
            let shares = &allowance.shares;
            let share = match shares.binary_search_by_key(&index, |&(entry, _)| entry) {
                Ok(found) => shares[found].1,
                Err(_) if entry.max_count > 0 => continue,
                Err(_) => EntryShare {
                    count: usize::MAX,
                    boost: 1.0,
                },
            };
            if entry.is_used_at(allowance.progress)
                && entry.price() <= allowance.budgets[Budget::of(entry.kind) as usize]
                && entry_places.has_place_for(index)
            {
                usable_entries[entry.kind as usize].push(UsableEntry {
                    entry: index,
                    cost: entry.price(),
                    weight: entry.weight * share.boost,
                    count: share.count,
                });
            }
        }
        let basic = usable_entries.each_mut().map(|usable_entries| {
            usable_entries
                .sort_by_key(|usable| (usable.cost, !entry_places.admits_everywhere(usable.entry)));
            let mut basic: Vec<UsableEntry> = Vec::new();
            for &usable in usable_entries.iter() {
                let replaces = |cheaper: &UsableEntry| {
                    cheaper.count == usize::MAX
                        && entry_places.is_as_easy(cheaper.entry, usable.entry)
                };
                if !basic.iter().any(replaces) {
                    basic.push(usable);
                }
            }
            basic
        });
        let kinds = [Kind::Enemy, Kind::Treasure, Kind::Trap];
        Self {
            entry_places,
            allowance,
            usable_entries,
            basic,
            is_wanted: kinds.map(|kind| allowance.wants(profile, kind)),
        }
    }

    pub fn budget(&self, budget: Budget) -> Cost {
        self.allowance.budgets[budget as usize]
    }

    pub fn cost(&self, entry: usize) -> Cost {
        self.entry_places.table.entries()[entry].price()
    }

    /// The lowest and the highest cost among the wanted kinds of a budget.
    pub fn cost_range(&self, budget: Budget) -> Option<(Cost, Cost)> {
        let kinds = budget.kinds().iter();
        let wanted = kinds.filter(|&&kind| self.is_wanted[kind as usize]);
        let usable_entries = wanted.map(|&kind| &self.usable_entries[kind as usize]);
        usable_entries
            .filter_map(|usable_entries| {
                Some((usable_entries.first()?.cost, usable_entries.last()?.cost))
            })
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
    }

    /// Reduces `asked` to what the budgets can pay for, minimums included. A room that has earned a
    /// reward keeps places for its treasures.
    pub fn limits(&self, asked: Limits) -> Limits {
        let mut limits = asked;
        let mut left = self.allowance.budgets;
        let mut fewest = 0;
        for &kind in Kind::ALL {
            let (index, budget) = (kind as usize, Budget::of(kind));
            let most = self.most(kind, self.budget(budget)).0;
            limits.kind_max[index] = limits.kind_max[index].min(most);
            let paid = self.most(kind, left[budget as usize]).0;
            limits.kind_min[index] = limits.kind_min[index].min(paid);
            left[budget as usize] -= self.cheapest(kind) * limits.kind_min[index] as Cost;
            fewest += limits.kind_min[index];
        }
        let is_filler = self.is_wanted.map(|is_wanted| {
            // With no kind to prefer, any will do for the minimum.
            is_wanted || !self.is_wanted.contains(&true)
        });
        let spare = self.spare(&limits, limits.kind_min, left, is_filler);
        // A minimum that the wanted kinds could not meet even for free needs the other kinds.
        let kinds = asked.kind_max.iter().zip(is_filler);
        let places: usize = kinds.filter(|kind| kind.1).map(|kind| kind.0).sum();
        let others = self.spare(&limits, limits.kind_min, left, [true; _]);
        let affordable = if places < asked.min { others } else { spare };
        limits.min = limits.min.min(fewest + affordable);

        let treasure = Kind::Treasure as usize;
        if let (true, Some((_, costliest))) =
            (self.allowance.is_rewarded, self.cost_range(Budget::Reward))
        {
            // Enough of the most expensive to come within a tenth of the budget.
            let most = (self.budget(Budget::Reward) * 9 / 10).cast_unsigned();
            let needed = most.div_ceil(costliest.max(1).cast_unsigned()).max(1) as usize;
            let room = limits.most(Kind::Treasure).min(limits.max / 2);
            limits.kind_min[treasure] = limits.kind_min[treasure].max(needed.min(room));
        }
        limits.within(limits.max)
    }

    fn cheapest(&self, kind: Kind) -> Cost {
        let first = self.usable_entries[kind as usize].first();
        first.map_or(0, |usable| usable.cost)
    }

    /// The most objects of a kind that `left` pays for, and what they cost.
    fn most(&self, kind: Kind, left: Cost) -> (usize, Cost) {
        let (mut count, mut paid) = (0_usize, 0);
        for usable in &self.basic[kind as usize] {
            let affordable = (left - paid).checked_div(usable.cost).unwrap_or(UNLIMITED);
            let taken = usable.count.min(affordable as usize);
            count = count.saturating_add(taken);
            paid += usable.cost * taken as Cost;
        }
        (count, paid)
    }

    /// How many more objects of the `is_used` kinds fit the limits and what is `left`, at most.
    fn spare(
        &self,
        limits: &Limits,
        counts: Counts,
        mut left: PerBudget<Cost>,
        is_used: PerKind<bool>,
    ) -> usize {
        let mut kinds = [Kind::Enemy, Kind::Treasure, Kind::Trap];
        kinds.sort_unstable_by_key(|&kind| (self.cheapest(kind), kind));
        let mut spare = 0;
        for kind in kinds.into_iter().filter(|&kind| is_used[kind as usize]) {
            let (left, cost) = (&mut left[Budget::of(kind) as usize], self.cheapest(kind));
            let places = limits.kind_max[kind as usize].saturating_sub(counts[kind as usize]);
            let taken = places.min(left.checked_div(cost).unwrap_or(UNLIMITED) as usize);
            *left -= cost * taken as Cost;
            spare += taken;
        }
        spare
    }

    /// Whether an encounter with these counts, which has spent this much, can still pay for its
    /// minimums at the lowest prices.
    pub fn can_finish(&self, limits: &Limits, counts: Counts, spent: PerBudget<Cost>) -> bool {
        let mut left = [0, 1].map(|budget| self.allowance.budgets[budget] - spent[budget]);
        let mut owed = counts;
        for &kind in Kind::ALL {
            let index = kind as usize;
            let missing = limits.kind_min[index].saturating_sub(counts[index]);
            left[Budget::of(kind) as usize] -= self.cheapest(kind) * missing as Cost;
            owed[index] += missing;
        }
        let missing = limits.min.saturating_sub(owed.iter().sum());
        left.iter().all(|&left| left >= 0)
            && (missing == 0 || self.spare(limits, owed, left, [true; _]) >= missing)
    }
}
