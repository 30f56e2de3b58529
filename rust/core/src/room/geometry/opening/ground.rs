//! The floor under a marker, and how far out it goes.

use std::collections::BTreeMap;

use super::MOST_OVERHANG;
use crate::room::geometry::body::Body;
use crate::room::geometry::bounds::{Bounds, Point, Y, flatness};
use crate::room::geometry::piece::Piece;
use crate::room::geometry::probe::{ACROSS, Frame, OUT, around};

/// The floor is followed in strides of this length, so it may have gaps that are shorter.
const STRIDE: f32 = 0.15;
/// The most that the floor may rise or fall from one stride to the next.
const MOST_RISE: f32 = 0.55;
/// How far behind a marker the floor may begin, since the marker may stand on a wall's outer face.
const BEHIND: f32 = 1.6;

/// A wall's top that is this far below the floor is no sill.
const SUNKEN: f32 = 0.1;

/// The floor along the middle of a doorway, in the doorway's frame.
#[derive(Clone)]
pub struct Ground {
    pub height: f32,
    pub end: f32,
    /// Where it ends if sills and the tops of walls do not count, and the middle of the piece
    /// there.
    pub floor_end: f32,
    pub last_middle: f32,
    /// The pieces that it is made of. The last lies outermost.
    pub pieces: Vec<usize>,
}

pub struct GroundProbe<'a> {
    pub frame: Frame,
    pub pieces: &'a [Piece],
    pub body: Body,
}

