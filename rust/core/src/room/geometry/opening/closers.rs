//! The pieces that are taken out of a doorway that is in use.

use super::ground::Ground;
use super::{Marker, Opening, PROBE, standing};
use crate::room::geometry::bounds::{Bounds, Y};
use crate::room::geometry::piece::Piece;
use crate::room::geometry::probe::{ACROSS, OUT, around, length};
use crate::room::geometry::scene::Presence;

impl Marker<'_> {
    /// The tiles that stand in the way. An arch is none of them, however low it is.
    pub(super) fn closers(&self, pieces: &[Piece], ground: &Ground, rough: &Opening) -> Vec<usize> {
        let Some(grid) = self.scene.grid else {
            return Vec::new();
        };
        let first_row = ((rough.floor - grid.pivot[Y] - grid.bottom) / self.cell[Y] + 0.25).floor();
        let rows_top =
            grid.pivot[Y] + grid.bottom + (first_row + self.size[Y] - 0.25) * self.cell[Y];
        let head = [
            rough.legs[1],
            rows_top.max(rough.floor + self.body.height - 0.01),
        ];
        let is_closer = |&(number, piece): &(usize, &Piece)| {
            let bounds = self.frame.local_bounds(piece.bounds);
            let is_upper = bounds.min[Y] > rough.legs[0];
            let blocks = |lane| {
                self.is_in_way(piece, rough, lane, rough.legs)
                    // A ceiling is no part of the wall.
                    || (is_upper && bounds.size()[Y] > 0.4 * self.cell[Y].min(1.0)
                        && self.is_in_way(piece, rough, lane, head))
            };
            let spans_middle = bounds.min[ACROSS] < rough.middle - PROBE
                && bounds.max[ACROSS] > rough.middle + PROBE;
            piece.tile().is_some()
                && !ground.pieces.contains(&number)
                && (!spans_middle || blocks(rough.middle))
                && self.lanes(rough.middle).any(blocks)
        };
        // A tile in a corner may already belong to another doorway.
        let tiles = pieces
            .iter()
            .enumerate()
            .filter(|(_, piece)| !piece.is_loose);
        tiles.filter(is_closer).map(|(number, _)| number).collect()
    }

    /// The tiles and plain nodes that hang on, or lean against, any of `walls`.
    pub(super) fn ornaments(&self, pieces: &[Piece], walls: &[usize]) -> Vec<usize> {
        let hangs_on = |piece: &Piece, wall: &Piece| {
            let [own, wall_box] = [piece, wall].map(|it| self.frame.local_bounds(it.bounds));
            let (middle, size) = (own.middle(), own.size());
            let gap = (wall_box.min[OUT] - middle[OUT]).max(middle[OUT] - wall_box.max[OUT]);
            // The glow of a torch may be part of its mesh, and reach far across the floor.
            let is_turned_alike = piece.tile().zip(wall.tile()).is_some_and(|(own, wall)| {
                own.cell == wall.cell && own.orientation == wall.orientation
            });
            let reach = if is_turned_alike {
                0.4 * self.cell[OUT]
            } else {
                0.5
            };
            own.meets(wall_box.grown(0.15))
                && gap < reach
                && (middle[ACROSS] - wall_box.middle()[ACROSS]).abs() < 0.3 * wall_box.size()[ACROSS]
                && size[ACROSS] <= 1.05 * wall_box.size()[ACROSS]
                && size[Y] > 0.3
                && (wall_box.min[Y] + 0.3..wall_box.max[Y] - 0.3).contains(&middle[Y])
                // A frame reaches from the floor to above the head, and is as wide as its wall.
                && (piece.triangles.is_empty() || size[ACROSS] < 0.8 * wall_box.size()[ACROSS])
        };
        let is_thin = |wall: &&Piece| {
            self.frame.local_bounds(wall.bounds).size()[OUT] < 0.6 * self.cell[OUT].max(2.0)
        };
        let is_ornament = |&number: &usize| {
            let mut walls = walls.iter().map(|&wall| &pieces[wall]);
            pieces[number].is_plain
                && pieces[number].presence.open == 0
                && walls.any(|wall| {
                    (is_thin(&wall) || pieces[number].triangles.is_empty())
                        && hangs_on(&pieces[number], wall)
                })
        };
        (0..pieces.len()).filter(is_ornament).collect()
    }

    /// A tall wall that is taken out of a raised doorway may leave a hole under its threshold.
    pub(super) fn footing(
        &self,
        pieces: &[Piece],
        closers: &[usize],
        opening: &Opening,
    ) -> Option<Piece> {
        let removed = closers.iter().map(|&closer| pieces[closer].bounds);
        let removed = self
            .frame
            .local_bounds(removed.fold(Bounds::EMPTY, Bounds::merged));
        let below = [removed.min[Y] + 0.3, opening.floor - 0.3];
        let is_within = |(_, piece): (usize, &Piece)| {
            self.is_in_way(
                piece,
                opening,
                opening.middle,
                around(below[0].midpoint(below[1]), 0.05),
            )
        };
        let is_over_floor = || {
            let from = [opening.middle, removed.min[Y], removed.min[OUT]];
            let ground = self
                .probe(pieces)
                .follow(from, around(removed.min[Y], 0.3), from[OUT]);
            ground.is_some()
        };
        let is_hole = length(below) > 0.0 && !standing(pieces).any(is_within) && is_over_floor();
        is_hole.then(|| {
            let heights = [removed.min[Y], opening.floor - 0.01];
            let bounds = self
                .frame
                .room_bounds([removed.span(ACROSS), heights, removed.span(OUT)]);
            Piece::plug(bounds, None, Presence::when_open(self.number))
        })
    }
}
