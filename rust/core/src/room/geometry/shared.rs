//! Rooms whose walls are centred on the line between them each bring that wall. One must go.

use rustc_hash::FxHashMap;

use super::bounds::{Bounds, Point, X, Y, Z, normal};
use super::piece::Piece;
use crate::region::Region;
use crate::{Cell, Turns};

/// Two pieces whose boxes differ by less than this on every side stand in the same place.
const SAME: f32 = 0.11;

/// A piece that reaches out of its room's cells.
#[derive(Clone, Copy, Debug)]
pub(super) struct Overhang {
    pub piece: usize,
    /// From the middle of the floor of the room's cell (0, 0, 0).
    bounds: Bounds,
    /// The area of its faces along its thinnest axis. A wall has more than an arch.
    area: f32,
}

pub(super) fn overhangs(
    pieces: &[Piece],
    origin: Point,
    cell: Point,
    regions: &[Region],
) -> Vec<Overhang> {
    let overhang = |(number, piece): (usize, &Piece)| {
        let bounds = piece.bounds.moved(origin.map(|value| -value));
        let is_own = |corner: Point| {
            let [x, z] = [X, Z].map(|axis| {
                let inward = (bounds.middle()[axis] - corner[axis]).clamp(-SAME / 2.0, SAME / 2.0);
                ((corner[axis] + inward) / cell[axis]).round() as i32
            });
            regions
                .iter()
                .any(|region| region.contains(Cell::new(x, region.min.y, z)))
        };
        let size = bounds.size();
        // A wall with one side and no thickness shows only in its own room.
        let is_sheet = size[X].min(size[Z]) < SAME / 2.0;
        if !piece.is_plain
            || bounds.is_empty()
            || is_sheet
            || bounds.corners().into_iter().all(is_own)
        {
            return None;
        }
        let thinnest = [X, Y, Z]
            .into_iter()
            .min_by(|&a, &b| size[a].total_cmp(&size[b]))?;
        let area = piece
            .triangles
            .iter()
            .map(|it| normal(it)[thinnest].abs())
            .sum();
        Some(Overhang {
            piece: number,
            bounds,
            area,
        })
    };
    pieces.iter().enumerate().filter_map(overhang).collect()
}

/// The pieces of a level that reach out of their rooms, by where they stand.
#[derive(Default)]
pub(crate) struct SharedPieces(FxHashMap<[i32; 2], Vec<(usize, Bounds, f32)>>);

impl SharedPieces {
    /// Records a piece of room number `room`, unless a piece of another room stands for it.
    pub(super) fn add(&mut self, room: usize, own: Overhang, offset: Point, turns: Turns) -> bool {
        let turn = |point: Point| (0..turns.count()).fold(point, |[x, y, z], _| [z, y, -x]);
        let bounds = Bounds::around(&[own.bounds.min, own.bounds.max].map(turn)).moved(offset);
        // The odd number keeps the borders of these squares off the places where pieces stand.
        let key = [X, Z].map(|axis| (bounds.middle()[axis] * 2.0 + 0.71).floor() as i32);
        let stands_for_it = |&(other, theirs, area): &(usize, Bounds, f32)| {
            let is_near = |n: usize| {
                (theirs.min[n] - bounds.min[n])
                    .abs()
                    .max((theirs.max[n] - bounds.max[n]).abs())
                    < SAME
            };
            other != room && [X, Y, Z].into_iter().all(is_near) && area >= 0.93 * own.area
        };
        let here = self.0.entry(key).or_default();
        let is_new = !here.iter().any(stands_for_it);
        here.extend(is_new.then_some((room, bounds, own.area)));
        is_new
    }
}
