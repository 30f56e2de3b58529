//! Outer walls that face away from their room. The samples take every triangle for solid, but
//! Godot lets a body pass a trimesh from behind.

use super::bounds::{Y, add, dot, normal};
use super::field::Solid;
use super::piece::Piece;
use super::probe::{ACROSS, Frame, OUT, around};
use crate::Side;
use crate::room::floor::Floor;

/// Half the width of the beam that looks outward. It is wider than the cracks between bricks.
const BEAM: f32 = 0.05;

/// A piece that is all that stands between a place on the floor and the outside at `height` above
/// that place, and that shows only its back there.
pub(super) fn find<'a>(solid: Solid<'a>, floor: &Floor, height: f32) -> Option<&'a Piece> {
    let look = |side: Side, cell: usize| {
        let frame = Frame(side);
        let at = frame.local(add(floor.point(cell), solid.origin));
        let beam = [
            around(at[ACROSS], BEAM),
            around(at[Y] + height, BEAM),
            [at[OUT], at[OUT] + 1e4],
        ];
        // The floor goes on under a block that closes a doorway.
        let is_within_seal = |piece: &Piece| {
            piece.presence.sealed != 0 && frame.local_bounds(piece.bounds).min[OUT] < at[OUT]
        };
        let mut behind = None;
        for piece in solid.pieces.iter().filter(|piece| !piece.is_loose) {
            for (triangle, _) in frame.parts(piece, beam) {
                let normal = normal(triangle);
                let outward = frame.local(normal)[OUT] / dot(normal, normal).sqrt();
                if outward < -0.01 {
                    return None;
                } else if outward > 0.5 && !is_within_seal(piece) {
                    behind = Some(piece);
                }
            }
        }
        behind
    };
    let on_edge = |cell: usize| {
        let sides = Side::ALL.into_iter().zip(floor.neighbours(cell));
        sides
            .filter(|(_, next)| next.is_none())
            .find_map(|(side, _)| look(side, cell))
    };
    (0..floor.cells().len()).find_map(on_edge)
}
