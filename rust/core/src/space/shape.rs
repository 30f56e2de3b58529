//! Rooms as the search sees them: boxes with sockets.

use super::{Region, Template, TemplateId};
use crate::{Cell, Side, Turns};

/// Doorways of one type and size, which may join. A set of classes is the bits of a `u64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ClassId(pub u8);

impl ClassId {
    pub fn bit(self) -> u64 {
        1 << self.0
    }
}

/// A doorway at a place in the level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Socket {
    /// The leftmost cell of the threshold, for someone who faces out.
    pub cell: Cell,
    pub side: Side,
    pub width: u8,
    pub class: ClassId,
}

impl Socket {
    /// The socket that would join this one.
    pub fn facing(self) -> Self {
        let across = self.side.right().step() * (i32::from(self.width) - 1);
        Self {
            cell: self.cell + self.side.step() + across,
            side: self.side.opposite(),
            ..self
        }
    }
}

/// A template and the doorway that it is entered by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Entry {
    pub template: TemplateId,
    pub doorway: usize,
}

/// A template after some turns.
#[derive(Clone, Debug)]
pub(super) struct Shape {
    pub template: TemplateId,
    pub turns: Turns,
    regions: Vec<Region>,
    bounds: Region,
    sockets: Vec<Socket>,
    open_edges: Vec<(Cell, Side)>,
}

impl Shape {
    pub fn new(id: TemplateId, template: &Template, classes: &[ClassId], turns: Turns) -> Self {
        let turn = |region: &Region| region.placed(Cell::default(), turns);
        let regions: Vec<Region> = template.regions().iter().map(turn).collect();
        let sockets = (template.doorways().iter().zip(classes)).map(|(doorway, &class)| Socket {
            cell: doorway.cell.turned(turns),
            side: doorway.side.turned(turns),
            width: doorway.width as u8,
            class,
        });
        let turn_edge = |&(cell, side): &(Cell, Side)| (cell.turned(turns), side.turned(turns));
        Self {
            template: id,
            turns,
            bounds: regions.iter().copied().fold(regions[0], Region::merged),
            regions,
            sockets: sockets.collect(),
            open_edges: template.open_edges().iter().map(turn_edge).collect(),
        }
    }
}

/// A shape at a place in the level.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pose<'k> {
    pub shape: &'k Shape,
    pub cell: Cell,
}

impl Pose<'_> {
    pub fn bounds(self) -> Region {
        self.shape.bounds.moved(self.cell)
    }

    pub fn regions(self) -> impl Iterator<Item = Region> {
        (self.shape.regions.iter()).map(move |region| region.moved(self.cell))
    }

    pub fn doorway_count(self) -> usize {
        self.shape.sockets.len()
    }

    pub fn socket(self, doorway: usize) -> Socket {
        let own = self.shape.sockets[doorway];
        Socket {
            cell: self.cell + own.cell,
            ..own
        }
    }

    /// Each place where no wall keeps the player in: the cell outside, and the way there.
    pub fn open_edges(self) -> impl Iterator<Item = (Cell, Side)> {
        (self.shape.open_edges.iter()).map(move |&(cell, side)| (self.cell + cell, side))
    }

    pub fn meets(self, region: Region) -> bool {
        self.bounds().meets(region) && self.regions().any(|own| own.meets(region))
    }

    /// Whether the two overlap, or lie so that the player could walk between them by no door.
    pub fn clashes(self, other: Self) -> bool {
        let leaks = |edge: (Cell, Side)| {
            other.bounds().contains(edge.0)
                && other.open_edges().any(|theirs| theirs == facing_edge(edge))
        };
        (self.bounds().meets(other.bounds()) && self.regions().any(|own| other.meets(own)))
            || self.open_edges().any(leaks)
    }
}

/// The open edge that would lead back through this one.
pub(super) fn facing_edge((cell, side): (Cell, Side)) -> (Cell, Side) {
    (cell - side.step(), side.opposite())
}
