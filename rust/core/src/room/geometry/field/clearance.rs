//! How near each sample of a field is to what a body standing on it would hit.

use super::{Field, NONE, Purpose, SLACK, Sample, Solid};
use crate::Side;
use crate::room::geometry::bounds::{Bounds, Point, Polygon, Triangle, X, Y, Z};
use crate::room::geometry::piece::Piece;

/// Distances are measured up to this far past the body's radius.
const MARGIN: f32 = 0.25;
/// A triangle that is smaller than this from above is taken for the box around it.
const TINY: f32 = 0.06;

/// What a piece does to the samples near it.
#[derive(Clone, Copy, PartialEq)]
enum PieceEffect {
    Blocks,
    KeepsSpawnsAway,
    /// It blocks while the doorway with this bit is sealed.
    Seals(u64),
}

fn effect(piece: &Piece, purpose: Purpose) -> PieceEffect {
    let is_loose = piece.is_loose && (purpose == Purpose::Guarantees || piece.tile().is_none());
    match piece.presence.sealed {
        _ if is_loose => PieceEffect::KeepsSpawnsAway,
        0 => PieceEffect::Blocks,
        one if one.is_power_of_two() => PieceEffect::Seals(one),
        // Any of several doorways takes it away.
        _ => PieceEffect::KeepsSpawnsAway,
    }
}

impl Field {
    pub(crate) fn farthest(&self) -> f32 {
        self.body.radius + MARGIN.max(0.6 * self.lattice().step())
    }

    pub(super) fn measure_clearance(&mut self, solid: Solid) {
        let heights = self
            .samples
            .iter()
            .map(|it| [it.base, it.height + self.body.height]);
        let [low, high] = heights.fold([f32::MAX, f32::MIN], |all, own| {
            [all[0].min(own[0]), all[1].max(own[1])]
        });
        for piece in solid.pieces {
            let effect = effect(piece, self.purpose);
            for triangle in solid.triangles(piece) {
                let bounds = Bounds::around(&triangle);
                if bounds.max[Y] > low && bounds.min[Y] < high {
                    self.measure(&triangle, bounds, effect);
                }
            }
        }
    }

    fn measure(&mut self, triangle: &Triangle, bounds: Bounds, effect: PieceEffect) {
        let (sheet, body, least) = (self.sheet, self.body, self.least_distance());
        let [across, down] = sheet.lattice.steps();
        let is_tiny = bounds.size()[X].max(bounds.size()[Z]) < TINY;
        // Most samples near one triangle are at one height, and so cut the same part from it.
        let mut cut = ([f32::NAN; 2], Polygon::new(triangle));
        sheet.visit(triangle, [self.farthest(); 2], |number, [x, z]| {
            let at = [x as f32 * across, z as f32 * down];
            let mut id = self.heads[number];
            while id != NONE {
                let sample = &mut self.samples[id as usize];
                id = sample.next;
                let slab = [sample.base, sample.height + body.height - SLACK];
                if bounds.max[Y] <= slab[0] || bounds.min[Y] >= slab[1] {
                    continue;
                }
                let mut offset = [0, 1].map(|n| {
                    let (low, high) = (bounds.min[2 * n] - at[n], bounds.max[2 * n] - at[n]);
                    if low > 0.0 {
                        low
                    } else if high < 0.0 {
                        high
                    } else {
                        0.0
                    }
                });
                if effect == PieceEffect::Blocks && sample.knows_nearer(offset) {
                    continue;
                }
                if !is_tiny {
                    if cut.0 != slab {
                        cut = (slab, Polygon::new(triangle).between(Y, slab));
                    }
                    offset = nearest(cut.1.corners(), at);
                }
                let (distance, square) = (length(offset), offset[0].abs().max(offset[1].abs()));
                match effect {
                    PieceEffect::Blocks => {
                        let near = &mut sample.near[side_of(offset) as usize];
                        *near = near.min(distance);
                        sample.square = sample.square.min(square);
                        sample.space = sample.space.min(distance);
                    }
                    PieceEffect::KeepsSpawnsAway => sample.space = sample.space.min(distance),
                    PieceEffect::Seals(bit) => {
                        let spare = match self.purpose {
                            Purpose::Guarantees => distance,
                            Purpose::Navigation => square - across.max(down) / 2.0,
                        };
                        sample.barred |= bit * u64::from(distance < least);
                        sample.crowded |= bit * u64::from(spare < body.radius - SLACK);
                    }
                }
            }
        });
    }
}

impl Sample {
    /// Whether a solid that is no nearer than `offset` would change nothing.
    fn knows_nearer(&self, offset: [f32; 2]) -> bool {
        let near = self.near[side_of(offset) as usize];
        self.square == 0.0
            || (offset[0] * offset[0] + offset[1] * offset[1] >= near * near
                && offset[0].abs().max(offset[1].abs()) >= self.square)
    }
}

fn length([x, z]: [f32; 2]) -> f32 {
    (x * x + z * z).sqrt()
}

fn side_of([x, z]: [f32; 2]) -> Side {
    match (x.abs() >= z.abs(), x > 0.0, z > 0.0) {
        (true, true, _) => Side::East,
        (true, false, _) => Side::West,
        (false, _, true) => Side::South,
        (false, _, false) => Side::North,
    }
}

/// From a point to the nearest point of a convex polygon, seen from above.
pub(crate) fn nearest(corners: &[Point], at: [f32; 2]) -> [f32; 2] {
    let flat = |corner: &Point| [corner[X] - at[0], corner[Z] - at[1]];
    let Some(mut from) = corners.last().map(flat) else {
        return [1e9; 2];
    };
    let (mut best, mut least, mut turns) = (from, f32::MAX, [false; 2]);
    for to in corners.iter().map(flat) {
        let edge = [to[0] - from[0], to[1] - from[1]];
        let along = -(from[0] * edge[0] + from[1] * edge[1]);
        let share = (along / (edge[0] * edge[0] + edge[1] * edge[1] + 1e-12)).clamp(0.0, 1.0);
        let point = [from[0] + share * edge[0], from[1] + share * edge[1]];
        let squared = point[0] * point[0] + point[1] * point[1];
        if squared < least {
            (best, least) = (point, squared);
        }
        let turn = from[0] * to[1] - from[1] * to[0];
        turns = [turns[0] | (turn > 1e-5), turns[1] | (turn < -1e-5)];
        from = to;
    }
    // The edges all turn one way about a point that they surround.
    if turns[0] != turns[1] { [0.0; 2] } else { best }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_is_as_far_from_a_wall_as_from_its_nearest_part_and_touches_a_roof() {
        let wall = [[0.0, 0.0, 1.0], [4.0, 0.0, 1.0], [4.0, 2.0, 1.0]];
        assert_eq!(nearest(&wall, [2.0, 0.0]), [0.0, 1.0]);
        assert_eq!(nearest(&wall, [6.0, 1.0]), [-2.0, 0.0]);
        let roof = [[0.0, 1.0, 0.0], [4.0, 1.0, 0.0], [0.0, 1.0, 4.0]];
        assert_eq!(nearest(&roof, [1.0, 1.0]), [0.0, 0.0]);
        assert_eq!(nearest(&roof, [3.0, 3.0]), [-1.0, -1.0]);
    }
}
