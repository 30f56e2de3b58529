//! The places where the agent can leave a room without using a doorway.

use std::collections::BTreeSet;

use super::bounds::Point;
use super::field::SampleId;
use super::reach::{AgentReach, WhenUnsure};
use crate::region::Region;
use crate::{Cell, Side};

#[derive(Default)]
pub(super) struct Leaks {
    /// The cell outside, and the way there.
    pub open_edges: Vec<(Cell, Side)>,
    /// The cells from which the agent falls, and is caught by nothing of this room.
    pub drops: Vec<Cell>,
    /// The middle of the last sample before each.
    pub places: Vec<Point>,
}

pub(super) fn find(reach: &AgentReach, regions: &[Region]) -> Leaks {
    let field = reach.field;
    let is_reached = reach.from(&field.entries.concat(), WhenUnsure::Passes, 0);
    let cell_of = |id: SampleId| {
        field
            .lattice()
            .cell_of(field.at(id).column, field.at(id).height)
    };
    let is_own = |cell: Cell| regions.iter().any(|region| region.contains(cell));
    let (mut open_edges, mut drops, mut places) = (BTreeSet::new(), BTreeSet::new(), Vec::new());
    for id in field.ids().filter(|&id| is_reached[id as usize]) {
        let (cell, is_ground) = (cell_of(id), field.at(id).air == 0);
        let mut leaks = field.is_falling(id) && field.landing(id).is_none();
        if leaks {
            drops.insert(cell);
        }
        for side in Side::ALL {
            let Some(to) = field.link(id, side).filter(|&to| is_reached[to as usize]) else {
                continue;
            };
            let beyond = cell_of(to);
            let is_crossing = (beyond.x, beyond.z) != (cell.x, cell.z);
            if is_crossing && !is_own(beyond) && (is_ground || is_own(cell)) {
                open_edges.insert((beyond, side));
                drops.insert(beyond);
                leaks = true;
            }
        }
        places.extend(leaks.then_some(id));
    }
    // When every unsure place counts as open, the agent gets far along the outside of a wall with a
    // gap.
    if !places.is_empty() {
        let is_sure = reach.from(&field.entries.concat(), WhenUnsure::Blocks, 0);
        if places.iter().any(|&id| is_sure[id as usize]) {
            places.retain(|&id| is_sure[id as usize]);
        }
    }
    Leaks {
        open_edges: open_edges.into_iter().collect(),
        drops: drops.into_iter().collect(),
        places: places.into_iter().map(|id| field.point(id)).collect(),
    }
}
