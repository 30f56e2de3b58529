//! Rooms as the search sees them: a few boxes, and a socket for each doorway.

use crate::layout::parts::TemplateId;
use crate::region::Region;
use crate::room::Template;
use crate::{Cell, Side, Turns};

/// A doorway class: all doorways of one type and size. Only doorways of the same class can be
/// joined. A set of classes is stored as the bits of a `u64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ClassId(pub u8);

impl ClassId {
    pub fn bit(self) -> u64 {
        1 << self.0
    }
}

/// A doorway at a place in the level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Socket {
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
pub(crate) struct Entry {
    pub template: TemplateId,
    pub doorway: usize,
}

/// A template after some turns.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    pub template: TemplateId,
    pub turns: Turns,
    /// The space that it takes, which includes all above it if it has an open sky.
    regions: Vec<Region>,
    /// The box around the room itself, and the box around `regions`.
    bounds: Region,
    extent: Region,
    sockets: Vec<Socket>,
    /// A bit for each doorway that leads outside.
    pub outside: u64,
    /// Whether the room is allowed to have this turn.
    pub is_allowed: bool,
    open_edges: Vec<(Cell, Side)>,
    drops: Vec<Cell>,
    /// The height of its lowest floor.
    lowest: i32,
}

impl Shape {
    pub fn new(id: TemplateId, template: &Template, classes: &[ClassId], turns: Turns) -> Self {
        let turn = |region: &Region| region.placed(Cell::default(), turns);
        let mut regions: Vec<Region> = template.regions().iter().map(turn).collect();
        let around = |regions: &[Region]| regions.iter().copied().fold(regions[0], Region::merged);
        let bounds = around(&regions);
        for region in regions.iter_mut().filter(|_| template.open_sky()) {
            region.max.y += Region::WORLD.size().y;
        }
        let sockets = template
            .doorways()
            .iter()
            .zip(classes)
            .map(|(doorway, &class)| Socket {
                cell: doorway.cell.turned(turns),
                side: doorway.side.turned(turns),
                width: doorway.width as u8,
                class,
            });
        let turn_edge = |&(cell, side): &(Cell, Side)| (cell.turned(turns), side.turned(turns));
        Self {
            template: id,
            turns,
            bounds,
            extent: around(&regions),
            regions,
            sockets: sockets.collect(),
            outside: template.spec().leads_outside,
            is_allowed: turns == Turns::default()
                || (!template.spec().is_fixed && keeps_its_meshes(template, turns)),
            open_edges: template.open_edges().iter().map(turn_edge).collect(),
            drops: template
                .drops()
                .iter()
                .map(|cell| cell.turned(turns))
                .collect(),
            lowest: template.lowest_floor(),
        }
    }
}

/// If a room's cells are not square, a quarter turn would distort it. Only half turns are allowed.
pub(crate) fn keeps_its_meshes(template: &Template, turns: Turns) -> bool {
    let size = template.spec().cell_size;
    size[0] == size[2] || turns.count().is_multiple_of(2)
}

/// A shape at a place in the level.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pose<'k> {
    pub shape: &'k Shape,
    pub cell: Cell,
}

impl Pose<'_> {
    pub fn bounds(self) -> Region {
        self.shape.bounds.moved(self.cell)
    }

    /// The box around [`Self::regions`].
    pub fn extent(self) -> Region {
        self.shape.extent.moved(self.cell)
    }

    pub fn regions(self) -> impl Iterator<Item = Region> {
        self.shape
            .regions
            .iter()
            .map(move |region| region.moved(self.cell))
    }

    pub fn doorway_count(self) -> usize {
        self.shape.sockets.len()
    }

    /// The doorways that other rooms may join, except those whose bit is set in `used`.
    pub fn spare(self, used: u64) -> impl Iterator<Item = usize> + Clone + use<> {
        let used = used | self.shape.outside;
        (0..self.shape.sockets.len()).filter(move |doorway| used >> doorway & 1 == 0)
    }

    /// The space in front of each doorway that leads outside, which is about that of a room.
    pub fn outside_spaces(self, span: i32) -> impl Iterator<Item = Region> {
        let count = if self.shape.outside == 0 {
            0
        } else {
            self.shape.sockets.len()
        };
        let outside = (0..count).filter(move |it| self.shape.outside >> it & 1 == 1);
        outside.map(move |doorway| {
            let Socket {
                cell, side, width, ..
            } = self.socket(doorway);
            let (ahead, right) = (side.step(), side.right().step());
            let far = cell + ahead * (2 * span) + right * (i32::from(width) - 1 + span / 2);
            let top = Cell {
                y: self.bounds().max.y,
                ..far
            };
            Region::between(cell + ahead - right * (span / 2), top)
        })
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
        self.shape
            .open_edges
            .iter()
            .map(move |&(cell, side)| (self.cell + cell, side))
    }

    /// Each cell from which the player falls out of the room.
    pub fn drops(self) -> impl Iterator<Item = Cell> {
        self.shape.drops.iter().map(move |&cell| self.cell + cell)
    }

    /// Boxes over the room's columns that hold every cell from which a fall could end in it.
    pub fn fall_zone(self) -> impl Iterator<Item = Region> {
        let (low, high) = (self.cell.y + self.shape.lowest + 1, Region::WORLD.max.y);
        self.regions().map(move |Region { min, max }| Region {
            min: Cell { y: low, ..min },
            max: Cell { y: high, ..max },
        })
    }

    pub fn falls_into(self, other: Self) -> bool {
        self.drops()
            .any(|cell| other.fall_zone().any(|region| region.contains(cell)))
    }

    pub fn meets(self, region: Region) -> bool {
        self.extent().meets(region) && self.regions().any(|own| own.meets(region))
    }

    /// Whether the two overlap, or lie so that the player could pass between them by no door.
    pub fn clashes(self, other: Self) -> bool {
        let leaks = |edge: (Cell, Side)| {
            other.bounds().contains(edge.0)
                && other.open_edges().any(|theirs| theirs == facing_edge(edge))
        };
        (self.extent().meets(other.extent()) && self.regions().any(|own| other.meets(own)))
            || self.open_edges().any(leaks)
            || self.falls_into(other)
            || other.falls_into(self)
    }
}

/// The open edge that would lead back through this one.
pub(crate) fn facing_edge((cell, side): (Cell, Side)) -> (Cell, Side) {
    (cell - side.step(), side.opposite())
}
