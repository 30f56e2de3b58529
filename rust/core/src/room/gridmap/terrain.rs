//! The rules of walking, over cells painted with items.

use crate::cell_map::CellMap;
use crate::room::orientation::Orientation;
use crate::room::spec::{Item, ItemRole, RoomSpec, Tile};
use crate::{Cell, Side};

/// All that the layers put in one cell, as far as walking goes.
#[derive(Clone, Copy, Debug, Default)]
struct Voxel {
    floor: bool,
    block: bool,
    stairs: Option<Side>,
    walls: u8,
}

impl Voxel {
    fn bars(self, side: Side) -> bool {
        self.walls >> side as u8 & 1 == 1
    }
}

/// The cells of a room.
#[derive(Clone, Debug, Default)]
pub(crate) struct Terrain {
    voxels: CellMap<Voxel>,
}

impl Terrain {
    pub fn paint(&mut self, cell: Cell, item: &Item, orientation: Orientation) {
        // A floor or stairs set upside down is a ceiling, and a wall laid flat bars no side.
        let upright = orientation.is_upright();
        match item.role {
            ItemRole::Floor if upright => self.voxels.at(cell).floor = true,
            ItemRole::Stairs if upright => {
                self.voxels.at(cell).stairs = orientation.side(item.side);
            }
            ItemRole::Wall => {
                if let Some(side) = orientation.side(item.side) {
                    self.voxels.at(cell).walls |= 1 << side as u8;
                }
            }
            ItemRole::Block => self.voxels.at(cell).block = true,
            _ => {}
        }
    }

    pub fn is_block(&self, cell: Cell) -> bool {
        self.voxels.get(cell).block
    }

    pub fn has_floor(&self, cell: Cell) -> bool {
        self.voxels.get(cell).floor
    }

    pub fn has_wall(&self, cell: Cell, side: Side) -> bool {
        self.voxels.get(cell).bars(side)
    }

    pub fn stairs(&self, cell: Cell) -> Option<Side> {
        self.voxels.get(cell).stairs
    }

    pub fn is_walkable(&self, cell: Cell) -> bool {
        self.bears(cell, self.voxels.get(cell))
    }

    fn bears(&self, cell: Cell, voxel: Voxel) -> bool {
        !voxel.block && (voxel.floor || voxel.stairs.is_some() || self.is_block(cell - Cell::UP))
    }

    /// The cell entered on leaving walkable `from` by `side`, if nothing of `from` bars the way.
    /// It is one up at the head of stairs. It may be empty air, or solid.
    pub fn way_out(&self, from: Cell, side: Side) -> Option<Cell> {
        let here = self.voxels.get(from);
        if here.bars(side) {
            return None;
        }
        if here.stairs != Some(side) {
            return Some(from + side.step());
        }
        let head = from + Cell::UP;
        let above = self.voxels.get(head);
        (!above.block && !above.bars(side) && !self.bears(head, above)).then(|| head + side.step())
    }

    /// Where one step by `side` from walkable `from` leads. Every step can be walked back.
    pub fn step(&self, from: Cell, side: Side) -> Option<Cell> {
        let to = self.way_out(from, side)?;
        let there = self.voxels.get(to);
        if there.block || there.bars(side.opposite()) {
            return None;
        }
        // The flank of stairs is a ledge, except toward stairs that climb alongside.
        let flank = self
            .stairs(from)
            .filter(|&climb| climb != side && climb != side.opposite());
        if flank.is_some() {
            return (there.stairs == flank).then_some(to);
        }
        if self.bears(to, there) {
            return there.stairs.is_none_or(|climb| climb == side).then_some(to);
        }
        let below = to - Cell::UP;
        let under = self.voxels.get(below);
        let descends = under.stairs == Some(side.opposite()) && !under.bars(side.opposite());
        descends.then_some(below)
    }
}

pub(super) fn terrain_of(spec: &RoomSpec, tiles: impl Iterator<Item = Tile>) -> Terrain {
    let mut terrain = Terrain::default();
    for tile in tiles {
        terrain.paint(tile.cell, &spec.items[tile.item], tile.orientation);
    }
    terrain
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::region::Region;

    fn painted(pieces: &[(Cell, ItemRole, Side)]) -> Terrain {
        let mut terrain = Terrain::default();
        for &(cell, role, side) in pieces {
            let name = String::new();
            terrain.paint(cell, &Item { name, role, side }, Orientation::default());
        }
        terrain
    }

    #[test]
    fn stairs_join_at_their_ends_and_not_at_their_flanks() {
        let [foot, stairs, head, beside] =
            [[0, 0, 1], [0, 0, 0], [0, 1, -1], [1, 0, 0]].map(Cell::from);
        let terrain = painted(&[
            (foot, ItemRole::Floor, Side::North),
            (stairs, ItemRole::Stairs, Side::North),
            (head - Cell::UP, ItemRole::Block, Side::North),
            (beside, ItemRole::Floor, Side::North),
        ]);
        assert_eq!(terrain.step(foot, Side::North), Some(stairs));
        assert_eq!(terrain.step(stairs, Side::North), Some(head));
        assert_eq!(terrain.step(stairs, Side::East), None);
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn every_step_can_be_walked_back(
            pieces in prop::collection::vec(([0..3, 0..3, 0..3], 0..4_usize, 0..4_usize), 0..50)
        ) {
            let roles = [ItemRole::Floor, ItemRole::Stairs, ItemRole::Wall, ItemRole::Block];
            let pieces: Vec<_> = pieces
                .into_iter()
                .map(|(cell, role, side)| (Cell::from(cell), roles[role], Side::ALL[side]))
                .collect();
            let terrain = painted(&pieces);
            let cells = Region::between(Cell::default(), Cell::new(2, 3, 2)).cells();
            for from in cells.filter(|&cell| terrain.is_walkable(cell)) {
                for side in Side::ALL {
                    if let Some(to) = terrain.step(from, side) {
                        prop_assert!(terrain.is_walkable(to));
                        prop_assert_eq!(terrain.step(to, side.opposite()), Some(from));
                    }
                }
            }
        }
    }
}
