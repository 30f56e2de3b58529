//! Finding the doorway at each marker, and what opens and closes it.

mod ground;
pub(super) mod probe;
mod seal;
mod wall;

use ground::{Ground, GroundProbe};
use probe::{ACROSS, Frame, OUT, around, length};
pub(super) use seal::seal;
pub(super) use wall::TOUCHING;
use wall::{REVEAL, Section, Wall};

use super::body::Body;
use super::bounds::{Bounds, Place, Point, Y};
use super::piece::{Part, Piece};
use super::scene::{Presence, RoomScene};
use crate::room::RoomSpec;
use crate::room::fault::Fault;
use crate::room::template::check_marker_size;

/// Half the width of the probe that tells a wall from an arch. It is wider than the gaps of a grate.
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

    pub fn place(&self) -> Place {
        Place(self.threshold())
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

/// Measures the doorway of marker `number`. The tiles that close it get to exist only while it is
/// sealed.
pub(super) fn open(
    spec: &RoomSpec,
    scene: &RoomScene,
    body: Body,
    number: usize,
    pieces: &mut Vec<Piece>,
) -> Result<Opening, Fault> {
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
    for &closer in closers.iter().chain(&marker.ornaments(pieces, &closers)) {
        pieces[closer].presence.sealed |= 1 << number;
    }
    marker.measure(pieces, &ground, &mut opening)?;
    let footing = marker.footing(pieces, &closers, &opening);
    pieces.extend(footing);
    Ok(opening)
}

/// The pieces that stand for good once every doorway is open.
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

    fn ground(&self, pieces: &[Piece], across: f32) -> Result<Ground, Fault> {
        let ([_, y, out], cell) = (self.at, self.cell);
        let reach = (1.5 * cell[OUT]).max(LEAST_REACH) + TOUCHING;
        let place = Place(self.frame.to_room(self.at));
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
            None => Err(Fault::NoFloor(self.name(), place)),
            Some(ground) if ground.end > out + reach => {
                Err(Fault::FarFromEdge(self.name(), place, reach))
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
        Section::new(
            self.frame,
            standing(pieces),
            [across, waist, opening.depths],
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
    fn middle(&self, pieces: &[Piece], ground: &Ground, rough: &Opening) -> Result<f32, Fault> {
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
            .ok_or_else(|| Fault::TooNarrow(self.name(), width as i32))
    }

    /// The tiles that stand in the way. An arch is none of them, however low it is.
    fn closers(&self, pieces: &[Piece], ground: &Ground, rough: &Opening) -> Vec<usize> {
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

    /// The tiles that hang on, or lean against, any of `walls`.
    fn ornaments(&self, pieces: &[Piece], walls: &[usize]) -> Vec<usize> {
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
            pieces[number].tile().is_some()
                && walls.any(|wall| {
                    (is_thin(&wall) || pieces[number].triangles.is_empty())
                        && hangs_on(&pieces[number], wall)
                })
        };
        (0..pieces.len()).filter(is_ornament).collect()
    }

    fn measure(
        &self,
        pieces: &[Piece],
        ground: &Ground,
        opening: &mut Opening,
    ) -> Result<(), Fault> {
        let section = self.section(pieces, opening);
        let declared = self.size[ACROSS] * self.cell[ACROSS];
        let last = &pieces[ground.pieces[ground.pieces.len() - 1]];
        let tile_middle = self.frame.local(last.bounds.middle())[OUT];
        let blocked = |(piece, depth): (usize, f32)| {
            let place = Place(self.frame.to_room([opening.middle, opening.floor, depth]));
            Fault::Blocked(
                self.name(),
                place,
                pieces[piece].name(self.spec, self.scene),
            )
        };
        let mut wall = section
            .wall(ground, tile_middle, declared.max(WIDEST))
            .map_err(blocked)?;
        let jamb = section.jamb_piece(&wall).map(|piece| pieces[piece].part);
        // Between tiles, a gap much wider than the marker says is a side with no wall.
        let widest = declared + 1.5 * self.cell[ACROSS];
        if matches!(jamb, Some(Part::Tile(_))) && wall.jambs.is_some_and(|gap| length(gap) > widest)
        {
            wall = opening.wall;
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
        opening.mouth = wall.jambs.unwrap_or(around(middle, declared / 2.0));
        opening.wall_node = match jamb {
            Some(Part::Node(node)) => Some(node),
            _ => None,
        };
        (opening.middle, opening.wall) = (middle, wall);
        (opening.height, opening.has_lintel) = self.headroom(pieces, opening);
        Ok(())
    }

    /// The height up to the lintel, or else to the top of the lower jamb, and whether it has a lintel.
    fn headroom(&self, pieces: &[Piece], opening: &Opening) -> (f32, bool) {
        let face = opening.wall.face.unwrap_or(opening.wall.plane);
        let depths = [face.min(opening.wall.plane) - REVEAL, face];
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

    /// A tall wall that is taken out of a raised doorway may leave a hole under its threshold.
    fn footing(&self, pieces: &[Piece], closers: &[usize], opening: &Opening) -> Option<Piece> {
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
