//! How many objects an encounter may hold.

use super::pattern::{Kind, PerKind};
use super::profile::Profile;

/// The number of objects of each kind.
pub(crate) type Counts = PerKind<usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Limits {
    pub min: usize,
    pub max: usize,
    pub kind_min: Counts,
    pub kind_max: Counts,
}

impl Limits {
    /// A valid profile's limits, each times `difficulty` and rounded.
    pub fn scaled(profile: &Profile, difficulty: f64) -> Self {
        let scale = |count: i32| {
            (f64::from(count) * difficulty)
                .round()
                .min(Profile::MAX_OBJECTS.into())
        };
        let kinds = [Kind::Enemy, Kind::Treasure, Kind::Trap].map(|kind| profile.limits(kind));
        let limits = Self {
            min: scale(profile.min_objects) as usize,
            max: scale(profile.max_objects) as usize,
            kind_min: kinds.map(|(min, _)| scale(min) as usize),
            kind_max: kinds.map(|(_, max)| scale(max.unwrap_or(profile.max_objects)) as usize),
        };
        // Rounding each number alone can set them against each other.
        limits.within(limits.max)
    }

    /// The nearest limits that agree with each other and fit in `cells`.
    pub fn within(mut self, cells: usize) -> Self {
        self.kind_max = self.kind_max.map(|max| max.min(self.max).min(cells));
        self.max = self.max.min(cells).min(self.kind_max.iter().sum());
        self.min = self.min.min(self.max);
        let mut left = self.max;
        for min in &mut self.kind_min {
            *min = left.min(*min);
            left -= *min;
        }
        self
    }

    /// The objects that the minimums of the kinds still ask for.
    fn owed(&self, counts: Counts) -> usize {
        let kinds = self.kind_min.iter().zip(counts);
        kinds.map(|(min, count)| min.saturating_sub(count)).sum()
    }

    /// The fewest objects to add before every minimum is met.
    pub fn shortfall(&self, counts: Counts) -> usize {
        let total = self.min.saturating_sub(counts.iter().sum());
        self.owed(counts).max(total)
    }

    /// Whether the counts break no maximum, and leave room for every minimum.
    pub fn can_hold(&self, counts: Counts) -> bool {
        counts.iter().zip(self.kind_max).all(|(&n, max)| n <= max)
            && counts.iter().sum::<usize>() + self.owed(counts) <= self.max
    }

    pub fn are_met(&self, counts: Counts) -> bool {
        self.can_hold(counts) && self.shortfall(counts) == 0
    }

    /// The most objects of one kind, once the other kinds have their minimums.
    pub fn most(&self, kind: Kind) -> usize {
        let others = self.kind_min.iter().sum::<usize>() - self.kind_min[kind as usize];
        self.kind_max[kind as usize].min(self.max - others)
    }
}

pub(crate) fn plus_one(mut counts: Counts, kind: Kind) -> Counts {
    counts[kind as usize] += 1;
    counts
}
