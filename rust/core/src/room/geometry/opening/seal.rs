//! Closing a doorway that is not in use.

use super::probe::{ACROSS, Frame, OUT, around, gaps, length};
use super::wall::{REVEAL, TOUCHING};
use super::{Opening, PROBE, standing};
use crate::room::fault::Fault;
use crate::room::geometry::body::Body;
use crate::room::geometry::bounds::{Bounds, Point, X, Y, Z};
use crate::room::geometry::collider::{Collider, Placement};
use crate::room::geometry::piece::{Part, Piece};
use crate::room::geometry::scene::{Presence, RoomScene};
use crate::room::{Orientation, RoomSpec, Tile};
use crate::{Cell, Side, Turns};

/// One doorway that is being sealed.
struct Sealer<'a> {
    spec: &'a RoomSpec,
    scene: &'a RoomScene,
    body: Body,
    number: usize,
    opening: &'a Opening,
    frame: Frame,
    cell: Point,
    pieces: &'a [Piece],
    /// The depths at which a piece is part of the doorway's wall.
    depths: [f32; 2],
    /// The arches that go when a piece of wall takes their place.
    frames: Vec<usize>,
    /// What is left open without them.
    hole: [f32; 2],
}

/// Adds what closes the doorway of marker `number` while it is spare. Returns a warning if that is
/// only a plain box.
pub(in crate::room::geometry) fn seal(
    spec: &RoomSpec,
    scene: &RoomScene,
    body: Body,
    (number, opening): (usize, &Opening),
    pieces: &mut Vec<Piece>,
) -> Result<Option<String>, Fault> {
    let (marker, presence) = (&spec.markers[number], Presence::when_sealed(number));
    let wanted = marker.seal_item.trim();
    let named = |item: &usize| spec.items[*item].name.trim() == wanted;
    let items: Vec<usize> = (0..spec.items.len()).filter(named).collect();
    let unknown = || Fault::UnknownSeal(marker.name.clone(), wanted.to_owned());
    if !wanted.is_empty() && items.is_empty() {
        return Err(unknown());
    }
    let sealer = Sealer::new(spec, scene, body, (number, opening), pieces);
    let is_listed =
        |piece: &Piece| piece.presence.sealed >> number & 1 == 1 && piece.tile().is_none();
    let is_closed_by_nodes = sealer.closes(
        pieces.iter().filter(|piece| is_listed(piece)),
        opening.mouth,
    );
    let mut added = Vec::new();
    let mut replaces_frames = false;
    if !wanted.is_empty() && !sealer.is_closed(&[]) {
        added = sealer.of_items(&items).ok_or_else(unknown)?;
        replaces_frames = true;
    }
    if let Some(collider) = &scene.markers[number].seal_scene
        && added.is_empty()
        && !is_closed_by_nodes
    {
        let placed = collider.placed(&sealer.threshold());
        added.push(Piece::new(Part::SealScene(number), presence, placed));
    }
    let mut warning = None;
    if !replaces_frames && !sealer.is_closed(&added) {
        let copies = added
            .is_empty()
            .then(|| sealer.of_wall_beside().or_else(|| sealer.of_library()));
        if let Some(copies) = copies.flatten() {
            (added, replaces_frames) = (copies, true);
        } else {
            let cause = match added.is_empty() {
                true => {
                    "has no wall beside it to copy. Set its seal_scene, when_sealed or seal_item"
                }
                false => {
                    "has a seal_scene whose collision leaves a gap. Make that fill the opening"
                }
            };
            warning = Some(format!(
                "a plain box closes the spare doorway at {}, since marker \"{}\" {cause}",
                opening.place(),
                marker.name
            ));
            added.push(sealer.plug());
        }
    }
    // A frame that is painted over a wall goes too.
    let has_painted_wall = pieces
        .iter()
        .any(|it| it.presence.sealed >> number & 1 == 1 && it.tile().is_some());
    for frame in sealer
        .frames
        .clone()
        .into_iter()
        .filter(|_| replaces_frames || has_painted_wall)
    {
        pieces[frame].presence.open |= 1 << number;
    }
    for mut piece in added {
        piece.presence = piece.presence.and(presence);
        if let Part::Tile(tile) = &mut piece.part {
            tile.layer = free_layer(scene, pieces, *tile, number);
        }
        pieces.push(piece);
    }
    Ok(warning)
}

/// A layer like the seal's own with nothing in its cell. Past the room's own layers, the number
/// stands for a further copy of layer `number % count`.
fn free_layer(scene: &RoomScene, pieces: &[Piece], seal: Tile, doorway: usize) -> usize {
    let is_free = |layer: &usize| {
        let holds = |tile: Tile| tile.layer == *layer && tile.cell == seal.cell;
        let mut staying = pieces
            .iter()
            .filter(|piece| piece.presence.open != 1 << doorway);
        !staying.any(|piece| piece.tile().is_some_and(holds))
    };
    let (own, count) = (&scene.layers[seal.layer], scene.layers.len());
    let is_alike = |&layer: &usize| {
        let other = &scene.layers[layer];
        let is_upright = |piece: &Piece| {
            let [width, height, depth] = piece.bounds.size();
            piece.tile().is_some_and(|tile| tile.layer == layer) && height > width.min(depth)
        };
        (other.origin, other.scale, other.group) == (own.origin, own.scale, own.group)
            && other.items == own.items
            && pieces
                .iter()
                .any(|piece| !piece.triangles.is_empty() && is_upright(piece))
    };
    let copies = (1..).map(|copy| seal.layer + copy * count);
    let mut layers = [seal.layer]
        .into_iter()
        .chain((0..count).filter(is_alike))
        .chain(copies);
    layers.find(is_free).unwrap_or(seal.layer)
}

