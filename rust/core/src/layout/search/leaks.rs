//! Keeps rooms apart where the player could walk or fall from one to another without a door.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::layout::kit::{Kit, Pose, facing_edge};
use crate::{Cell, Side};

/// Heights, by the X and Z of their column.
type Columns = FxHashMap<[i32; 2], Vec<i32>>;

/// The ways out, other than doorways, of the rooms placed so far. Rooms are removed in the reverse
/// of the order in which they were added, or several at once from the end.
pub(super) struct LeakIndex {
    open_edges: FxHashSet<(Cell, Side)>,
    /// Whether the player can fall out of any room of the kit.
    has_drops: bool,
    drops: Columns,
    /// The least height from which a fall ends in a room.
    fall_zones: Columns,
}

fn drops(pose: Pose) -> impl Iterator<Item = ([i32; 2], i32)> {
    pose.drops().map(|cell| ([cell.x, cell.z], cell.y))
}

fn fall_zones(pose: Pose) -> impl Iterator<Item = ([i32; 2], i32)> {
    pose.fall_zone().flat_map(|region| {
        let (min, max) = (region.min, region.max);
        (min.x..=max.x).flat_map(move |x| (min.z..=max.z).map(move |z| ([x, z], min.y)))
    })
}

fn heights<'a>(columns: &'a Columns, column: &[i32; 2]) -> &'a [i32] {
    columns.get(column).map_or(&[], Vec::as_slice)
}

impl LeakIndex {
    pub fn new(kit: &Kit) -> Self {
        Self {
            open_edges: FxHashSet::default(),
            has_drops: kit.templates().iter().any(|room| !room.drops().is_empty()),
            drops: Columns::default(),
            fall_zones: Columns::default(),
        }
    }

    pub fn admits(&self, pose: Pose) -> bool {
        let leaks = |edge| self.open_edges.contains(&facing_edge(edge));
        let falls = |(column, y)| {
            heights(&self.fall_zones, &column)
                .iter()
                .any(|&low| y >= low)
        };
        let catches = |(column, low)| heights(&self.drops, &column).iter().any(|&y| y >= low);
        !(pose.open_edges().any(leaks)
            || (self.has_drops && (drops(pose).any(falls) || fall_zones(pose).any(catches))))
    }

    pub fn add(&mut self, pose: Pose) {
        self.open_edges.extend(pose.open_edges());
        if self.has_drops {
            drops(pose).for_each(|(column, y)| self.drops.entry(column).or_default().push(y));
            for (column, y) in fall_zones(pose) {
                self.fall_zones.entry(column).or_default().push(y);
            }
        }
    }

    pub fn remove(&mut self, pose: Pose) {
        for edge in pose.open_edges() {
            self.open_edges.remove(&edge);
        }
        if self.has_drops {
            drops(pose).for_each(|(column, _)| _ = self.drops.entry(column).or_default().pop());
            for (column, _) in fall_zones(pose) {
                self.fall_zones.entry(column).or_default().pop();
            }
        }
    }
}
