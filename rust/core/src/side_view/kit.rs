//! The checked pieces and tiles that a level is built from.

use super::error::SideError;
use super::geometry::{Grid, Point, Rect};
use super::piece::{Piece, Role};
use super::tiles::{Layer, Matter};

/// How far past its tiles and markers a chunk is taken to reach.
const MAX_SPILL: i32 = 64;

/// Templates or chunks, with the layers that they paint.
#[derive(Clone, Debug)]
pub struct Kit {
    pub(super) layers: Vec<Layer>,
    pub(super) pieces: Vec<Piece>,
    pub(super) shapes: Vec<PieceShape>,
    /// What generated platforms and generated ground are painted with, as layer and tile.
    platform: Option<(usize, u32)>,
    ground: Option<(usize, u32)>,
}

/// The collision of a piece.
#[derive(Clone, Debug)]
pub(super) struct PieceShape {
    pub matter: Grid<Matter>,
    /// What a room's large tiles and bodies put into the cells around it.
    pub spill: Vec<(Point, Matter)>,
    /// The indices of the painted tiles that continue down to the level's bottom.
    pub roots: Vec<usize>,
    /// Changes when the piece's terrain does.
    pub fingerprint: String,
}

impl Kit {
    /// # Panics
    /// If a piece names a layer or a tile that `layers` does not have.
    pub fn new(layers: Vec<Layer>, pieces: Vec<Piece>) -> Result<Self, SideError> {
        let shapes = pieces.iter().map(|piece| PieceShape::of(piece, &layers));
        Ok(Self {
            shapes: shapes.collect::<Result<_, _>>()?,
            platform: commonest(&layers, &pieces, Matter::OneWay),
            ground: commonest(&layers, &pieces, Matter::Solid),
            layers,
            pieces,
        })
    }

    pub fn layers(&self) -> &[Layer] {
        &self.layers
    }

    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    pub(super) fn platform_tile(&self) -> Result<(usize, u32), SideError> {
        let missing = || self.no_tile("one-way", "the platforms that it adds");
        self.platform.ok_or_else(missing)
    }

    pub(super) fn ground_tile(&self) -> Result<(usize, u32), SideError> {
        let missing = || self.no_tile("solid", "the ground that it adds");
        self.ground.ok_or_else(missing)
    }

    fn no_tile(&self, kind: &'static str, purpose: &'static str) -> SideError {
        let layer = self.layers.get(self.ground.map_or(0, |(layer, _)| layer));
        SideError::NoTile {
            layer: layer.map(|layer| layer.name.clone()).unwrap_or_default(),
            kind,
            purpose,
        }
    }
}

/// The one-cell tile of this matter that the pieces use most, or the first if they use none.
fn commonest(layers: &[Layer], pieces: &[Piece], matter: Matter) -> Option<(usize, u32)> {
    let blank = |layer: &Layer| vec![0_usize; layer.tiles.len()];
    let mut uses: Vec<_> = layers.iter().map(blank).collect();
    for painted in pieces.iter().flat_map(|piece| &piece.tiles) {
        uses[painted.layer][painted.tile as usize] += 1;
    }
    let all = (0..layers.len()).flat_map(|layer| (0..uses[layer].len()).map(move |t| (layer, t)));
    let suits = |tile: &super::Tile| tile.matter == matter && tile.reach.is_empty();
    all.filter(|&(layer, tile)| suits(&layers[layer].tiles[tile]))
        .min_by_key(|&(layer, tile)| std::cmp::Reverse(uses[layer][tile]))
        .map(|(layer, tile)| (layer, tile as u32))
}

impl PieceShape {
    fn of(piece: &Piece, layers: &[Layer]) -> Result<Self, SideError> {
        let mut rect = piece.checked_rect()?;
        let mut spill = piece.bodies.clone();
        for painted in &piece.tiles {
            let reach = layers[painted.layer].tiles[painted.tile as usize]
                .reach
                .iter();
            spill.extend(reach.map(|&(offset, own)| (painted.cell + offset, own)));
        }
        if matches!(piece.role, Role::Chunk { .. }) && !spill.is_empty() {
            let near = rect.grown(MAX_SPILL);
            let cells = spill.iter().map(|it| it.0).filter(|&it| near.contains(it));
            rect = Rect::around(cells.chain([rect.cell, rect.last()]));
        }
        let mut matter = Grid::new(rect, Matter::Empty);
        for (cell, own) in spill.extract_if(.., |it| rect.contains(it.0)) {
            matter.set(cell, own.max(matter.get(cell).unwrap_or_default()));
        }
        let cells = piece.tiles.iter().map(|painted| {
            let tile = &layers[painted.layer].tiles[painted.tile as usize];
            (painted.cell, tile.matter)
        });
        let mut lowest = i32::MIN;
        for (cell, own) in cells.clone().filter(|&(_, own)| own != Matter::Empty) {
            matter.set(cell, own.max(matter.get(cell).unwrap_or_default()));
            lowest = lowest.max(cell.y);
        }
        let extends = matches!(piece.role, Role::Chunk { extend_down, .. } if extend_down);
        let is_root = |(cell, own): (Point, Matter)| cell.y == lowest && own == Matter::Solid;
        let roots = cells.enumerate().filter(|&(_, c)| extends && is_root(c));
        let roots: Vec<_> = roots.map(|(index, _)| index).collect();
        Ok(Self {
            fingerprint: fingerprint(&matter, roots.len()),
            roots,
            spill,
            matter,
        })
    }
}

/// FNV-1a over the cells that are not empty. Saved levels hold it, so it must never change.
fn fingerprint(matter: &Grid<Matter>, roots: usize) -> String {
    let filled = matter.rect.cells().filter_map(|cell| {
        let own = matter.get(cell).filter(|&own| own != Matter::Empty)?;
        Some([cell.x, cell.y, own as i32])
    });
    let numbers = filled.flatten().chain([roots as i32]);
    let hash = numbers
        .flat_map(i32::to_le_bytes)
        .fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
        });
    format!("{hash:016x}")
}
