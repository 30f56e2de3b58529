//! A room that has been checked, with all that the layout needs to know of it.

use super::fault::{Fault, KitError};
use super::terrain::Terrain;
use super::{Doorway, Floor, ItemRole, Region, RoomRole, RoomSpec, Tile, footprint, markers};
use crate::{Cell, Side};

pub(super) const MAX_TILES: usize = 1_000_000;
pub(super) const MAX_EXTENT: i32 = 256;
/// A set of doorways is the bits of a `u64`.
pub(super) const MAX_MARKERS: usize = 64;
pub(super) const MAX_DOORWAY: i32 = 32;
pub(super) const MAX_WEIGHT: f64 = 1e6;

/// A room whose markers stand in doorways that can all reach each other.
#[derive(Clone, Debug)]
pub struct Template {
    spec: RoomSpec,
    doorways: Vec<Doorway>,
    floor: Floor,
    regions: Vec<Region>,
    /// Places besides doorways where no wall keeps the player in: the cell outside, and the way.
    open_edges: Vec<(Cell, Side)>,
    fixed_tiles: Vec<Tile>,
    doorway_tiles: Vec<Tile>,
    wall_layers: Vec<usize>,
}

impl Template {
    pub fn new(mut spec: RoomSpec) -> Result<Self, KitError> {
        for word in spec.symbols.iter_mut().chain(&mut spec.tags) {
            *word = word.trim().to_owned();
        }
        for marker in &mut spec.markers {
            marker.kind = marker.kind.trim().to_owned();
        }
        let name = spec.name.clone();
        Self::check(spec)
            .map_err(|faults| KitError::of(faults.into_iter().map(|fault| (&*name, fault))))
    }

    fn check(spec: RoomSpec) -> Result<Self, Vec<Fault>> {
        check_limits(&spec).map_err(|fault| vec![fault])?;
        let mut taken: Vec<Cell> = spec.tiles.iter().map(|tile| tile.cell).collect();
        let doorways = markers::doorways(&spec, &footprint::regions(&headroom(&spec, &taken)))?;

        let is_barring = |tile: &Tile| {
            (doorways.iter()).any(|doorway| doorway.is_barred_by(tile, &spec.items[tile.item]))
        };
        let open = spec.tiles.iter().copied().filter(|tile| !is_barring(tile));
        let terrain = terrain_of(&spec, open);
        // Opening one doorway may take away the block that another stands on.
        for (marker, doorway) in spec.markers.iter().zip(&doorways) {
            if let Some(cell) = doorway.threshold().find(|&cell| !terrain.is_walkable(cell)) {
                return Err(vec![Fault::OffTheFloor(marker.name.clone(), cell)]);
            }
        }
        let floor = Floor::flood(terrain, doorways[0].cell);

        taken.extend(floor.cells());
        let stairs = floor
            .cells()
            .iter()
            .filter(|&&cell| floor.stairs(cell).is_some());
        taken.extend(stairs.map(|&cell| cell + Cell::UP));
        taken.extend(doorways.iter().map(|d| d.cell + Cell::UP * (d.height - 1)));
        let regions = footprint::regions(&taken);

        let (doorway_tiles, fixed_tiles) = spec.tiles.iter().partition(|tile| {
            (doorways.iter()).any(|doorway| doorway.region().contains(tile.cell))
        });
        let template = Self {
            open_edges: open_edges(&floor, &regions, &doorways),
            wall_layers: wall_layers(&spec),
            spec,
            doorways,
            floor,
            regions,
            fixed_tiles,
            doorway_tiles,
        };
        template.check_walks().map_err(|fault| vec![fault])?;
        Ok(template)
    }

    /// Every doorway must reach every other, also while a third is sealed.
    fn check_walks(&self) -> Result<(), Fault> {
        let name = |doorway: usize| self.spec.markers[doorway].name.clone();
        let count = self.doorways.len();
        let cut_off = |floor: &Floor, sealed: Option<usize>| {
            (0..count)
                .filter(|&other| Some(other) != sealed)
                .find(|&other| {
                    (self.doorways[other].threshold()).any(|cell| floor.number(cell).is_none())
                })
        };
        if let Some(other) = cut_off(&self.floor, None) {
            return Err(Fault::Unreachable(name(0), name(other)));
        }
        let is_always_open = count == 1
            || (count == 2 && self.spec.symbols.is_empty() && self.spec.role == RoomRole::Corridor);
        let takes_cells = |doorway: &Doorway| {
            (doorway.seal).is_some_and(|item| self.spec.items[item].role == ItemRole::Block)
        };
        for sealed in (0..count).filter(|&d| !is_always_open && takes_cells(&self.doorways[d])) {
            let terrain = terrain_of(&self.spec, self.tiles(!(1 << sealed)));
            let first = usize::from(sealed == 0);
            let start = self.doorways[first].cell;
            let lost = if terrain.is_walkable(start) {
                cut_off(&Floor::flood(terrain, start), Some(sealed))
            } else {
                Some(first)
            };
            if let Some(other) = lost {
                return Err(Fault::SealCutsOff(name(sealed), name(other)));
            }
        }
        Ok(())
    }

    pub fn spec(&self) -> &RoomSpec {
        &self.spec
    }

