//! Finds the doorway at each marker, and what opens and closes it.
//!
//! 1. `ground` follows the floor outward from the marker.
//! 2. `wall` finds the wall there, and `mouth` measures the opening in it.
//! 3. `closers` finds the pieces to remove when the doorway is in use.
//! 4. `seal` closes the doorway when it is spare, if possible with `copies` of a wall.
//!    `overreach` finds the seals that stick out of their room.

mod closers;
mod copies;
mod ground;
mod mouth;
mod overreach;
mod seal;
mod wall;

use super::body::Body;
use super::bounds::{Point, Y};
use super::piece::Piece;
use super::probe::{ACROSS, Frame, OUT, around};
use super::scene::RoomScene;
use crate::room::checks::check_marker_size;
use crate::room::error::{MAX_MARKERS, Position, RoomError};
use crate::room::spec::RoomSpec;
use ground::{Ground, GroundProbe};
pub(super) use overreach::check_seals;
pub(super) use seal::seal;
use wall::{REVEAL, Section, Wall};

pub(super) use wall::TOUCHING;

/// Half the width of the probe that tells a wall from an arch. It is wider than the gaps of a
/// grate.
const PROBE: f32 = 0.15;
/// A marker may always stand this far inside the floor's edge.
const LEAST_REACH: f32 = 3.0;
/// A wall may reach this far into the room that shares it.
pub(super) const MOST_OVERHANG: f32 = 0.75;
/// The widest opening that is measured between jambs which are not tiles.
const WIDEST: f32 = 12.0;

/// A doorway as it was measured, in its own frame.
#[derive(Clone, Debug)]
pub(super) struct Opening {
    pub frame: Frame,
    /// Where the middle of the next room's doorway is to be.
    pub middle: f32,
    /// The two sides of the real opening.
    pub mouth: [f32; 2],
    pub floor: f32,
    pub height: f32,
    pub has_lintel: bool,
    pub floor_end: f32,
    pub wall: Wall,
    /// The node that its wall is made of, if it is a node.
    pub wall_node: Option<usize>,
    /// The middle of its last painted cell, if the room is painted.
    pub last_cell: Option<f32>,
    /// The depths between which its wall is looked for.
    depths: [f32; 2],
    /// The heights between which anything is in the way of a walk.
    legs: [f32; 2],
}

impl Opening {
    /// The middle of the real opening, on the floor and on the plane, in the room's space.
    pub fn threshold(&self) -> Point {
        let middle = self.mouth[0].midpoint(self.mouth[1]);
        self.frame.to_room([middle, self.floor, self.wall.plane])
    }

    /// The depths over which the opening is measured.
    fn reveal(&self) -> [f32; 2] {
        let face = self.wall.face.unwrap_or(self.wall.plane);
        [face.min(self.wall.plane) - REVEAL, face]
    }

    pub fn place(&self) -> Position {
        Position(self.threshold())
    }

    /// How far the room's pieces reach past the plane, into the next room.
    pub fn overhang(&self) -> f32 {
        let Wall { face, plane, .. } = self.wall;
        let wall = face.map_or(0.0, |face| (face - plane).min(MOST_OVERHANG));
        wall.max(self.floor_end - plane).max(0.0)
    }
}

/// One marker of a room, in its own frame.
struct Marker<'a> {
    spec: &'a RoomSpec,
    scene: &'a RoomScene,
    body: Body,
    number: usize,
    frame: Frame,
    at: Point,
    /// The middle of painted cell (0, 0, 0), if the room is painted.
    pivot: Option<Point>,
    cell: Point,
    size: Point,
}

/// Measures the doorway of each marker. The tiles that close one are marked as present only while
/// it is sealed.
pub(super) fn open_all(
    spec: &RoomSpec,
    scene: &RoomScene,
    body: Body,
    pieces: &mut Vec<Piece>,
) -> Vec<Result<Opening, RoomError>> {
    // All are cleared first, since the wall that closes one may be a jamb of another.
    let markers = 0..spec.markers.len().min(MAX_MARKERS);
    let cleared = Vec::from_iter(markers.map(|number| clear(spec, scene, body, number, pieces)));
    let measure = |cleared: Result<Cleared, RoomError>| {
        let Cleared {
            marker,
            ground,
            mut opening,
            closers,
        } = cleared?;
        marker.measure(pieces, &ground, &mut opening)?;
        let footing = marker.footing(pieces, &closers, &opening);
        pieces.extend(footing);
        Ok(opening)
    };
    cleared.into_iter().map(measure).collect()
}

/// A doorway whose closers are known, and whose opening is still rough.
struct Cleared<'a> {
    marker: Marker<'a>,
    ground: Ground,
    opening: Opening,
    closers: Vec<usize>,
}

