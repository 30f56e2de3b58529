//! The opening that a marker stands for, and how it is opened and sealed.

use super::{Item, ItemRole, MarkerSpec, Orientation, Region, RoomSpec, Tile};
use crate::{Cell, Side};

/// A checked marker, in its room's own coordinates. Doorways are numbered as their markers are.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Doorway {
    /// The leftmost cell of the threshold, for someone who faces out.
    pub cell: Cell,
    /// The way out.
    pub side: Side,
    pub width: i32,
    pub height: i32,
    pub thickness: i32,
    /// The item that seals it. Only the sole doorway of a room, never spare, may have none.
    pub(super) seal: Option<usize>,
}

impl Doorway {
    /// The doorway whose threshold begins `shift` cells to the left of the marker.
    pub(super) fn shifted(marker: &MarkerSpec, shift: i32, seal: Option<usize>) -> Self {
        let [width, height, thickness] = marker.size;
        Self {
            cell: marker.cell - marker.side.right().step() * shift,
            side: marker.side,
            width,
            height,
            thickness,
            seal,
        }
    }

    /// The room's last walkable cells, from left to right.
    pub fn threshold(&self) -> impl Iterator<Item = Cell> + use<> {
        let (first, along) = (self.cell, self.side.right().step());
        (0..self.width).map(move |index| first + along * index)
    }

    /// Every cell of the opening, through its height and thickness.
    pub fn region(&self) -> Region {
        self.outer_rows(self.thickness)
    }

    fn outer_rows(&self, rows: i32) -> Region {
        let across = self.side.right().step() * (self.width - 1) + Cell::UP * (self.height - 1);
        Region::between(
            self.cell,
            self.cell + across - self.side.step() * (rows - 1),
        )
    }

    /// Whether a tile stands in the way, so that opening the doorway takes it out.
    pub(super) fn is_barred_by(&self, tile: &Tile, item: &Item) -> bool {
        let region = self.region();
        region.contains(tile.cell)
            && match (item.role, tile.orientation.side(item.side)) {
                (ItemRole::Block, _) => true,
                // The innermost row's back wall is the room's own, as in a one-cell dead end.
                (ItemRole::Wall, Some(side)) if side == self.side.opposite() => {
                    region.contains(tile.cell + side.step())
                }
                (ItemRole::Wall, side) => side == Some(self.side),
                _ => false,
            }
    }

    /// Closes the doorway in `tiles`, which holds all the room's tiles within it.
    ///
    /// A seal takes the first of `wall_layers` that is free in its cell. With none free, a block
    /// replaces what is there, and a wall takes a layer past the room's own.
    pub(super) fn seal(&self, spec: &RoomSpec, wall_layers: &[usize], tiles: &mut Vec<Tile>) {
        let Some(item) = self.seal else { return };
        let seal = &spec.items[item];
        let is_block = seal.role == ItemRole::Block;
        let turns = seal.side.turns_to(self.side);
        for cell in self
            .outer_rows(if is_block { self.thickness } else { 1 })
            .cells()
        {
            let closes = |tile: &Tile| self.is_barred_by(tile, &spec.items[tile.item]);
            if tiles.iter().any(|tile| tile.cell == cell && closes(tile)) {
                continue;
            }
            let is_at = |tile: &Tile, layer| tile.cell == cell && tile.layer == layer;
            let is_free = |layer: &usize| !tiles.iter().any(|tile| is_at(tile, *layer));
            let replaced = wall_layers.first().copied().filter(|_| is_block);
            let layer = (wall_layers.iter().copied().find(is_free))
                .or(replaced)
                .or_else(|| (spec.layers.len()..).find(is_free))
                .unwrap_or_default();
            tiles.retain(|tile| !is_at(tile, layer));
            tiles.push(Tile {
                layer,
                cell,
                item,
                orientation: Orientation::default().turned(turns),
            });
        }
    }
}
