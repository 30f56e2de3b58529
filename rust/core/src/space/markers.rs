//! Checking a room's markers into doorways.

use super::fault::Fault;
use super::template::{MAX_DOORWAY, terrain_of};
use super::terrain::Terrain;
use super::{Doorway, ItemRole, MarkerSpec, Region, RoomSpec};

/// The doorway of each marker, or the faults of all of them. `space` is what the room takes up.
pub(super) fn doorways(spec: &RoomSpec, space: &[Region]) -> Result<Vec<Doorway>, Vec<Fault>> {
    let painted = terrain_of(spec, spec.tiles.iter().copied());
    let mut faults = Vec::new();
    let mut doorways: Vec<(&MarkerSpec, Doorway)> = Vec::new();
    for marker in &spec.markers {
        match doorway(spec, marker, &painted, space) {
            Ok(doorway) => doorways.push((marker, doorway)),
            Err(fault) => faults.push(fault),
        }
    }
    for (index, (marker, doorway)) in doorways.iter().enumerate() {
        let shared = doorways[..index].iter().find(|(_, earlier)| {
            earlier.side == doorway.side && earlier.region().meets(doorway.region())
        });
        if let Some((earlier, _)) = shared {
            faults.push(Fault::SharedDoorway(
                earlier.name.clone(),
                marker.name.clone(),
            ));
        }
    }
    let mut entrances = spec.markers.iter().filter(|marker| marker.is_entrance);
    if let (Some(first), Some(second)) = (entrances.next(), entrances.next()) {
        faults.push(Fault::TwoEntrances(first.name.clone(), second.name.clone()));
    }
    if faults.is_empty() {
        Ok(doorways.into_iter().map(|(_, doorway)| doorway).collect())
    } else {
        Err(faults)
    }
}

fn doorway(
    spec: &RoomSpec,
    marker: &MarkerSpec,
    painted: &Terrain,
    space: &[Region],
) -> Result<Doorway, Fault> {
    let name = || marker.name.clone();
    if marker
        .size
        .iter()
        .any(|side| !(1..=MAX_DOORWAY).contains(side))
    {
        return Err(Fault::MarkerSize(name(), marker.size.into()));
    }
    let is_inside = |cell| space.iter().any(|region| region.contains(cell));
    // A doorway may be painted shut, so a block in the cell itself does not count against it.
    let has_ground = |cell| {
        painted.has_floor(cell)
            || painted.stairs(cell).is_some()
            || painted.is_block(cell - crate::Cell::UP)
    };
    if !Region::WORLD.contains(marker.cell) || !has_ground(marker.cell) {
        return Err(Fault::OffTheFloor(name(), marker.cell));
    }
    let outward = marker.side.step();
    if is_inside(marker.cell + outward) {
        return Err(Fault::FacesInward(name(), marker.cell + outward));
    }

    // The marker may stand in any cell of a wide threshold. Take the span that is painted most
    // open, and of those the one most nearly centred on it.
    let width = marker.size[0];
    let seal = seal(spec, marker)?;
    let is_shut = |&cell: &_| painted.is_block(cell) || painted.has_wall(cell, marker.side);
    let (_, doorway) = (0..width)
        .map(|shift| (shift, Doorway::shifted(marker, shift, seal)))
        .filter(|(_, doorway)| {
            (doorway.threshold()).all(|cell| has_ground(cell) && !is_inside(cell + outward))
        })
        .min_by_key(|(shift, doorway)| {
            let shut = doorway.threshold().filter(is_shut).count();
            (shut, (2 * shift + 1 - width).abs())
        })
        .ok_or_else(|| Fault::TooNarrow(name(), width))?;
    let is_level = |cell| {
        painted
            .stairs(cell)
            .is_none_or(|climb| climb == marker.side.opposite())
    };
    if !doorway.threshold().all(is_level) {
        return Err(Fault::OnStairs(name()));
    }
    Ok(doorway)
}

fn seal(spec: &RoomSpec, marker: &MarkerSpec) -> Result<Option<usize>, Fault> {
    let wanted = marker.seal_item.trim();
    let first = |role| {
        spec.items
            .iter()
            .position(|item| item.role == role && (wanted.is_empty() || item.name.trim() == wanted))
    };
    match first(ItemRole::Wall).or_else(|| first(ItemRole::Block)) {
        None if !wanted.is_empty() => Err(Fault::UnknownSeal(marker.name.clone(), wanted.into())),
        None if spec.markers.len() > 1 => Err(Fault::NoSeal(marker.name.clone())),
        found => Ok(found),
    }
}