    pub fn doorways(&self) -> &[Doorway] {
        &self.doorways
    }

    /// The doorway that the room must be entered by. With none, any may serve.
    pub fn entrance(&self) -> Option<usize> {
        self.spec
            .markers
            .iter()
            .position(|marker| marker.is_entrance)
    }

    /// Whether sealing a doorway fills its cells.
    pub(crate) fn is_sealed_by_block(&self, doorway: usize) -> bool {
        let seal = self.doorways[doorway].seal;
        seal.is_some_and(|item| self.spec.items[item].role == ItemRole::Block)
    }

    /// The doorways that the room may be entered by.
    pub(super) fn ways_in(&self) -> std::ops::Range<usize> {
        self.entrance()
            .map_or(0..self.doorways.len(), |only| only..only + 1)
    }

    /// Whether the search may draw the room in this role.
    pub(super) fn serves_as(&self, role: RoomRole) -> bool {
        self.spec.role == role && self.spec.weight > 0.0
    }

    pub fn floor(&self) -> &Floor {
        &self.floor
    }

    /// The cells that the room takes up, its inner air included, as boxes that do not overlap.
    pub fn regions(&self) -> &[Region] {
        &self.regions
    }

    pub(super) fn open_edges(&self) -> &[(Cell, Side)] {
        &self.open_edges
    }

    /// The room's tiles in its own coordinates, with doorway `n` open if bit `n` of `open` is set
    /// and sealed if not. A seal for which no layer has space is in a layer past the room's own.
    pub fn tiles(&self, open: u64) -> impl Iterator<Item = Tile> + '_ {
        let doorways = |wanted: bool| {
            let numbered = self.doorways.iter().enumerate();
            numbered
                .filter_map(move |(n, doorway)| ((open >> n & 1 == 1) == wanted).then_some(doorway))
        };
        let mut tiles = self.doorway_tiles.clone();
        tiles.retain(|tile| {
            let item = &self.spec.items[tile.item];
            let holds = |doorway: &Doorway| doorway.region().contains(tile.cell);
            if item.role != ItemRole::Door {
                return !doorways(true).any(|doorway| doorway.is_barred_by(tile, item));
            }
            // Doorways may share a cell. There, a frame belongs to the one that it faces.
            let side = tile.orientation.side(item.side);
            doorways(true).any(holds)
                && !doorways(false).any(|doorway| holds(doorway) && side == Some(doorway.side))
        });
        for doorway in doorways(false) {
            doorway.seal(&self.spec, &self.wall_layers, &mut tiles);
        }
        self.fixed_tiles.iter().copied().chain(tiles)
    }
}

pub(super) fn terrain_of(spec: &RoomSpec, tiles: impl Iterator<Item = Tile>) -> Terrain {
    let mut terrain = Terrain::default();
    for tile in tiles {
        terrain.paint(tile.cell, &spec.items[tile.item], tile.orientation);
    }
    terrain
}

fn check_limits(spec: &RoomSpec) -> Result<(), Fault> {
    let bounds = Region::around(spec.tiles.iter().map(|tile| tile.cell)).ok_or(Fault::NoCells)?;
    let is_unknown =
        |tile: &&Tile| tile.layer >= spec.layers.len() || tile.item >= spec.items.len();
    let is_too_wide = || {
        <[i32; 3]>::from(bounds.size())
            .iter()
            .any(|&side| side > MAX_EXTENT)
    };
    if spec.tiles.len() > MAX_TILES {
        Err(Fault::TooManyCells(spec.tiles.len()))
    } else if !Region::WORLD.holds(bounds) || is_too_wide() {
        Err(Fault::TooWide(bounds.min, bounds.max))
    } else if let Some(tile) = spec.tiles.iter().find(is_unknown) {
        Err(Fault::UnknownItem(tile.cell))
    } else if !(0.0..=MAX_WEIGHT).contains(&spec.weight) {
        Err(Fault::Weight(spec.weight))
    } else if spec.markers.is_empty() {
        Err(Fault::NoMarker)
    } else if spec.markers.len() > MAX_MARKERS {
        Err(Fault::TooManyMarkers(spec.markers.len()))
    } else {
        Ok(())
    }
}

/// The painted cells, and the air above blocks, where a room with no walls is walked.
fn headroom(spec: &RoomSpec, painted: &[Cell]) -> Vec<Cell> {
    let blocks = (spec.tiles.iter()).filter(|tile| spec.items[tile.item].role == ItemRole::Block);
    (painted.iter().copied())
        .chain(blocks.map(|tile| tile.cell + Cell::UP))
        .collect()
}

fn open_edges(floor: &Floor, regions: &[Region], doorways: &[Doorway]) -> Vec<(Cell, Side)> {
    let edges = (floor.cells().iter()).flat_map(|&cell| Side::ALL.map(|side| (cell, side)));
    edges
        .filter(|&(cell, side)| {
            !(doorways.iter()).any(|d| d.side == side && d.threshold().any(|own| own == cell))
        })
        .filter_map(|(cell, side)| Some((floor.terrain().way_out(cell, side)?, side)))
        .filter(|&(beyond, _)| !regions.iter().any(|region| region.contains(beyond)))
        .collect()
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
