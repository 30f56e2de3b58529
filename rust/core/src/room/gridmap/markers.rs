//! Checking a room's markers into doorways.

use super::boxes::{Shape, Shapes};
use crate::region::Region;
use crate::room::checks::{check_marker_size, check_markers};
use crate::room::doorway::Doorway;
use crate::room::error::RoomError;
use crate::room::spec::{ItemRole, MarkerSpec, RoomSpec};

/// The doorway of each marker and the item that seals it, or the errors of all of them. `space` is
/// what the room takes up.
pub(super) fn doorways(
    spec: &RoomSpec,
    space: &[Region],
) -> Result<Vec<(Doorway, Option<usize>)>, Vec<RoomError>> {
    let painted = Shapes::new(spec, &spec.tiles);
    let (mut errors, mut doorways, mut seals) = (Vec::new(), Vec::new(), Vec::new());
    for marker in &spec.markers {
        let sealed = |doorway| Ok((doorway, seal(spec, marker)?));
        match doorway(marker, &painted, space).and_then(sealed) {
            Ok((doorway, seal)) => {
                doorways.push((marker, doorway));
                seals.push(seal);
            }
            Err(error) => errors.push(error),
        }
    }
    errors.extend(check_markers(spec, &doorways));
    if errors.is_empty() {
        Ok(doorways
            .into_iter()
            .map(|(_, own)| own)
            .zip(seals)
            .collect())
    } else {
        Err(errors)
    }
}

fn doorway(marker: &MarkerSpec, painted: &Shapes, space: &[Region]) -> Result<Doorway, RoomError> {
    let name = || marker.name.clone();
    check_marker_size(marker)?;
    let is_inside = |cell| space.iter().any(|region| region.contains(cell));
    // A doorway may be painted shut, so a block in the cell itself does not count against it.
    let has_ground = |cell| painted.has_ground(cell);
    if !Region::WORLD.contains(marker.cell) || !has_ground(marker.cell) {
        return Err(RoomError::OffTheFloor(name(), marker.cell));
    }
    let outward = marker.side.step();
    if is_inside(marker.cell + outward) {
        return Err(RoomError::FacesInward(name(), marker.cell + outward));
    }

    // The marker may stand in any cell of a wide threshold. Take the span that is painted most
    // open, and of those the one most nearly centred on it.
    let width = marker.size[0];
    let is_shut =
        |&cell: &_| painted.has(cell, Shape::Block) || painted.has(cell, Shape::Wall(marker.side));
    let (_, doorway) = (0..width)
        .map(|shift| (shift, Doorway::shifted(marker, shift)))
        .filter(|(_, doorway)| {
            doorway
                .threshold()
                .all(|cell| has_ground(cell) && !is_inside(cell + outward))
        })
        .min_by_key(|(shift, doorway)| {
            let shut = doorway.threshold().filter(is_shut).count();
            (shut, (2 * shift + 1 - width).abs())
        })
        .ok_or_else(|| RoomError::TooNarrow(name(), width))?;
    let is_level = |cell| {
        painted
            .stairs(cell)
            .is_none_or(|climb| climb == marker.side.opposite())
    };
    if !doorway.threshold().all(is_level) {
        return Err(RoomError::OnStairs(name()));
    }
    Ok(doorway)
}

fn seal(spec: &RoomSpec, marker: &MarkerSpec) -> Result<Option<usize>, RoomError> {
    let wanted = marker.seal_item.trim();
    let first = |role| {
        spec.items
            .iter()
            .position(|item| item.role == role && (wanted.is_empty() || item.name.trim() == wanted))
    };
    match first(ItemRole::Wall).or_else(|| first(ItemRole::Block)) {
        None if !wanted.is_empty() => {
            Err(RoomError::UnknownSeal(marker.name.clone(), wanted.into()))
        }
        None if spec.markers.len() > 1 => Err(RoomError::NoSeal(marker.name.clone())),
        found => Ok(found),
    }
}