fn clear<'a>(
    spec: &'a RoomSpec,
    scene: &'a RoomScene,
    body: Body,
    number: usize,
    pieces: &mut [Piece],
) -> Result<Cleared<'a>, RoomError> {
    check_marker_size(&spec.markers[number])?;
    let frame = Frame(spec.markers[number].side);
    let marker = Marker {
        at: frame.local(scene.markers[number].point),
        pivot: scene.grid.map(|grid| frame.local(grid.pivot)),
        cell: frame.local(spec.cell_size).map(f32::abs),
        size: spec.markers[number].size.map(|cells| cells as f32),
        spec,
        scene,
        body,
        number,
        frame,
    };
    let ground = marker.ground(pieces, marker.at[ACROSS])?;
    let mut opening = marker.rough(&ground);
    opening.middle = marker.middle(pieces, &ground, &opening)?;
    let closers = marker.closers(pieces, &ground, &opening);
    let is_listed = |&it: &usize| pieces[it].presence.sealed >> number & 1 == 1;
    let walls = Vec::from_iter(
        (0..pieces.len())
            .filter(is_listed)
            .chain(closers.iter().copied()),
    );
    for &closer in closers.iter().chain(&marker.ornaments(pieces, &walls)) {
        pieces[closer].presence.sealed |= 1 << number;
    }
    Ok(Cleared {
        marker,
        ground,
        opening,
        closers,
    })
}

/// The pieces that remain when every doorway is open.
fn standing(pieces: &[Piece]) -> impl Iterator<Item = (usize, &Piece)> {
    let stands = |piece: &Piece| !piece.is_loose && piece.presence.holds(u64::MAX);
    pieces
        .iter()
        .enumerate()
        .filter(move |(_, piece)| stands(piece))
}

