//! The width and height of an opening, and the plane on which its room meets the next.

use super::ground::Ground;
use super::wall::{REVEAL, TOUCHING, Wall};
use super::{MOST_OVERHANG, Marker, Opening, WIDEST, standing};
use crate::room::error::{Position, RoomError};
use crate::room::geometry::bounds::{Bounds, Y};
use crate::room::geometry::piece::{LOW, Part, Piece};
use crate::room::geometry::probe::{ACROSS, OUT, around, length};

/// A jamb may stand this far behind its plinth. Less is only its carving.
const RECESS: std::ops::Range<f32> = 0.1..0.75;

impl Marker<'_> {
    pub(super) fn measure(
        &self,
        pieces: &[Piece],
        ground: &Ground,
        opening: &mut Opening,
    ) -> Result<(), RoomError> {
        let section = self.section(pieces, opening);
        let declared = self.size[ACROSS] * self.cell[ACROSS];

        let blocked = |(piece, depth): (usize, f32)| {
            let place = Position(self.frame.to_room([opening.middle, opening.floor, depth]));
            RoomError::Blocked(
                self.name(),
                place,
                pieces[piece].name(self.spec, self.scene),
            )
        };
        let mut wall = section
            .wall(ground, opening.depths[0], declared.max(WIDEST))
            .map_err(blocked)?;
        let jamb = section.jamb_piece(&wall).map(|piece| pieces[piece].part);
        // Between tiles, a gap much wider than the marker says is a side with no wall.
        let widest = declared + 1.5 * self.cell[ACROSS];
        if matches!(jamb, Some(Part::Tile(_))) && wall.jambs.is_some_and(|gap| length(gap) > widest)
        {
            // Or it lies between the ends of two walls that cross the doorway's own in a ring.
            let inner = section.wall(ground, opening.depths[0], widest).ok();
            let is_in_ring = |inner: &Wall| inner.plane < ground.floor_end - TOUCHING;
            wall = inner.filter(is_in_ring).unwrap_or(opening.wall);
        }
        if wall.plane < ground.floor_end - MOST_OVERHANG && self.has_spur(pieces, &wall, ground) {
            (wall.plane, wall.innermost) = (ground.end, ground.end);
        }
        let mut middle = opening.middle;
        if let Some([left, right]) = wall.jambs {
            middle = self.snapped(ACROSS, left.midpoint(right), 2.0);
        }
        let edge = wall.plane.min(ground.end);
        let gone: Vec<usize> = (0..pieces.len())
            .filter(|&n| pieces[n].presence.sealed != 0)
            .collect();
        opening.floor = self
            .probe(pieces)
            .height_at([middle, ground.height, edge], &gone);
        // With no jambs, the wall that is taken out may be wider than the marker says.
        let is_removed = |piece: &&Piece| {
            piece.presence.sealed >> self.number & 1 == 1
                && self.is_in_way(piece, opening, middle, opening.legs)
        };
        let removed = pieces
            .iter()
            .filter(is_removed)
            .map(|piece| self.frame.local_bounds(piece.bounds).span(ACROSS));
        let half = removed
            .map(|[left, right]| (middle - left).min(right - middle))
            .filter(|&half| half > declared / 2.0 + RECESS.start && half <= widest / 2.0)
            .fold(declared / 2.0, f32::max);
        opening.mouth = wall.jambs.unwrap_or(around(middle, half));
        opening.wall_node = match jamb {
            Some(Part::Node(node)) => Some(node),
            _ => None,
        };
        (opening.middle, opening.wall) = (middle, wall);
        if wall.jambs.is_some() {
            opening.mouth = self.mouth_above_plinths(pieces, opening);
        }
        (opening.height, opening.has_lintel) = self.headroom(pieces, opening);
        Ok(())
    }

    /// Whether a piece stands out from the wall, on the floor that the next room would share.
    fn has_spur(&self, pieces: &[Piece], wall: &Wall, ground: &Ground) -> bool {
        let boxes = standing(pieces).filter(|(_, piece)| !piece.triangles.is_empty());
        let boxes = boxes.map(|(_, piece)| self.frame.local_bounds(piece.bounds));
        let upright: Vec<Bounds> = boxes.filter(|it| it.size()[Y] > LOW).collect();
        let nearest = (wall.plane + MOST_OVERHANG + REVEAL).min(ground.end - TOUCHING);
        let outside = nearest..ground.end + REVEAL;
        // In a room with a wing, the wing's wall goes on from there.
        let goes_on = |own: &Bounds| {
            let is_next =
                |other: &Bounds| other.max[OUT] > outside.end && other.meets(own.grown(TOUCHING));
            upright.iter().any(is_next)
        };
        let is_spur = |own: &Bounds| {
            own.min[OUT] < outside.start && outside.contains(&own.max[OUT]) && !goes_on(own)
        };
        upright.iter().any(is_spur)
    }

    /// The jambs were found at the waist. A door must also fill the opening where they step back.
    fn mouth_above_plinths(&self, pieces: &[Piece], opening: &Opening) -> [f32; 2] {
        let (depths, mut mouth) = (opening.reveal(), opening.mouth);
        let middle = mouth[0].midpoint(mouth[1]);
        let (height, has_lintel) = self.headroom(pieces, opening);
        let top = opening.floor
            + if has_lintel {
                height - 0.1
            } else {
                1.5 * self.body.height
            };
        for (jamb, sign) in mouth.iter_mut().zip([-1.0, 1.0]) {
            let far = *jamb + sign * RECESS.end;
            let recess = |cut: u8| {
                let y = opening.legs[1] + (top - opening.legs[1]) * f32::from(cut) / 4.0;
                let spans = [[far.min(middle), far.max(middle)], around(y, 0.03), depths];
                let hits = standing(pieces).flat_map(|(_, piece)| self.frame.hits(piece, spans));
                let sides = hits.flat_map(|hit| hit.span(ACROSS));
                sides.map(|side| sign * (side - *jamb)).reduce(f32::min)
            };
            let deepest = (1..=4)
                .filter_map(recess)
                .filter(|it| RECESS.contains(it))
                .fold(0.0, f32::max);
            *jamb += sign * deepest;
        }
        mouth
    }

    /// The height up to the lintel, or else to the top of the lower jamb, and whether it has a
    /// lintel.
    fn headroom(&self, pieces: &[Piece], opening: &Opening) -> (f32, bool) {
        let depths = opening.reveal();
        let above = |across: [f32; 2]| {
            let spans = [across, [opening.legs[1], opening.floor + 1e3], depths];
            let hits = standing(pieces).flat_map(|(_, piece)| self.frame.hits(piece, spans));
            hits.fold(Bounds::EMPTY, Bounds::merged)
        };
        let [left, right] = opening.mouth;
        let lintel = above(around(left.midpoint(right), 0.05)).min[Y];
        let jambs = [left, right].map(|side| above(around(side, REVEAL)).max[Y]);
        let declared = (self.size[Y] * self.cell[Y]).max(self.body.height);
        match [lintel, jambs[0].min(jambs[1])]
            .into_iter()
            .find(|top| top.is_finite())
        {
            Some(top) => (top - opening.floor, lintel.is_finite()),
            None => (declared, false),
        }
    }
}
