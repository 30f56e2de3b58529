//! Collision shapes as triangles.

use rustc_hash::FxHashSet;

use super::bounds::{Bounds, PARTS, Point, Triangle, X, Y, Z, cross, dot, rounded};
use crate::room::spec::Tile;

/// A transform: where it takes each axis, and the origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    pub axes: [Point; 3],
    pub origin: Point,
}

impl Placement {
    pub fn shifted(origin: Point) -> Self {
        let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
        Self { axes, origin }
    }

    /// Where a tile stands in a GridMap whose cell (0, 0, 0) has its item at `origin`.
    pub(crate) fn of_tile(tile: Tile, cell_size: Point, origin: Point, scale: f32) -> Self {
        let cell = <[i32; 3]>::from(tile.cell);
        let axes = tile.orientation.axes().map(<[i32; 3]>::from);
        Self {
            axes: axes.map(|axis| axis.map(|part| part as f32 * scale)),
            origin: [X, Y, Z].map(|n| origin[n] + cell[n] as f32 * cell_size[n]),
        }
    }

    pub fn point(&self, point: Point) -> Point {
        let along = |to: usize| dot(self.axes.map(|axis| axis[to]), point);
        [X, Y, Z].map(|to| rounded(self.origin[to] + along(to)))
    }

    pub fn bounds(&self, bounds: Bounds) -> Bounds {
        match bounds.is_empty() {
            true => bounds,
            false => Bounds::around(&bounds.corners().map(|corner| self.point(corner))),
        }
    }
}

/// The surface of one or more shapes.
#[derive(Clone, Debug, Default)]
pub struct Collider {
    pub triangles: Vec<Triangle>,
}

impl Collider {
    /// From three corners for each triangle.
    pub fn mesh(corners: &[Point], is_two_sided: bool) -> Self {
        let mut triangles = corners.as_chunks::<3>().0.to_vec();
        if is_two_sided {
            triangles.extend_from_within(..);
            let count = triangles.len() / 2;
            triangles[count..]
                .iter_mut()
                .for_each(|back| back.swap(1, 2));
        }
        Self { triangles }
    }

    pub fn cuboid(bounds: Bounds) -> Self {
        const FACES: [[usize; 4]; 6] = [
            [0, 2, 6, 4],
            [1, 5, 7, 3],
            [0, 4, 5, 1],
            [2, 3, 7, 6],
            [0, 1, 3, 2],
            [4, 6, 7, 5],
        ];
        let corners = bounds.corners();
        let halves = FACES
            .iter()
            .flat_map(|&[a, b, c, d]| [[a, b, c], [a, c, d]]);
        let triangles = halves.map(|half| half.map(|n| corners[n])).collect();
        Self { triangles }
    }

    /// An upright cylinder about the origin, whose faces lie at most `tolerance` inside the true one.
    pub fn cylinder(radius: f32, height: f32, tolerance: f32) -> Self {
        let half = height / 2.0;
        let rings = [[0.0, -half], [radius, -half], [radius, half], [0.0, half]];
        Self::turned(&rings, &quarter_circle(radius, tolerance))
    }

    /// The same for a capsule. One that is no higher than wide is a sphere.
    pub fn capsule(radius: f32, height: f32, tolerance: f32) -> Self {
        // It is curved two ways, and each takes half.
        let quarter = quarter_circle(radius, tolerance / 2.0);
        let straight = (height / 2.0 - radius).max(0.0);
        let upper = quarter
            .iter()
            .map(|[out, up]| [radius * out, straight + radius * up]);
        let lower = upper.clone().rev().map(|[out, y]| [out, -y]);
        Self::turned(&Vec::from_iter(lower.chain(upper)), &quarter)
    }