impl<'a> Sealer<'a> {
    fn new(
        spec: &'a RoomSpec,
        scene: &'a RoomScene,
        body: Body,
        (number, opening): (usize, &'a Opening),
        pieces: &'a [Piece],
    ) -> Self {
        let frame = opening.frame;
        let face = opening.wall.face.unwrap_or(opening.wall.plane);
        let depths = [face.min(opening.wall.plane) - REVEAL, face];
        let [left, right] = opening.mouth;
        let is_frame = |(_, piece): &(usize, &Piece)| {
            let bounds = frame.local_bounds(piece.bounds);
            let spans = [opening.mouth, opening.legs, depths];
            piece.is_plain
                && piece.bounds.meets(frame.room_bounds(spans))
                && bounds.min[ACROSS] < left + TOUCHING
                && bounds.max[ACROSS] > right - TOUCHING
                && bounds.size()[OUT] < bounds.size()[ACROSS].min(bounds.size()[Y])
                && bounds.size()[ACROSS] < length(opening.mouth) + 4.5
        };
        let frames: Vec<usize> = standing(pieces).filter(is_frame).map(|(n, _)| n).collect();
        let widths = frames
            .iter()
            .map(|&n| frame.local_bounds(pieces[n].bounds).span(ACROSS));
        Self {
            hole: widths.fold(opening.mouth, |all, own| {
                [all[0].min(own[0]), all[1].max(own[1])]
            }),
            cell: frame.local(spec.cell_size).map(f32::abs),
            spec,
            scene,
            body,
            number,
            opening,
            frame,
            pieces,
            depths,
            frames,
        }
    }

    /// Whether some pieces leave no gap in `span` that the agent could get through.
    fn closes<'p>(&self, pieces: impl Iterator<Item = &'p Piece>, span: [f32; 2]) -> bool {
        let Opening {
            floor,
            legs,
            depths,
            ..
        } = *self.opening;
        let heights = [
            legs[0],
            floor + self.body.height.min(self.opening.height) - 0.01,
        ];
        let hits = pieces.flat_map(|piece| self.frame.hits(piece, [span, heights, depths]));
        let widest = (1.2 * self.body.radius).min(0.5 * length(span));
        let gaps = gaps(span, hits.map(|hit| hit.span(ACROSS)));
        gaps.into_iter().all(|gap| length(gap) < widest)
    }

    /// Whether the doorway's own pieces close it, with the help of `added`.
    fn is_closed(&self, added: &[Piece]) -> bool {
        let is_own = |piece: &&Piece| piece.presence.sealed >> self.number & 1 == 1;
        let own = self.pieces.iter().filter(is_own);
        // A painted wall that has no collision is still what the designer wants to see there.
        let is_wall = |tile: Tile| self.scene.items[tile.item].is_called_wall;
        own.clone()
            .any(|piece| piece.triangles.is_empty() && piece.tile().is_some_and(is_wall))
            || self.closes(own.chain(added), self.opening.mouth)
    }

    /// From a seal scene's space to the room's.
    fn threshold(&self) -> Placement {
        let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, -1.0]];
        Placement {
            axes: axes.map(|axis| self.frame.to_room(axis)),
            origin: self.opening.threshold(),
        }
    }

    fn plug(&self) -> Piece {
        let Opening {
            mouth,
            floor,
            height,
            ..
        } = *self.opening;
        // A little inside the wall, so that the two share no face that would flicker.
        let outer = self.depths[1].min(self.opening.wall.plane) - 0.01;
        let sink = if self.opening.wall.jambs.is_some() {
            0.02
        } else {
            0.0
        };
        let across = [mouth[0] - sink, mouth[1] + sink];
        let spans = [
            across,
            [floor, floor + height + sink],
            [outer - 0.18, outer],
        ];
        let like = self.opening.wall_node;
        Piece::plug(self.frame.room_bounds(spans), like, Presence::default())
    }

    fn local(&self, piece: &Piece) -> Bounds {
        self.frame.local_bounds(piece.bounds)
    }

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
    fn of_wall_beside(&self) -> Option<Vec<Piece>> {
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
    fn of_library(&self) -> Option<Vec<Piece>> {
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
            self.is_panel(&tile).then(|| self.repeated(&tile)).flatten()
        })
    }

    fn of_items(&self, items: &[usize]) -> Option<Vec<Piece>> {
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
            let doubt: f32 = doubts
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
                let score = off
                    + slot.fold(f32::MAX, f32::min)
                    + foot.max(0.0)
                    + doubt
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
