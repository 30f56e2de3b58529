//! Plans that are made from letters or from other plans.

use super::{Ground, Letter, Plan, PlanError};
use crate::region::Region;
use crate::{Cell, Side, Turns};

impl TryFrom<Vec<String>> for Plan {
    type Error = PlanError;
    fn try_from(rows: Vec<String>) -> Result<Self, PlanError> {
        Self::parse(&rows)
    }
}

impl From<Plan> for Vec<String> {
    fn from(plan: Plan) -> Self {
        plan.rows
    }
}

impl Plan {
    /// The plan with these letters, and the cell that has become its cell (0, 0, 0).
    pub(crate) fn of_letters(
        letters: impl Iterator<Item = (Cell, Letter)> + Clone,
    ) -> Result<(Self, Cell), PlanError> {
        let bounds = Region::around(letters.clone().map(|it| it.0)).ok_or(PlanError::NoFloor)?;
        let size = bounds.size();
        let mut rows = vec![vec![' '; size.x as usize]; size.z as usize];
        for (cell, letter) in letters {
            let own = cell - bounds.min;
            rows[own.z as usize][own.x as usize] = letter.to_char();
        }
        let rows: Vec<String> = rows.into_iter().map(String::from_iter).collect();
        Ok((Self::parse(&rows)?, bounds.min))
    }

    /// The same room with these doorways and no others. `None` if one is not on floor that leads
    /// out, is in a notch, or if the text could not keep its height.
    pub(crate) fn with_doorways(&self, doorways: &[(Cell, Side)]) -> Option<Self> {
        let letters = self.squares().map(|square| {
            let own = doorways.iter().filter(|(cell, _)| *cell == square.cell);
            let sides = own.fold(0, |all, &(_, side)| all | 1 << side as u8);
            let letter = match square.ground {
                Ground::Floor if sides == 0 => Letter::Floor(square.cell.y),
                Ground::Floor if sides == self.outer_side(square.cell) => Letter::Doorway(0),
                Ground::Floor => Letter::Doorway(sides),
                Ground::Pillar => Letter::Pillar,
                Ground::Stairs(climbs) => Letter::Stairs(climbs),
                Ground::Pit => Letter::Pit,
            };
            (square.cell, letter)
        });
        let (plan, _) = Self::of_letters(letters).ok()?;
        let is_same = plan.doorways.len() == doorways.len()
            && doorways
                .iter()
                .all(|it| plan.doorways.contains(it) && !plan.is_in_notch(*it));
        is_same.then_some(plan)
    }

    /// Whether the room reaches out on both sides of a doorway, and leaves a gap of one or two cells.
    /// Its pieces would then be read as a wider doorway that lies further out.
    pub(crate) fn is_in_notch(&self, (cell, side): (Cell, Side)) -> bool {
        let distance = |flank: Side| {
            let is_own = |aside: &i32| {
                let mut ahead = (1..=2).map(|n| cell + side.step() * n + flank.step() * *aside);
                ahead.any(|it| self.square(it).is_some())
            };
            (1..=2).find(is_own)
        };
        let both = distance(side.right()).zip(distance(side.right().opposite()));
        both.is_some_and(|(right, left)| right + left <= 3)
    }

    /// The bit of the one side that a `D` in this cell can mean, or else 0.
    fn outer_side(&self, cell: Cell) -> u8 {
        let is_outer = |side: Side| self.square(cell + side.step()).is_none();
        let is_backed = |side: Side| {
            let behind = self.square(cell - side.step());
            behind.is_some_and(|it| matches!(it.ground, Ground::Floor | Ground::Stairs(_)))
        };
        let mut sides = (Side::ALL.into_iter()).filter(|&it| is_outer(it) && is_backed(it));
        match (sides.next(), sides.next()) {
            (Some(side), None) => 1 << side as u8,
            _ => 0,
        }
    }

    /// A hash of the cells that the room covers, however it is turned or mirrored.
    pub fn outline(&self) -> u64 {
        let hash = |(turns, mirror): (Turns, i32)| {
            let cells = self.squares().map(|square| {
                let Cell { x, z, .. } = square.cell;
                Cell::new(x * mirror, 0, z).turned(turns)
            });
            let corner = Region::around(cells.clone()).map_or(Cell::default(), |it| it.min);
            cells.fold(0_u64, |sum, cell| {
                let Cell { x, z, .. } = cell - corner;
                sum.wrapping_add(xxhash_rust::xxh64::xxh64(&[x as u8, z as u8], 0))
            })
        };
        let views = Turns::ALL.into_iter().flat_map(|it| [(it, 1), (it, -1)]);
        views.map(hash).min().unwrap_or_default()
    }
}
