//! What shuts a room's doorways while its jumps are followed.

use crate::room::geometry::bounds::{Y, add};
use crate::room::geometry::field::Solid;
use crate::room::geometry::piece::Piece;
use crate::room::geometry::probe::{ACROSS, Frame, OUT, around};
use crate::room::geometry::scene::Presence;

/// How far a door reaches into its jambs and its floor, in metres.
const OVERLAP: f32 = 0.1;
/// How far from the plane of its doorway a seal is looked for, in metres.
const SEAL_DEPTH: f32 = 4.0;
/// The most points along each side of an opening at which its seal is tried.
const MOST_POINTS: f32 = 16.0;

/// The spans of a doorway's opening in its frame, with no depth.
fn opening(solid: Solid, doorway: usize) -> (Frame, [[f32; 2]; 3]) {
    let (frame, portal) = (Frame(solid.doorways[doorway].side), solid.portals[doorway]);
    let middle = frame.local(add(portal.middle, solid.origin));
    let across = around(middle[ACROSS], portal.size[0] / 2.0);
    let up = [middle[Y], middle[Y] + portal.size[1]];
    (frame, [across, up, [middle[OUT]; 2]])
}

/// For each doorway, the least that a lock or a door is: a leaf that fills the measured opening.
pub(super) fn shut(solid: Solid) -> Vec<Piece> {
    let door = |doorway: usize| {
        let (frame, [[left, right], [floor, top], [plane, _]]) = opening(solid, doorway);
        let across = [left - OVERLAP, right + OVERLAP];
        let spans = [across, [floor - OVERLAP, top], [plane, plane + OVERLAP]];
        Piece::plug(frame.room_bounds(spans), None, Presence::when_open(doorway))
    };
    (0..solid.doorways.len()).map(door).collect()
}

/// Whether a doorway's seal leaves no hole in its opening that a body of this radius might pass.
pub(super) fn is_filled(solid: Solid, doorway: usize, radius: f32) -> bool {
    let (frame, [across, up, [plane, _]]) = opening(solid, doorway);
    let is_seal = |it: &&Piece| it.presence.sealed >> doorway & 1 == 1 && !it.is_loose;
    let seals = Vec::from_iter(solid.pieces.iter().filter(is_seal));
    let points = |[low, high]: [f32; 2]| {
        let count = ((high - low) / radius).ceil().min(MOST_POINTS);
        (0..count as i32).map(move |n| low + (high - low) * (n as f32 + 0.5) / count)
    };
    let is_closed = |x: f32, y: f32| {
        let spans = [around(x, 0.01), around(y, 0.01), around(plane, SEAL_DEPTH)];
        seals.iter().any(|seal| frame.touches(seal, spans))
    };
    points(across).all(|x| points(up).all(|y| is_closed(x, y)))
}
