//! Closing a doorway that is not in use.

use super::wall::TOUCHING;
use super::{Opening, standing};
use crate::room::error::RoomError;
use crate::room::geometry::body::Body;
use crate::room::geometry::bounds::{Bounds, Point, Y};
use crate::room::geometry::collider::Placement;
use crate::room::geometry::piece::{Part, Piece};
use crate::room::geometry::probe::{ACROSS, Frame, OUT, gaps, length};
use crate::room::geometry::scene::{Presence, RoomScene};
use crate::room::spec::{RoomSpec, Tile};

/// One doorway that is being sealed.
pub(super) struct Sealer<'a> {
    pub spec: &'a RoomSpec,
    pub scene: &'a RoomScene,
    pub body: Body,
    pub number: usize,
    pub opening: &'a Opening,
    pub frame: Frame,
    pub cell: Point,
    pub pieces: &'a [Piece],
    /// The depths at which a piece is part of the doorway's wall.
    pub depths: [f32; 2],
    /// The arches that go when a piece of wall takes their place.
    pub frames: Vec<usize>,
    /// What is left open without them.
    pub hole: [f32; 2],
}

/// Adds what closes the doorway of marker `number` while it is spare. Returns a warning if that is
/// only a plain box.
pub(in crate::room::geometry) fn seal(
    spec: &RoomSpec,
    scene: &RoomScene,
    body: Body,
    (number, opening): (usize, &Opening),
    pieces: &mut Vec<Piece>,
) -> Result<Option<String>, RoomError> {
    let (marker, presence) = (&spec.markers[number], Presence::when_sealed(number));
    let wanted = marker.seal_item.trim();
    let named = |item: &usize| spec.items[*item].name.trim() == wanted;
    let items: Vec<usize> = (0..spec.items.len()).filter(named).collect();
    let unknown = || RoomError::UnknownSeal(marker.name.clone(), wanted.to_owned());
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
                    "has no wall beside it to copy. Set its seal_scene, when_sealed or seal_item, \
                     or list a CSG cut in its when_open"
                }
                false => {
                    "has a seal_scene whose collision leaves a gap. Make its collision fill the \
                     opening"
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
        !scene.baked_layers.contains(layer) && !staying.any(|piece| piece.tile().is_some_and(holds))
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
        let depths = opening.reveal();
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
    pub fn closes<'p>(&self, pieces: impl Iterator<Item = &'p Piece>, span: [f32; 2]) -> bool {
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

    pub fn local(&self, piece: &Piece) -> Bounds {
        self.frame.local_bounds(piece.bounds)
    }
}
