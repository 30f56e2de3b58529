//! A chunk as the cells that it fills and the cells that it needs to stay open.

use crate::side_view::error::SideError;
use crate::side_view::geometry::{Grid, Point, Rect};
use crate::side_view::jump::JumpModel;
use crate::side_view::kit::Kit;
use crate::side_view::piece::Role;
use crate::side_view::spawn::Spawn;
use crate::side_view::tiles::Matter;

/// The room over a floor, beyond the body's height, that a hop needs.
pub(super) const HEADROOM: i32 = 2;

/// What a cell of the level is used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CellUse {
    Free,
    /// Kept open for the player.
    Air,
    /// Holds a spawn.
    Item,
    /// A moving platform passes here.
    Track,
    /// Solid, down to the level's bottom.
    Ground,
    /// Any other tile with collision.
    Tile(Matter),
}

impl CellUse {
    pub fn is_open(self) -> bool {
        matches!(self, Self::Free | Self::Air | Self::Item | Self::Track)
    }

    pub fn is_floor(self) -> bool {
        self == Self::Ground || matches!(self, Self::Tile(matter) if matter.is_floor())
    }

    /// Whether a chunk may put this on a cell that is used for `old`.
    pub fn suits(self, old: Self) -> bool {
        match (self, old) {
            (_, Self::Free) => true,
            (Self::Track, _) | (_, Self::Track) => false,
            _ => self == old || self.is_open() && old.is_open(),
        }
    }
}

pub(super) struct Stamp {
    /// The cells that are not free, tiles first because they clash soonest.
    pub cells: Vec<(Point, CellUse)>,
    /// Its tiles, spawns and anchors.
    pub rect: Rect,
    pub anchors: Vec<Anchor>,
    /// The lowest cells of the columns that continue down as ground, and of the pits between them.
    pub feet: Vec<(Point, CellUse)>,
    /// The frequency, less the penalty for precise play.
    pub weight: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Anchor {
    pub cell: Point,
    /// Whether the chunk itself has a floor under it.
    pub has_floor: bool,
}

impl Stamp {
    pub fn new(kit: &Kit, index: usize, jump: &JumpModel) -> Result<Self, SideError> {
        let (piece, shape) = (&kit.pieces[index], &kit.shapes[index]);
        let Role::Chunk { precise, .. } = piece.role else {
            return Err(piece.error("it is a room. A chunk's root must be a PlatformChunk"));
        };
        if piece.anchors.is_empty() {
            return Err(SideError::NoAnchor(piece.name.clone()));
        }
        let is_ours = |spawn: &&Spawn| [Spawn::START, Spawn::EXIT].contains(&spawn.kind.as_str());
        if let Some(Spawn { kind, .. }) = piece.spawns.iter().find(is_ours) {
            let problem = format!("it marks \"{kind}\", which the generator places. Remove that");
            return Err(piece.error(problem));
        }
        let rect = shape.matter.rect;
        let matter = |cell| shape.matter.get(cell).unwrap_or_default();
        let anchors = piece.anchors.iter().map(|&marked| {
            // A marker on the very line of the floor falls in the cell below it.
            let cell = marked.moved(0, -i32::from(matter(marked).is_floor()));
            if !Rect::standing(cell, jump.body)
                .cells()
                .all(|c| matter(c).is_passable())
            {
                return Err(piece.error(format!(
                    "the body does not fit at its anchor {marked}. Move the anchor or clear the \
                     tiles above it"
                )));
            }
            let has_floor = matter(cell.moved(0, 1)).is_floor();
            Ok(Anchor { cell, has_floor })
        });
        let anchors = anchors.collect::<Result<Vec<_>, _>>()?;

        let clearance = jump.body.y + HEADROOM;
        let mut uses = Grid::new(rect.grown(clearance + jump.height), CellUse::Free);
        let roots: Vec<_> = shape.roots.iter().map(|&r| piece.tiles[r].cell).collect();
        for &root in &roots {
            let column = (0..).map(|up| root.moved(0, -up));
            for cell in column.take_while(|&cell| matter(cell) == Matter::Solid) {
                uses.set(cell, CellUse::Ground);
            }
        }
        let tiles = rect.cells().filter(|&cell| matter(cell) != Matter::Empty);
        for cell in tiles.clone() {
            uses.fill(cell, CellUse::Free, CellUse::Tile(matter(cell)));
        }
        let mut claim = |area: Rect, own: CellUse| {
            for cell in area.cells() {
                uses.fill(cell, CellUse::Free, own);
            }
        };
        let above = |rect: Rect, rows: i32| Rect {
            cell: rect.cell.moved(0, -rows),
            size: rect.size.moved(0, rows),
        };
        for spawn in &piece.spawns {
            if spawn.kind == Spawn::MOVING_PLATFORM {
                claim(above(spawn.range(), clearance), CellUse::Track);
            } else {
                claim(spawn.rect(), CellUse::Item);
            }
        }
        for anchor in &anchors {
            claim(Rect::standing(anchor.cell, jump.body), CellUse::Air);
        }
        for cell in tiles.clone() {
            let own = Rect::standing(cell, Point::ONE);
            claim(above(own, clearance), CellUse::Air);
            if roots.is_empty() {
                // Floating pieces that touch would read as one misshapen piece.
                claim(own.grown(1), CellUse::Air);
            }
        }
        let base = Rect::around(roots.iter().copied());
        let feet = base.cells().map(|cell| {
            let is_root = roots.contains(&cell);
            (
                cell,
                if is_root {
                    CellUse::Ground
                } else {
                    CellUse::Air
                },
            )
        });
        let feet: Vec<_> = feet.collect();
        if !feet.is_empty() {
            claim(above(Rect::around(tiles), clearance), CellUse::Air);
        }

        let cells = uses
            .rect
            .cells()
            .filter_map(|cell| Some((cell, uses.get(cell)?)));
        let mut cells: Vec<_> = cells.filter(|&(_, own)| own != CellUse::Free).collect();
        cells.sort_by_key(|&(_, own)| own.is_open());
        Ok(Self {
            cells,
            rect,
            anchors,
            feet,
            weight: super::select::base_weight(piece.weight, precise),
        })
    }

    pub fn is_grounded(&self) -> bool {
        !self.feet.is_empty()
    }
}