impl GroundProbe<'_> {
    /// Each part of a surface that faces up, with its piece and its area.
    fn surfaces(&self, spans: [[f32; 2]; 3]) -> impl Iterator<Item = (usize, Bounds, f32)> {
        // A slope that is too steep for the agent is still the floor, and gets a warning later.
        let least = self.body.least_flatness().min(0.35);
        let is_floor = |piece: &Piece| piece.is_ground && piece.presence.holds(u64::MAX);
        let floors = self.pieces.iter().enumerate();
        floors
            .filter(move |(_, piece)| is_floor(piece))
            .flat_map(move |(number, piece)| {
                let parts = self.frame.parts(piece, spans);
                parts
                    .filter(move |(triangle, _)| flatness(triangle) >= least)
                    .map(move |(_, part)| {
                        (number, self.frame.local_bounds(part.bounds()), part.area())
                    })
                    .filter(move |(_, part, _)| !self.is_ledge(piece, *part))
            })
    }

    /// Whether a piece is a wall or an arch across the way.
    fn is_upright(&self, piece: &Piece) -> bool {
        let size = self.frame.local_bounds(piece.bounds).size();
        piece.is_plain && size[OUT] < 0.5 * size[ACROSS].min(size[Y])
    }

    /// Whether a surface is the plinth of a wall, or one of its bricks. A sill has nothing over it.
    fn is_ledge(&self, piece: &Piece, part: Bounds) -> bool {
        let over = [part.max[Y] + 0.1, part.max[Y] + 0.5 * self.body.height];
        let depth = self.frame.local_bounds(piece.bounds).span(OUT);
        self.is_upright(piece) && self.frame.touches(piece, [part.span(ACROSS), over, depth])
    }

    /// The floor that a marker at `at` stands over. It is looked for between two `heights`, and
    /// followed outward up to `farthest`.
    pub fn follow(&self, at: Point, heights: [f32; 2], farthest: f32) -> Option<Ground> {
        let start = |behind, counts_walls| self.start(at, heights, behind, counts_walls);
        let (mut height, mut from) = start(0.5, true).or_else(|| start(BEHIND, true))?;
        // The marker may stand over the top of the wall of the storey below.
        if start(0.5, false).is_none_or(|(floor, _)| floor < height)
            && let Some(higher) = start(BEHIND, false).filter(|it| it.0 > height + SUNKEN)
        {
            (height, from) = higher;
        }
        let lane = [
            around(at[ACROSS], 0.1),
            around(height, 1e3),
            [from - STRIDE, farthest + 1.0],
        ];
        let strip: Vec<(usize, Bounds, f32)> = self.surfaces(lane).collect();
        let mut ground = Ground {
            height,
            end: from - 0.01,
            floor_end: f32::NAN,
            last_middle: f32::NAN,
            pieces: Vec::new(),
        };
        let mut before_ledge = None;
        while ground.end <= farthest {
            let (here, ahead) = (ground.end, ground.end + STRIDE);
            let level = ground.height;
            let off = |part: &Bounds| (part.min[Y] - level).max(level - part.max[Y]).max(0.0);
            let onward = strip.iter().filter(|(_, part, _)| {
                part.min[OUT] <= ahead && part.max[OUT] > here + 1e-3 && off(part) <= MOST_RISE
            });
            // Of two at one height, the larger is the floor, and the other a wall's foot.
            let rank = |&&(_, part, area): &&(usize, Bounds, f32)| {
                ((off(&part) * 16.0) as i32, (-area * 1e3) as i32)
            };
            let Some(&(piece, part, _)) = onward.clone().min_by_key(rank) else {
                break;
            };
            let fall = level - part.max[Y];
            let is_below_marker = fall > self.body.climb() && (at[Y] - level).abs() < SUNKEN;
            if fall > SUNKEN
                && (is_below_marker || self.is_upright(&self.pieces[piece]))
                && !ground.pieces.is_empty()
            {
                before_ledge.get_or_insert_with(|| ground.clone());
            }
            ground.end = part.max[OUT].min(ahead);
            let near = [
                around(at[ACROSS], 0.1),
                part.span(Y),
                [ground.end - 0.01, ground.end],
            ];
            let levels = self
                .frame
                .hits(&self.pieces[piece], near)
                .map(|hit| hit.max[Y]);
            ground.height = levels.reduce(f32::max).unwrap_or(part.max[Y]);
            let floors = onward.filter(|(piece, ..)| !self.is_upright(&self.pieces[*piece]));
            let floor = floors
                .min_by_key(rank)
                .map(|&(piece, part, _)| (piece, part));
            if let Some((piece, part)) = floor.or(ground.pieces.is_empty().then_some((piece, part)))
            {
                ground.floor_end = part.max[OUT].min(ahead).max(ground.floor_end);
                ground.last_middle = self.frame.local(self.pieces[piece].bounds.middle())[OUT];
            }
            if ground.pieces.last() != Some(&piece) {
                ground.pieces.push(piece);
            }
        }
        // What juts out under a doorway is not its floor.
        let is_short = |before: &Ground| {
            ground.end - before.end <= MOST_OVERHANG && ground.height < before.height - SUNKEN
        };
        let ground = before_ledge.filter(is_short).unwrap_or(ground);
        Some(ground).filter(|ground| !ground.pieces.is_empty())
    }

    /// The highest level with enough area to be a floor rather than the ledges of a wall, and a
    /// place on it.
    fn start(
        &self,
        at: Point,
        heights: [f32; 2],
        behind: f32,
        counts_walls: bool,
    ) -> Option<(f32, f32)> {
        const BAND: f32 = 0.3;
        let patch = [
            around(at[ACROSS], 0.25),
            heights,
            [at[OUT] - behind, at[OUT]],
        ];
        let mut levels = BTreeMap::<i32, (f32, Bounds)>::new();
        let counts = |&(piece, ..): &(usize, Bounds, f32)| {
            counts_walls || !self.is_upright(&self.pieces[piece])
        };
        for (_, part, area) in self.surfaces(patch).filter(counts) {
            let level = (part.max[Y] / BAND).floor() as i32;
            let (sum, all) = levels.entry(level).or_insert((0.0, Bounds::EMPTY));
            (*sum, *all) = (*sum + area, all.merged(part));
        }
        let (_, found) = levels.into_values().rev().find(|(area, _)| *area >= 0.1)?;
        Some((found.max[Y], found.min[OUT].max(found.max[OUT] - 0.3)))
    }

    /// The height of the floor just inside the place `at`, which is near it. The pieces in
    /// `ignored` do not count.
    pub fn height_at(&self, at: Point, ignored: &[usize]) -> f32 {
        let patch = [
            around(at[ACROSS], 0.25),
            around(at[Y], 0.2),
            [at[OUT] - 0.3, at[OUT] - 0.01],
        ];
        let parts = self
            .surfaces(patch)
            .filter(|(piece, ..)| !ignored.contains(piece));
        // The foot of a ramp keeps the height that it was followed to.
        let flat = parts.filter(|(_, part, area)| part.size()[Y] < 0.02 && *area > 0.005);
        flat.map(|(_, part, _)| part.max[Y])
            .reduce(f32::max)
            .unwrap_or(at[Y])
    }
}