    /// The surface through some rings, each a radius and a height, from the lowest up.
    fn turned(rings: &[[f32; 2]], quarter: &[[f32; 2]]) -> Self {
        let turn = |&[x, z]: &[f32; 2]| [[x, z], [-z, x], [-x, -z], [z, -x]];
        let sides = quarter
            .windows(2)
            .flat_map(|it| turn(&it[0]).into_iter().zip(turn(&it[1])));
        let at = |[radius, y]: [f32; 2], [x, z]: [f32; 2]| [radius * x, y, radius * z];
        let mut triangles = Vec::new();
        for (from, to) in sides {
            for band in rings.windows(2) {
                let [a, b] = [from, to].map(|way| at(band[0], way));
                let [d, c] = [from, to].map(|way| at(band[1], way));
                triangles.extend([[a, b, c], [a, c, d]]);
            }
        }
        triangles.retain(|[a, b, c]| a != b && b != c && c != a);
        Self { triangles }
    }

    /// The convex hull of some points. A flat set of points is given a little thickness.
    pub fn convex(points: &[Point]) -> Self {
        // Within this range, the products that tell a side of a plane fit 128 bits exactly.
        let is_near = |point: &&Point| point.iter().all(|value| value.abs() < 1e6);
        let whole = |point: &Point| point.map(|value| (value * PARTS).round() as i64);
        let mut points: Vec<IntPoint> = points.iter().filter(is_near).map(whole).collect();
        let faces = hull(&mut points).unwrap_or_else(|| {
            let around = |&[x, y, z]: &IntPoint| [[x + 1, y, z], [x, y - 1, z], [x, y, z + 1]];
            points.extend(points.iter().flat_map(around).collect::<Vec<_>>());
            hull(&mut points).unwrap_or_default()
        });
        let corner = |number: usize| points[number].map(|value| value as f32 / PARTS);
        let triangles = faces.into_iter().map(|face| face.map(corner)).collect();
        Self { triangles }
    }

    /// Adds another surface. Triangles that have a corner at no finite place are left out.
    pub fn add(&mut self, other: &Self, placement: &Placement) {
        let [x, y, z] = placement.axes;
        let order = if dot(cross(x, y), z) < 0.0 {
            [0, 2, 1]
        } else {
            [0, 1, 2]
        };
        let place = |triangle: &Triangle| order.map(|n| placement.point(triangle[n]));
        let is_finite = |triangle: &Triangle| triangle.as_flattened().iter().all(|v| v.is_finite());
        self.triangles.reserve(other.triangles.len());
        let placed = other.triangles.iter().map(place);
        self.triangles.extend(placed.filter(is_finite));
    }

    pub fn placed(&self, placement: &Placement) -> Self {
        let mut placed = Self::default();
        placed.add(self, placement);
        placed
    }

    /// The triangles that `other` lacks.
    pub fn without(mut self, other: &Self) -> Self {
        let key = |triangle: &Triangle| {
            let mut corners = triangle.map(|corner| corner.map(f32::to_bits));
            corners.sort_unstable();
            corners
        };
        let known: FxHashSet<_> = other.triangles.iter().map(key).collect();
        self.triangles.retain(|own| !known.contains(&key(own)));
        self
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.triangles.as_flattened())
    }
}

/// Directions from +X to +Z, so close together that their chords lie within `tolerance` of a
/// circle. They are found by halving, since `sin` differs between platforms.
fn quarter_circle(radius: f32, tolerance: f32) -> Vec<[f32; 2]> {
    const STEPS: std::ops::Range<usize> = 4..64;
    let mut all = vec![[1.0, 0.0], [0.0, 1.0]];
    let middle = |pair: &[[f32; 2]]| {
        let [x, z] = [0, 1].map(|n| pair[0][n].midpoint(pair[1][n]));
        let length = (x * x + z * z).sqrt();
        ([x / length, z / length], length)
    };
    while all.len() < STEPS.start
        || (all.len() < STEPS.end && radius * (1.0 - middle(&all).1) > tolerance)
    {
        let halved = all.windows(2).flat_map(|pair| [pair[0], middle(pair).0]);
        all = halved.chain([[0.0, 1.0]]).collect();
    }
    all
}

type IntPoint = [i64; 3];

