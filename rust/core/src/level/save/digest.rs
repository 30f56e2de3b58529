//! Hashes that are saved with a level, so what goes into them must never change.

use xxhash_rust::xxh64::Xxh64;

use crate::Cell;
use crate::room::{RoomSpec, Template};

/// The hash of a room's cells and markers. It leaves out what only steers the search, and the
/// order and ids of items, which change when a library is exported again.
pub(super) fn of_room(spec: &RoomSpec) -> String {
    let mut tiles: Vec<_> = spec
        .tiles
        .iter()
        .map(|tile| {
            let names = [&spec.layers[tile.layer], &spec.items[tile.item].name];
            (tile.cell, names, tile.orientation.index())
        })
        .collect();
    tiles.sort_unstable();

    let mut hasher = Xxh64::new(0);
    let mut write = |cell: Cell, names: [&String; 2], small: u8| {
        for number in <[i32; 3]>::from(cell) {
            hasher.update(&number.to_le_bytes());
        }
        for name in names {
            hasher.update(name.as_bytes());
            hasher.update(&[0]);
        }
        hasher.update(&[small]);
    };
    for (cell, names, orientation) in tiles {
        write(cell, names, orientation);
    }
    for marker in &spec.markers {
        let names = [&marker.kind, &marker.seal_item];
        write(marker.cell, names, marker.side as u8);
        write(marker.size.into(), names, marker.is_entrance.into());
    }
    // The same scene may give another room when it is read from its collision.
    if spec.is_measured {
        hasher.update(b"measured");
    }
    format!("{:016x}", hasher.digest())
}

/// The hash of what decides where a room fits: the cells that it takes up, and its doorways.
pub(super) fn of_outline(template: &Template) -> String {
    let boxes = template.regions().iter().map(|it| [it.min, it.max]);
    let doorways = template.doorways().iter();
    let doorways = doorways.map(|it| [it.cell, Cell::new(it.side as i32, it.width, it.height)]);
    let mut hasher = Xxh64::new(0);
    for mut part in [boxes.collect::<Vec<_>>(), doorways.collect()] {
        part.sort_unstable();
        for number in part.into_iter().flatten().flat_map(<[i32; 3]>::from) {
            hasher.update(&number.to_le_bytes());
        }
    }
    format!("{:016x}", hasher.digest())
}

pub(super) fn of_collision(template: &Template) -> String {
    format!("{:016x}", template.collision_digest())
}
