//! Looking at a room's collision from inside one of its doorways.

use super::bounds::{Bounds, Point, Polygon, Triangle, X, Y, Z};
use super::piece::Piece;
use crate::Side;

/// In a doorway's frame, the axis that runs to the right of someone who faces out.
pub const ACROSS: usize = 0;
/// In a doorway's frame, the axis that runs out of the room.
pub const OUT: usize = 2;

/// The room's space, turned so that its axes are across, up and out.
#[derive(Clone, Copy, Debug)]
pub struct Frame(pub Side);

impl Frame {
    /// The room's axis that each of the frame's runs along, and the sign that it has there.
    pub fn axes(self) -> [(usize, f32); 3] {
        let axis = |side: Side| match side.step() {
            step if step.x != 0 => (X, step.x as f32),
            step => (Z, step.z as f32),
        };
        [axis(self.0.right()), (Y, 1.0), axis(self.0)]
    }

    pub fn local(self, point: Point) -> Point {
        self.axes().map(|(axis, sign)| point[axis] * sign)
    }

    pub fn to_room(self, local: Point) -> Point {
        let mut point = [0.0; 3];
        for ((axis, sign), value) in self.axes().into_iter().zip(local) {
            point[axis] = value * sign;
        }
        point
    }

    pub fn local_bounds(self, bounds: Bounds) -> Bounds {
        match bounds.is_empty() {
            true => bounds,
            false => Bounds::around(&[bounds.min, bounds.max].map(|at| self.local(at))),
        }
    }

    pub fn room_bounds(self, spans: [[f32; 2]; 3]) -> Bounds {
        let local = Bounds::spanning(spans);
        Bounds::around(&[local.min, local.max].map(|at| self.to_room(at)))
    }

    /// The part of each of a piece's triangles that lies in a box of this frame.
    pub fn parts(
        self,
        piece: &Piece,
        spans: [[f32; 2]; 3],
    ) -> impl Iterator<Item = (&Triangle, Polygon)> {
        let within = self.room_bounds(spans);
        let triangles = match piece.bounds.meets(within) {
            true => &piece.triangles[..],
            false => &[],
        };
        triangles
            .iter()
            .filter_map(move |triangle| Some((triangle, Polygon::within(triangle, within)?)))
    }

    /// The bounds of those parts, in this frame.
    pub fn hits(self, piece: &Piece, spans: [[f32; 2]; 3]) -> impl Iterator<Item = Bounds> {
        let parts = self.parts(piece, spans);
        parts.map(move |(_, part)| self.local_bounds(part.bounds()))
    }

    pub fn touches(self, piece: &Piece, spans: [[f32; 2]; 3]) -> bool {
        self.parts(piece, spans).next().is_some()
    }
}

pub fn around(middle: f32, reach: f32) -> [f32; 2] {
    [middle - reach, middle + reach]
}

pub fn length([low, high]: [f32; 2]) -> f32 {
    high - low
}

/// The parts of `whole` that none of `covered` covers.
pub fn gaps(whole: [f32; 2], covered: impl Iterator<Item = [f32; 2]>) -> Vec<[f32; 2]> {
    let mut covered: Vec<[f32; 2]> = covered.collect();
    covered.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let (mut gaps, mut reached) = (Vec::new(), whole[0]);
    for [low, high] in covered.into_iter().chain([[whole[1]; 2]]) {
        if low.min(whole[1]) > reached {
            gaps.push([reached, low.min(whole[1])]);
        }
        reached = reached.max(high);
    }
    gaps
}
