//! Reads a room from the roles of the items in its cells.
//!
//! This is used for a room that has no usable collision, and to open a level that was saved with
//! such rooms.
//!
//! 1. `item` finds each item's role, from its name or its `item_shape`.
//! 2. `markers` checks the markers and makes the doorways, and `sealing` opens and closes them.
//! 3. `terrain` holds the rules of walking, by which the floor is found.

mod item;
mod item_shape;
mod markers;
mod sealing;
mod terrain;

use super::checks::{check_properties, check_tiles};
use super::cover::Cover;
use super::doorway::{Doorway, Portal};
use super::error::{KitError, RoomError};
use super::floor::{Floor, Spot};
use super::footprint;
use super::geometry::digest;
use super::spec::{ItemRole, RoomSpec, Tile};
use super::template::{Source, Template};
use crate::region::Region;
use crate::{Cell, Side};
use terrain::{Terrain, terrain_of};

pub use item::RoleSource;
pub use item_shape::ItemShape;
pub(super) use sealing::Sealing;

fn read(spec: RoomSpec) -> Result<Template, Vec<RoomError>> {
    let limits = match spec.tiles.is_empty() {
        true => Err(RoomError::NoCells),
        false => check_tiles(&spec).and_then(|()| check_properties(&spec)),
    };
    limits.map_err(|error| vec![error])?;
    let mut taken: Vec<Cell> = spec.tiles.iter().map(|tile| tile.cell).collect();
    let space = footprint::regions(&headroom(&spec, &taken));
    let (doorways, seals): (Vec<Doorway>, Vec<_>) =
        markers::doorways(&spec, &space)?.into_iter().unzip();

    let is_barring = |tile: &Tile| {
        let item = &spec.items[tile.item];
        doorways.iter().any(|own| own.is_barred_by(tile, item))
    };
    let open = || spec.tiles.iter().copied().filter(|tile| !is_barring(tile));
    let terrain = terrain_of(&spec, open());
    // Opening one doorway may take away the block that another stands on.
    for (marker, doorway) in spec.markers.iter().zip(&doorways) {
        if let Some(cell) = doorway.threshold().find(|&cell| !terrain.is_walkable(cell)) {
            return Err(vec![RoomError::OffTheFloor(marker.name.clone(), cell)]);
        }
    }
    let cover = cover(&terrain, open().map(|tile| tile.cell));
    let floor = flood(&spec, &terrain, doorways[0].cell, cover);

    taken.extend(floor.cells());
    let is_stairs = |cell: &&Cell| floor.stairs(**cell).is_some();
    let stairs = floor.cells().iter().filter(is_stairs);
    taken.extend(stairs.map(|&cell| cell + Cell::UP));
    taken.extend(doorways.iter().map(|d| d.cell + Cell::UP * (d.height - 1)));
    let regions = footprint::regions(&taken);

    let fill = |(doorway, seal): (&Doorway, &Option<usize>)| {
        let is_block = seal.is_some_and(|item| spec.items[item].role == ItemRole::Block);
        let cells = doorway.region().cells().filter(|_| is_block);
        cells.filter_map(|cell| floor.number(cell)).collect()
    };
    let template = Template {
        open_edges: open_edges(&terrain, &floor, &regions, &doorways),
        drops: Vec::new(),
        fills: doorways.iter().zip(&seals).map(fill).collect(),
        portals: doorways.iter().map(|own| portal(&spec, own)).collect(),
        is_passable: true,
        collision_digest: digest_of(&spec),
        source: Source::Roles(Sealing::new(&spec, &doorways, seals)),
        spec,
        doorways,
        floor,
        regions,
    };
    template.check_walks().map_err(|error| vec![error])?;
    Ok(template)
}

fn digest_of(spec: &RoomSpec) -> u64 {
    digest::sum(spec.tiles.iter().map(|tile| {
        let (item, [x, y, z]) = (&spec.items[tile.item], tile.cell.into());
        let (role, side, turn) = (item.role as i32, item.side as i32, tile.orientation.index());
        digest::hash([x, y, z, role, side, turn.into()].map(|it: i32| it as u64))
    }))
}

/// All that can be walked to from `start`, which is walkable.
fn flood(spec: &RoomSpec, terrain: &Terrain, start: Cell, cover: Cover) -> Floor {
    Floor::flood(start, cover, |cell| {
        let stairs = terrain.stairs(cell);
        let mut point = <[i32; 3]>::from(cell).map(|axis| axis as f32);
        point[1] += if stairs.is_some() { 0.5 } else { 0.0 };
        let spot = Spot {
            point: [0, 1, 2].map(|axis| point[axis] * spec.cell_size[axis]),
            clearance: spec.cell_size[0].min(spec.cell_size[2]) / 2.0,
            stairs,
            is_central: true,
            is_roomy: true,
        };
        (spot, Side::ALL.map(|side| terrain.step(cell, side)))
    })
}

fn cover(terrain: &Terrain, painted: impl Iterator<Item = Cell>) -> Cover {
    let mut cover = Cover::default();
    for cell in painted {
        let is_block = terrain.is_block(cell);
        for side in Side::ALL {
            if is_block || terrain.has_wall(cell, side) {
                cover.bar(cell, side.step());
            }
        }
        if is_block || terrain.has_floor(cell) {
            cover.bar(cell - Cell::UP, Cell::UP);
        }
        if is_block {
            cover.bar(cell, Cell::UP);
        }
    }
    cover
}

fn portal(spec: &RoomSpec, doorway: &Doorway) -> Portal {
    let (out, right) = (doorway.side.step(), doorway.side.right().step());
    let doubled = <[i32; 3]>::from(doorway.cell * 2 + out + right * (doorway.width - 1));
    let size = spec.cell_size;
    let [across, along] = if out.x == 0 { [0, 2] } else { [2, 0] };
    Portal {
        middle: [0, 1, 2].map(|axis| doubled[axis] as f32 * size[axis] / 2.0),
        size: [
            doorway.width as f32 * size[across],
            doorway.height as f32 * size[1],
        ],
        lock_depth: size[along] / 2.0,
    }
}

/// The painted cells, and the air above blocks, where a room with no walls is walked.
fn headroom(spec: &RoomSpec, painted: &[Cell]) -> Vec<Cell> {
    let blocks = spec
        .tiles
        .iter()
        .filter(|tile| spec.items[tile.item].role == ItemRole::Block);
    painted
        .iter()
        .copied()
        .chain(blocks.map(|tile| tile.cell + Cell::UP))
        .collect()
}

fn open_edges(
    terrain: &Terrain,
    floor: &Floor,
    regions: &[Region],
    doorways: &[Doorway],
) -> Vec<(Cell, Side)> {
    let edges = floor
        .cells()
        .iter()
        .flat_map(|&cell| Side::ALL.map(|side| (cell, side)));
    edges
        .filter(|&(cell, side)| {
            !(doorways.iter()).any(|d| d.side == side && d.threshold().any(|own| own == cell))
        })
        .filter_map(|(cell, side)| Some((terrain.way_out(cell, side)?, side)))
        .filter(|&(beyond, _)| !regions.iter().any(|region| region.contains(beyond)))
        .collect()
}

impl Template {
    /// Reads a room from the roles of the items in its cells.
    pub fn new(mut spec: RoomSpec) -> Result<Self, KitError> {
        spec.trim();
        spec.doubt(
            "it was read from the roles of its items, and not from collision, so a player may get \
             stuck or walk round a lock",
        );
        let name = spec.name.clone();
        read(spec).map_err(|errors| KitError::in_room(&name, errors))
    }
}
