//! Opening and sealing doorways by the roles of the items in them.

use crate::room::doorway::Doorway;
use crate::room::geometry::Presence;
use crate::room::orientation::Orientation;
use crate::room::spec::{Item, ItemRole, RoomSpec, Tile};

#[derive(Clone, Debug)]
pub(crate) struct Sealing {
    fixed_tiles: Vec<Tile>,
    doorway_tiles: Vec<Tile>,
    wall_layers: Vec<usize>,
    /// The item that seals each doorway. Only the sole doorway of a room, never spare, may have
    /// none.
    seals: Vec<Option<usize>>,
}

impl Sealing {
    pub(super) fn new(spec: &RoomSpec, doorways: &[Doorway], seals: Vec<Option<usize>>) -> Self {
        let (doorway_tiles, fixed_tiles) = spec.tiles.iter().partition(|tile| {
            let mut regions = doorways.iter().map(Doorway::region);
            regions.any(|region| region.contains(tile.cell))
        });
        Self {
            fixed_tiles,
            doorway_tiles,
            wall_layers: wall_layers(spec),
            seals,
        }
    }

    /// A seal for which no layer has space is in a layer past the room's own.
    pub fn tiles(&self, spec: &RoomSpec, doorways: &[Doorway], open: u64) -> Vec<Tile> {
        [
            &self.fixed_tiles[..],
            &self.in_doorways(spec, doorways, open),
        ]
        .concat()
    }

    /// First the tiles of the room with every doorway open, and then those of each seal.
    pub fn groups(&self, spec: &RoomSpec, doorways: &[Doorway]) -> Vec<(Vec<Tile>, Presence)> {
        let staying = self.in_doorways(spec, doorways, u64::MAX);
        let seals = (0..doorways.len()).map(|doorway| {
            let mut tiles = self.in_doorways(spec, doorways, !(1 << doorway));
            tiles.retain(|tile| !staying.contains(tile));
            (tiles, Presence::when_sealed(doorway))
        });
        let open = (self.tiles(spec, doorways, u64::MAX), Presence::default());
        [open].into_iter().chain(seals).collect()
    }

    fn in_doorways(&self, spec: &RoomSpec, doorways: &[Doorway], open: u64) -> Vec<Tile> {
        let with = |wanted: bool| {
            let all = doorways.iter().zip(&self.seals).enumerate();
            all.filter_map(move |(n, both)| ((open >> n & 1 == 1) == wanted).then_some(both))
        };
        let mut tiles = self.doorway_tiles.clone();
        tiles.retain(|tile| {
            let item = &spec.items[tile.item];
            let holds = |doorway: &Doorway| doorway.region().contains(tile.cell);
            if item.role != ItemRole::Door {
                return !with(true).any(|(doorway, _)| doorway.is_barred_by(tile, item));
            }
            // Doorways may share a cell. There, a frame belongs to the one that it faces.
            let side = tile.orientation.side(item.side);
            with(true).any(|(doorway, _)| holds(doorway))
                && !with(false).any(|(doorway, _)| holds(doorway) && side == Some(doorway.side))
        });
        for (doorway, &seal) in with(false) {
            if let Some(item) = seal {
                doorway.seal(spec, item, &self.wall_layers, &mut tiles);
            }
        }
        tiles
    }
}

impl Doorway {
    /// Whether a tile stands in the way, so that opening the doorway takes it out.
    fn is_barred_by(&self, tile: &Tile, item: &Item) -> bool {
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
    fn seal(&self, spec: &RoomSpec, item: usize, wall_layers: &[usize], tiles: &mut Vec<Tile>) {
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
            let layer = wall_layers
                .iter()
                .copied()
                .find(is_free)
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

/// The layers that may take a seal, best first. Others may be offset or hidden, as decor often is.
fn wall_layers(spec: &RoomSpec) -> Vec<usize> {
    let mut counts = vec![0_usize; spec.layers.len()];
    for tile in &spec.tiles {
        let role = spec.items[tile.item].role;
        counts[tile.layer] += usize::from(matches!(
            role,
            ItemRole::Wall | ItemRole::Block | ItemRole::Door
        ));
    }
    let only = counts.len() == 1;
    let mut layers: Vec<usize> = (0..counts.len())
        .filter(|&layer| only || counts[layer] > 0)
        .collect();
    layers.sort_by_key(|&layer| std::cmp::Reverse(counts[layer]));
    layers
}