impl Marker<'_> {
    fn name(&self) -> String {
        self.spec.markers[self.number].name.clone()
    }

    fn probe<'a>(&self, pieces: &'a [Piece]) -> GroundProbe<'a> {
        GroundProbe {
            frame: self.frame,
            body: self.body,
            pieces,
        }
    }

    /// The nearest place on an axis that lies a whole number of `parts` of a cell from a painted
    /// cell's middle. A room that is not painted has no such places.
    fn snapped(&self, axis: usize, value: f32, parts: f32) -> f32 {
        let step = self.cell[axis] / parts;
        let snap = |pivot: Point| pivot[axis] + ((value - pivot[axis]) / step).round() * step;
        self.pivot.map_or(value, snap)
    }

    fn ground(&self, pieces: &[Piece], across: f32) -> Result<Ground, RoomError> {
        let ([_, y, out], cell) = (self.at, self.cell);
        let reach = (1.5 * cell[OUT]).max(LEAST_REACH) + TOUCHING;
        let place = Position(self.frame.to_room(self.at));
        // A marker may have sunk into the floor, or stand anywhere in a cell whose floor is high.
        let low = y - cell[Y].max(2.5);
        let mut tops = vec![y + (0.25 * cell[Y]).clamp(0.3, 0.6), y + 0.25 * cell[Y]];
        if let Some(grid) = self.scene.grid {
            let bottom = grid.pivot[Y] + grid.bottom;
            tops.push(bottom + (((y - bottom) / cell[Y] + 0.25).floor() + 0.95) * cell[Y]);
        }
        // One that stands on the side of its cell may have a wall or nothing under it.
        let lanes = [self.snapped(ACROSS, across, 1.0), across];
        let starts = [out, self.snapped(OUT, out - 0.01 * cell[OUT], 1.0)];
        let tries = tops.into_iter().flat_map(|top| {
            lanes
                .into_iter()
                .flat_map(move |lane| starts.map(|start| ([lane, y, start], top)))
        });
        let follow = |(at, top)| self.probe(pieces).follow(at, [low, top], out + reach);
        let is_near = self.at.iter().all(|value| value.abs() < 1e6);
        match tries.filter(|_| is_near).find_map(follow) {
            None => Err(RoomError::NoFloor(self.name(), place)),
            Some(ground) if ground.end > out + reach => {
                Err(RoomError::FarFromEdge(self.name(), place, reach))
            }
            Some(ground) => Ok(ground),
        }
    }

    /// The opening as the marker and the floor alone give it.
    fn rough(&self, ground: &Ground) -> Opening {
        let (cell, end) = (self.cell, ground.end);
        let inside = self.at[OUT].min(end);
        let last_cell = self
            .pivot
            .map(|_| self.snapped(OUT, inside - 0.01 * cell[OUT], 1.0));
        let first = last_cell.map_or(inside - 1.0, |last| last - 0.05);
        let mut waist = 0.5 * self.body.height;
        if self.pivot.is_some() {
            waist = waist.min(0.6 * cell[Y] * self.size[Y]);
        }
        let shin = self.body.climb().min(0.6 * waist) + 0.01;
        Opening {
            frame: self.frame,
            middle: self.at[ACROSS],
            mouth: [0.0; 2],
            floor: ground.height,
            height: 0.0,
            has_lintel: false,
            floor_end: end,
            wall: Wall {
                face: None,
                plane: end,
                innermost: end,
                jambs: None,
            },
            wall_node: None,
            last_cell,
            depths: [
                first - (self.size[OUT] - 1.0) * cell[OUT],
                end + cell[OUT].clamp(1.5, 4.0) + TOUCHING,
            ],
            legs: [ground.height + shin, ground.height + waist],
        }
    }

    fn section(&self, pieces: &[Piece], opening: &Opening) -> Section {
        let waist = around(opening.legs[1] - 0.03, 0.03);
        let across = around(
            opening.middle,
            WIDEST + self.size[ACROSS] * self.cell[ACROSS],
        );
        let leeway = (self.cell[ACROSS] / 2.0).max(0.6);
        // A wall that is centred on the last cell has half its thickness before that cell's middle.
        let depths = [opening.depths[0] - MOST_OVERHANG, opening.depths[1]];
        Section::new(
            self.frame,
            standing(pieces),
            [across, waist, depths],
            leeway,
        )
    }

    /// The middles of the cells of a threshold whose own middle is `middle`.
    fn lanes(&self, middle: f32) -> impl Iterator<Item = f32> {
        let first = middle - (self.size[ACROSS] - 1.0) / 2.0 * self.cell[ACROSS];
        (0..self.size[ACROSS] as i32).map(move |n| first + n as f32 * self.cell[ACROSS])
    }

    fn is_in_way(&self, piece: &Piece, opening: &Opening, lane: f32, heights: [f32; 2]) -> bool {
        let spans = [
            around(lane, PROBE.min(0.3 * self.cell[ACROSS])),
            heights,
            opening.depths,
        ];
        let is_called_wall = || {
            piece
                .tile()
                .is_some_and(|tile| self.scene.items[tile.item].is_called_wall)
        };
        match piece.triangles.is_empty() {
            true => piece.bounds.meets(self.frame.room_bounds(spans)) && is_called_wall(),
            false => self.frame.touches(piece, spans),
        }
    }

    /// The middle of the painted cells that the marker stands for. It may stand in any cell of a
    /// wide threshold, so this takes the span that is painted most open, and nearest to it.
    fn middle(&self, pieces: &[Piece], ground: &Ground, rough: &Opening) -> Result<f32, RoomError> {
        let (at, cell, width) = (self.at[ACROSS], self.cell[ACROSS], self.size[ACROSS]);
        if self.pivot.is_none() {
            return Ok(at);
        }
        // A piece that is wider than a cell may be centred on the line between two.
        let line = self.snapped(ACROSS, at, 2.0);
        let near = self
            .frame
            .room_bounds([[line; 2], rough.legs, rough.depths]);
        let is_centred = |(_, piece): (usize, &Piece)| {
            let bounds = self.frame.local_bounds(piece.bounds);
            piece.bounds.meets(near)
                && (bounds.middle()[ACROSS] - line).abs() < 0.1
                && (0.9 * cell..WIDEST).contains(&bounds.size()[ACROSS])
        };
        if width == 1.0 && (at - line).abs() < 0.05 * cell && standing(pieces).any(is_centred) {
            return Ok(line);
        }
        let own = self.snapped(ACROSS, at + 1e-3, 1.0);
        let has_floor = |lane: f32| {
            let from = [lane, ground.height, ground.end];
            let found = self
                .probe(pieces)
                .follow(from, around(ground.height, 0.3), ground.end);
            found.is_some_and(|other| (other.end - ground.end).abs() < 0.5 * self.cell[OUT])
        };
        let is_shut = |&lane: &f32| {
            standing(pieces).any(|(_, piece)| self.is_in_way(piece, rough, lane, rough.legs))
        };
        let rank = |&middle: &f32| {
            let shut = self.lanes(middle).filter(is_shut).count();
            (
                shut,
                ((middle - at).abs() * 16.0) as i32,
                (-middle * 16.0) as i32,
            )
        };
        let spans = self.lanes(own);
        let floored = spans.filter(|&middle| width == 1.0 || self.lanes(middle).all(has_floor));
        floored
            .min_by_key(rank)
            .ok_or_else(|| RoomError::TooNarrow(self.name(), width as i32))
    }
}
