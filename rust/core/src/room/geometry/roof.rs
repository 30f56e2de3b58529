//! Whether a room has a ceiling.

use super::RoomGeometry;
use super::bounds::{Bounds, X, Y, Z, add};
use super::piece::Piece;
use super::probe::{Frame, around};
use crate::Side;
use crate::room::template::Template;

/// About this many places on the floor are looked up from.
const PLACES: usize = 64;

impl RoomGeometry {
    /// Whether most of the floor has nothing over it. `looks` are the boxes around the room's meshes.
    pub fn is_roofless(&self, template: &Template, looks: &[Bounds]) -> bool {
        let (floor, frame) = (template.floor(), Frame(Side::North));
        let is_open = |&cell: &usize| {
            let at = add(floor.point(cell), self.origin);
            let head = at[Y] + self.body.height;
            let over =
                Bounds::spanning([around(at[X], 0.05), [head, head + 1e3], around(at[Z], 0.05)]);
            let is_over = |look: &Bounds| look.min[Y] >= head && look.meets(over);
            let local = frame.local_bounds(over);
            let covers = |piece: &Piece| match piece.triangles.is_empty() {
                true => is_over(&piece.bounds),
                false => frame.touches(piece, [X, Y, Z].map(|axis| local.span(axis))),
            };
            !looks.iter().any(is_over) && !self.pieces.iter().any(covers)
        };
        let count = floor.cells().len();
        let places = (0..count).step_by(count / PLACES + 1);
        2 * places.clone().filter(is_open).count() > places.len()
    }
}
