//! Godot's collision shapes and meshes as triangles.

use godot::classes::{
    BoxShape3D, CapsuleShape3D, CollisionPolygon3D, ConcavePolygonShape3D, ConvexPolygonShape3D,
    CylinderShape3D, Geometry2D, HeightMapShape3D, Mesh, Shape3D, SphereShape3D,
};
use godot::prelude::*;
use undercroft::room::MAX_TRIANGLES;
use undercroft::room::geometry::{Collider, Point};

use crate::common::convert::to_bounds;

fn points(points: &PackedVector3Array) -> Vec<Point> {
    // One triangle past the limit is enough to have the room refused.
    let within = points.as_slice().iter().take(3 * (MAX_TRIANGLES + 1));
    within.map(|point| point.to_array()).collect()
}

/// A shape without an outline, such as an endless plane or a ray, has no triangles.
pub fn of_shape(shape: &Gd<Shape3D>) -> Collider {
    match_class! { shape.clone(),
        mesh @ ConcavePolygonShape3D => {
            Collider::mesh(&points(&mesh.get_faces()), mesh.is_backface_collision_enabled())
        },
        hull @ ConvexPolygonShape3D => Collider::convex(&points(&hull.get_points())),
        cuboid @ BoxShape3D => {
            Collider::cuboid(to_bounds(Aabb::new(-cuboid.get_size() / 2.0, cuboid.get_size())))
        },
        cylinder @ CylinderShape3D => {
            let (radius, half) = (cylinder.get_radius(), cylinder.get_height() / 2.0);
            Collider::lathe(&[[radius, -half], [radius, half]])
        },
        sphere @ SphereShape3D => capsule(sphere.get_radius(), 2.0 * sphere.get_radius()),
        round @ CapsuleShape3D => capsule(round.get_radius(), round.get_height()),
        map @ HeightMapShape3D => height_map(&map),
        _ => Collider::default(),
    }
}

fn capsule(radius: f32, height: f32) -> Collider {
    let straight = (height / 2.0 - radius).max(0.0);
    let quarter = [[1.0, 0.0], [0.866, 0.5], [0.5, 0.866], [0.0, 1.0]];
    let rings = quarter.into_iter().flat_map(|[out, up]| {
        [-1.0, 1.0].map(|sign| [radius * out, sign * (straight + radius * up)])
    });
    Collider::lathe(&rings.collect::<Vec<_>>())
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
