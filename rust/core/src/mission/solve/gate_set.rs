//! Sets of a mission's gates.

use fixedbitset::FixedBitSet;

/// Gates by their position in `Mission::gates`. Only sets of one mission compare.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct GateSet(FixedBitSet);

impl GateSet {
    /// None of a mission's `count` gates.
    pub fn none(count: usize) -> Self {
        Self(FixedBitSet::with_capacity(count))
    }

    /// All of a mission's `count` gates.
    pub fn all(count: usize) -> Self {
        let mut set = Self::none(count);
        set.0.insert_range(..);
        set
    }

    pub fn insert(&mut self, gate: usize) {
        self.0.insert(gate);
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn contains(&self, gate: usize) -> bool {
        self.0.contains(gate)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_clear()
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.0.is_subset(&other.0)
    }

    pub fn union_with(&mut self, other: &Self) {
        self.0.union_with(&other.0);
    }

    pub fn intersect_with(&mut self, other: &Self) {
        self.0.intersect_with(&other.0);
    }

    pub fn difference_with(&mut self, other: &Self) {
        self.0.difference_with(&other.0);
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.0.ones()
    }
}