fn whole_normal([a, b, c]: [IntPoint; 3]) -> [i128; 3] {
    let [u, v] = [c, b].map(|to| [X, Y, Z].map(|axis| i128::from(to[axis] - a[axis])));
    [(Y, Z), (Z, X), (X, Y)].map(|(p, q)| u[p] * v[q] - u[q] * v[p])
}

/// Above zero if `point` lies in front of `face`.
fn side_of(face: [IntPoint; 3], point: IntPoint) -> i128 {
    let normal = whole_normal(face);
    let along = |axis: usize| normal[axis] * i128::from(point[axis] - face[0][axis]);
    along(X) + along(Y) + along(Z)
}

/// Grows a tetrahedron a point at a time. There is none if the points lie in one plane.
fn hull(points: &mut Vec<IntPoint>) -> Option<Vec<[usize; 3]>> {
    points.sort_unstable();
    points.dedup();
    let at = |face: [usize; 3]| face.map(|number| points[number]);
    let mut others = 2..points.len();
    let third = others.find(|&n| whole_normal(at([0, 1, n])) != [0; 3])?;
    let fourth = others.find(|&n| side_of(at([0, 1, third]), points[n]) != 0)?;
    let mut faces = vec![[0, 1, third], [0, third, 1]];
    for next in [fourth].into_iter().chain(2..points.len()) {
        let is_seen = |face: &mut [usize; 3]| side_of(at(*face), points[next]) > 0;
        let seen: Vec<[usize; 3]> = faces.extract_if(.., is_seen).collect();
        let edges = || seen.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
        let inner: FxHashSet<[usize; 2]> = edges().collect();
        let horizon = edges().filter(|&[a, b]| !inner.contains(&[b, a]));
        faces.extend(horizon.map(|[a, b]| [a, b, next]));
    }
    Some(faces)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::bounds::{normal, subtract};
    use super::*;

    fn holds(collider: &Collider, point: Point) -> bool {
        let is_behind = |face: &Triangle| dot(normal(face), subtract(point, face[0])) <= 0.02;
        collider.triangles.iter().all(is_behind)
    }

    #[test]
    fn boxes_face_outward_also_in_a_mirror() {
        let cube = Collider::cuboid(Bounds::spanning([[-1.0, 1.0]; 3]));
        let mut mirror = Placement::shifted([0.0; 3]);
        mirror.axes[X][X] = -1.0;
        for shape in [cube.placed(&mirror), cube] {
            assert!(holds(&shape, [0.0; 3]) && !holds(&shape, [0.0, 1.5, 0.0]));
        }
    }

    #[test]
    fn round_shapes_face_outward_and_keep_within_their_tolerance() {
        for radius in [0.2, 1.0, 12.0] {
            let shapes = [
                Collider::cylinder(radius, 2.0 * radius, 0.02),
                Collider::capsule(radius, 0.0, 0.02),
            ];
            for face in shapes.iter().flat_map(|shape| &shape.triangles) {
                let normal = normal(face);
                let distance = dot(normal, face[0]) / dot(normal, normal).sqrt();
                assert!(
                    (radius - 0.021..radius + 0.001).contains(&distance),
                    "{distance} of {radius}"
                );
            }
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn a_hull_holds_its_points_and_little_else(
            points in prop::collection::vec([0..3_u8, 0..3_u8, 0..3_u8], 1..14)
        ) {
            let points: Vec<Point> = points.into_iter().map(|point| point.map(f32::from)).collect();
            let hull = Collider::convex(&points);
            prop_assert!(hull.triangles.len() >= 4);
            prop_assert!(points.iter().all(|&point| holds(&hull, point)));
            prop_assert!(distance(hull.bounds(), Bounds::around(&points)) < 0.01);
        }
    }

    fn distance(a: Bounds, b: Bounds) -> f32 {
        let apart = [subtract(a.min, b.min), subtract(a.max, b.max)];
        apart
            .as_flattened()
            .iter()
            .fold(0.0, |most, v| v.abs().max(most))
    }
}
