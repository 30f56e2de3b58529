//! Where a spawn can go when its place is gone. Cells are the room's own.

use super::patrol;
use crate::encounter::floor::{CellValues, FAR, Flood, RoomUse, UsedRoom};
use crate::encounter::profile::{Intent, Profile};
use crate::room::Template;
use crate::{Cell, Side};

pub(crate) struct FreeCells<'a> {
    cell_values: CellValues<'a>,
    patrol_radius: u32,
}

impl<'a> FreeCells<'a> {
    pub fn new(template: &'a Template, intent: &Intent, usage: &RoomUse) -> Self {
        let profile = intent.profile.as_ref().unwrap_or(&Profile::NOTHING);
        Self {
            cell_values: CellValues::new(
                UsedRoom::new(template, &intent.reserved, usage),
                &Profile::NOTHING,
            ),
            patrol_radius: profile.patrol_radius.clamp(1, 32).cast_unsigned(),
        }
    }

    pub fn used_room(&self) -> &UsedRoom<'a> {
        &self.cell_values.used_room
    }

    /// Whether the player can get to a cell, and it is in no doorway.
    pub fn is_open(&self, cell: Cell) -> bool {
        let (used_room, template) = (self.used_room(), self.used_room().template);
        template.floor().number(cell).is_some_and(|number| {
            let mut in_doorways =
                (0..template.doorways().len()).flat_map(|it| template.in_doorway(it));
            used_room.depth[number] != FAR && in_doorways.all(|it| it != number)
        })
    }

    /// The nearest cell that evolution could use. A solid object is given the other `solids`, and
    /// must not cut anything off together with them.
    pub fn nearest(
        &self,
        to: Cell,
        is_free: impl Fn(Cell) -> bool,
        solids: Option<&[Cell]>,
    ) -> Option<Cell> {
        let used_room = self.used_room();
        let spots = used_room.spots.iter().map(|spot| spot.0);
        let mut cells: Vec<usize> = used_room.free_cells.iter().copied().chain(spots).collect();
        cells.retain(|&it| is_free(used_room.cell(it)) && self.is_open(used_room.cell(it)));
        cells.sort_by_key(|&it| remoteness(used_room.cell(it), to));
        let reach = |solids: &[Cell], more: Option<usize>| {
            let mut flood = Flood::new(used_room);
            let solids = solids
                .iter()
                .filter_map(|&it| used_room.template.floor().number(it));
            solids.chain(more).for_each(|it| flood.bar(it));
            flood.spread(used_room, [used_room.origin], FAR).len()
        };
        let keeps_way = |&cell: &usize| {
            solids.is_none_or(|solids| reach(solids, Some(cell)) + 1 >= reach(solids, None))
        };
        cells
            .into_iter()
            .find(keeps_way)
            .map(|it| used_room.cell(it))
    }

    /// The nearest cell that the player can get to, whatever stands there.
    pub fn last_resort(&self, to: Cell) -> Cell {
        let cells = self
            .used_room()
            .reachable()
            .map(|it| self.used_room().cell(it));
        cells.min_by_key(|&cell| remoteness(cell, to)).unwrap_or(to)
    }

    /// A patrol route from `home`.
    pub fn patrol_route(&self, home: Cell) -> Vec<Cell> {
        let number = self.used_room().template.floor().number(home);
        let patrol_route =
            |number| patrol::patrol_route(&self.cell_values, number, self.patrol_radius, &[]);
        number.map(patrol_route).unwrap_or_default()
    }
}

/// Another height counts double.
fn remoteness(cell: Cell, from: Cell) -> i64 {
    let [x, y, z] = <[i32; 3]>::from(cell - from).map(i64::from);
    x * x + 4 * y * y + z * z
}

/// Whether each part of a patrol route is a straight walk, while the doorways in `open` are in use.
pub(crate) fn is_walk(template: &Template, open: u64, points: &[Cell]) -> bool {
    let (floor, filled) = (template.floor(), template.filled(open));
    let is_leg = |(&from, &to): (&Cell, &Cell)| {
        let (Some(start), Some(end)) = (floor.number(from), floor.number(to)) else {
            return false;
        };
        Side::ALL.into_iter().any(|side| {
            let onward = |&at: &usize| floor.neighbours(at)[side as usize];
            let way = std::iter::successors(Some(start), onward);
            way.take_while(|&at| !filled[at]).any(|at| at == end)
        })
    };
    points.iter().zip(points.iter().cycle().skip(1)).all(is_leg)
}
