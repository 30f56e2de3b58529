//! The `NavigationObstacle3D` nodes that cut the navigation mesh.
//!
//! The class is named in text, because gdext leaves it out as experimental.

use godot::classes::Geometry2D;
use godot::prelude::*;
use undercroft::room::geometry::{Obstacle, Presence};

use super::scene_nodes::SceneNode;

/// The convex parts of an obstacle. As when Godot bakes a mesh, its radius and its vertices both
/// count, and it stays upright.
pub(super) fn read(part: &SceneNode<Node3D>, presence: Presence) -> Vec<Obstacle> {
    let (node, Transform3D { basis, origin }) = (&part.node, part.state.transform);
    if !node.get("affect_navigation_mesh").booleanize() || !part.state.transform.is_finite() {
        return Vec::new();
    }
    let number = |name: &str| node.get(name).try_to::<f32>().unwrap_or_default();
    let [across, up, along] = basis.to_cols();
    let scale = Vector3::new(across.length(), up.length(), along.length());
    let turn = Vector2::new(along.z, -along.x).normalized_or_zero();
    let place = |at: &Vector3| {
        let at = *at * scale;
        Vector2::new(origin.x, origin.z) + turn * at.x - turn.orthogonal() * at.z
    };
    let vertices: PackedVector3Array = node.get("vertices").try_to().unwrap_or_default();
    let outline = PackedVector2Array::from_iter(vertices.as_slice().iter().map(place));
    let mut parts = Vec::new();
    if outline.len() > 2 {
        let convex = Geometry2D::singleton().decompose_polygon_in_convex(&outline);
        parts.extend(convex.iter_shared().map(|it| (it.to_vec(), 0.0)));
    }
    let radius = number("radius") * scale.x.max(scale.z);
    parts.extend((radius > 0.0).then(|| (vec![place(&Vector3::ZERO)], radius)));
    let obstacle = |(corners, radius): (Vec<Vector2>, f32)| Obstacle {
        corners: corners.iter().map(|it| [it.x, origin.y, it.y]).collect(),
        radius,
        height: number("height") * scale.y,
        is_exact: node.get("carve_navigation_mesh").booleanize(),
        presence,
    };
    parts.into_iter().map(obstacle).collect()
}
