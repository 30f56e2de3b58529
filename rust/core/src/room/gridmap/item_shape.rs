//! What an item's mesh says about its use.

use crate::Side;
use crate::room::spec::ItemRole;

type Point = [f32; 3];

const X: usize = 0;
const Y: usize = 1;
const Z: usize = 2;

/// Where rays cross a cell. None lies on a round number, where pieces of a mesh tend to meet.
const ACROSS: [f32; 5] = [-0.397, -0.203, 0.007, 0.197, 0.403];

/// An item's triangles, measured in cells from the point about which the item turns.
#[derive(Clone, Debug)]
pub struct ItemShape {
    triangles: Vec<[Point; 3]>,
    min: Point,
    max: Point,
}

impl ItemShape {
    /// From three corners for each triangle, in the units of `cell_size`.
    pub fn new(corners: &[[f32; 3]], cell_size: [f32; 3]) -> Self {
        let in_cells = |corner: Point| [X, Y, Z].map(|axis| corner[axis] / cell_size[axis]);
        let triangles: Vec<[Point; 3]> = corners
            .as_chunks::<3>()
            .0
            .iter()
            .map(|triangle| triangle.map(in_cells))
            .filter(|triangle| triangle.as_flattened().iter().all(|v| v.is_finite()))
            .collect();
        let extreme = |pick: fn(f32, f32) -> f32| {
            let along = |axis: usize| triangles.as_flattened().iter().map(move |p| p[axis]);
            [X, Y, Z].map(|axis| along(axis).reduce(pick).unwrap_or(0.0))
        };
        Self {
            min: extreme(f32::min),
            max: extreme(f32::max),
            triangles,
        }
    }

    /// The height, in cells, at which someone stands on the middle of the item.
    pub fn surface(&self) -> Option<f32> {
        // The median passes over a crack between flagstones, or a pebble.
        let near = [-0.053, 0.007, 0.047];
        let mut tops: Vec<f32> = near
            .iter()
            .flat_map(|&x| near.iter().filter_map(move |&z| self.top(x, z)))
            .collect();
        tops.sort_by(f32::total_cmp);
        tops.get(tops.len() / 2).copied()
    }

    pub(crate) fn role(&self) -> ItemRole {
        let [width, height, depth] = [X, Y, Z].map(|axis| self.max[axis] - self.min[axis]);
        let covered = ACROSS
            .iter()
            .flat_map(|&x| ACROSS.iter().filter_map(move |&z| self.top(x, z)))
            .count();
        let top = self.surface().unwrap_or(self.max[Y]);
        if self.climb().is_some_and(|(_, rise)| rise >= 0.45) {
            ItemRole::Stairs
        } else if covered >= 20 && top - self.min[Y] >= 0.7 && top > 0.25 {
            ItemRole::Block
        } else if covered >= 20 && self.min[Y] < 0.3 {
            // Any higher, a slab is a ceiling.
            ItemRole::Floor
        } else if width.max(depth) >= 0.75 && width.min(depth) <= 0.45 && height >= 0.3 {
            if self.has_opening() {
                ItemRole::Door
            } else {
                ItemRole::Wall
            }
        } else if width.max(depth) <= 0.5 && height >= 0.7 {
            ItemRole::Pillar
        } else {
            ItemRole::Decor
        }
    }

    /// The side that a wall or door stands on, or that stairs climb toward. North if in doubt.
    pub(crate) fn side(&self, role: ItemRole) -> Side {
        match role {
            ItemRole::Stairs => self.climb().map_or(Side::North, |(side, _)| side),
            ItemRole::Wall | ItemRole::Door => match self.facing() {
                (X, offset) if offset > 0.05 => Side::East,
                (X, _) => Side::West,
                (_, offset) if offset > 0.05 => Side::South,
                _ => Side::North,
            },
            _ => Side::North,
        }
    }

