//! Seals that the designer chose, and that stick out of their room.

use super::{MOST_OVERHANG, TOUCHING};
use crate::region::Region;
use crate::room::error::RoomError;
use crate::room::geometry::bounds::add;
use crate::room::geometry::field::Solid;
use crate::room::geometry::piece::{Part, Piece};
use crate::room::geometry::probe::{Frame, OUT};
use crate::room::spec::RoomSpec;

/// A seal that takes up the cell in front of its doorway is an error, since no room could join
/// there. One that only may stand in the next room gives a doubt.
pub(in crate::room::geometry) fn check_seals(
    spec: &RoomSpec,
    solid: Solid,
    regions: &[Region],
) -> Result<Vec<String>, RoomError> {
    let mut doubts = Vec::new();
    for (number, (marker, doorway)) in spec.markers.iter().zip(solid.doorways).enumerate() {
        let frame = Frame(doorway.side);
        let line = frame.local(add(solid.portals[number].middle, solid.origin))[OUT];
        let overreach = |piece: &Piece| {
            let setting = match piece.part {
                Part::SealScene(_) => "seal_scene",
                Part::Tile(tile)
                    if spec.items[tile.item].name.trim() == marker.seal_item.trim() =>
                {
                    "seal_item"
                }
                _ => return None,
            };
            let is_own = piece.presence.sealed >> number & 1 == 1 && !piece.triangles.is_empty();
            let by = frame.local_bounds(piece.bounds).max[OUT] - line;
            (is_own && by > MOST_OVERHANG + TOUCHING)
                .then(|| RoomError::SealSticksOut(marker.name.clone(), setting, by, MOST_OVERHANG))
        };
        let Some(error) = solid.pieces.iter().find_map(overreach) else {
            continue;
        };
        let front = doorway.cell + doorway.side.step();
        if regions.iter().any(|region| region.contains(front)) {
            return Err(error);
        }
        doubts.extend(spec.may_have_spare_doorway().then(|| error.to_string()));
    }
    Ok(doubts)
}
