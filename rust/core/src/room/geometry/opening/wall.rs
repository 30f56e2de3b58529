//! The wall that a doorway leads through, and the plane at which its room meets the next.

use super::MOST_OVERHANG;
use super::ground::Ground;
use crate::room::geometry::bounds::Bounds;
use crate::room::geometry::piece::Piece;
use crate::room::geometry::probe::{ACROSS, Frame, OUT, gaps, length};

/// Two things nearer than this are at the same place.
pub const TOUCHING: f32 = 0.03;
/// A gap must be this wide to be taken for a doorway.
const LEAST_GAP: f32 = 0.3;
/// An opening is measured over this much of its wall's thickness.
pub const REVEAL: f32 = 0.3;

/// A level cut through a wall and its surroundings, in the doorway's frame.
pub struct Section {
    /// The part of each triangle in the cut, with its piece.
    hits: Vec<(usize, Bounds)>,
    /// How far to the sides the cut goes. A gap that reaches an end has no jamb there.
    across: [f32; 2],
    middle: f32,
    /// How far beside `middle` a gap may lie.
    leeway: f32,
}

/// Where a wall stands, along the way out.
#[derive(Clone, Copy, Debug)]
pub struct Wall {
    /// Its outer face, if the opening has a jamb on each side.
    pub face: Option<f32>,
    /// Where the next room should begin.
    pub plane: f32,
    /// The plane may also lie this far in, for a wall that stands just outside its floor.
    pub innermost: f32,
    pub jambs: Option<[f32; 2]>,
}

/// The piece that closes a doorway, and how far out it is.
pub type Blocker = (usize, f32);

impl Section {
    pub fn new<'a>(
        frame: Frame,
        pieces: impl Iterator<Item = (usize, &'a Piece)>,
        spans: [[f32; 2]; 3],
        leeway: f32,
    ) -> Self {
        let cut = |(number, piece)| frame.hits(piece, spans).map(move |hit| (number, hit));
        let across = spans[ACROSS];
        Self {
            hits: pieces.flat_map(cut).collect(),
            middle: across[0].midpoint(across[1]),
            across,
            leeway,
        }
    }

    fn between(&self, [near, far]: [f32; 2]) -> impl Iterator<Item = &(usize, Bounds)> {
        let is_in = move |hit: &Bounds| hit.max[OUT] >= near && hit.min[OUT] <= far;
        self.hits.iter().filter(move |(_, hit)| is_in(hit))
    }

    /// The gap at or beside the middle that is clear all through `depths`.
    fn gap(&self, depths: [f32; 2]) -> Result<[f32; 2], Blocker> {
        let off = |[low, high]: [f32; 2]| (low - self.middle).max(self.middle - high).max(0.0);
        let covered = self.between(depths).map(|(_, hit)| hit.span(ACROSS));
        // Past the end of a wall is no doorway, however near.
        let is_door = |gap: &[f32; 2]| {
            let leeway = if self.is_bounded(*gap) {
                self.leeway
            } else {
                0.0
            };
            length(*gap) >= LEAST_GAP && off(*gap) <= leeway
        };
        let found = gaps(self.across, covered).into_iter().filter(is_door);
        found
            .min_by(|a, b| off(*a).total_cmp(&off(*b)))
            .ok_or_else(|| {
                let hits = self.between(depths);
                let nearest =
                    hits.min_by(|a, b| off(a.1.span(ACROSS)).total_cmp(&off(b.1.span(ACROSS))));
                nearest.map_or((0, depths[1]), |&(piece, hit)| (piece, hit.max[OUT]))
            })
    }

    fn is_bounded(&self, [low, high]: [f32; 2]) -> bool {
        low > self.across[0] && high < self.across[1]
    }

    fn jambs(&self, depths: [f32; 2]) -> Result<Option<[f32; 2]>, Blocker> {
        Ok(Some(self.gap(depths)?).filter(|&gap| self.is_bounded(gap)))
    }

    /// The piece that stands on the right of an opening.
    pub fn jamb_piece(&self, wall: &Wall) -> Option<usize> {
        let (face, [_, right]) = wall.face.zip(wall.jambs)?;
        let mut hits = self.between([face.min(wall.plane) - REVEAL, face]);
        hits.find(|(_, hit)| hit.min[ACROSS] == right)
            .map(|&(piece, _)| piece)
    }

    /// The outermost wall with an opening no wider than `widest`, and its outer face past
    /// `nearest`.
    pub fn wall(&self, ground: &Ground, nearest: f32, widest: f32) -> Result<Wall, Blocker> {
        let mut faces: Vec<f32> = self.hits.iter().map(|(_, hit)| hit.max[OUT]).collect();
        faces.retain(|&face| face >= nearest);
        faces.sort_by(|a, b| b.total_cmp(a));
        faces.dedup_by(|inner, outer| *outer - *inner < 0.01);
        let (end, tile_middle) = (ground.floor_end, ground.last_middle);
        for face in faces {
            let jambs = self.jambs([face - TOUCHING, face])?;
            let Some(outer) = jambs.filter(|&gap| length(gap) <= widest) else {
                continue;
            };
            let is_in_wall = |at: f32| {
                let jambs = self.jambs([at - 0.01, at + 0.01]);
                jambs.is_ok_and(|gap| gap.is_some_and(|gap| length(gap) <= length(outer) + 0.5))
            };
            let (mut plane, mut innermost) = (end, end);
            // The sides of a corridor look like the inner half of a wall that is centred.
            let may_be_shared = face - end <= MOST_OVERHANG + TOUCHING
                && is_in_wall(end - (face - end).min(0.5) / 2.0);
            if face > end + TOUCHING && !may_be_shared {
                // The wall stands outside its floor. One that is centred on the floor's edge is
                // shared with the next room.
                plane = face;
            } else if face < end - TOUCHING && tile_middle < face && is_in_wall(tile_middle) {
                // The wall is centred on a tile of floor, and the rooms share both.
                let (half, rim) = (face - tile_middle, end - face);
                let is_thin = half < rim && is_in_wall(tile_middle - half / 2.0);
                // A wall that all but fills its tile is a block, and each room keeps its own.
                let is_thick = half <= (4.0 * rim).min(MOST_OVERHANG) + 0.01
                    && is_in_wall(tile_middle - half + TOUCHING);
                if is_thin || is_thick {
                    (plane, innermost) = (tile_middle, tile_middle);
                }
            }
            return Ok(Wall {
                face: Some(face),
                jambs: self.jambs([face.min(plane) - REVEAL, face])?,
                plane,
                innermost,
            });
        }
        Ok(Wall {
            face: None,
            jambs: None,
            plane: ground.end,
            innermost: ground.end,
        })
    }
}
