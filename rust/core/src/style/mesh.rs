//! What a piece looks like, and the cuts and bends that fit it to a cell.
//!
//! On a dedicated server every mesh is empty. So nothing but the look may depend on its triangles.

use crate::Turns;
use crate::room::geometry::{Bounds, Placement, Point};

pub(super) const X: usize = 0;
pub(super) const Y: usize = 1;
pub(super) const Z: usize = 2;
/// What is folded lies within this distance of the fold.
const FOLD: f32 = 0.02;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Vertex {
    pub position: Point,
    pub normal: Point,
    pub tangent: Point,
    /// What no move changes: the tangent's sign, two pairs of UVs, and the colour.
    pub paint: [f32; 9],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Face {
    /// Clockwise from its front.
    pub corners: [u32; 3],
    /// The caller's number for its material.
    pub material: usize,
}

/// The place of a piece that has lights or scripts, which must stay nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Anchor {
    /// The caller's number for the piece.
    pub piece: usize,
    pub placement: Placement,
    /// A cut keeps the anchor if it keeps this point.
    pub middle: Point,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    pub faces: Vec<Face>,
    pub anchors: Vec<Anchor>,
}

/// The faces of one material, as a renderer takes them.
pub struct Surface {
    pub positions: Vec<Point>,
    pub normals: Vec<Point>,
    pub tangents: Vec<[f32; 4]>,
    pub uvs: [Vec<[f32; 2]>; 2],
    pub colours: Vec<[f32; 4]>,
    pub indices: Vec<i32>,
}

/// The side of a plane that a cut keeps.
#[derive(Clone, Copy)]
pub(super) enum Keep {
    Below(usize, f32),
    Above(usize, f32),
}

impl Keep {
    /// The axis, the plane's place on it, and the sign of the way out of what is kept.
    fn plane(self) -> (usize, f32, f32) {
        match self {
            Self::Below(axis, at) => (axis, at, 1.0),
            Self::Above(axis, at) => (axis, at, -1.0),
        }
    }

    fn past(self, point: Point) -> f32 {
        let (axis, at, out) = self.plane();
        (point[axis] - at) * out
    }
}

/// Points out of the front of a triangle. Its length is twice the area.
pub(super) fn normal([a, b, c]: [Point; 3]) -> Point {
    let [u, v] = [c, b].map(|to| [X, Y, Z].map(|axis| to[axis] - a[axis]));
    [(Y, Z), (Z, X), (X, Y)].map(|(p, q)| u[p] * v[q] - u[q] * v[p])
}

fn unit(vector: Point) -> Point {
    let length = vector.iter().map(|it| it * it).sum::<f32>().sqrt();
    vector.map(|it| it / length.max(f32::MIN_POSITIVE))
}

fn blend<const N: usize>(a: [f32; N], b: [f32; N], share: f32) -> [f32; N] {
    std::array::from_fn(|n| a[n] + share * (b[n] - a[n]))
}

impl Mesh {
    /// A box of one material.
    pub fn cuboid(bounds: Bounds) -> Self {
        let triangles = crate::room::geometry::Collider::cuboid(bounds).triangles;
        let mut mesh = Self::default();
        for triangle in triangles {
            mesh.add_triangle(triangle, Vertex::default(), 0);
        }
        mesh
    }

    fn add_triangle(&mut self, triangle: [Point; 3], like: Vertex, material: usize) {
        let corners = [0, 1, 2].map(|n| self.vertices.len() as u32 + n);
        self.vertices.extend(triangle.map(|position| Vertex {
            position,
            normal: unit(normal(triangle)),
            ..like
        }));
        self.faces.push(Face { corners, material });
    }

    fn triangle(&self, face: &Face) -> [Point; 3] {
        face.corners.map(|n| self.vertices[n as usize].position)
    }

