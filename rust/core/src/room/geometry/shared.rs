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
    pub bounds: Bounds,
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

/// A piece that stays, unless a more solid one comes to stand in its place.
struct KeptPiece {
    room: usize,
    piece: usize,
    bounds: Bounds,
    area: f32,
}

/// The pieces of a level that reach out of their rooms.
pub(crate) struct SharedPieces {
    by_place: FxHashMap<[i32; 2], Vec<KeptPiece>>,
    left_out: Vec<Vec<usize>>,
}

impl SharedPieces {
    pub fn new(rooms: usize) -> Self {
        Self {
            by_place: FxHashMap::default(),
            left_out: vec![Vec::new(); rooms],
        }
    }

    /// Records a piece of room number `room`. Of two in one place the more solid stays, or else the
    /// earlier.
    pub(super) fn add(&mut self, room: usize, own: Overhang, offset: Point, turns: Turns) {
        let turn = |point: Point| (0..turns.count()).fold(point, |[x, y, z], _| [z, y, -x]);
        let bounds = Bounds::around(&[own.bounds.min, own.bounds.max].map(turn)).moved(offset);
        // The odd number keeps the borders of these squares off the places where pieces stand.
        let key = [X, Z].map(|axis| (bounds.middle()[axis] * 2.0 + 0.71).floor() as i32);
        let is_twin = |other: &&mut KeptPiece| {
            let is_near = |n: usize| {
                (other.bounds.min[n] - bounds.min[n]).abs() < SAME
                    && (other.bounds.max[n] - bounds.max[n]).abs() < SAME
            };
            other.room != room && [X, Y, Z].into_iter().all(is_near)
        };
        let mut new = KeptPiece {
            room,
            piece: own.piece,
            bounds,
            area: own.area,
        };
        let here = self.by_place.entry(key).or_default();
        let Some(twin) = here.iter_mut().find(is_twin) else {
            return here.push(new);
        };
        if twin.area < 0.93 * new.area {
            std::mem::swap(twin, &mut new);
        }
        self.left_out[new.room].push(new.piece);
    }

    /// For each room, the sorted positions of the pieces that those of another room stand for.
    pub fn left_out(mut self) -> Vec<Vec<usize>> {
        self.left_out.iter_mut().for_each(|it| it.sort_unstable());
        self.left_out
    }
}
