//! Checks on a room's properties and markers, however the room is read.

use super::doorway::Doorway;
use super::error::{MAX_DOORWAY, MAX_EXTENT, MAX_MARKERS, MAX_TILES, MAX_WEIGHT, RoomError};
use super::spec::{MarkerSpec, RoomSpec, Tile};
use crate::region::Region;

pub(super) fn check_properties(spec: &RoomSpec) -> Result<(), RoomError> {
    if !(0.0..=MAX_WEIGHT).contains(&spec.weight) {
        Err(RoomError::Weight(spec.weight))
    } else if spec.max_count > 0 && spec.min_count > spec.max_count {
        Err(RoomError::Counts(spec.min_count, spec.max_count))
    } else if spec.markers.is_empty() {
        Err(RoomError::NoMarker)
    } else if spec.markers.len() > MAX_MARKERS {
        Err(RoomError::TooManyMarkers(spec.markers.len()))
    } else {
        Ok(())
    }
}

pub(super) fn check_marker_size(marker: &MarkerSpec) -> Result<(), RoomError> {
    match marker
        .size
        .iter()
        .all(|side| (1..=MAX_DOORWAY).contains(side))
    {
        true => Ok(()),
        false => Err(RoomError::MarkerSize(
            marker.name.clone(),
            marker.size.into(),
        )),
    }
}

/// The errors that lie between two markers.
pub(super) fn check_markers(
    spec: &RoomSpec,
    doorways: &[(&MarkerSpec, Doorway)],
) -> Vec<RoomError> {
    let mut errors = Vec::new();
    for (index, (marker, doorway)) in doorways.iter().enumerate() {
        let shared = doorways[..index].iter().find(|(_, earlier)| {
            earlier.side == doorway.side && earlier.region().meets(doorway.region())
        });
        if let Some((earlier, _)) = shared {
            let [first, second] = [earlier, marker].map(|marker| marker.name.clone());
            errors.push(RoomError::SharedDoorway(first, second));
        }
    }
    let mut entrances = spec.markers.iter().filter(|marker| marker.is_entrance);
    if let (Some(first), Some(second)) = (entrances.next(), entrances.next()) {
        errors.push(RoomError::TwoEntrances(
            first.name.clone(),
            second.name.clone(),
        ));
    }
    errors
}

pub(super) fn check_tiles(spec: &RoomSpec) -> Result<(), RoomError> {
    let Some(bounds) = Region::around(spec.tiles.iter().map(|tile| tile.cell)) else {
        return Ok(());
    };
    let is_unknown =
        |tile: &&Tile| tile.layer >= spec.layers.len() || tile.item >= spec.items.len();
    let is_too_wide = || <[i32; 3]>::from(bounds.size()).into_iter().max() > Some(MAX_EXTENT);
    if spec.tiles.len() > MAX_TILES {
        Err(RoomError::TooManyCells(spec.tiles.len()))
    } else if let Some(tile) = spec.tiles.iter().find(is_unknown) {
        Err(RoomError::UnknownItem(tile.cell))
    } else if !Region::WORLD.holds(bounds) || is_too_wide() {
        let Tile { cell, layer, .. } = farthest(&spec.tiles);
        Err(RoomError::TooWide(
            bounds.min,
            bounds.max,
            cell,
            spec.layers[layer].clone(),
        ))
    } else {
        Ok(())
    }
}

/// The tile that lies farthest from the bulk of them. There must be one.
fn farthest(tiles: &[Tile]) -> Tile {
    let on = |axis: usize, tile: &Tile| <[i32; 3]>::from(tile.cell)[axis];
    let medians = [0, 1, 2].map(|axis| {
        let mut values = Vec::from_iter(tiles.iter().map(|tile| on(axis, tile)));
        *values.select_nth_unstable(tiles.len() / 2).1
    });
    let off = |tile: &&Tile| {
        (0..3)
            .map(|axis| on(axis, tile).abs_diff(medians[axis]))
            .max()
    };
    *tiles.iter().max_by_key(off).unwrap_or(&tiles[0])
}