    pub fn triangles(&self) -> impl Iterator<Item = [Point; 3]> + '_ {
        self.faces.iter().map(|face| self.triangle(face))
    }

    pub fn bounds(&self) -> Bounds {
        let boxes = self.triangles().map(|it| Bounds::around(&it));
        boxes.fold(Bounds::EMPTY, Bounds::merged)
    }

    pub fn with(mut self, other: &Self) -> Self {
        let first = self.vertices.len() as u32;
        self.vertices.extend(&other.vertices);
        self.anchors.extend(&other.anchors);
        self.faces.extend(other.faces.iter().map(|face| Face {
            corners: face.corners.map(|n| n + first),
            ..*face
        }));
        self
    }

    /// After any transform, also one that mirrors.
    pub fn placed(mut self, by: &Placement) -> Self {
        let apply = |axes: &[Point; 3], it: Point| {
            [X, Y, Z].map(|n| axes[X][n] * it[X] + axes[Y][n] * it[Y] + axes[Z][n] * it[Z])
        };
        let point = |it: Point| {
            let turned = apply(&by.axes, it);
            [X, Y, Z].map(|n| turned[n] + by.origin[n])
        };
        let across = |(a, b): (usize, usize)| normal([[0.0; 3], by.axes[b], by.axes[a]]);
        let of_normals = [(Y, Z), (Z, X), (X, Y)].map(across);
        let volume: f32 = (0..3).map(|n| of_normals[X][n] * by.axes[X][n]).sum();
        for vertex in &mut self.vertices {
            vertex.position = point(vertex.position);
            vertex.normal = unit(apply(&of_normals, vertex.normal)).map(|it| it * volume.signum());
            vertex.tangent = unit(apply(&by.axes, vertex.tangent));
            vertex.paint[0] *= volume.signum();
        }
        for face in self.faces.iter_mut().filter(|_| volume < 0.0) {
            face.corners.swap(1, 2);
        }
        for anchor in &mut self.anchors {
            anchor.middle = point(anchor.middle);
            anchor.placement = Placement {
                axes: anchor.placement.axes.map(|axis| apply(&by.axes, axis)),
                origin: point(anchor.placement.origin),
            };
        }
        self
    }

    pub fn moved(self, by: Point) -> Self {
        self.placed(&Placement::shifted(by))
    }

    pub fn scaled(self, [x, y, z]: Point) -> Self {
        self.mapped([[x, 0.0, 0.0], [0.0, y, 0.0], [0.0, 0.0, z]])
    }

    /// After quarter turns about Y.
    pub fn turned(self, count: u8) -> Self {
        let turns = Turns::ALL[usize::from(count % 4)];
        let axis = |x, y, z| <[i32; 3]>::from(crate::Cell::new(x, y, z).turned(turns));
        self.mapped([axis(1, 0, 0), axis(0, 1, 0), axis(0, 0, 1)].map(|it| it.map(|n| n as f32)))
    }

    /// After quarter turns about X.
    pub fn tipped(self, count: u8) -> Self {
        let tip = [[1.0, 0.0, 0.0], [0.0, 0.0, 1.0], [0.0, -1.0, 0.0]];
        (0..count % 4).fold(self, |mesh, _| mesh.mapped(tip))
    }

    fn mapped(self, axes: [Point; 3]) -> Self {
        let origin = [0.0; 3];
        self.placed(&Placement { axes, origin })
    }

    /// Stretched and moved along one axis, so that the span `from` becomes `to`.
    pub(super) fn fitted(self, axis: usize, from: [f32; 2], to: [f32; 2]) -> Self {
        let mut by = Placement::shifted([0.0; 3]);
        by.axes[axis][axis] = (to[1] - to[0]) / (from[1] - from[0]).max(1e-3);
        by.origin[axis] = to[0] - from[0] * by.axes[axis][axis];
        self.placed(&by)
    }

    /// Copies that fill the span `to` side by side, each in place of the span `from`.
    pub(super) fn repeated(self, axis: usize, from: [f32; 2], to: [f32; 2], count: u32) -> Self {
        let at = |n: u32| to[0] + (to[1] - to[0]) * n as f32 / count as f32;
        let copy = |n| self.clone().fitted(axis, from, [at(n), at(n + 1)]);
        (0..count).fold(Self::default(), |all, n| all.with(&copy(n)))
    }

    /// Without what lies past a plane. The cut is left open.
    pub(super) fn cut(self, keep: Keep) -> Self {
        self.split(keep, |_| false)
    }

    /// With what lies past a plane pressed flat onto it, so that the cut is closed by the piece's
    /// own end.
    pub(super) fn folded(self, keep: Keep) -> Self {
        let (axis, at, out) = keep.plane();
        let mut mesh = self.split(keep, |triangle| unit(normal(triangle))[axis].abs() > 0.1);
        let depths = mesh.vertices.iter().map(|it| keep.past(it.position));
        let share = FOLD / depths.fold(FOLD, f32::max);
        for vertex in &mut mesh.vertices {
            let past = keep.past(vertex.position);
            if past > 0.0 {
                vertex.position[axis] = at + past * share * out;
            }
        }
        mesh
    }

    /// Divides the faces that cross a plane. A part past it stays if `stays` says so.
    fn split(mut self, keep: Keep, stays: impl Fn([Point; 3]) -> bool) -> Self {
        self.anchors.retain(|it| keep.past(it.middle) <= 1e-3);
        for face in std::mem::take(&mut self.faces) {
            let triangle = self.triangle(&face);
            let past = triangle.map(|corner| keep.past(corner));
            if past.iter().all(|&it| it <= 1e-4) {
                self.faces.push(face);
                continue;
            }
            let (mut near, mut far) = (Vec::new(), Vec::new());
            for (a, b) in [(0, 1), (1, 2), (2, 0)] {
                if past[a] > 0.0 { &mut far } else { &mut near }.push(face.corners[a]);
                if (past[a] > 0.0) != (past[b] > 0.0) {
                    let [from, to] = [a, b].map(|n| self.vertices[face.corners[n] as usize]);
                    let share = past[a] / (past[a] - past[b]);
                    near.push(self.vertices.len() as u32);
                    far.push(self.vertices.len() as u32);
                    self.vertices.push(Vertex {
                        position: blend(from.position, to.position, share),
                        normal: unit(blend(from.normal, to.normal, share)),
                        paint: blend(from.paint, to.paint, share),
                        ..from
                    });
                }
            }
            if !stays(triangle) {
                far.clear();
            }
            for part in [near, far] {
                let fan = (2..part.len()).map(|n| [part[0], part[n - 1], part[n]]);
                self.faces
                    .extend(fan.map(|corners| Face { corners, ..face }));
            }
        }
        self.only(|_, _| true)
    }

    /// The faces that `is_kept` picks by their material and normal, and only their vertices.
    pub(super) fn only(&self, is_kept: impl Fn(usize, Point) -> bool) -> Self {
        let mut numbers = vec![None; self.vertices.len()];
        let mut kept = Self {
            anchors: self.anchors.clone(),
            ..Self::default()
        };
        for face in &self.faces {
            if is_kept(face.material, normal(self.triangle(face))) {
                let corners = face.corners.map(|old| {
                    *numbers[old as usize].get_or_insert_with(|| {
                        kept.vertices.push(self.vertices[old as usize]);
                        kept.vertices.len() as u32 - 1
                    })
                });
                kept.faces.push(Face { corners, ..*face });
            }
        }
        kept
    }

    pub fn surface(&self, material: usize) -> Surface {
        let own = self.only(|it, _| it == material);
        let all = || own.vertices.iter();
        let tangent = |it: &Vertex| [it.tangent[X], it.tangent[Y], it.tangent[Z], it.paint[0]];
        let corners = own.faces.iter().flat_map(|face| face.corners);
        Surface {
            positions: all().map(|it| it.position).collect(),
            normals: all().map(|it| it.normal).collect(),
            tangents: all().map(tangent).collect(),
            uvs: [1, 3].map(|n| all().map(|it| [it.paint[n], it.paint[n + 1]]).collect()),
            colours: all().map(|it| [5, 6, 7, 8].map(|n| it.paint[n])).collect(),
            indices: corners.map(|it| it as i32).collect(),
        }
    }

    /// With a box or a rectangle that hides the gaps between its bricks. That takes the colour of
    /// the largest face across `axis`.
    pub(super) fn backed(mut self, axis: usize, core: Bounds) -> Self {
        let area = |face: &&Face| normal(self.triangle(face))[axis];
        let largest = self.faces.iter().max_by(|a, b| area(a).total_cmp(&area(b)));
        if let Some(&Face { corners, material }) = largest {
            let like = self.vertices[corners[0] as usize];
            let sides = crate::room::geometry::Collider::cuboid(core).triangles;
            for side in sides.into_iter().filter(|&it| normal(it) != [0.0; 3]) {
                self.add_triangle(side, like, material);
            }
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cube() -> Mesh {
        Mesh::cuboid(Bounds::spanning([[-1.0, 1.0]; 3]))
    }

    fn area_facing(mesh: &Mesh, axis: usize) -> f32 {
        let areas = mesh.triangles().map(|it| normal(it)[axis].max(0.0));
        areas.sum::<f32>() / 2.0
    }

    #[test]
    fn a_fold_closes_the_end_that_a_cut_leaves_open() {
        let keep = Keep::Below(X, 0.5);
        let [cut, folded] = [cube().cut(keep), cube().folded(keep)];
        assert_eq!([area_facing(&cut, X), area_facing(&cut, Y)], [0.0, 3.0]);
        assert_eq!(area_facing(&folded, X), 4.0);
        assert!((folded.bounds().max[X] - 0.5 - FOLD).abs() < 1e-5);
    }

    #[test]
    fn faces_and_normals_point_outward_also_in_a_mirror() {
        let mesh = cube().scaled([-2.0, 1.0, 0.5]).turned(1).tipped(1);
        for face in &mesh.faces {
            let vertex = mesh.vertices[face.corners[0] as usize];
            assert_eq!(unit(normal(mesh.triangle(face))), vertex.normal);
            assert!((0..3).all(|n| vertex.normal[n] * vertex.position[n] >= 0.0));
        }
    }
}
