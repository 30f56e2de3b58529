//! One room as it is used: the cells that can be reached, its doors and its main path.

use crate::room::{Doorway, Template};
use crate::{Cell, Side};

/// The distance to a cell that no walk reaches.
pub(crate) const FAR: u32 = u32::MAX;

/// How a template is used in one place. Rooms that agree in this share their cell values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RoomUse<'a> {
    /// Bit `n` is set if doorway `n` is in use.
    pub open: u64,
    /// The doorway that the player comes in by. If there is none, the player starts at the first of
    /// `spots`.
    pub entrance: Option<usize>,
    /// The kinds of the mission spawns that stand inside the room.
    pub spots: Vec<&'a str>,
}

impl RoomUse<'_> {
    /// Every doorway in use. The room is entered by its entrance, or else by its first marker.
    pub fn whole(template: &Template) -> Self {
        Self {
            open: u64::MAX,
            entrance: template.entrance().or(Some(0)),
            spots: Vec::new(),
        }
    }
}

/// A cell of the main path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PathCell {
    pub cell: usize,
    /// The number of exits whose walk crosses it.
    pub walks: f64,
    /// Its place along the way, from 1 at the entrance.
    pub number: u32,
}

/// A room with some of its doorways in use. Cells are numbered as the template's floor numbers
/// them.
pub(crate) struct UsedRoom<'a> {
    pub template: &'a Template,
    /// A side with no way through holds `len()`, so that loops need not branch on it.
    pub(super) links: Vec<[u32; 4]>,
    /// The doorway that the player comes in by. The start room has none.
    pub entrance: Option<usize>,
    /// Where the player comes from.
    pub origin: usize,
    /// The number of steps from `origin` to each cell.
    pub depth: Vec<u32>,
    pub exits: Vec<usize>,
    /// In order of their numbers.
    pub path: Vec<PathCell>,
    /// The cells that evolution may fill.
    pub free_cells: Vec<usize>,
    /// Cells that lead to a doorway sealed by a block, which a growing level may yet open.
    pub before_seals: Vec<usize>,
    /// The cell and facing for each of the usage's spots.
    pub spots: Vec<(usize, Side)>,
}

/// The cell by which a doorway is measured: the middle of its threshold, or the one left of it.
pub(crate) fn middle(doorway: &Doorway) -> Cell {
    doorway.cell + doorway.side.right().step() * ((doorway.width - 1) / 2)
}

impl<'a> UsedRoom<'a> {
    pub fn len(&self) -> usize {
        self.links.len()
    }

    pub fn cell(&self, number: usize) -> Cell {
        self.template.floor().cells()[number]
    }

    pub fn reachable(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.len()).filter(|&cell| self.depth[cell] != FAR)
    }

    /// The cells that can be reached and lie within `radius` of one, in a straight line.
    pub fn within(&self, of: usize, radius: i32) -> impl Iterator<Item = usize> + '_ {
        // Cells are sorted by X, then Y, then Z, so each row of them is one run.
        let (cells, at) = (self.template.floor().cells(), self.cell(of));
        let mut next = cells.partition_point(|cell| cell.x < at.x - radius);
        std::iter::from_fn(move || {
            loop {
                let cell = *cells.get(next).filter(|cell| cell.x <= at.x + radius)?;
                let onward = match cell.z - at.z {
                    ahead if ahead < -radius => Cell::new(cell.x, cell.y, at.z - radius),
                    ahead if ahead > radius => Cell::new(cell.x, cell.y + 1, i32::MIN),
                    _ => {
                        next += 1;
                        return Some(next - 1);
                    }
                };
                next += cells[next..].partition_point(|&cell| cell < onward);
            }
        })
        .filter(move |&cell| length_squared(cells[cell] - at) <= radius * radius)
        .filter(|&cell| self.depth[cell] != FAR)
    }

    /// The cell one step away, or `len()`.
    pub fn step(&self, cell: usize, side: Side) -> usize {
        self.links[cell][side as usize] as usize
    }

    pub fn ways(&self, cell: usize) -> impl Iterator<Item = (Side, usize)> + use<> {
        let (links, none) = (self.links[cell], self.len());
        let ways = (0..4).map(move |side| (Side::ALL[side], links[side] as usize));
        ways.filter(move |&(_, next)| next != none)
    }

    pub fn neighbours(&self, cell: usize) -> impl Iterator<Item = usize> + use<> {
        self.ways(cell).map(|(_, next)| next)
    }

    /// The first step of a shortest walk to the origin. Of several, it is the one that keeps
    /// nearest the straight line, as a player would.
    pub fn toward_origin(&self, cell: usize) -> Option<Side> {
        let origin = self.cell(self.origin);
        self.ways(cell)
            .filter(|&(_, next)| self.depth[next] < self.depth[cell])
            .min_by_key(|&(_, next)| length_squared(self.cell(next) - origin))
            .map(|(side, _)| side)
    }
}

pub(crate) fn length_squared(offset: Cell) -> i32 {
    offset.x * offset.x + offset.y * offset.y + offset.z * offset.z
}
