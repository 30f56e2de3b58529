//! Which neighbouring cells see each other, by a line at the height of the agent's eyes.

use super::body::Body;
use super::bounds::{Bounds, Point, Triangle, X, Y, Z, flatness, normal};
use super::field::Solid;
use crate::Cell;
use crate::room::cover::Cover;

/// The lines run a little off the middles of the cells, where the edges of triangles often lie.
const ASIDE: Point = [0.0031, 0.0017, 0.0053];

pub(super) fn cover(solid: Solid, cell: Point, body: Body) -> Cover {
    let eye = (0.9 * body.height).min(0.75 * cell[Y]);
    let in_cells = |[x, y, z]: Point| {
        let from_eye = [x, y - eye, z];
        [X, Y, Z].map(|axis| (from_eye[axis] - ASIDE[axis]) / cell[axis])
    };
    let least_flatness = body.least_flatness();
    let mut cover = Cover::default();
    for piece in solid
        .pieces
        .iter()
        .filter(|piece| piece.presence.holds(u64::MAX))
    {
        for triangle in solid.triangles(piece) {
            let scaled = triangle.map(in_cells);
            // Someone on a ramp has their eyes above it, though the middle of its cell is not.
            let is_ground = || flatness(&triangle) >= least_flatness;
            for axis in [X, Y, Z] {
                crossings(&scaled, axis, |from| {
                    if axis == Y || !is_ground() {
                        let step = [X, Y, Z].map(|n| i32::from(n == axis));
                        cover.bar(Cell::from(from), Cell::from(step));
                    }
                });
            }
        }
    }
    cover
}

/// Visits each point with whole coordinates that a triangle parts from the next along `axis`.
pub(super) fn crossings(triangle: &Triangle, axis: usize, mut visit: impl FnMut([i32; 3])) {
    let [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    let bounds = Bounds::around(triangle);
    let lines = |n: usize| bounds.min[n].ceil() as i32..=bounds.max[n].floor() as i32;
    for a in lines(u) {
        for b in lines(v) {
            if let Some(along) = crossing(triangle, axis, [a as f32, b as f32]) {
                let mut from = [0; 3];
                (from[axis], from[u], from[v]) = (along.floor() as i32, a, b);
                visit(from);
            }
        }
    }
}

/// Where a line along `axis` crosses a triangle. `at` is its place on the next two axes.
fn crossing(triangle: &Triangle, axis: usize, at: [f32; 2]) -> Option<f32> {
    let [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    let [a, b, c] = triangle.map(|corner| [corner[u] - at[0], corner[v] - at[1]]);
    let turns = [(a, b), (b, c), (c, a)].map(|(from, to)| from[0] * to[1] - from[1] * to[0]);
    let is_inside = turns.iter().all(|&turn| turn >= 0.0) || turns.iter().all(|&turn| turn <= 0.0);
    let normal = normal(triangle);
    let along = || triangle[0][axis] + (normal[u] * a[0] + normal[v] * a[1]) / normal[axis];
    (is_inside && normal[axis].abs() > 1e-9).then(along)
}
