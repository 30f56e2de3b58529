//! Reads a room from the roles of the items in its cells.
//!
//! This is used for a room that has no usable collision, and to open a level that was saved with
//! such rooms.
//!
//! 1. `item` finds each item's role, from its name or its `item_shape`.
//! 2. `markers` checks the markers and makes the doorways, and `sealing` opens and closes them.
//! 3. `boxes` turns the roles into solids, which the geometry reader walks.

mod boxes;
mod item;
mod item_shape;
mod markers;
mod sealing;

use super::checks::{check_properties, check_tiles};
use super::doorway::{Doorway, Portal};
use super::error::{KitError, RoomError};
use super::footprint;
use super::geometry::{Point, Presence, Solid, TOKEN_CELL, TOKEN_RAMP, TokenWalk, digest};
use super::spec::{ItemRole, RoomSpec, Tile};
use super::template::{Source, Template};
use crate::Cell;
use boxes::Shapes;

pub(crate) use boxes::boxes;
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

    let sealing = Sealing::new(&spec, &doorways, seals);
    let groups = sealing.groups(&spec, &doorways);
    let off_the_floor = |doorway: usize, cell| {
        vec![RoomError::OffTheFloor(
            spec.markers[doorway].name.clone(),
            cell,
        )]
    };
    // Opening one doorway may take away the block that another stands on.
    let open = Shapes::new(&spec, &groups[0].0);
    for (number, doorway) in doorways.iter().enumerate() {
        if let Some(cell) = doorway.threshold().find(|&cell| !open.has_ground(cell)) {
            return Err(off_the_floor(number, cell));
        }
    }
    let piece =
        |(tiles, presence): &(Vec<_>, _)| boxes(&spec, tiles, *presence, TOKEN_CELL, TOKEN_RAMP);
    let portals = |size| Vec::from_iter(doorways.iter().map(|own| portal(own, size)));
    let solid = Solid {
        pieces: &Vec::from_iter(groups.iter().map(piece)),
        origin: [0.0; 3],
        doorways: &doorways,
        portals: &portals(TOKEN_CELL),
        links: &[],
    };
    let walk = TokenWalk::new(solid).map_err(|it| off_the_floor(it, doorways[it].cell))?;
    let (floor, fills) = walk.floor(spec.cell_size);

    taken.extend(floor.cells());
    let is_stairs = |cell: &&Cell| floor.stairs(**cell).is_some();
    let stairs = floor.cells().iter().filter(is_stairs);
    taken.extend(stairs.map(|&cell| cell + Cell::UP));
    taken.extend(doorways.iter().map(|d| d.cell + Cell::UP * (d.height - 1)));
    let regions = footprint::regions(&taken);

    let template = Template {
        open_edges: walk.open_edges(&regions),
        drops: Vec::new(),
        fills,
        portals: portals(spec.cell_size),
        is_passable: true,
        collision_digest: digest_of(&spec),
        source: Source::Roles(sealing),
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

fn portal(doorway: &Doorway, size: Point) -> Portal {
    let (out, right) = (doorway.side.step(), doorway.side.right().step());
    let doubled = <[i32; 3]>::from(doorway.cell * 2 + out + right * (doorway.width - 1));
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

impl Template {
    /// The tiles that come and go together, if the room was read from roles.
    pub(crate) fn tile_groups(&self) -> Vec<(Vec<Tile>, Presence)> {
        match &self.source {
            Source::Roles(sealing) => sealing.groups(&self.spec, &self.doorways),
            _ => Vec::new(),
        }
    }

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
