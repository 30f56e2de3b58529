//! Sealing a doorway with copies of a wall: the one beside it, or an item of its library.

use super::seal::Sealer;
use super::wall::TOUCHING;
use super::{MOST_OVERHANG, PROBE, standing};
use crate::room::geometry::bounds::{Bounds, Point, X, Y, Z};
use crate::room::geometry::collider::{Collider, Placement};
use crate::room::geometry::piece::{Part, Piece};
use crate::room::geometry::probe::{ACROSS, OUT, around, length};
use crate::room::geometry::scene::Presence;
use crate::room::orientation::Orientation;
use crate::room::spec::Tile;
use crate::{Cell, Side, Turns};

/// A wall with all its trim reaches at most this far into its room.
const THICKEST: f32 = 1.25;

impl<'a> Sealer<'a> {
    /// The nearest straight piece of the doorway's own wall.
    fn wall_beside(&self) -> Option<&'a Piece> {
        let reach = length(self.hole) + 3.0 * self.cell[ACROSS].max(2.0);
        let spans = [
            around(self.opening.middle, reach),
            self.opening.legs,
            self.depths,
        ];
        let is_wall = |&(number, piece): &(usize, &Piece)| {
            let bounds = self.local(piece);
            piece.is_plain
                && piece.presence == Presence::default()
                && !self.frames.contains(&number)
                && bounds.size()[OUT] <= 1.05 * bounds.size()[ACROSS]
                && bounds.size()[ACROSS] > 0.45 * self.cell[ACROSS].min(2.0)
                && self.frame.touches(piece, spans)
                && self.is_panel(piece)
                && self.keeps_to_wall(bounds)
        };
        let rank = |piece: &&Piece| {
            let bounds = self.local(piece);
            let off = (bounds.middle()[ACROSS] - self.opening.middle).abs();
            (
                (bounds.size()[OUT] * 4.0).round() as i32,
                (off * 16.0) as i32,
            )
        };
        standing(self.pieces)
            .filter(is_wall)
            .map(|(_, piece)| piece)
            .min_by_key(rank)
    }

    /// Whether a piece is closed across its width, and as deep at its ends as in its middle: no
    /// arch, and no corner.
    fn is_panel(&self, piece: &Piece) -> bool {
        let bounds = self.local(piece);
        let ([left, right], depth) = (bounds.span(ACROSS), bounds.size()[OUT]);
        let heights = around(bounds.middle()[Y].min(bounds.min[Y] + 1.0), 0.25);
        [0.15, 0.5, 0.85].into_iter().all(|share| {
            let spans = [
                around(left + share * (right - left), PROBE),
                heights,
                bounds.span(OUT),
            ];
            let found = self
                .frame
                .hits(piece, spans)
                .fold(Bounds::EMPTY, Bounds::merged);
            !found.is_empty() && found.size()[OUT] >= 0.45 * depth
        })
    }

    /// Whether a seal with the depth of `bounds` leaves the floor free. One that is deeper than a wall
    /// may be stairs or a corridor, and must have wall on both sides all the way.
    fn keeps_to_wall(&self, bounds: Bounds) -> bool {
        let (inner, outer) = (bounds.min[OUT], self.depths[1].min(self.opening.wall.plane));
        let is_flanked = |share: f32| {
            let depth = around(inner + share * (outer - inner), 0.05);
            self.hole.into_iter().all(|side| {
                let spans = [around(side, 0.3), self.opening.legs, depth];
                standing(self.pieces).any(|(_, piece)| self.frame.touches(piece, spans))
            })
        };
        outer - inner <= THICKEST.min(0.6 * self.cell[OUT])
            || [0.25, 0.5].into_iter().all(is_flanked)
    }

    /// Whether an item that the designer never put there can be taken for a wall.
    fn suits_doorway(&self, piece: &Piece) -> bool {
        let bounds = self.local(piece);
        let is_deep = bounds.size()[OUT] > THICKEST.min(0.6 * self.cell[OUT]);
        let outermost = self.depths[1].max(self.opening.wall.plane + MOST_OVERHANG);
        self.is_panel(piece)
            && self.keeps_to_wall(bounds)
            && bounds.max[OUT] <= outermost + TOUCHING
            && (!is_deep || bounds.size()[ACROSS] < length(self.hole) + self.cell[ACROSS])
    }

    /// The middles of as many pieces of this width as fill the hole.
    fn slots(&self, width: f32) -> impl Iterator<Item = f32> {
        let count = (length(self.hole) / width - 0.15).ceil().clamp(1.0, 64.0);
        let first = self.hole[0].midpoint(self.hole[1]) - (count - 1.0) / 2.0 * width;
        (0..count as i32).map(move |slot| first + slot as f32 * width)
    }

    /// Whether what stays in the sealed room already fills the middle of `bounds`.
    fn is_taken(&self, bounds: Bounds) -> bool {
        let middle = bounds.middle();
        let spans = [
            around(middle[ACROSS], 0.1),
            around(middle[Y], 0.1),
            bounds.span(OUT),
        ];
        let stays = |(number, piece): &(usize, &Piece)| {
            piece.presence.holds(!(1 << self.number)) && !self.frames.contains(number)
        };
        let is_wall =
            |piece: &Piece| self.local(piece).size()[ACROSS] > 0.5 * bounds.size()[ACROSS];
        let mut staying = self.pieces.iter().enumerate().filter(stays);
        staying.any(|(_, piece)| is_wall(piece) && self.frame.touches(piece, spans))
    }

    fn moved_tile(&self, tile: Tile, by: Point) -> Piece {
        let by = self.frame.to_room(by);
        let cells = [X, Y, Z].map(|axis| (by[axis] / self.spec.cell_size[axis]).round() as i32);
        let layer = tile.layer % self.scene.layers.len();
        let cell = tile.cell + Cell::from(cells);
        Piece::of_tile(
            self.spec,
            self.scene,
            Tile {
                layer,
                cell,
                ..tile
            },
        )
    }

    /// Copies of the wall beside the doorway, with all that is stacked on it.
    pub(super) fn of_wall_beside(&self) -> Option<Vec<Piece>> {
        let wall = self.local(self.wall_beside()?);
        let is_stacked = |piece: &&Piece| {
            let own = self.local(piece);
            let is_level = |axis: usize| {
                (own.min[axis] - wall.min[axis])
                    .abs()
                    .max((own.max[axis] - wall.max[axis]).abs())
                    < 0.3
            };
            piece.is_plain
                && !piece.triangles.is_empty()
                && own.max[Y] > self.opening.legs[0]
                && is_level(ACROSS)
                && is_level(OUT)
        };
        let stack = standing(self.pieces)
            .map(|(_, piece)| piece)
            .filter(is_stacked);
        let (width, mut copies) = (wall.size()[ACROSS], Vec::new());
        for piece in stack {
            for slot in self.slots(width) {
                let by = [slot - wall.middle()[ACROSS], 0.0, 0.0];
                let copy = match piece.part {
                    Part::Tile(tile) => self.moved_tile(tile, by),
                    // A longer piece would lie in the walls beside it, and flicker.
                    Part::Node(node)
                        if self.slots(width).count() as f32 * width < length(self.hole) + 0.3 =>
                    {
                        let by = self.frame.to_room(by);
                        let triangles = piece.triangles.clone();
                        let moved = Collider { triangles }.placed(&Placement::shifted(by));
                        Piece {
                            is_plain: true,
                            ..Piece::new(Part::Copy(node, by), Presence::default(), moved)
                        }
                    }
                    _ => return None,
                };
                if !self.is_taken(self.local(&copy)) {
                    copies.push(copy);
                }
            }
        }
        self.fills_hole(copies)
    }

    fn fills_hole(&self, added: Vec<Piece>) -> Option<Vec<Piece>> {
        let is_own = |piece: &&Piece| piece.presence.sealed >> self.number & 1 == 1;
        let all = self.pieces.iter().filter(is_own).chain(&added);
        self.closes(all, self.hole).then_some(added)
    }

    /// With no wall beside it, any item that fits: those painted in the room first.
    pub(super) fn of_library(&self) -> Option<Vec<Piece>> {
        let mut uses = vec![0_usize; self.spec.items.len()];
        self.spec.tiles.iter().for_each(|tile| uses[tile.item] += 1);
        let is_large = |&item: &usize| {
            let [width, height, depth] = self.scene.items[item].collider.bounds().size();
            width.max(depth) > 0.9 * self.cell[ACROSS]
                && height > 0.6 * self.cell[Y].min(self.body.height)
        };
        let mut items: Vec<usize> = (0..uses.len()).filter(is_large).collect();
        let is_thick = |item: usize| {
            let [width, _, depth] = self.scene.items[item].collider.bounds().size();
            width.min(depth) > 0.5 * width.max(depth)
        };
        items.sort_by_key(|&item| {
            (
                !self.scene.items[item].is_called_wall,
                is_thick(item),
                std::cmp::Reverse(uses[item]),
            )
        });
        items.into_iter().find_map(|item| {
            let tile = self.fitted(item).filter(|(_, off)| *off < 0.3)?.0;
            self.suits_doorway(&tile)
                .then(|| self.repeated(&tile))
                .flatten()
        })
    }

    pub(super) fn of_items(&self, items: &[usize]) -> Option<Vec<Piece>> {
        let fitted = items.iter().filter_map(|&item| self.fitted(item));
        let (tile, _) = fitted.min_by(|a, b| a.1.total_cmp(&b.1))?;
        // The designer's choice stands, though it may have no collision.
        self.repeated(&tile)
            .or_else(|| tile.triangles.is_empty().then(|| vec![tile]))
    }

    /// An item in the layer, cell and turn that put it best in the line of the wall, and how far
    /// off that is.
    fn fitted(&self, item: usize) -> Option<(Piece, f32)> {
        let model = self
            .frames
            .first()
            .map(|&n| &self.pieces[n])
            .or_else(|| self.wall_beside());
        let (model_tile, plane) = (model.and_then(Piece::tile), self.opening.wall.plane);
        let solid = &self.scene.items[item];
        let own = Some(solid.collider.bounds())
            .filter(|it| !it.is_empty())
            .unwrap_or(solid.look);
        let usual = Orientation::default().turned(Side::North.turns_to(self.frame.0));
        let preferred = model_tile.map_or(usual, |tile| tile.orientation);
        let middle = self.hole[0].midpoint(self.hole[1]);
        let target = self.frame.to_room([middle, self.opening.floor, plane]);
        let mut best: Option<(Tile, f32, f32)> = None;
        let layers = self.scene.layers.iter().enumerate();
        for (layer, solids) in layers.filter(|(_, layer)| layer.items.contains(&item)) {
            let cell_of =
                |axis: usize| (target[axis] - solids.origin[axis]) / self.spec.cell_size[axis];
            let centre = Cell::from([X, Y, Z].map(|axis| cell_of(axis).round() as i32));
            let near = crate::region::Region::between(
                centre - Cell::new(1, 1, 1),
                centre + Cell::new(1, 1, 1),
            );
            let is_wall_layer = |piece: &Piece| {
                piece.tile().is_some_and(|tile| tile.layer == layer)
                    && piece.bounds.max[Y] > self.opening.legs[1]
                    && !piece.triangles.is_empty()
            };
            let doubts = [
                model_tile.is_some_and(|tile| tile.layer != layer),
                !self.pieces.iter().any(is_wall_layer),
                !solids.has_collision || solids.presence != Presence::default(),
            ];
            let when_unsure: f32 = doubts
                .into_iter()
                .zip([0.02, 0.01, 9.0])
                .map(|(is, by)| f32::from(is) * by)
                .sum();
            for (cell, turns) in near
                .cells()
                .flat_map(|cell| Turns::ALL.map(|turns| (cell, turns)))
            {
                let orientation = preferred.turned(turns);
                let tile = Tile {
                    layer,
                    cell,
                    item,
                    orientation,
                };
                let bounds = self
                    .frame
                    .local_bounds(self.scene.placement(tile).bounds(own));
                let (at, size) = (bounds.middle(), bounds.size());
                let depth = match model {
                    Some(model) => (at[OUT] - self.local(model).middle()[OUT])
                        .abs()
                        .min((bounds.max[OUT] - plane).abs() + 0.05),
                    None if self.opening.overhang() > TOUCHING => (at[OUT] - plane).abs(),
                    None => (at[OUT] - plane).abs().min((bounds.max[OUT] - plane).abs()),
                };
                let slot = self
                    .slots(size[ACROSS].max(0.1))
                    .map(|slot| (slot - at[ACROSS]).abs());
                let foot = (bounds.min[Y] - self.opening.floor)
                    .max(self.opening.floor - 0.25 * self.cell[Y] - bounds.min[Y]);
                let off = depth + (size[OUT] - size[ACROSS]).max(0.0);
                // A wall that collides as a cube may still show only one face.
                let look = self.scene.placement(tile).bounds(solid.look);
                let look = self.frame.local_bounds(look);
                let faces_away = look.size()[OUT] > 2.0 * look.size()[ACROSS]
                    || look.middle()[OUT] > at[OUT] + 0.25 * self.cell[OUT];
                let score = off
                    + 0.008 * f32::from(faces_away)
                    + slot.fold(f32::MAX, f32::min)
                    + foot.max(0.0)
                    + when_unsure
                    + 0.005 * f32::from(turns.count() > 0)
                    + 9.0
                        * f32::from(
                            bounds.max[Y] < self.opening.legs[1]
                                || bounds.min[Y] > self.opening.legs[0],
                        );
                if best.is_none_or(|(_, least, _)| score < least) {
                    best = Some((tile, score, off));
                }
            }
        }
        best.map(|(tile, _, off)| (Piece::of_tile(self.spec, self.scene, tile), off))
    }

    /// A tile side by side and one above the other, until the doorway is closed.
    fn repeated(&self, piece: &Piece) -> Option<Vec<Piece>> {
        let (tile, bounds) = (piece.tile()?, self.local(piece));
        let size = self.spec.markers[self.number]
            .size
            .map(|cells| cells as f32);
        let whole = |axis: usize| {
            (bounds.size()[axis] / self.cell[axis]).round().max(1.0) * self.cell[axis]
        };
        let top = match self.frames.is_empty() {
            true => {
                self.opening.floor
                    + self
                        .opening
                        .height
                        .min((size[Y] * self.cell[Y]).max(self.body.height))
            }
            false => self.opening.floor + self.opening.height,
        };
        let count =
            |length: f32, axis: usize| (length / whole(axis) - 0.2).ceil().clamp(1.0, 64.0) as i32;
        let rows = count(top - bounds.min[Y], Y);
        let is_block = bounds.size()[OUT] > 0.9 * self.cell[OUT];
        let layers = if is_block { size[OUT] as i32 } else { 1 };
        let mut tiles = Vec::new();
        for slot in self.slots(whole(ACROSS)) {
            for (row, deep) in (0..rows).flat_map(|row| (0..layers).map(move |deep| (row, deep))) {
                let by = [
                    slot - bounds.middle()[ACROSS],
                    row as f32 * whole(Y),
                    -deep as f32 * self.cell[OUT],
                ];
                let copy = self.moved_tile(tile, by);
                if row == 0 && deep == 0 && self.slots(whole(ACROSS)).count() == 1
                    || !self.is_taken(self.local(&copy))
                {
                    tiles.push(copy);
                }
            }
        }
        self.fills_hole(tiles)
    }
}
