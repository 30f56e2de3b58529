//! Godot's collision shapes and meshes as triangles.

use godot::classes::{
    BoxShape3D, CapsuleShape3D, CollisionPolygon3D, ConcavePolygonShape3D, ConvexPolygonShape3D,
    CylinderShape3D, Geometry2D, HeightMapShape3D, Mesh, Shape3D, SphereShape3D,
    WorldBoundaryShape3D,
};
use godot::prelude::*;
use undercroft::room::MAX_TRIANGLES;
use undercroft::room::geometry::{Collider, Point};

use crate::common::convert::to_bounds;

/// The flat faces of a round shape lie at most this many metres inside it.
const ROUNDNESS: f32 = 0.02;

fn points(points: &PackedVector3Array) -> Vec<Point> {
    // One triangle past the limit is enough to have the room refused.
    let within = points.as_slice().iter().take(3 * (MAX_TRIANGLES + 1));
    within.map(|point| point.to_array()).collect()
}

/// How many times a transform enlarges a shape at most, rounded up.
pub fn scale_of(transform: Transform3D) -> u16 {
    let lengths = transform.basis.to_cols().map(Vector3::length);
    (lengths.into_iter().fold(1.0, f32::max) - 0.01).ceil() as u16
}

/// Why physics will not have the triangles that are read for a shape under `basis`. The words
/// follow the name of a node or an item.
pub fn flaw(shape: &Gd<Shape3D>, basis: Basis) -> Option<&'static str> {
    let [x, y, z] = basis.to_cols();
    let is_like = |a: Vector3, b: Vector3| (a.length() - b.length()).abs() <= 0.01 * a.length();
    let is_square = |(a, b): (Vector3, Vector3)| a.dot(b).abs() <= 0.01 * a.length() * b.length();
    let is_even = match_class! { shape.clone(),
        _ @ BoxShape3D => true,
        _ @ ConcavePolygonShape3D => true,
        _ @ ConvexPolygonShape3D => true,
        _ @ HeightMapShape3D => true,
        _ @ CylinderShape3D => is_like(x, z),
        _ @ SphereShape3D => is_like(x, z) && is_like(x, y),
        _ @ CapsuleShape3D => is_like(x, z) && is_like(x, y),
        _ @ WorldBoundaryShape3D => {
            return Some(
                "has a WorldBoundaryShape3D, which has no end and may cut through other rooms. \
                 Use a BoxShape3D",
            );
        },
        _ => return Some("has a shape with no surface, which is not read. Use another shape"),
    };
    (!is_even || ![(x, y), (y, z), (z, x)].into_iter().all(is_square)).then_some(
        "has a shape that is scaled unevenly, which physics engines do not all follow. Reset the \
         scale of the shape and its parents, and change the shape's own size",
    )
}

/// A shape without an outline, such as an endless plane or a ray, has no triangles. A round one
/// gets enough of them to be enlarged `scale` times.
pub fn of_shape(shape: &Gd<Shape3D>, scale: u16) -> Collider {
    let tolerance = ROUNDNESS / f32::from(scale);
    match_class! { shape.clone(),
        mesh @ ConcavePolygonShape3D => {
            Collider::mesh(&points(&mesh.get_faces()), mesh.is_backface_collision_enabled())
        },
        hull @ ConvexPolygonShape3D => Collider::convex(&points(&hull.get_points())),
        cuboid @ BoxShape3D => {
            Collider::cuboid(to_bounds(Aabb::new(-cuboid.get_size() / 2.0, cuboid.get_size())))
        },
        cylinder @ CylinderShape3D => {
            Collider::cylinder(cylinder.get_radius(), cylinder.get_height(), tolerance)
        },
        sphere @ SphereShape3D => Collider::capsule(sphere.get_radius(), 0.0, tolerance),
        round @ CapsuleShape3D => {
            Collider::capsule(round.get_radius(), round.get_height(), tolerance)
        },
        map @ HeightMapShape3D => height_map(&map),
        _ => Collider::default(),
    }
}

fn height_map(map: &Gd<HeightMapShape3D>) -> Collider {
    let ([width, depth], heights) = (
        [map.get_map_width(), map.get_map_depth()],
        map.get_map_data(),
    );
    let heights = heights.as_slice();
    let point = |x: i32, z: i32| {
        let height = heights
            .get((z * width + x) as usize)
            .copied()
            .unwrap_or(f32::NAN);
        [
            x as f32 - (width - 1) as f32 / 2.0,
            height,
            z as f32 - (depth - 1) as f32 / 2.0,
        ]
    };
    let squares = (1..depth).flat_map(|z| (1..width).map(move |x| (x, z)));
    let halves = squares.flat_map(|(x, z)| {
        let [a, b, c, d] = [
            point(x - 1, z - 1),
            point(x, z - 1),
            point(x, z),
            point(x - 1, z),
        ];
        [[a, b, d], [b, c, d]]
    });
    Collider {
        triangles: halves.take(MAX_TRIANGLES + 1).collect(),
    }
}

pub fn of_polygon(node: &Gd<CollisionPolygon3D>) -> Collider {
    let (outline, half) = (node.get_polygon(), node.get_depth() / 2.0);
    let mut whole = Collider::default();
    if outline.len() > 2 {
        for part in Geometry2D::singleton()
            .decompose_polygon_in_convex(&outline)
            .iter_shared()
        {
            let ends = part
                .as_slice()
                .iter()
                .flat_map(|at| [[at.x, at.y, -half], [at.x, at.y, half]]);
            whole
                .triangles
                .extend(Collider::convex(&ends.collect::<Vec<_>>()).triangles);
        }
    }
    whole
}

pub fn of_mesh(mesh: &Gd<Mesh>) -> Collider {
    Collider::mesh(&points(&mesh.get_faces()), false)
}
