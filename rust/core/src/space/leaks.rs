//! Keeping rooms apart where the player could pass from one to another by no door.

use rustc_hash::FxHashSet;

use super::Kit;
use super::shape::{Pose, facing_edge};
use crate::{Cell, Side};

/// The ways out, other than doorways, of the rooms placed so far.
pub(super) struct Leaks {
    open_edges: FxHashSet<(Cell, Side)>,
}

impl Leaks {
    pub fn new(_kit: &Kit) -> Self {
        Self {
            open_edges: FxHashSet::default(),
        }
    }

    pub fn admits(&self, pose: Pose) -> bool {
        let leaks = |edge| self.open_edges.contains(&facing_edge(edge));
        !pose.open_edges().any(leaks)
    }

    pub fn add(&mut self, pose: Pose) {
        self.open_edges.extend(pose.open_edges());
    }

    pub fn remove(&mut self, pose: Pose) {
        for edge in pose.open_edges() {
            self.open_edges.remove(&edge);
        }
    }
}