    /// The side toward which the top rises steadily, and by how much.
    fn climb(&self) -> Option<(Side, f32)> {
        let rise = |side: Side| {
            let [x, z] = [side.step().x, side.step().z].map(|step| step as f32);
            let top = |at: f32| self.top(x * at + z * ACROSS[2], z * at + x * ACROSS[2]);
            let [low, middle, high] = [top(ACROSS[0])?, top(ACROSS[2])?, top(ACROSS[4])?];
            (middle - low > 0.05 && high - middle > 0.05).then_some((side, high - low))
        };
        Side::ALL
            .into_iter()
            .filter_map(rise)
            .max_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The level axis that a panel faces along, and where on it most of its surface lies.
    fn facing(&self) -> (usize, f32) {
        let measure = |axis: usize| {
            let (mut area, mut moment) = (0.0, 0.0);
            for &[a, b, c] in &self.triangles {
                let seen = cross(axis, a, b, c).abs();
                area += seen;
                moment += seen * (a[axis] + b[axis] + c[axis]) / 3.0;
            }
            (area, moment / area.max(f32::MIN_POSITIVE))
        };
        let (x, z) = (measure(X), measure(Z));
        // The bars of a grate show more surface sideways, so a clear outline has the last word.
        let [width, depth] = [X, Z].map(|axis| self.max[axis] - self.min[axis]);
        let is_x = depth > 2.0 * width || (width <= 2.0 * depth && x.0 > z.0 * 1.05);
        if is_x { (X, x.1) } else { (Z, z.1) }
    }

    /// Whether the lower middle of an upright panel is clear. A grate has a bar somewhere in it.
    fn has_opening(&self) -> bool {
        let (axis, _) = self.facing();
        let along = X + Z - axis;
        [0.23, 0.37, 0.51].into_iter().all(|share| {
            (-8..=8_i8).all(|step| {
                let mut point = [0.0; 3];
                point[Y] = self.min[Y] + share * (self.max[Y] - self.min[Y]);
                point[along] = self.min[along].midpoint(self.max[along]) + f32::from(step) * 0.015;
                self.farthest(axis, point).is_none()
            })
        })
    }

    fn top(&self, x: f32, z: f32) -> Option<f32> {
        self.farthest(Y, [x, 0.0, z])
    }

    /// The greatest place on `axis` at which the line along it through `point` meets the mesh.
    fn farthest(&self, axis: usize, point: Point) -> Option<f32> {
        let hit = |&[a, b, c]: &[Point; 3]| {
            let whole = cross(axis, a, b, c);
            let shares = [(b, c), (c, a), (a, b)].map(|(p, q)| cross(axis, point, p, q) / whole);
            (whole.abs() > 1e-9 && shares.iter().all(|&share| share >= -1e-5))
                .then(|| shares[0] * a[axis] + shares[1] * b[axis] + shares[2] * c[axis])
        };
        self.triangles.iter().filter_map(hit).reduce(f32::max)
    }
}

/// Twice the signed area of a triangle, seen along `axis`.
fn cross(axis: usize, a: Point, b: Point, c: Point) -> f32 {
    let (u, v) = ((axis + 1) % 3, (axis + 2) % 3);
    (b[u] - a[u]) * (c[v] - a[v]) - (b[v] - a[v]) * (c[u] - a[u])
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;

    /// The faces of some boxes, in a cell of 3 x 2 x 3.
    pub fn boxes(boxes: &[(Point, Point)]) -> ItemShape {
        let mut corners = Vec::new();
        for &(min, max) in boxes {
            for (axis, end) in [X, Y, Z].into_iter().flat_map(|a| [(a, min), (a, max)]) {
                let (u, v) = ((axis + 1) % 3, (axis + 2) % 3);
                let quad = [(min, min), (max, min), (max, max), (min, max)];
                for (a, b) in [0, 1, 2, 0, 2, 3].map(|index| quad[index]) {
                    let mut corner = end;
                    (corner[u], corner[v]) = (a[u], b[v]);
                    corners.push(corner);
                }
            }
        }
        ItemShape::new(&corners, [3.0, 2.0, 3.0])
    }

    fn steps() -> Vec<(Point, Point)> {
        let step = |n: f32| ([-1.5, 0.0, -1.5], [1.5, (n + 1.0) / 3.0, 1.5 - n / 2.0]);
        (0..6_u8).map(|n| step(n.into())).collect()
    }

    #[test]
    fn shapes_give_roles_and_sides_however_they_are_turned_or_centred() {
        let wall = ([-1.5, 0.0, -1.5], [1.5, 2.0, -1.2]);
        let frame = vec![
            (wall.0, [-0.8, 2.0, -1.2]),
            ([0.8, 0.0, -1.5], wall.1),
            ([-1.5, 1.7, -1.5], wall.1),
        ];
        let bar = |n: f32| ([n / 4.0, 0.0, -1.5], [n / 4.0 + 0.08, 2.0, -1.4]);
        for (role, parts) in [
            (ItemRole::Floor, vec![([-1.5, -0.2, -1.5], [1.5, 0.0, 1.5])]),
            (ItemRole::Block, vec![([-1.5, 0.0, -1.5], [1.5, 2.0, 1.5])]),
            (ItemRole::Decor, vec![([-1.5, 1.9, -1.5], [1.5, 2.0, 1.5])]),
            (ItemRole::Decor, vec![([-0.4, 0.0, -0.4], [0.4, 0.8, 0.4])]),
            (ItemRole::Decor, vec![]),
            (ItemRole::Pillar, vec![([1.2, 0.0, 1.2], [1.8, 2.0, 1.8])]),
            (ItemRole::Wall, vec![wall]),
            (ItemRole::Wall, (-6..6_i8).map(|n| bar(n.into())).collect()),
            (ItemRole::Door, frame),
            (ItemRole::Stairs, steps()),
        ] {
            for drop in [0.0, 1.0] {
                let mut parts = parts.clone();
                for (min, max) in &mut parts {
                    (min[Y], max[Y]) = (min[Y] - drop, max[Y] - drop);
                }
                for side in Side::ALL {
                    let shape = boxes(&parts);
                    assert_eq!(shape.role(), role, "{parts:?}");
                    if matches!(role, ItemRole::Wall | ItemRole::Door | ItemRole::Stairs) {
                        assert_eq!(shape.side(role), side, "{parts:?}");
                    }
                    let turn = |[x, y, z]: Point| [z, y, -x];
                    parts = parts.iter().map(|&(a, b)| (turn(a), turn(b))).collect();
                }
            }
        }
    }

    #[test]
    fn a_mesh_that_shows_no_side_faces_north() {
        let cube = boxes(&[([-1.5, 0.0, -1.5], [1.5, 2.0, 1.5])]);
        for shape in [cube, boxes(&[]), boxes(&[([f32::NAN; 3], [1.0; 3])])] {
            assert_eq!(shape.side(ItemRole::Wall), Side::North);
            assert_eq!(shape.side(ItemRole::Stairs), Side::North);
        }
    }

    #[test]
    fn the_surface_is_the_top_of_a_floor_and_halfway_up_stairs() {
        let slab = boxes(&[([-1.5, 0.0, -1.5], [1.5, 0.5, 1.5])]);
        assert!((slab.surface().unwrap() - 0.25).abs() < 1e-5);
        assert!((boxes(&steps()).surface().unwrap() - 0.5).abs() < 1e-5);
        assert_eq!(boxes(&[]).surface(), None);
    }
}
