//! How much room there is around each place where a spawn may stand.

use super::RoomGeometry;
use super::bounds::{Bounds, Polygon, X, Y, Z, flatness};
use super::field::nearest;
use crate::room::template::Template;

/// Solids are looked for within this many metres.
const REACH: f32 = 4.0;
/// On a slope, what rises no more than this for each metre away from a place is its own ground.
const RISE: f32 = 1.0;

impl RoomGeometry {
    /// For each cell of the floor, the metres to the nearest solid beside it, whichever doorways
    /// are open. It is infinite where none is near.
    pub(crate) fn space(&self, template: &Template) -> &[f32] {
        self.space.get_or_init(|| self.measure_space(template))
    }

    fn measure_space(&self, template: &Template) -> Vec<f32> {
        let (floor, solid, body) = (template.floor(), self.solid(template), self.body());
        let mut space = vec![f32::INFINITY; floor.cells().len()];
        let mut by_x: Vec<usize> = (0..space.len()).collect();
        by_x.sort_by(|&a, &b| floor.point(a)[X].total_cmp(&floor.point(b)[X]));
        let triangles = solid.pieces.iter().flat_map(|piece| solid.triangles(piece));
        for triangle in triangles.filter(|it| flatness(it).abs() < body.least_flatness()) {
            let bounds = Bounds::around(&triangle);
            let first = by_x.partition_point(|&at| floor.point(at)[X] < bounds.min[X] - REACH);
            let near = by_x[first..].iter().map(|&cell| (cell, floor.point(cell)));
            for (cell, at) in near.take_while(|(_, at)| at[X] < bounds.max[X] + REACH) {
                let gap =
                    |axis: usize| (bounds.min[axis] - at[axis]).max(at[axis] - bounds.max[axis]);
                let least = gap(X).max(gap(Z)).max(0.0);
                if least >= space[cell].min(REACH) {
                    continue;
                }
                let rise = floor.spot(cell).stairs.map_or(0.0, |_| RISE * least);
                let slab = [at[Y] + body.climb() + rise, at[Y] + body.height + rise];
                let cut = Polygon::new(&triangle).between(Y, slab);
                let [x, z] = nearest(cut.corners(), [at[X], at[Z]]);
                space[cell] = space[cell].min((x * x + z * z).sqrt());
            }
        }
        space
    }
}
