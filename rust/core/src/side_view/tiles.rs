//! What the generators know of a TileSet.

use super::geometry::Point;

/// How a tile collides with the player's body. Where layers disagree, the later variant wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Matter {
    #[default]
    Empty,
    /// Holds a body that comes from above, and lets any other pass.
    OneWay,
    Solid,
    /// Must not be touched.
    Hazard,
}

impl Matter {
    pub(super) fn is_floor(self) -> bool {
        matches!(self, Self::OneWay | Self::Solid)
    }

    pub(super) fn is_passable(self) -> bool {
        matches!(self, Self::Empty | Self::OneWay)
    }
}

/// One tile of a TileSet.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Tile {
    /// The engine's name for it: source, atlas column and row, and alternative.
    pub id: [u16; 4],
    pub matter: Matter,
    /// What it does in other cells than its own, by their offsets, if it is larger than a cell.
    pub reach: Vec<(Point, Matter)>,
    /// Tiles with the same terrain join up.
    pub terrain: Option<u32>,
    /// The neighbours that its picture continues into: one bit each, clockwise from the right.
    pub joins: u8,
    /// The neighbours that its terrain set takes into account, as the same bits.
    pub compared: u8,
    /// Its weight among the tiles that join alike.
    pub probability: f64,
}

/// A TileMapLayer of the level, and every tile that it can hold.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Layer {
    pub name: String,
    pub tiles: Vec<Tile>,
}

impl Layer {
    pub fn new(name: String, tiles: Vec<Tile>) -> Self {
        Self { name, tiles }
    }
}
