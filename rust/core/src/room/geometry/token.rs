//! Walks the boxes that item roles stand for.
//!
//! Roles say nothing of sizes. So the boxes are built in cells of one small size, and walked by a
//! token that suits it: it passes wherever one cell is free, and climbs stairs but no block.

use super::body::Body;
use super::bounds::{Point, X, Y, Z};
use super::field::{Field, Purpose, SampleId, Solid};
use super::lattice::Lattice;
use super::reach::{AgentReach, WhenUnsure};
use super::{cells, sight};
use crate::region::Region;
use crate::room::floor::{Floor, Spot};
use crate::{Cell, Side};

/// The cell that the boxes must be built in. It holds 3 by 3 samples.
pub(crate) const TOKEN_CELL: Point = [0.75, 0.5, 0.75];
/// The share of its cell after which a ramp must end. Its lip would be in the token's way where no
/// landing follows.
pub(crate) const TOKEN_RAMP: f32 = 0.9;

/// The samples of a room of boxes.
pub(crate) struct TokenWalk<'a> {
    solid: Solid<'a>,
    field: Field,
    /// For each sample, whether the token gets there from the first doorway, and back.
    is_home: Vec<bool>,
}

impl<'a> TokenWalk<'a> {
    /// Fails with a doorway in which the token cannot stand.
    pub fn new(solid: Solid<'a>) -> Result<Self, usize> {
        let token = Body {
            // Of the three samples across a corridor, it fits only on the middle one.
            radius: 0.4 * TOKEN_CELL[X],
            // Too tall to walk under stairs, and low enough to stand on them under a block.
            height: 0.62 * TOKEN_CELL[Y],
            // Half the height of the lowest sample on stairs, so their flanks are ledges.
            max_climb: TOKEN_CELL[Y] / 12.0,
            ..Body::default()
        };
        let lattice = Lattice {
            counts: [3, 3],
            cell: TOKEN_CELL,
        };
        let field = Field::new(solid, lattice, token, Purpose::Guarantees);
        if let Some(doorway) = field.entries.iter().position(Vec::is_empty) {
            return Err(doorway);
        }
        let (reach, first) = (AgentReach::new(&field, &[]), &field.entries[0]);
        let is_home = reach.back_to(first, &reach.from(first, WhenUnsure::Blocks, 0));
        Ok(Self {
            solid,
            field,
            is_home,
        })
    }

    /// The floor in cells of `size`, and for each doorway the cells that its seal fills.
    pub fn floor(&self, size: Point) -> (Floor, Vec<Vec<usize>>) {
        let reach = AgentReach::new(&self.field, &[]);
        let cover = sight::cover(self.solid, TOKEN_CELL, self.field.body);
        let (mut floor, fills) =
            cells::floor(&reach, [&self.is_home; 2], self.solid.doorways, cover);
        floor.change_spots(|spot| Spot {
            // Every sample lies on a sixth of a cell.
            point: [X, Y, Z].map(|n| (spot.point[n] / TOKEN_CELL[n] * 6.0).round() / 6.0 * size[n]),
            clearance: size[X].min(size[Z]) / 2.0,
            ..spot
        });
        (floor, fills)
    }

    /// Where a step from the floor leaves the room: the cell outside, and the way there. Falls do
    /// not count, since roles cannot tell how high a wall is.
    pub fn open_edges(&self, regions: &[Region]) -> Vec<(Cell, Side)> {
        let field = &self.field;
        let is_ground = |&id: &SampleId| self.is_home[id as usize] && field.at(id).air == 0;
        let way_out = |(from, side): (SampleId, Side)| {
            let to = field.at(field.link(from, side)?);
            let cell = field.lattice().cell_of(to.column, to.height);
            let across = usize::from(side.step().x != 0);
            let is_midway = to.column[across] == field.lattice().middle_of(cell)[across];
            let is_outside = || !regions.iter().any(|region| region.contains(cell));
            (to.air > 0 && to.beyond.is_none() && is_midway && is_outside()).then_some((cell, side))
        };
        let steps = field.ids().filter(is_ground);
        let steps = steps.flat_map(|id| Side::ALL.map(|side| (id, side)));
        steps.filter_map(way_out).collect()
    }
}
