//! Where a spawn can go when its place is gone. Cells are the room's own.

use super::patrol;
use crate::encounter::floor::{FAR, Site, Tables, Usage, Walk};
use crate::encounter::profile::{Intent, Profile};
use crate::room::Template;
use crate::{Cell, Side};

pub(crate) struct FreeCells<'a> {
    tables: Tables<'a>,
    patrol_radius: u32,
}

impl<'a> FreeCells<'a> {
    pub fn new(template: &'a Template, intent: &Intent, usage: &Usage) -> Self {
        let profile = intent.profile.as_ref().unwrap_or(&Profile::NOTHING);
        Self {
            tables: Tables::new(
                Site::new(template, &intent.reserved, usage),
                &Profile::NOTHING,
            ),
            patrol_radius: profile.patrol_radius.clamp(1, 32).cast_unsigned(),
        }
    }

    pub fn site(&self) -> &Site<'a> {
        &self.tables.site
    }

    /// Whether the player can get to a cell, and it is in no doorway.
    pub fn is_open(&self, cell: Cell) -> bool {
        let (site, template) = (self.site(), self.site().template);
        template.floor().number(cell).is_some_and(|number| {
            let mut in_doorways =
                (0..template.doorways().len()).flat_map(|it| template.in_doorway(it));
            site.depth[number] != FAR && in_doorways.all(|it| it != number)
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
        let site = self.site();
        let spots = site.spots.iter().map(|spot| spot.0);
        let mut cells: Vec<usize> = site.genes.iter().copied().chain(spots).collect();
        cells.retain(|&it| is_free(site.cell(it)) && self.is_open(site.cell(it)));
        cells.sort_by_key(|&it| remoteness(site.cell(it), to));
        let reach = |solids: &[Cell], more: Option<usize>| {
            let mut walk = Walk::new(site);
            let solids = solids
                .iter()
                .filter_map(|&it| site.template.floor().number(it));
            solids.chain(more).for_each(|it| walk.bar(it));
            walk.spread(site, [site.origin], FAR).len()
        };
        let keeps_way = |&cell: &usize| {
            solids.is_none_or(|solids| reach(solids, Some(cell)) + 1 >= reach(solids, None))
        };
        cells.into_iter().find(keeps_way).map(|it| site.cell(it))
    }

    /// The nearest cell that the player can get to, whatever stands there.
    pub fn last_resort(&self, to: Cell) -> Cell {
        let cells = self.site().reachable().map(|it| self.site().cell(it));
        cells.min_by_key(|&cell| remoteness(cell, to)).unwrap_or(to)
    }

    /// A patroller's round from `home`.
    pub fn round(&self, home: Cell) -> Vec<Cell> {
        let number = self.site().template.floor().number(home);
        let round = |number| patrol::round(&self.tables, number, self.patrol_radius, &[]);
        number.map(round).unwrap_or_default()
    }
}

/// Another height counts double.
fn remoteness(cell: Cell, from: Cell) -> i64 {
    let [x, y, z] = <[i32; 3]>::from(cell - from).map(i64::from);
    x * x + 4 * y * y + z * z
}

/// Whether each leg of a closed round is a straight walk, while the doorways in `open` are in use.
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
